//! Random cases. `source::wide` says what they are like.

use super::{Commons, Strategy, Trial};
use crate::run::Run;
use crate::source::Origin;
use crate::source::wide::Recipe;

/// So many replacements of a repeat keep its weighted choices. Those may leave nothing new.
const LOYAL: u64 = 16;

pub(in crate::search) struct Wide(Recipe);

impl Wide {
    pub(in crate::search) fn new(seed: u64) -> Self {
        Self(Recipe { seed, ..Recipe::default() })
    }
}

impl Strategy for Wide {
    fn propose(&mut self, _: &Run, commons: &mut Commons) -> Option<Origin> {
        let recipe = &mut self.0;
        recipe.index += 1;
        if commons.redraws == 0 || recipe.index - recipe.origin > LOYAL {
            recipe.origin = recipe.index;
        }
        Some(Origin::Wide(*recipe))
    }

    fn hear(&mut self, trial: &Trial<'_>, commons: &mut Commons) {
        commons.chance.count(trial.ending);
    }
}
