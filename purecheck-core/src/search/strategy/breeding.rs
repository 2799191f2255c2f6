//! Edits of accepted cases, for a law that discards many random ones.

use super::{Context, Outlook, Strategy, Tally};
use crate::case::{Ending, Trial};
use crate::mutate::{Donors, Mutator, Purpose};
use crate::source::Origin;

/// After this many cases, breeding gets fewer turns if its cases are accepted far less often than
/// random ones.
const PROBATION: u64 = 100;

#[derive(Default)]
pub(in crate::search) struct Breeding(Tally);

impl Strategy for Breeding {
    fn outlook(&self, context: &Context) -> Outlook {
        if !context.discards_many() || !context.corpus.has_shapes() {
            return Outlook::Idle;
        }
        let is_worse = self.0.accepted() < context.random.accepted() / 2.0;
        if is_worse && self.0.cases > PROBATION { Outlook::Fair } else { Outlook::Good }
    }

    fn propose(&mut self, Context { corpus, rng, .. }: &mut Context) -> Option<Origin> {
        let parent = corpus.donor(Purpose::Breeding, rng)?;
        let mut mutator = Mutator::new(Purpose::Breeding, corpus, rng.next());
        Some(Origin::mutant(mutator.havoc(parent, 1, &Purpose::Breeding.weights()), rng.next()))
    }

    fn study(&mut self, trial: &Trial, context: &mut Context) {
        if let (Ending::Held, Some(tape)) = (trial.ending(), trial.tape())
            && context.discards_many()
        {
            context.corpus.insert_shape(tape, &mut context.rng);
        }
    }

    fn hear(&mut self, trial: Trial, _: &mut Context) {
        self.0.count(trial.ending());
    }
}
