//! The command that repeats a failure. It is `cargo test` wherever that can.

use purecheck::__command::{Findings, Law, NOT_ALONE, SCHEDULE, one_test, quoted};
use purecheck::Verdict;

use crate::cli;

pub struct Rerun {
    /// The commands that run the law as an ordinary test, on its sample in this build, and as this
    /// run has.
    pub plain: String,
    sample: String,
    again: String,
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
        Self {
            plain: command("cargo test", &[]),
            sample: command(test, &[&instruments, &limits]),
            again: command(verb, &[&instruments, &limits, &options.extent()]),
            is_special: !instruments.is_empty(),
        }
    }

    pub fn of(&self, findings: &Findings) -> &str {
        let needs_others = findings.cause.as_ref().is_some_and(|it| it.ends_with(NOT_ALONE));
        // Only this command sets the limits, outlives a crash and follows a schedule.
        let is_fault = findings.verdict == Verdict::Undecided && !findings.is_panic;
        let mut bindings = findings.case.iter().flat_map(|it| &it.bindings);
        if needs_others || (findings.case.is_none() && findings.place.is_none()) {
            &self.again
        } else if self.is_special || is_fault || bindings.any(|it| it.name == SCHEDULE) {
            &self.sample
        } else {
            &self.plain
        }
    }
}
