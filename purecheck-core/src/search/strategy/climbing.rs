//! Small steps from the case with the highest score of each `maximize!`.

use super::{Context, Outlook, Strategy};
use crate::case::{Score, Trial};
use crate::mutate::{Mutator, Purpose};
use crate::rng::SOMETIMES;
use crate::search::corpus::{Feature, LARGEST_BRED, size};
use crate::source::Origin;
use crate::tape::Outline;

#[derive(Default)]
pub(in crate::search) struct Climbing {
    /// The highest score of each place, among the cases that could be kept.
    best: Vec<Score>,
    /// The size of the largest case that has been kept. It is 0 while there is none.
    largest: usize,
}

impl Strategy for Climbing {
    fn outlook(&self, _: &Context) -> Outlook {
        if self.largest > 0 { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, Context { corpus, rng, .. }: &mut Context) -> Option<Origin> {
        let best = corpus.get(Feature::Score(rng.below(self.best.len())))?;
        let (seed, edits) = (rng.next(), rng.pick(&[1, 1, 1, 1, 2, 2, 3, 4]));
        let weights = Purpose::Climbing.weights();
        let step = |case: &Outline| {
            Mutator::new(Purpose::Climbing, corpus, seed).havoc(case, edits, &weights)
        };
        let mut tape = step(best);
        // A worst case often repeats one pattern, so the same edit is sometimes applied many times.
        if rng.one_in(SOMETIMES) {
            for _ in 1..rng.pick(&[2, 4, 8, 16, 32]) {
                tape = step(&Outline::of(tape));
            }
        }
        Some(Origin::mutant(tape, rng.next()))
    }

    fn study(&mut self, trial: &Trial, context: &mut Context) {
        if trial.scores().is_empty() {
            return;
        }
        context.wants_tapes = true;
        let Some(tape) = trial.tape() else { return };
        // Edits may not grow a long case further, or a score that grows with size would never stop.
        let (size, mut won) = (size(tape), Vec::new());
        if trial.origin().is_mutant() && size > LARGEST_BRED.max(self.largest) {
            return;
        }
        for score in trial.scores() {
            let at = Score { value: f64::NEG_INFINITY, ..*score }.raise(&mut self.best);
            // A tie counts, so that the search can cross a plateau.
            if score.value >= self.best[at].value {
                self.best[at].value = score.value;
                won.push(Feature::Score(at));
            }
        }
        if !won.is_empty() {
            context.corpus.insert(&won, tape);
            self.largest = self.largest.max(size);
        }
    }
}
