//! Random cases. `source::wide` says what they are like.

use super::{Commons, Strategy, Trial};
use crate::run::Ending;
use crate::source::Origin;
use crate::source::wide::Recipe;

pub(in crate::search) struct Wide {
    pub(in crate::search) seed: u64,
}

impl Strategy for Wide {
    fn propose(&mut self, commons: &mut Commons) -> Option<Origin> {
        commons.chance.cases += 1;
        Some(Origin::Wide(Recipe { seed: self.seed, index: commons.chance.cases }))
    }

    fn hear(&mut self, trial: &Trial<'_>, commons: &mut Commons) {
        commons.chance.discards +=
            u64::from(matches!(trial.ending, Ending::Discarded | Ending::Rejected));
    }
}
