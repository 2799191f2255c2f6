//! A law that is to be checked, under the name that the runner gives it.

use std::sync::Arc;

use purecheck_core::Check;
use purecheck_core::internal::{Hint, Tactic, nullary};

use super::{Item, Role, Settings, Site, relative};

#[derive(Clone)]
pub(crate) struct Obligation {
    pub(crate) name: String,
    /// The name with that of its crate, which is the same in every target.
    pub(crate) path: String,
    /// That of the law, or of the instance that it belongs to.
    pub(crate) site: Site,
    pub(crate) settings: Settings,
    pub(crate) hints: &'static [Hint],
    /// The paths of the theories that its instance checks.
    pub(crate) theories: Vec<&'static str>,
    state: Arc<dyn Fn() -> Check<'static> + Send + Sync>,
}

impl Obligation {
    /// Whether it is one of several that share their source, as do those of `types(..)` and of a witness.
    pub(crate) fn is_generic(&self) -> bool {
        self.site.name.contains("::")
    }

    /// Builds the check, which runs the user's code. A panic in that is the check's verdict.
    pub(crate) fn check(&self) -> Check<'_> {
        nullary(|| {
            let _stating = Tactic::enter();
            (self.state)()
        })
    }
}

/// Gathers the laws of a theory instance.
pub struct Laws {
    name: String,
    site: Site,
    settings: Settings,
    /// The theories entered so far, each with the prefix that it gives the names of its laws.
    theories: Vec<(&'static str, String)>,
    obligations: Vec<Obligation>,
    /// Each theory with its type arguments, so that one included twice is listed once.
    seen: Vec<String>,
}

impl Laws {
    /// Starts on the laws of a theory, unless they are listed already.
    pub fn enter(&mut self, theory: &'static str, arguments: &[&str]) -> bool {
        let arguments = if arguments.is_empty() {
            String::new()
        } else {
            format!("<{}>", arguments.join(", "))
        };
        let key = format!("{theory}{arguments}");
        if self.seen.contains(&key) {
            return false;
        }
        let short = format!("{}::", theory.rsplit("::").next().unwrap_or(theory));
        let prefix = match self.theories.iter().any(|(_, prefix)| *prefix == short) {
            _ if self.theories.is_empty() => String::new(),
            true => format!("{key}::"),
            false => short,
        };
        self.seen.push(key);
        self.theories.push((theory, prefix));
        true
    }

    /// Adds a law of the theory that was entered last.
    pub fn add(
        &mut self,
        law: Site,
        own: Settings,
        hints: &'static [Hint],
        state: impl Fn() -> Check<'static> + Send + Sync + 'static,
    ) {
        let (instance, prefix) =
            (self.settings, self.theories.last().map_or("", |(_, prefix)| prefix));
        self.obligations.push(Obligation {
            name: format!("{}::{prefix}{}", self.name, law.name),
            path: format!("{}::{}::{prefix}{}", self.site.module, self.site.name, law.name),
            site: Site { summary: law.summary, ..self.site },
            settings: Settings {
                confidence: instance.confidence.or(own.confidence),
                seed: instance.seed.or(own.seed),
                timeout: instance.timeout.or(own.timeout),
                refuted: own.refuted,
                ignored: instance.ignored.or(own.ignored),
            },
            hints,
            theories: Vec::new(),
            state: Arc::new(state),
        });
    }
}

/// The obligations of an item, named as the tests of the crate `own` name them.
pub(crate) fn obligations(item: &'static Item, own: &str) -> Vec<Obligation> {
    let (site, name) = (item.site, relative(item.site.module, item.site.name, own));
    match item.role {
        Role::Law { settings, hints, ref statement } => {
            vec![Obligation {
                name,
                path: format!("{}::{}", site.module, site.name),
                site,
                settings,
                hints,
                theories: Vec::new(),
                state: Arc::new(|| statement.check()),
            }]
        }
        Role::Instance { settings, list, .. } => {
            let (theories, obligations, seen) = Default::default();
            let mut laws = Laws { name, site, settings, theories, obligations, seen };
            list(&mut laws);
            for obligation in &mut laws.obligations {
                obligation.theories = laws.theories.iter().map(|(path, _)| *path).collect();
            }
            laws.obligations
        }
        Role::Tactic { .. } | Role::Axiom | Role::Theory | Role::Witness => Vec::new(),
    }
}
