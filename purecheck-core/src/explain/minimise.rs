//! Puts the shrinker's candidates to the law, within bounds.

use std::collections::HashSet;

use super::{Attempt, shrink};
use crate::case::{Detail, Ending, Executor, Failure, Mode};
use crate::report::Shrinking;
use crate::source::{Odometer, Origin, Source, cost};
use crate::tape::{Outline, Tape};

/// The most candidates that are put to the law.
const MOST_CALLS: u64 = 10_000;
/// If a failing tree has at most this enumeration cost, the simpler trees are few enough to enumerate.
const ENUMERABLE: u64 = 7;
const MOST_RIVALS: usize = 2000;

struct Judge<'a, 'b> {
    executor: &'a mut Executor<'b>,
    first: &'a Failure,
    /// The simplest case so far that fails like `first`. `other` is the simplest that fails in another way.
    best: Tape,
    other: Option<Tape>,
    /// The fingerprints of the candidates that the law has been asked about.
    asked: HashSet<u64>,
    /// The search has tried all cases that cost less than this.
    cleared: u64,
    shrinking: Shrinking,
}

/// The simplest case found that fails as `start` did, and the simplest that failed otherwise.
pub(super) fn minimise(
    executor: &mut Executor<'_>,
    first: &Failure,
    start: Tape,
    odometer: Odometer,
) -> (Tape, Option<Tape>, Shrinking) {
    let (asked, shrinking) = Default::default();
    let cleared = odometer.cleared();
    let mut judge = Judge { executor, first, best: start, other: None, asked, cleared, shrinking };
    judge.shrink();
    if judge.finds_rival(odometer) {
        judge.shrink();
    }
    (judge.best, judge.other, judge.shrinking)
}

impl Judge<'_, '_> {
    fn shrink(&mut self) {
        let (_, stopped) =
            shrink(self.best.clone(), &mut |tape| self.attempt(Origin::replay(tape)).0);
        self.shrinking.stopped |= stopped;
    }

    /// Looks for a simpler failing tree of another shape, which no local edit reaches. The
    /// enumeration goes on from where the search left it.
    fn finds_rival(&mut self, mut odometer: Odometer) -> bool {
        let (cost, Outline { tape: best, spans }) =
            (cost(&self.best), Outline::of(self.best.clone()));
        let nests =
            |at: usize| spans[at + 1..spans[at].next].iter().any(|it| it.label == spans[at].label);
        if cost > ENUMERABLE || odometer.is_single_pass() || !(0..spans.len()).any(nests) {
            return false;
        }
        for _ in 0..MOST_RIVALS {
            odometer = self.attempt(Origin::Enumerated(odometer)).1.into_odometer();
            if self.best != best
                || self.shrinking.stopped
                || !odometer.advance()
                || odometer.cleared() > cost
            {
                break;
            }
        }
        self.best != best
    }

    fn attempt(&mut self, origin: Origin) -> (Attempt, Origin) {
        self.shrinking.stopped |= self.shrinking.calls >= MOST_CALLS;
        if self.shrinking.stopped {
            return (Attempt::Stop, origin);
        }
        let mut nests = false;
        // A candidate is judged only after it has been drawn, because the replay repairs an edited tape.
        let is_worth_asking = &mut |source: &Source, more: bool| {
            nests |= more;
            let tape = source.tape();
            if more || !tape.is_simpler_than(&self.best) {
                return more;
            }
            let is_new =
                (nests || cost(tape) >= self.cleared) && self.asked.insert(tape.fingerprint());
            self.shrinking.repeats += u64::from(!is_new);
            is_new
        };
        let mut trial =
            self.executor.run(origin, Mode { detail: Detail::Tape, gate: Some(is_worth_asking) });
        self.shrinking.calls += u64::from(trial.was_asked());
        self.shrinking.stopped |= trial.is_stopped();
        let tape = trial.take_tape().unwrap_or_default();
        let attempt = match trial.ending() {
            Ending::Failed(_) if trial.fails_like(self.first) => {
                if tape.is_simpler_than(&self.best) {
                    self.best.clone_from(&tape);
                }
                Attempt::Fails(tape)
            }
            Ending::Failed(_) => {
                if self.other.as_ref().is_none_or(|other| tape.is_simpler_than(other)) {
                    self.other = Some(tape);
                }
                Attempt::Passes
            }
            Ending::Held | Ending::Empty | Ending::Skipped => Attempt::Passes,
            Ending::Discarded => Attempt::Discarded,
            Ending::Rejected => Attempt::Rejected,
            Ending::Stopped => Attempt::Stop,
        };
        (attempt, trial.into_origin())
    }
}
