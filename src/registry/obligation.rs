//! A law with its code, and the laws of a theory instance.

use std::sync::Arc;

use purecheck_core::Check;
use purecheck_core::internal::{Hint, Tactic, nullary};

use super::law::{Law, Location, Settings};

type State = Arc<dyn Fn() -> Check<'static> + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Obligation {
    pub(crate) law: Law,
    /// The location of the law, or of the instance that it belongs to.
    pub(crate) location: Location,
    pub(crate) hints: &'static [Hint],
    /// The paths of the theories that its instance checks.
    pub(crate) theories: Vec<&'static str>,
    state: State,
}

impl Obligation {
    pub(super) fn new(law: Law, location: Location, hints: &'static [Hint], state: State) -> Self {
        Self { law, location, hints, theories: Vec::new(), state }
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
    test: String,
    location: Location,
    settings: Settings,
    /// The theories entered so far, each with the prefix that it gives the names of its laws.
    theories: Vec<(&'static str, String)>,
    obligations: Vec<Obligation>,
    /// Each theory with its type arguments, so that one included twice is listed once.
    seen: Vec<String>,
}

impl Laws {
    /// The obligations that `list` adds for an instance.
    pub(super) fn gather(
        name: String,
        test: String,
        location: Location,
        settings: Settings,
        list: fn(&mut Self),
    ) -> Vec<Obligation> {
        let (theories, obligations, seen) = Default::default();
        let mut laws = Self { name, test, location, settings, theories, obligations, seen };
        list(&mut laws);
        for obligation in &mut laws.obligations {
            obligation.theories = laws.theories.iter().map(|(path, _)| *path).collect();
        }
        laws.obligations
    }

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
        law: Location,
        own: Settings,
        hints: &'static [Hint],
        state: impl Fn() -> Check<'static> + Send + Sync + 'static,
    ) {
        self.push(law, own, hints, Arc::new(state));
    }

    /// This is not generic, so it is not compiled again for each law.
    fn push(&mut self, law: Location, own: Settings, hints: &'static [Hint], state: State) {
        let (instance, prefix) =
            (self.settings, self.theories.last().map_or("", |(_, prefix)| prefix));
        let settings = Settings {
            confidence: instance.confidence.or(own.confidence),
            seed: instance.seed.or(own.seed),
            timeout: instance.timeout.or(own.timeout),
            budget: instance.budget.or(own.budget),
            refuted: own.refuted,
            prints: instance.prints || own.prints,
            ignored: instance.ignored.or(own.ignored),
            seeds: own.seeds,
        };
        let location = Location { summary: law.summary, ..self.location };
        let name = format!("{}::{prefix}{}", self.name, law.name);
        let path = format!("{}::{}::{prefix}{}", location.module, location.name, law.name);
        let law = Law::new(name, path, self.test.clone(), location, settings);
        let law = Law { takes_examples: false, ..law };
        self.obligations.push(Obligation::new(law, location, hints, state));
    }
}
