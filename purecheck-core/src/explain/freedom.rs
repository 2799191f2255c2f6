//! Finds the arguments of a counterexample that do not matter: each is drawn afresh, with the
//! others fixed. This follows Hypothesis's explain phase, and the generalisation of `SmartCheck`.

use crate::case::{Description, Detail, Ending, Executor, Failure};
use crate::source::Origin;
use crate::tape::{Outline, Tape, mix};

const MOST_ARGUMENTS: usize = 8;
const DRAWS: u64 = 64;
/// Of the `DRAWS`, this many must be accepted and leave the other arguments unchanged.
const LEAST_ACCEPTED: u32 = 12;
/// A case of more choices is too slow to draw so often.
const MOST_CHOICES: usize = 1 << 13;

/// The positions of the free arguments in the case of this `tape` and description.
pub(super) fn free_arguments(
    executor: &mut Executor<'_>,
    first: &Failure,
    tape: &Tape,
    shown: &Description,
) -> Vec<usize> {
    let mut free = Vec::new();
    if tape.weight().0 > MOST_CHOICES {
        return free;
    }
    let spans = Outline::of(tape.clone()).spans;
    for (at, start) in shown.starts.iter().enumerate().take(MOST_ARGUMENTS) {
        let Some(span) = spans.iter().find(|span| Some(span.start) == *start) else { continue };
        match is_free(executor, first, &tape.spliced(span.inside(), &[]), shown) {
            Some(true) => free.push(at),
            Some(false) => {}
            None => break,
        }
    }
    free
}

/// Whether the case fails in the same way whatever fills the one gap in `tape`. Returns `None` if the
/// search was stopped.
fn is_free(
    executor: &mut Executor<'_>,
    first: &Failure,
    tape: &Tape,
    shown: &Description,
) -> Option<bool> {
    let (mut accepted, mut has_changed) = (0, false);
    for draw in 0..DRAWS {
        let trial =
            executor.run(Origin::redrawn(tape.clone(), mix(draw, 0)), Detail::Digests.into());
        let drawn = &trial.details().description;
        let changes = drawn.digests.iter().zip(&shown.digests).filter(|(a, b)| a != b).count();
        match trial.ending() {
            Ending::Stopped => return None,
            // A later argument that depends on this one may have had to change too.
            _ if changes > 1 => {}
            Ending::Discarded | Ending::Rejected | Ending::Skipped => {}
            _ if trial.fails_like(first) && drawn.clauses == shown.clauses => {
                (accepted, has_changed) = (accepted + 1, has_changed || changes == 1);
            }
            _ => return Some(false),
        }
    }
    Some(accepted >= LEAST_ACCEPTED && has_changed)
}
