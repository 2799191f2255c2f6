//! Laws as tests of the built-in harness.

use std::process::ExitCode;
use std::sync::{Arc, Once};

use purecheck_core::internal::Event;

use super::checked::Checked;
use super::cli::{Arguments, Format};
use super::config::{Config, IS_BARE};
use super::output::early::EarlyReport;
use super::output::last_words::LastWords;
use super::output::pace::Pace;
use super::output::text::{Palette, inline};
use super::output::{failure, tell};
use super::protocol::{Job, Message, Task};
use super::rerun::{Build, TestTarget};
use super::saved;
use super::selection::Registry;
use super::supervisor::{self, Threads};
use super::worker::{self, Harness, Relay};
use crate::registry::{self, Obligation, crate_of, relative};

/// The body of the test `name` in `module`.
pub fn test(module: &'static str, name: &str, build: Build) -> ExitCode {
    static FIRST_TEST: Once = Once::new();
    let (own, items) = (crate_of(module), registry::items_of_test(&format!("{module}::{name}")));
    let target =
        TestTarget { module, file: items.first().map_or("", |it| it.location.file), build };
    FIRST_TEST.call_once(|| {
        worker::serve_if_asked(&target, &[], Harness::BuiltIn);
        saved::warn_of_orphans(own);
    });
    let mut obligations = registry::obligations(&items, own);
    // The harness skips an ignored test itself. It cannot see the ignored laws within a theory, so
    // those are dropped here.
    let is_wanted = |Obligation { law, .. }: &Obligation| {
        let is_forced = |word: String| word == "--ignored" || word == "--include-ignored";
        law.ignored.is_none()
            || std::env::args_os().any(|word| word.into_string().is_ok_and(is_forced))
    };
    obligations.retain(|law| law.theories.is_empty() || is_wanted(law));
    let rerun = |config: Config| target.rerun_test(&relative(module, name, own), config);
    match run(&obligations, &rerun) {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        Err(message) => {
            println!("error: cannot check `{}`: {message}", relative(module, name, own));
        }
    }
    ExitCode::FAILURE
}

fn run(obligations: &[Obligation], rerun: &dyn Fn(Config) -> String) -> Result<bool, String> {
    let config = Config::from_environment()?;
    if obligations.is_empty() {
        return Err("it has no law that is registered and not ignored".into());
    }
    let failures = obligations.iter().filter(|law| !check(law, config, "law ", &|| rerun(config)));
    Ok(failures.count() == 0)
}

/// Runs the suite of `main!()` on a platform without processes or threads.
pub(super) fn run_suite(
    registry: &Registry,
    arguments: &Arguments,
    target: &TestTarget,
) -> Result<bool, String> {
    if arguments.report.is_some()
        || arguments.logfile.is_some()
        || !arguments.seeds.is_empty()
        || !matches!(arguments.format, Format::Pretty | Format::Terse)
    {
        return Err(
            "there is no --report, --logfile, --seeds or other --format on this platform".into()
        );
    }
    let laws = registry.selected(arguments).into_iter().map(|at| &registry.obligations[at]);
    let fails = |obligation: &&Obligation| {
        let law = &obligation.law;
        let rerun = || target.rerun_law(law, arguments);
        arguments.ignores(law).is_none() && !check(obligation, arguments.config, "test ", &rerun)
    };
    Ok(laws.filter(fails).count() == 0)
}

/// Prints the result in a line with this `start`, and says whether the law passed.
fn check(obligation: &Obligation, config: Config, start: &str, rerun: &dyn Fn() -> String) -> bool {
    let checked = if IS_BARE {
        Checked::new(&obligation.law, worker::search_here(obligation, config))
    } else {
        watch(obligation, config)
    };
    print!("{}", checked.line(start, "", Palette::PLAIN));
    if !checked.passed() {
        println!("{}", failure::text(&checked, &rerun(), Palette::PLAIN));
    }
    checked.passed()
}

fn watch(obligation: &Obligation, config: Config) -> Checked<'_> {
    let law = &obligation.law;
    let _last_words = LastWords::leave(&law.name);
    let (early, config) = (EarlyReport::new(law), config.for_law(law));
    let relay: Relay = Arc::new(move |message| {
        if let Message::Event(event) = &message {
            early.hear(event);
        }
        Some(message)
    });
    let mut host =
        Threads::watched(std::slice::from_ref(obligation), (!law.refuted).then_some(relay));
    let (mut pace, mut has_failed) = (Pace::start(config.confidence), false);
    let job = Job::new(0, config, Task::Search);
    let mut told: Vec<String> = Vec::new();
    let mut checked = supervisor::check(&mut host, law, job, &mut |message| match message {
        // Notes go straight to the standard error, because the harness hides what a passing test prints.
        Message::Event(Event::Note(note)) if !told.contains(note) => {
            tell(&format!("note: {}\n", inline(note)));
            told.push(note.clone());
        }
        Message::Tick { case, .. } if !has_failed => {
            pace.news(&law.name, *case).iter().for_each(|news| tell(news));
        }
        Message::Event(Event::Failed(_)) => has_failed = true,
        _ => {}
    });
    checked.findings.notes.retain(|note| !told.iter().any(|it| it.ends_with(note)));
    checked
}

/// Checks the laws of a doc example, where no test harness runs them.
///
/// # Panics
/// Unless there are `count` of them and they pass.
pub fn doctest(module: &str, count: usize) {
    let items = registry::items().filter(|item| item.location.module == module);
    let obligations = registry::obligations(&items.collect::<Vec<_>>(), module);
    assert_eq!(obligations.len(), count, "the number of obligations");
    assert_eq!(run(&obligations, &|_| "cargo test --doc".into()), Ok(true));
}
