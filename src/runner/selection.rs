//! Which obligations a target has, and which of them the command line selects.

use super::cli::{Arguments, Ignored};
use crate::registry::{self, Item, Law, Obligation, crate_of, order};

pub struct Registry {
    /// The name of the target's own crate.
    pub own: &'static str,
    /// The registered items of the selected crates.
    pub items: Vec<&'static Item>,
    /// In the order of their names.
    pub obligations: Vec<Obligation>,
}

const NO_LAWS: &str = "\
The usual causes:
  - The laws are in another crate. Name it: `purecheck::main!(that_crate)`. This goes for the
    library of the same package too.
  - They are under `#[cfg(test)]` in that crate, which is off when it is built as a dependency.
  - They are marked `#[test]`, which `harness = false` drops. Mark them `#[meta]`.
  - The crate is renamed in Cargo.toml. Write `purecheck::main!(new_name = its_own_name)`.
  - The crate uses another version of purecheck. `cargo tree --duplicates` shows that.";

impl Registry {
    pub fn load(own: &'static str, crates: &[&str]) -> Result<Self, String> {
        let is_selected = |name: &str| name == own || crates.contains(&name);
        let items: Vec<&Item> =
            registry::items().filter(|it| is_selected(crate_of(it.location.module))).collect();
        let found = registry::obligations(&items, own);
        let names: Vec<String> = found.iter().map(|it| it.law.name.clone()).collect();
        let obligations: Vec<Obligation> =
            order(&names).iter().map(|&at| found[at].clone()).collect();

        let has_items =
            |name: &str| items.iter().any(|item| crate_of(item.location.module) == name);
        if let Some(name) = crates.iter().find(|name| !has_items(name)) {
            return Err(format!("no laws are registered in the crate `{name}`.\n{NO_LAWS}"));
        }
        if obligations.is_empty() {
            return Err(format!("no laws are registered, so nothing would be checked.\n{NO_LAWS}"));
        }
        if let Some([a, b]) =
            obligations.windows(2).find(|pair| pair[0].law.name == pair[1].law.name)
        {
            let (name, a, b) = (&a.law.name, a.location, b.location);
            return Err(format!(
                "two laws are named `{name}`, at {}:{} and {}:{}",
                a.file, a.line, b.file, b.line
            ));
        }
        Ok(Self { own, items, obligations })
    }

    /// The positions of the obligations that the filters select.
    pub fn selected(&self, arguments: &Arguments) -> Vec<usize> {
        let is_selected = |&at: &usize| {
            let Law { name, ignored, .. } = &self.obligations[at].law;
            arguments.selects(name) && (arguments.ignored != Ignored::Only || ignored.is_some())
        };
        (0..self.obligations.len()).filter(is_selected).collect()
    }
}

impl Arguments {
    pub fn selects(&self, name: &str) -> bool {
        let matches =
            |filter: &String| if self.exact { name == filter } else { name.contains(filter) };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skips.iter().any(matches)
    }

    /// Why a selected law is not run, if it is not. The reason may be empty.
    pub fn ignores<'a>(&self, law: &'a Law) -> Option<&'a str> {
        let own = law.ignored.as_deref().filter(|_| self.ignored == Ignored::Left);
        own.or(self.wants_only_benchmarks().then_some(""))
    }
}
