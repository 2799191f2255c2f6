//! `--catalog`: the meta-language of the selected crates.

use std::fmt::Write;

use super::cli::Arguments;
use super::config::Config;
use super::execute::{self, Job, Task, drive};
use super::output::text::inline;
use super::selection::Registry;
use crate::registry::{Item, Role, Site, relative};

/// Only running a law shows which axioms it states, and a few cases are enough.
const CASES: u64 = 100;
const SECTIONS: [&str; 5] = ["obligations", "tactics", "axioms", "theories", "witnesses"];

pub(super) fn text(registry: &Registry, arguments: &Arguments) -> String {
    let used = used(registry, arguments);
    let mut sections: [Vec<String>; 5] = Default::default();
    let mut unused = Vec::new();
    for obligation in registry.obligations.iter().filter(|it| arguments.selects(&it.name)) {
        let note = if obligation.settings.refuted { ", refuted" } else { "" };
        sections[0].push(entry("obligation", &obligation.name, "assertive", note, obligation.site));
    }
    for item in sorted(&registry.items) {
        let (section, kind, layer) = match item.role {
            Role::Law { .. } | Role::Instance { .. } => continue,
            Role::Tactic { transcendent: false } => (1, "tactic", "tactical"),
            Role::Tactic { transcendent: true } => (1, "tactic", "transcendent"),
            Role::Axiom => (2, "axiom", "tactical"),
            Role::Theory => (3, "theory", "assertive"),
            Role::Witness => (4, "witness", "operational"),
        };
        let Site { module, name, .. } = item.site;
        let is_unused = matches!(item.role, Role::Axiom | Role::Theory)
            && !used.contains(&format!("{module}::{name}"));
        let name = relative(module, name, registry.own);
        if arguments.selects(&name) {
            sections[section].push(entry(
                kind,
                &name,
                layer,
                if is_unused { ", unused" } else { "" },
                item.site,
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
    let key = |item: &Item| (item.site.module, item.site.name);
    let mut sorted: Vec<&Item> = Vec::new();
    for item in items {
        sorted.insert(sorted.partition_point(|other| key(other) < key(item)), item);
    }
    sorted
}

fn entry(kind: &str, name: &str, layer: &str, note: &str, site: Site) -> String {
    let summary = if site.summary.is_empty() {
        String::new()
    } else {
        format!("      {}\n", inline(site.summary))
    };
    format!("  {kind} {name} ({layer}{note}) {}:{}\n{summary}", site.file, site.line)
}

/// The paths of the axioms and theories that some obligation uses.
fn used(registry: &Registry, arguments: &Arguments) -> Vec<String> {
    let theories = registry.obligations.iter().flat_map(|obligation| &obligation.theories);
    let mut used: Vec<String> = theories.map(ToString::to_string).collect();
    if registry.items.iter().any(|item| matches!(item.role, Role::Axiom)) {
        let mut host = execute::host(&registry.obligations, arguments);
        for (law, obligation) in registry.obligations.iter().enumerate() {
            let config = arguments.config.for_law(&obligation.settings);
            let config = Config {
                confidence: config.confidence.min(CASES),
                timeout: config.timeout.min(2.0),
                ..config
            };
            // An ignored law is stated, but gets no case.
            let task =
                if obligation.settings.ignored.is_some() { Task::Samples(0) } else { Task::Survey };
            let run = drive(&mut *host, &Job::new(law, config, task), &mut |_| {});
            used.extend(run.end.map(|findings| findings.axioms).unwrap_or_default());
        }
    }
    used
}
