//! Confirms a failing case, shrinks it, and describes it.

use std::collections::HashSet;

use super::Options;
use super::evidence::generator_of;
use super::examiner::{Ending, Examiner, Failure};
use crate::case::{Description, Gate, notes};
use crate::choice::tape::Tape;
use crate::report::{Findings, Shrinking, Verdict};
use crate::shrink::{Trial, shrink};
use crate::source::Mode;

/// The most candidates that are put to the law.
const MOST_CALLS: u64 = 10_000;
/// The most tokens that are drawn again, which bounds the time that a huge case takes.
const MOST_WORK: usize = 50_000_000;

/// The findings on the case that has just failed. `counts` has those on the cases before it.
pub(super) fn explain(
    examiner: &mut Examiner<'_>,
    options: &Options,
    counts: &Findings,
) -> Findings {
    let first = examiner.failure.clone();
    examiner.source.run.gate = Gate::Open;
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

fn minimise(examiner: &mut Examiner<'_>, first: &Failure) -> (Tape, Shrinking) {
    let source = &mut examiner.source;
    let start = source.tape.closed();
    let cleared = if source.mode == Mode::Bytes { 0 } else { source.small.cleared() };
    source.mode = Mode::Replay;
    source.run.gate =
        Gate::Novel { best: start.clone(), seen: HashSet::new(), cleared, repeats: 0 };
    let (mut shrinking, mut work) = (Shrinking::default(), 0);
    let best = shrink(start, &mut |candidate, best| {
        work += best.tokens.len();
        if shrinking.calls >= MOST_CALLS || work > MOST_WORK {
            shrinking.stopped = true;
            return Trial::Stop;
        }
        examiner.source.replay.tape = candidate;
        let ending = examiner.run(true);
        let source = &mut examiner.source;
        shrinking.calls += u64::from(source.run.asked);
        match ending {
            Ending::Failed if examiner.failure.is_like(first) => {
                let tape = source.tape.closed();
                if let Gate::Novel { best, .. } = &mut source.run.gate
                    && tape.is_simpler_than(best)
                {
                    best.clone_from(&tape);
                }
                Trial::Fails(tape)
            }
            Ending::Failed | Ending::Held => Trial::Passes,
            Ending::Discarded => Trial::Discarded,
            Ending::Rejected => Trial::Rejected,
            Ending::Skipped => Trial::Known,
            Ending::Stopped => {
                shrinking.stopped = true;
                Trial::Stop
            }
        }
    });
    if let Gate::Novel { repeats, .. } = std::mem::take(&mut examiner.source.run.gate) {
        shrinking.repeats = repeats;
    }
    (best, shrinking)
}
