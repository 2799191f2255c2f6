//! Runs hegeltest, whose engine is linked into this process.

use std::panic::{self, AssertUnwindSafe};

use hegel::generators::{DefaultGenerator, Generator};
use hegel::{HealthCheck, Hegel, Phase, Settings, TestCase, Verbosity};

use crate::{Law, fails};

/// The base profile, since the default one differs in CI.
fn settings(budget: u64, seed: u64) -> Settings {
    Settings::from_profile("base")
        .test_cases(budget)
        .seed(Some(seed))
        .database(None)
        .print_blob(false)
        .report_multiple_failures(false)
        .suppress_health_check(HealthCheck::all())
        .verbosity(Verbosity::Quiet)
}

fn run<T>(
    generator: &impl Generator<T>,
    mut law: impl FnMut(T) -> Option<bool>,
    settings: Settings,
) {
    let mut failed = false;
    let test = |case: TestCase| {
        let answer = law(case.draw_silent(generator));
        failed |= answer == Some(false);
        case.assume(answer.is_some());
        assert_eq!(answer, Some(true));
    };
    let outcome =
        panic::catch_unwind(AssertUnwindSafe(|| Hegel::new(test).settings(settings).run()));
    // An error of the engine must not pass for a miss.
    if let (Err(error), false) = (outcome, failed) {
        eprintln!("error: hegeltest gave up: {:?}", error.downcast_ref::<String>());
        panic::resume_unwind(error);
    }
}

/// Searches for a failure and shrinks it.
pub fn shrink<T>(generator: &impl Generator<T>, law: Law<'_, T>, budget: u64, seed: u64) {
    run(generator, law, settings(budget, seed));
}

/// With the default generator, for a law that discards nothing.
pub fn hunt<T>(law: Law<'_, T>, budget: u64, seed: u64) -> Option<u64>
where
    T: DefaultGenerator<Generator: Generator<T>>,
{
    let (mut calls, mut first): (u64, Option<u64>) = (0, None);
    let counted = |value: T| {
        calls += 1;
        let failed = fails(law, value);
        first = first.or(failed.then_some(calls));
        Some(!failed)
    };
    run(&T::default_generator(), counted, settings(budget, seed).phases([Phase::Generate]));
    first.filter(|&cases| cases <= budget)
}
