//! The command that repeats a failure. It is `cargo test` wherever that can.

use std::path::Path;

use purecheck::__command::{Findings, Law, NOT_ALONE, Place, SCHEDULE, one_test, quoted};
use purecheck::Verdict;

use crate::cli;

pub struct Rerun {
    /// The commands that run the law as an ordinary test, on its sample in this build, and as this
    /// run has.
    pub plain: String,
    sample: String,
    again: String,
    /// Under `replay`, the command for one file: what comes before that, and after.
    replay: Option<[String; 2]>,
    /// Whether the code differs from that of an ordinary test.
    is_special: bool,
}

impl Rerun {
    /// `cargo_test` runs the ordinary tests of the law's program.
    pub fn new(cargo_test: &str, law: &Law, options: &cli::Fuzz) -> Self {
        let instruments = options.cargo.instruments.words();
        let rustflags = std::env::var("RUSTFLAGS").ok().filter(|flags| !flags.trim().is_empty());
        let variable =
            rustflags.map(|it| format!("RUSTFLAGS={} ", quoted(&it))).unwrap_or_default();
        let command = |start: &str, flags: &[&[String]]| {
            let mut words = vec![cargo_test.replacen("cargo test", start, 1)];
            words.extend(options.cargo.whereabouts().into_iter().chain(flags.concat()));
            variable.clone() + &one_test(&words.join(" "), &law.test, law.ignored.is_some())
        };
        let (test, limits) = ("cargo purecheck test", options.limits());
        let verb = if options.is_sampling { test } else { "cargo purecheck fuzz" };
        let replay = options.replay.as_ref().map(|_| {
            let mut words = vec![cargo_test.replacen("cargo test", "cargo purecheck replay", 1)];
            words.extend(
                options.cargo.whereabouts().iter().chain(&instruments).chain(&limits).cloned(),
            );
            words.extend(law.ignored.iter().map(|_| "--include-ignored".into()));
            [variable.clone() + &words.join(" "), format!("--exact -- {}", quoted(&law.test))]
        });
        Self {
            replay,
            plain: command("cargo test", &[]),
            sample: command(test, &[&instruments, &limits]),
            again: command(verb, &[&instruments, &limits, &options.extent()]),
            is_special: !instruments.is_empty(),
        }
    }

    pub fn of(&self, findings: &Findings) -> String {
        // What a law has stored is named from its package, and any test of it tries that.
        if let (Some([start, end]), Some(Place::Saved(file) | Place::Seed(file))) =
            (&self.replay, &findings.place)
            && Path::new(file).is_absolute()
        {
            return format!("{start} {} {end}", quoted(file));
        }
        let needs_others = findings.cause.as_ref().is_some_and(|it| it.ends_with(NOT_ALONE));
        // Only this command sets the limits, outlives a crash and follows a schedule.
        let is_fault = findings.verdict == Verdict::Undecided && !findings.is_panic;
        let mut bindings = findings.case.iter().flat_map(|it| &it.bindings);
        if needs_others || (findings.case.is_none() && findings.place.is_none()) {
            self.again.clone()
        } else if self.is_special || is_fault || bindings.any(|it| it.name == SCHEDULE) {
            self.sample.clone()
        } else {
            self.plain.clone()
        }
    }
}
