//! Shrinks the arguments of a race. A schedule seldom fits other arguments, so each candidate gets
//! a small search of its own.

use super::{Attempt, shrink};
use crate::case::{Detail, Executor, Failure, Mode, SCHEDULE};
use crate::source::{Origin, Source};
use crate::tape::{Tag, Tape};

/// The most schedules that are tried for one candidate, and for all candidates together.
const SCHEDULES: u64 = 100;
const MOST_SCHEDULES: u64 = 10_000;

/// The choices before the last schedule.
fn arguments(tape: &Tape) -> Tape {
    let schedule = tape.tags.iter().rfind(|it| matches!(it.1, Tag::Argument(SCHEDULE)));
    Tape::of(&tape.tokens[..schedule.map_or(tape.tokens.len(), |it| it.0)]).closed()
}

/// A case that fails as `start` did, with the simplest arguments for which a schedule was found.
pub(super) fn simplify(executor: &mut Executor<'_>, first: &Failure, start: Tape) -> Tape {
    let (mut simplest, mut best, mut seed) = (arguments(&start), start, 0);
    shrink(simplest.clone(), &mut |candidate| {
        for _ in 0..SCHEDULES {
            seed += 1;
            executor.force_seed(Some(seed));
            let gate = &mut |source: &Source, more| {
                more || arguments(source.tape()).is_simpler_than(&simplest)
            };
            let mode = Mode { detail: Detail::Tape, gate: Some(gate) };
            let mut trial = executor.run(Origin::replay(candidate.clone()), mode);
            if trial.is_stopped() || seed > MOST_SCHEDULES {
                return Attempt::Stop;
            } else if trial.fails_like(first) {
                best = trial.take_tape().unwrap_or_default();
                simplest = arguments(&best);
                return Attempt::Fails(simplest.clone());
            } else if !trial.was_asked() {
                break;
            }
        }
        Attempt::Passes
    });
    executor.force_seed(None);
    best
}
