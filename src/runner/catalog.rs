//! `--catalog`: lists the laws, tactics, axioms, theories and witnesses of the selected crates.

use std::fmt::Write;

use super::cli::Arguments;
use super::config::Config;
use super::output::text::inline;
use super::protocol::{Job, Task};
use super::selection::Registry;
use super::supervisor::{self, drive};
use crate::registry::{Item, ItemKind, Location, order, relative, sort};

/// Only running a law shows which axioms it states, and a few cases are enough.
const CASES: u64 = 100;
/// The time limit in seconds. It is short, since a law gets no verdict here.
const TIMEOUT: f64 = 2.0;
const SECTIONS: [&str; 5] = ["obligations", "tactics", "axioms", "theories", "witnesses"];

pub(super) fn text(registry: &Registry, arguments: &Arguments) -> String {
    let used = used(registry, arguments);
    let mut sections: [Vec<String>; 5] = Default::default();
    let mut unused = Vec::new();
    for obligation in registry.obligations.iter().filter(|it| arguments.selects(&it.law.name)) {
        let note = if obligation.law.refuted { ", refuted" } else { "" };
        sections[0].push(entry(
            "obligation",
            &obligation.law.name,
            "assertive",
            note,
            obligation.location,
        ));
    }
    for item in sorted(&registry.items) {
        let (section, kind, layer) = match item.kind {
            ItemKind::Law { .. } | ItemKind::Instance { .. } => continue,
            ItemKind::Tactic { transcendent: false } => (1, "tactic", "tactical"),
            ItemKind::Tactic { transcendent: true } => (1, "tactic", "transcendent"),
            ItemKind::Axiom => (2, "axiom", "tactical"),
            ItemKind::Theory => (3, "theory", "assertive"),
            ItemKind::Witness => (4, "witness", "operational"),
        };
        let Location { module, name, .. } = item.location;
        let is_unused = matches!(item.kind, ItemKind::Axiom | ItemKind::Theory)
            && used.binary_search(&format!("{module}::{name}")).is_err();
        let name = relative(module, name, registry.own);
        if arguments.selects(&name) {
            sections[section].push(entry(
                kind,
                &name,
                layer,
                if is_unused { ", unused" } else { "" },
                item.location,
            ));
            unused.extend(
                is_unused.then(|| format!("warning: no obligation uses the {kind} {name}\n")),
            );
        }
    }
    let mut text = String::new();
    for (title, entries) in SECTIONS.into_iter().zip(sections) {
        let _ = writeln!(text, "{title}: {}\n{}", entries.len(), entries.concat());
    }
    text + &unused.concat()
}

fn sorted<'a>(items: &[&'a Item]) -> Vec<&'a Item> {
    // The blank puts the items of a module before those of the modules within it.
    let keys: Vec<String> =
        items.iter().map(|it| format!("{} {}", it.location.module, it.location.name)).collect();
    order(&keys).into_iter().map(|at| items[at]).collect()
}

fn entry(kind: &str, name: &str, layer: &str, note: &str, location: Location) -> String {
    let summary = if location.summary.is_empty() {
        String::new()
    } else {
        format!("      {}\n", inline(location.summary))
    };
    format!("  {kind} {name} ({layer}{note}) {}:{}\n{summary}", location.file, location.line)
}

/// The paths of the axioms and theories that some obligation uses, in order.
fn used(registry: &Registry, arguments: &Arguments) -> Vec<String> {
    let theories = registry.obligations.iter().flat_map(|obligation| &obligation.theories);
    let mut used: Vec<String> = theories.map(ToString::to_string).collect();
    if registry.items.iter().any(|item| matches!(item.kind, ItemKind::Axiom)) {
        let mut host = supervisor::host(&registry.obligations, arguments);
        for (law, obligation) in registry.obligations.iter().enumerate() {
            let config = arguments.config.for_law(&obligation.law);
            let config = Config {
                confidence: config.confidence.min(CASES),
                timeout: config.timeout.min(TIMEOUT),
                ..config
            };
            // An ignored law is stated, but gets no case.
            let task =
                if obligation.law.ignored.is_some() { Task::Samples(0) } else { Task::Survey };
            let run = drive(&mut *host, &Job::new(law, config, task), None, &mut |_| {});
            used.extend(run.end.map(|findings| findings.axioms).unwrap_or_default());
        }
    }
    sort(&mut used);
    used
}
