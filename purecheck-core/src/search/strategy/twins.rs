//! Cases in which two compound values are equal or nearly so.
//!
//! Laws about equality, order, hashing and differences live on such pairs, and independent draws
//! never give them.

use super::{Context, Outlook, Strategy};
use crate::case::Trial;
use crate::mutate::{Mutator, Purpose, twin};
use crate::source::Origin;
use crate::tape::Outline;

/// A case of more tokens gets no twins, whose copies would set the peak of memory.
const LONGEST: usize = 16_384;
/// A long case is rare and expensive, so it gets more twins.
const TWINS_OF_A_LONG_CASE: u32 = 6;
/// Recording is slow, so its rate halves after every `PATIENCE` cases that had nothing to twin.
const PATIENCE: u32 = 4;
const MOST_HALVINGS: u32 = 12;

#[derive(Default)]
pub(in crate::search) struct Twins {
    /// The last random case that was recorded, and how many twins of it are still to come.
    original: Outline,
    due: u32,
    /// How many recorded cases in a row had nothing to twin.
    barren: u32,
}

impl Strategy for Twins {
    fn outlook(&self, _: &Context) -> Outlook {
        if self.due > 0 { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, context: &mut Context) -> Option<Origin> {
        let mut mutator = Mutator::new(Purpose::Twins, &context.corpus, context.rng.next());
        let twin = twin(&mut mutator, &self.original);
        (self.due, self.barren) = match twin {
            Some(_) => (self.due - 1, 0),
            None => (0, (self.barren + 1).min(PATIENCE * MOST_HALVINGS)),
        };
        context.study_period = 1 << (self.barren / PATIENCE).max(1);
        Some(Origin::mutant(twin?, context.rng.next()))
    }

    fn study(&mut self, trial: &Trial, context: &mut Context) {
        if let (Origin::Random(recipe), Some(tape)) = (trial.origin(), trial.tape())
            && recipe.index % context.study_period == 1
            && tape.tokens.len() <= LONGEST
        {
            self.original = Outline::of(tape.clone());
            self.due = if recipe.is_long() { TWINS_OF_A_LONG_CASE } else { 1 };
        }
    }
}
