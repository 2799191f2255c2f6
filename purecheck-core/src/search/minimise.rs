//! Puts the shrinker's candidates to the law, within bounds.

use std::collections::HashSet;

use super::examiner::{Ending, Examiner, Failure};
use crate::choice::tape::{Tape, spans};
use crate::report::Shrinking;
use crate::shrink::{Trial, shrink};
use crate::source::run::Gate;
use crate::source::{Mode, small};

/// The most candidates that are put to the law.
const MOST_CALLS: u64 = 10_000;
/// A tree of up to this cost has few enough rivals to try them all.
const ENUMERABLE: u64 = 7;
const MOST_RIVALS: usize = 2000;

struct Judge<'a, 'b> {
    examiner: &'a mut Examiner<'b>,
    first: &'a Failure,
    shrinking: Shrinking,
}

/// The simplest case found that fails as the current one did. It leaves the source in replay.
pub(super) fn minimise(examiner: &mut Examiner<'_>, first: &Failure) -> (Tape, Shrinking) {
    let source = &mut examiner.source;
    let start = source.tape.closed();
    let cleared = source.small.cleared();
    source.run.gate =
        Gate::Novel { best: start.clone(), seen: HashSet::new(), cleared, repeats: 0 };
    let mut judge = Judge { examiner, first, shrinking: Shrinking::default() };
    let mut best = judge.shrink(start);
    if let Some(rival) = judge.rival(&best) {
        best = judge.shrink(rival);
    }
    let Judge { examiner, mut shrinking, .. } = judge;
    if let Gate::Novel { repeats, .. } = std::mem::take(&mut examiner.source.run.gate) {
        shrinking.repeats = repeats;
    }
    examiner.source.mode = Mode::Replay;
    (best, shrinking)
}

impl Judge<'_, '_> {
    fn shrink(&mut self, start: Tape) -> Tape {
        self.examiner.source.mode = Mode::Replay;
        let (best, stopped) = shrink(start, &mut |candidate| {
            self.examiner.source.replay.tape = candidate;
            self.trial()
        });
        self.shrinking.stopped |= stopped;
        best
    }

    /// A simpler failing tree of another shape, which no local edit reaches. The small source goes
    /// on from where the search left it.
    fn rival(&mut self, best: &Tape) -> Option<Tape> {
        let (cost, spans) = (small::cost(best), spans(&best.tokens));
        let nests =
            |at: usize| spans[at + 1..spans[at].next].iter().any(|it| it.label == spans[at].label);
        if cost > ENUMERABLE
            || self.examiner.source.small.is_single_pass()
            || !(0..spans.len()).any(nests)
        {
            return None;
        }
        self.examiner.source.mode = Mode::Small;
        for _ in 0..MOST_RIVALS {
            match self.trial() {
                Trial::Fails(tape) if tape.is_simpler_than(best) => return Some(tape),
                Trial::Stop => break,
                _ => {}
            }
            let small = &mut self.examiner.source.small;
            if !small.advance() || small.cleared() > cost {
                break;
            }
        }
        None
    }

    /// Runs the source's current case.
    fn trial(&mut self) -> Trial {
        let is_spent = self.shrinking.calls >= MOST_CALLS;
        let ending = if is_spent || self.shrinking.stopped {
            Ending::Stopped
        } else {
            self.examiner.run(true)
        };
        let source = &mut self.examiner.source;
        self.shrinking.calls += u64::from(ending != Ending::Stopped && source.run.asked);
        match ending {
            Ending::Failed if self.examiner.failure.is_like(self.first) => {
                let tape = source.tape.closed();
                if let Gate::Novel { best, .. } = &mut source.run.gate
                    && tape.is_simpler_than(best)
                {
                    best.clone_from(&tape);
                }
                Trial::Fails(tape)
            }
            Ending::Failed | Ending::Held | Ending::Skipped => Trial::Passes,
            Ending::Discarded => Trial::Discarded,
            Ending::Rejected => Trial::Rejected,
            Ending::Stopped => {
                self.shrinking.stopped = true;
                Trial::Stop
            }
        }
    }
}
