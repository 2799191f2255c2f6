//! Puts the shrinker's candidates to the law, within bounds.

use std::collections::HashSet;
use std::rc::Rc;

use super::executor::Executor;
use crate::choice::tape::{Tape, spans};
use crate::report::Shrinking;
use crate::run::{Ending, Failure, Gate};
use crate::shrink::{Trial, shrink};
use crate::source::Origin;
use crate::source::small::{self, Odometer};

/// The most candidates that are put to the law.
const MOST_CALLS: u64 = 10_000;
/// A tree of up to this cost has few enough rivals to try them all.
const ENUMERABLE: u64 = 7;
const MOST_RIVALS: usize = 2000;

struct Judge<'a, 'b> {
    executor: &'a mut Executor<'b>,
    first: &'a Failure,
    shrinking: Shrinking,
    other: Option<Tape>,
}

/// The simplest case found that fails as the current one did, and the simplest that failed otherwise.
pub(super) fn minimise(
    executor: &mut Executor<'_>,
    first: &Failure,
    odometer: &Odometer,
) -> (Tape, Option<Tape>, Shrinking) {
    let (start, cleared) = (executor.run.source.tape().closed(), odometer.borrow().cleared());
    executor.run.gate =
        Gate::Novel { best: start.clone(), seen: HashSet::new(), cleared, repeats: 0 };
    let mut judge = Judge { executor, first, shrinking: Shrinking::default(), other: None };
    let mut best = judge.shrink(start);
    if let Some(rival) = judge.rival(&best, odometer) {
        best = judge.shrink(rival);
    }
    let Judge { executor, mut shrinking, other, .. } = judge;
    if let Gate::Novel { repeats, .. } = std::mem::take(&mut executor.run.gate) {
        shrinking.repeats = repeats;
    }
    (best, other, shrinking)
}

impl Judge<'_, '_> {
    fn shrink(&mut self, start: Tape) -> Tape {
        let (best, stopped) = shrink(start, &mut |candidate| self.trial(Origin::replay(candidate)));
        self.shrinking.stopped |= stopped;
        best
    }

    /// A simpler failing tree of another shape, which no local edit reaches. The small source goes
    /// on from where the search left it.
    fn rival(&mut self, best: &Tape, odometer: &Odometer) -> Option<Tape> {
        let (cost, spans) = (small::cost(best), spans(&best.tokens));
        let nests =
            |at: usize| spans[at + 1..spans[at].next].iter().any(|it| it.label == spans[at].label);
        if cost > ENUMERABLE || odometer.borrow().is_single_pass() || !(0..spans.len()).any(nests) {
            return None;
        }
        for _ in 0..MOST_RIVALS {
            match self.trial(Origin::Small(Rc::clone(odometer))) {
                Trial::Fails(tape) if tape.is_simpler_than(best) => return Some(tape),
                Trial::Stop => break,
                _ => {}
            }
            let mut small = odometer.borrow_mut();
            if !small.advance() || small.cleared() > cost {
                break;
            }
        }
        None
    }

    fn trial(&mut self, origin: Origin) -> Trial {
        let is_over = self.shrinking.calls >= MOST_CALLS || self.shrinking.stopped;
        let ending = if is_over { Ending::Stopped } else { self.executor.try_case(origin, true) };
        let run = &mut self.executor.run;
        self.shrinking.calls += u64::from(ending != Ending::Stopped && run.asked);
        match ending {
            Ending::Failed if run.failure.is_like(self.first) => {
                let tape = run.source.tape().closed();
                if let Gate::Novel { best, .. } = &mut run.gate
                    && tape.is_simpler_than(best)
                {
                    best.clone_from(&tape);
                }
                Trial::Fails(tape)
            }
            Ending::Failed => {
                let tape = run.source.tape().closed();
                if self.other.as_ref().is_none_or(|other| tape.is_simpler_than(other)) {
                    self.other = Some(tape);
                }
                Trial::Passes
            }
            Ending::Held | Ending::Empty | Ending::Skipped => Trial::Passes,
            Ending::Discarded => Trial::Discarded,
            Ending::Rejected => Trial::Rejected,
            Ending::Stopped => {
                self.shrinking.stopped = true;
                Trial::Stop
            }
        }
    }
}
