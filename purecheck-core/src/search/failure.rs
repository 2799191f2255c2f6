//! Confirms a failing case, shrinks it, and describes it.

use super::Goal;
use super::evidence::{Evidence, generator_of, unsteady};
use super::executor::Executor;
use super::minimise::minimise;
use crate::case::notes;
use crate::choice::case::Case;
use crate::report::{Findings, Verdict};
use crate::run::{Description, Ending, Failure, Gate};
use crate::source::Origin;
use crate::source::small::Odometer;

/// A failure that does not recur is tried so often, to see whether its arguments change.
const TRIES_FOR_BLAME: usize = 12;
/// If they do, it is tried up to so often, for arguments that fail.
const TRIES_FOR_ARGUMENTS: usize = 300;

/// The findings on the case that has just failed. The small cases stand `at` an odometer.
pub(super) fn explain(executor: &mut Executor<'_>, seen: &Evidence, at: &Odometer) -> Findings {
    let counts = &seen.findings(executor, Verdict::Falsified);
    let first = executor.run.failure.clone();
    executor.run.gate = Gate::Open;
    let findings = confirm(executor, &first, counts);
    let can_shrink = executor.run.source.tape().choices().next().is_some();
    let findings = match findings {
        Ok(findings) if executor.options.goal == Goal::Counterexample && can_shrink => findings,
        Ok(findings) | Err(findings) => return findings,
    };
    executor.options.observer.iter().for_each(|observer| observer.failed(&findings));
    let (best, shrinking) = minimise(executor, &first, at);
    executor.run.source.load(Origin::replay(best));
    let findings = match confirm(executor, &first, counts) {
        // The generator is to blame, and the case before shrinking did fail.
        Err(lost) if lost.verdict == Verdict::Unstated => {
            Findings { cause: join(findings.cause, lost.cause), ..findings }
        }
        Ok(smallest) | Err(smallest) => smallest,
    };
    Findings { shrinking, ..findings }
}

fn join(first: Option<String>, second: Option<String>) -> Option<String> {
    first.into_iter().chain(second).reduce(|first, second| format!("{first}\n{second}"))
}

/// Runs the current case again. It is an error if it does not fail as it did.
#[allow(clippy::result_large_err, reason = "both sides are the same, and this runs twice")]
fn confirm(
    executor: &mut Executor<'_>,
    first: &Failure,
    counts: &Findings,
) -> Result<Findings, Findings> {
    let place = match (executor.saved, executor.clause.example) {
        (Some(name), _) => format!("the saved case {name}"),
        (_, Some(number)) => format!("example {number}"),
        _ => format!("case {}", executor.case),
    };
    let base =
        Findings { place: Some(place), axiom: first.axiom.map(String::from), ..counts.clone() };
    let (ending, description) = executor.describe();
    if ending == Ending::Failed && executor.run.failure.is_like(first) {
        let case = Case { clause: executor.index, tape: executor.run.source.tape().closed() };
        let case = executor.clause.example.is_none().then_some(case);
        return Ok(account(&executor.run.failure, description, Findings { case, ..base }));
    }
    Err(blame(executor, first, description, base))
}

/// The findings on the described run that has just failed.
fn account(failure: &Failure, description: Description, base: Findings) -> Findings {
    let generator = || generator_of(failure.argument.unwrap_or_default());
    let cause = match (&failure.breakage, &failure.panic) {
        (Some(reason), _) => Some(format!("{} is broken: {reason}", generator())),
        (_, Some(panic)) if failure.argument.is_some() => {
            Some(format!("{} {}", generator(), panic.text()))
        }
        (_, Some(panic)) if panic.in_tactic => Some(format!("a tactic {}", panic.text())),
        (_, Some(panic)) => Some(panic.text()),
        (None, None) => description.error,
    };
    let comparison = notes::with(|notes| notes.comparison.take()).filter(|_| cause.is_none());
    Findings {
        verdict: failure.verdict,
        arguments: description.arguments,
        cause,
        comparison,
        ..base
    }
}

/// Finds out whether the generator or the law has changed its mind, in the run with this `second`
/// description.
fn blame(
    executor: &mut Executor<'_>,
    first: &Failure,
    second: Description,
    base: Findings,
) -> Findings {
    let (mut culprit, mut failed) = (None, None);
    for tries in 0..TRIES_FOR_ARGUMENTS {
        let (ending, description) = executor.describe();
        culprit = culprit.or(second.difference(&description));
        if ending == Ending::Failed && executor.run.failure.is_like(first) {
            failed = Some(account(&executor.run.failure, description, base.clone()));
        }
        let is_settled =
            if culprit.is_some() { failed.is_some() } else { tries == TRIES_FOR_BLAME };
        if is_settled || ending == Ending::Stopped {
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
            let flat = (!executor.run.form.nests).then_some(second.arguments);
            let arguments = failed.map(|it| it.arguments).or(flat).unwrap_or_default();
            let cause = join(Some(cause.into()), first_time);
            Findings { verdict: Verdict::Undecided, cause, arguments, ..base }
        }
    }
}
