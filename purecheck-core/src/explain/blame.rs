//! Finds out why a failure does not recur: either a generator or the law is not deterministic.

use super::{account, join};
use crate::case::{Executor, Failure, Trial, generator_of};
use crate::report::{Findings, Verdict};

/// How often a failure that does not recur is retried, to see whether its arguments change.
const TRIES_FOR_BLAME: usize = 12;
/// If the arguments change, the most retries that are spent on finding failing ones.
const TRIES_FOR_ARGUMENTS: usize = 300;

pub(crate) fn unsteady(argument: &str) -> String {
    format!(
        "{} gave different values for the same choices: does it read a `HashMap`, a clock or a global?",
        generator_of(argument)
    )
}

/// The findings on a case that failed under the system's own schedule, which need not come again.
pub(super) fn chance(
    executor: &mut Executor<'_>,
    mut trial: Trial,
    first: &Failure,
    base: Findings,
) -> Findings {
    let mut failed = None;
    for _ in 0..TRIES_FOR_BLAME {
        if failed.is_none() {
            trial = executor.describe(trial.into_origin());
            failed = account(&trial, base.clone()).filter(|_| trial.fails_like(first));
        }
    }
    let mut findings = failed.unwrap_or_else(|| {
        let arguments = trial.details().description.arguments.clone();
        Findings {
            verdict: first.verdict,
            cause: first.cause(),
            is_panic: first.panic.is_some(),
            arguments,
            ..base
        }
    });
    findings.notes.push("the system chose the schedule: `cargo purecheck test` finds one that repeats, shrinks it and shows it".into());
    findings
}

/// The findings on a case that failed as `first`, but did not fail that way in its `second` trial.
pub(super) fn blame(
    executor: &mut Executor<'_>,
    first: &Failure,
    second: &Trial,
    base: Findings,
) -> Findings {
    let shown = &second.details().description;
    let (mut culprit, mut failed) = (None, None);
    for tries in 0..TRIES_FOR_ARGUMENTS {
        let trial = executor.describe(second.origin().clone());
        culprit = culprit.or(shown.difference(&trial.details().description));
        if trial.fails_like(first) {
            failed = account(&trial, base.clone());
        }
        let is_settled =
            if culprit.is_some() { failed.is_some() } else { tries == TRIES_FOR_BLAME };
        if is_settled || trial.is_stopped() {
            break;
        }
    }
    let first_time =
        first.panic.as_ref().map(|panic| format!("the first time, it {}", panic.text()));
    match (culprit, failed) {
        (Some(argument), Some(failed)) => {
            Findings { cause: join(failed.cause, Some(unsteady(argument))), ..failed }
        }
        (Some(argument), None) => {
            let cause = format!("{}\nthe law failed on one, which is lost", unsteady(argument));
            Findings { verdict: Verdict::Unstated, cause: join(Some(cause), first_time), ..base }
        }
        (None, failed) => {
            let cause = "the law is not pure: it failed, and then answered differently for the same arguments";
            // A nested law that passes draws other arguments than one that fails.
            let flat = (!second.nests()).then(|| shown.arguments.clone());
            let arguments = failed.map(|it| it.arguments).or(flat).unwrap_or_default();
            let cause = join(Some(cause.into()), first_time);
            Findings { verdict: Verdict::Undecided, cause, arguments, ..base }
        }
    }
}
