//! The command that reproduces a failure. It is `cargo test` wherever that is enough.

use std::path::{Path, PathBuf};

use purecheck::__command::{
    Findings, Law, NOT_ALONE, Place, SCHEDULE, TIMED_OUT, one_test, quoted,
};
use purecheck::Verdict;

use crate::cli;

pub struct Rerun {
    /// Three commands that run the law: as an ordinary test, on its sample in this build, and as
    /// this run did.
    pub plain: String,
    sample: String,
    again: String,
    /// The `sample` command, with this run's time limit.
    timed_sample: String,
    /// What comes before and after the file that is replayed. It is for a run in which a law may
    /// have several failures, since a test would stop at the first.
    replay: Option<[String; 2]>,
    /// The folder of the law's package, from the current one.
    package: PathBuf,
    /// Whether the code differs from that of an ordinary test.
    is_special: bool,
}

/// The file that holds the failing case, from the folder of its package.
fn file(findings: &Findings) -> Option<&str> {
    let saved = findings.notes.iter().find_map(|note| note.strip_prefix("saved as "));
    saved.or(match &findings.place {
        Some(Place::Saved(name) | Place::Seed(name)) => Some(name),
        _ => None,
    })
}

impl Rerun {
    /// `cargo_test` runs the ordinary tests of the law's program, in the folder `package`.
    pub fn new(cargo_test: &str, package: &Path, law: &Law, options: &cli::Fuzz) -> Self {
        let (instruments, limits) = (options.cargo.instruments.words(), options.limits());
        let rustflags = std::env::var("RUSTFLAGS").ok().filter(|flags| !flags.trim().is_empty());
        let variable =
            rustflags.map(|it| format!("RUSTFLAGS={} ", quoted(&it))).unwrap_or_default();
        let start = |verb: &str, flags: &[&[String]]| {
            let mut words = vec![variable.clone() + &cargo_test.replacen("cargo test", verb, 1)];
            words.extend(options.cargo.whereabouts().into_iter().chain(flags.concat()));
            words.join(" ")
        };
        let command = |verb: &str, flags: &[&[String]]| {
            one_test(&start(verb, flags), &law.test, law.ignored.is_some())
        };
        let test = "cargo purecheck test";
        let verb = if options.is_sampling { test } else { "cargo purecheck fuzz" };
        let ignored = if law.ignored.is_some() { "--include-ignored " } else { "" };
        let replay = [
            start("cargo purecheck replay", &[&instruments, &limits]),
            format!("{ignored}--exact -- {}", quoted(&law.name)),
        ];
        let implied = if law.timeout.is_none() { options.implied_timeout() } else { Vec::new() };
        let current = std::env::current_dir().unwrap_or_default();
        Self {
            plain: command("cargo test", &[]),
            sample: command(test, &[&instruments, &limits]),
            timed_sample: command(test, &[&instruments, &limits, &implied]),
            again: command(verb, &[&instruments, &limits, &options.extent()]),
            replay: options.keep_going.then_some(replay),
            package: package.strip_prefix(current).unwrap_or(package).into(),
            is_special: !instruments.is_empty(),
        }
    }

    pub fn of(&self, findings: &Findings) -> String {
        let needs_others = findings.cause.as_ref().is_some_and(|it| it.ends_with(NOT_ALONE));
        // Only `cargo purecheck` sets the limits, outlives a crash and follows a schedule.
        let is_fault = findings.verdict == Verdict::Undecided && !findings.is_panic;
        let mut bindings = findings.case.iter().flat_map(|it| &it.bindings);
        if needs_others || (findings.case.is_none() && findings.place.is_none()) {
            self.again.clone()
        } else if let Some(([start, end], file)) = self.replay.as_ref().zip(file(findings)) {
            format!("{start} {} {end}", quoted(&self.package.join(file).to_string_lossy()))
        } else if findings.cause.as_ref().is_some_and(|it| it.contains(TIMED_OUT)) {
            self.timed_sample.clone()
        } else if self.is_special || is_fault || bindings.any(|it| it.name == SCHEDULE) {
            self.sample.clone()
        } else {
            self.plain.clone()
        }
    }
}
