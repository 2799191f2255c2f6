//! A test program's side of `cargo purecheck fuzz`, which starts it as an agent with one task.
//!
//! The task comes in arguments of the form `purecheck:key=value`, which the built-in harness takes
//! for filters. A `search` ends at its first failure, however that ends the process. Another agent
//! then reads its journal to `examine` the case, in workers, as `main!()` would.

mod events;
mod hooks;
mod journal;
mod search;
mod shelf;

use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::parent_id;
use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, process, thread};

use purecheck_core::Verdict;
use purecheck_core::internal::Findings;

use super::config::{Config, whole};
use super::execute::{self, BEAT, Echo, Host, Message, Outcome, Processes, Task};
use super::output::json::Object;
use super::output::text::Palette;
use super::output::{Checked, failure};
use super::selection::Registry;
use super::{FAILURE, Target, files, saved};
use crate::registry::{Obligation, Role, relative};
use events::{Events, event};
use journal::Journal;

/// The version of the arguments and events.
const PROTOCOL: u64 = 1;

struct Agent {
    folder: PathBuf,
    events: &'static Events,
}

fn argument(key: &str) -> Option<OsString> {
    let prefix = format!("purecheck:{key}=");
    std::env::args_os().find_map(|word| {
        Some(std::ffi::OsStr::from_bytes(word.as_bytes().strip_prefix(prefix.as_bytes())?).into())
    })
}

fn text(key: &str) -> String {
    argument(key).unwrap_or_default().to_string_lossy().into_owned()
}

/// Those that start a worker, if this is an agent.
pub(super) fn worker_arguments(nonce: &str) -> Option<Vec<OsString>> {
    argument("task").map(|_| {
        std::env::args_os().skip(1).chain([format!("purecheck:worker={nonce}").into()]).collect()
    })
}

/// If this program was started as an agent, does the task and exits.
pub(super) fn divert(target: &Target, crates: &[&str], is_builtin: bool) {
    let Some(folder) = argument("folder").map(PathBuf::from) else { return };
    let registry = Registry::load(target.name(), crates);
    if let (Some(nonce), Ok(registry)) = (argument("worker"), &registry) {
        execute::serve(&registry.obligations, &nonce.to_string_lossy());
        process::exit(0);
    }
    let Ok(events) = Events::open(&folder) else { process::exit(FAILURE.into()) };
    let agent = Agent { folder, events: Box::leak(events.into()) };
    // The command may be killed with no chance to stop its agents.
    let command = whole(&text("command"));
    thread::spawn(move || {
        while command == Some(parent_id().into()) {
            thread::sleep(4 * BEAT);
        }
        process::exit(FAILURE.into());
    });
    if let Err(reason) =
        registry.and_then(|registry| agent.work(&Laws { registry, target, is_builtin }))
    {
        agent.events.send(&event("error").text("text", &reason));
    }
    process::exit(0);
}

struct Laws<'a> {
    registry: Registry,
    target: &'a Target,
    is_builtin: bool,
}

impl Laws<'_> {
    /// The name by which `cargo test` knows a law.
    fn test(&self, law: &Obligation) -> String {
        let instance = self.registry.items.iter().find_map(|item| match item.role {
            Role::Instance { test, .. }
                if (item.site.module, item.site.name) == (law.site.module, law.site.name) =>
            {
                Some(test)
            }
            _ => None,
        });
        let test = instance.filter(|_| self.is_builtin);
        test.map_or_else(
            || law.name.clone(),
            |test| relative(law.site.module, test, self.registry.own),
        )
    }

    fn verdict(&self, kind: &str, obligation: &Obligation, outcome: Outcome) -> Object {
        let is_ignored = obligation.settings.ignored.is_some();
        let rerun =
            self.target.rerun_law(&self.test(obligation), is_ignored, Config::DEFAULT, None);
        let checked = Checked { obligation, outcome };
        let findings = &checked.outcome.findings;
        event(kind)
            .text("verdict", &findings.verdict.to_string())
            .raw("passed", &checked.passed())
            .raw("has_case", &findings.case.is_some())
            .raw("cases", &findings.cases)
            .raw("discards", &findings.discards)
            .text("report", &failure::text(&checked, &rerun, Palette::PLAIN))
    }
}

impl Agent {
    fn work(&self, laws: &Laws<'_>) -> Result<(), String> {
        match whole(&text("protocol")) {
            Some(PROTOCOL) => {}
            Some(..PROTOCOL) => {
                return Err(
                    "this purecheck is too new for the command: install cargo-purecheck again"
                        .into(),
                );
            }
            _ => return Err("this purecheck is too old for the command: upgrade it".into()),
        }
        let (task, name, obligations) = (text("task"), text("law"), &laws.registry.obligations);
        if task == "list" {
            for law in obligations {
                let event = event("law")
                    .text("name", &law.name)
                    .text("path", &law.path)
                    .text("test", &laws.test(law));
                self.events.send(&event.raw("is_ignored", &law.settings.ignored.is_some()));
            }
            return Ok(());
        }
        let index = obligations.iter().position(|law| law.name == name).ok_or("the law is gone")?;
        let law = &obligations[index];
        let number = |key: &str| whole(&text(key)).unwrap_or_default();
        let timeout = law.settings.timeout.or(text("timeout").parse().ok()).unwrap_or_default();
        let config = Config {
            confidence: number("confidence"),
            seed: number("seed"),
            timeout,
            ..Config::DEFAULT
        };
        if task == "examine" {
            self.examine(laws, index, config, number("cases"));
        } else if let Some(findings) = self.search(law, config)? {
            for note in findings.notes.iter().filter(|note| note.contains("saved case")) {
                self.events.send(&event("note").text("text", note));
            }
            self.events.send(&laws.verdict("done", law, Outcome::of(findings)));
        }
        Ok(())
    }

    fn corpus_of(law: &Obligation) -> PathBuf {
        Path::new(&argument("corpus").unwrap_or_default()).join(files::folder_name(&law.path))
    }

    /// Shrinks and saves the case in which a search ended, after so many `earlier` cases of others.
    fn examine(&self, laws: &Laws<'_>, index: usize, config: Config, earlier: u64) {
        let (law, mut host) = (&laws.registry.obligations[index], Processes::new(Echo::Captured));
        let journal = Journal::read(Path::new(&argument("journal").unwrap_or_default()));
        // Without a case, it was the statement of the law that went wrong.
        let task =
            journal.map_or(Task::Samples(0), |(number, case)| Task::Packed(case, earlier + number));
        let (mut unshrunk, started) = (None, Instant::now());
        let mut outcome = execute::examine(&mut host, index, law, config, &task, &mut |message| {
            // Shrinking may be interrupted.
            if let (Message::Failed(findings), None) = (message, &unshrunk) {
                let mut findings = findings.clone();
                unshrunk = Some(saved::save(law, &mut findings));
                self.events.send(&laws.verdict("found", law, Outcome::of(findings)));
            }
        });
        // A case that passes is run twice, the second time to describe it.
        let time = started.elapsed() / 2;
        drop(host.finish());
        let findings = &mut outcome.findings;
        if findings.verdict == Verdict::Vacuous && argument("unwinds").is_none() {
            return self.events.send(&event("discarded"));
        }
        if findings.verdict.passes() || findings.verdict == Verdict::Vacuous {
            if text("fault") == "hung" && time > config.limit() / 4 {
                let note = format!(
                    "{} has a slow case, which took over {} s in the search but passes alone: \
                     a longer timeout would let it be searched",
                    law.name, config.timeout
                );
                self.events.send(&event("note").text("text", &note));
                let outcome = Outcome::of(Findings::new(Verdict::Holds));
                return self.events.send(&laws.verdict("slow", law, outcome));
            }
            let cause = format!(
                "the law {}, but not when its case ran alone, so it depends on earlier ones",
                text("fault")
            );
            *findings =
                Findings { verdict: Verdict::Undecided, cause: Some(cause), ..findings.clone() };
        }
        let first = unshrunk.flatten();
        let last = saved::save(law, findings);
        if let (Some((first, true)), Some((last, _))) = (first, last)
            && first != last
        {
            drop(fs::remove_file(first));
        }
        self.events.send(&laws.verdict("done", law, outcome));
    }
}
