//! Which obligations a target has, and which of them the command line selects.

use std::fmt::Write;

use super::cli::{Arguments, Format, Ignored};
use super::output::json::Object;
use crate::registry::{self, Item, Obligation, crate_of};

pub(super) struct Registry {
    /// The name of the target's own crate.
    pub(super) own: &'static str,
    /// Those of the selected crates.
    pub(super) items: Vec<&'static Item>,
    /// In the order of their names.
    pub(super) obligations: Vec<Obligation>,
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
    pub(super) fn load(own: &'static str, crates: &[&str]) -> Result<Self, String> {
        let is_selected = |name: &str| name == own || crates.contains(&name);
        let items: Vec<&Item> =
            registry::items().filter(|it| is_selected(crate_of(it.site.module))).collect();
        let mut obligations: Vec<Obligation> = Vec::new();
        for obligation in items.iter().flat_map(|item| registry::obligations(item, own)) {
            obligations
                .insert(obligations.partition_point(|it| it.name < obligation.name), obligation);
        }

        let has_items = |name: &str| items.iter().any(|item| crate_of(item.site.module) == name);
        if let Some(name) = crates.iter().find(|name| !has_items(name)) {
            return Err(format!("no laws are registered in the crate `{name}`.\n{NO_LAWS}"));
        }
        if obligations.is_empty() {
            return Err(format!("no laws are registered, so nothing would be checked.\n{NO_LAWS}"));
        }
        if let Some([a, b]) = obligations.windows(2).find(|pair| pair[0].name == pair[1].name) {
            let (name, a, b) = (&a.name, a.site, b.site);
            return Err(format!(
                "two laws are named `{name}`, at {}:{} and {}:{}",
                a.file, a.line, b.file, b.line
            ));
        }
        Ok(Self { own, items, obligations })
    }

    /// The positions of the obligations that the filters select.
    pub(super) fn selected(&self, arguments: &Arguments) -> Vec<usize> {
        let is_selected = |&at: &usize| {
            let Obligation { name, settings, .. } = &self.obligations[at];
            arguments.selects(name)
                && (arguments.ignored != Ignored::Only || settings.ignored.is_some())
        };
        (0..self.obligations.len()).filter(is_selected).collect()
    }

    /// What `--list` prints.
    pub(super) fn list(&self, arguments: &Arguments) -> String {
        let selected = self.selected(arguments);
        let (mut text, count) = (String::new(), selected.len());
        for Obligation { name, site, settings, .. } in
            selected.iter().map(|&at| &self.obligations[at])
        {
            let _ = match arguments.format {
                Format::Json => {
                    let event = Object::event("test", "discovered").text("name", name);
                    let event = event.raw("ignore", &settings.ignored.is_some());
                    let event = event.text("ignore_message", settings.ignored.unwrap_or_default());
                    let event = event.text("source_path", site.file);
                    // The span is that of the law's name.
                    let width = site.name.chars().take_while(|it| !":<".contains(*it)).count();
                    let event = event.raw("start_line", &site.line).raw("start_col", &site.column);
                    writeln!(
                        text,
                        "{}",
                        event.raw("end_line", &site.line).raw("end_col", &(site.column + width))
                    )
                }
                _ => writeln!(text, "{name}: test"),
            };
        }
        if arguments.format == Format::Json {
            let ignored =
                selected.iter().filter(|&&at| self.obligations[at].settings.ignored.is_some());
            let end =
                Object::event("suite", "completed").raw("tests", &count).raw("benchmarks", &0);
            let end = end.raw("total", &count).raw("ignored", &ignored.count());
            return format!("{}\n{text}{end}\n", Object::event("suite", "discovery"));
        }
        if arguments.format == Format::Pretty {
            let (gap, plural) =
                (if count == 0 { "" } else { "\n" }, if count == 1 { "" } else { "s" });
            let _ = writeln!(text, "{gap}{count} test{plural}, 0 benchmarks");
        }
        text
    }
}

impl Arguments {
    pub(super) fn selects(&self, name: &str) -> bool {
        let matches =
            |filter: &String| if self.exact { name == filter } else { name.contains(filter) };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skips.iter().any(matches)
    }

    /// Why a selected obligation is not run, if it is not. The reason may be empty.
    pub(super) fn ignores(&self, obligation: &Obligation) -> Option<&'static str> {
        let own = obligation.settings.ignored.filter(|_| self.ignored == Ignored::Left);
        own.or(self.wants_only_benchmarks().then_some(""))
    }
}
