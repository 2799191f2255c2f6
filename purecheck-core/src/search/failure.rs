//! Confirms a failing case, shrinks it, and describes it.

use super::Options;
use super::evidence::generator_of;
use super::examiner::{Ending, Examiner, Failure};
use super::minimise::minimise;
use crate::case::notes;
use crate::report::{Findings, Verdict};
use crate::source::run::Description;

/// The findings on the case that has just failed. `counts` has those on the cases before it.
pub(super) fn explain(
    examiner: &mut Examiner<'_>,
    options: &Options,
    counts: &Findings,
) -> Findings {
    let first = examiner.failure.clone();
    let findings = match confirm(examiner, &first, counts) {
        Ok(findings) if options.shrinks && examiner.source.tape.choices().next().is_some() => {
            findings
        }
        Ok(findings) | Err(findings) => return findings,
    };
    if let Some(observer) = &examiner.observer {
        observer.failed(&findings);
    }
    let (best, shrinking) = minimise(examiner, &first);
    examiner.source.replay.tape = best;
    let (Ok(findings) | Err(findings)) = confirm(examiner, &first, counts);
    Findings { shrinking, ..findings }
}

/// Runs the current case again. It is an error if it does not fail as it did.
#[allow(clippy::result_large_err, reason = "both sides are the same, and this runs twice")]
fn confirm(
    examiner: &mut Examiner<'_>,
    first: &Failure,
    counts: &Findings,
) -> Result<Findings, Findings> {
    let (ending, Description { arguments, error, .. }) = examiner.describe();
    let place = match examiner.clause.example {
        Some(number) => format!("example {number}"),
        None => format!("case {}", examiner.case),
    };
    let axiom = first.axiom.map(String::from);
    let findings = Findings { place: Some(place), axiom, arguments, ..counts.clone() };
    let again = &examiner.failure;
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
