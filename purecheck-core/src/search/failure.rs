//! Confirms a failing case, shrinks it, and describes it.

use super::evidence::{Evidence, generator_of};
use super::executor::Executor;
use super::minimise::minimise;
use crate::case::notes;
use crate::report::{Findings, Verdict};
use crate::run::{Description, Ending, Failure};
use crate::source::Origin;
use crate::source::small::Odometer;

/// The findings on the case that has just failed. The small cases stand `at` an odometer.
pub(super) fn explain(executor: &mut Executor<'_>, seen: &Evidence, at: &Odometer) -> Findings {
    let counts = &seen.findings(executor, Verdict::Falsified);
    let first = executor.run.failure.clone();
    let findings = confirm(executor, &first, counts);
    let can_shrink = executor.run.source.tape().choices().next().is_some();
    let findings = match findings {
        Ok(findings) if executor.options.shrinks && can_shrink => findings,
        Ok(findings) | Err(findings) => return findings,
    };
    executor.options.observer.iter().for_each(|observer| observer.failed(&findings));
    let (best, shrinking) = minimise(executor, &first, at);
    executor.run.source.load(Origin::replay(best));
    let (Ok(findings) | Err(findings)) = confirm(executor, &first, counts);
    Findings { shrinking, ..findings }
}

/// Runs the current case again. It is an error if it does not fail as it did.
#[allow(clippy::result_large_err, reason = "both sides are the same, and this runs twice")]
fn confirm(
    executor: &mut Executor<'_>,
    first: &Failure,
    counts: &Findings,
) -> Result<Findings, Findings> {
    let (ending, Description { arguments, error, .. }) = executor.describe();
    let place = match executor.clause.example {
        Some(number) => format!("example {number}"),
        None => format!("case {}", executor.case),
    };
    let axiom = first.axiom.map(String::from);
    let findings = Findings { place: Some(place), axiom, arguments, ..counts.clone() };
    let again = &executor.run.failure;
    if ending != Ending::Failed || !again.is_like(first) {
        let mut cause = String::from(
            "the law is not pure: it failed, and then answered differently for the same arguments",
        );
        if let Some(panic) = &first.panic {
            cause = format!("{cause}\nthe first time, it {}", panic.text());
        }
        return Err(Findings { verdict: Verdict::Undecided, cause: Some(cause), ..findings });
    }
    let cause = again.panic.as_ref().map(|panic| match again.argument {
        Some(argument) => format!("{} {}", generator_of(argument), panic.text()),
        None if again.verdict == Verdict::Unstated => format!("a tactic {}", panic.text()),
        None => panic.text(),
    });
    let cause = cause.or(error);
    let comparison = notes::with(|notes| notes.comparison.take()).filter(|_| cause.is_none());
    Ok(Findings { verdict: again.verdict, cause, comparison, ..findings })
}
