//! Random cases. `source::random` says what they are like.

use super::{Context, Strategy};
use crate::case::Trial;
use crate::source::{Origin, Recipe};

/// This many replacements of a repeated case keep its weighted choices. After that they change too,
/// since they may allow no new case.
const MOST_REPLACEMENTS: u64 = 16;

pub(in crate::search) struct Random(Recipe);

impl Random {
    pub(in crate::search) fn new(seed: u64) -> Self {
        Self(Recipe { seed, ..Recipe::default() })
    }
}

impl Strategy for Random {
    fn propose(&mut self, context: &mut Context) -> Option<Origin> {
        let recipe = &mut self.0;
        (recipe.index, recipe.keeps_weights) = (recipe.index + 1, context.has_labels);
        if context.redraws == 0 || recipe.index - recipe.replaces > MOST_REPLACEMENTS {
            recipe.replaces = recipe.index;
        }
        Some(Origin::Random(*recipe))
    }

    fn hear(&mut self, trial: Trial, context: &mut Context) {
        context.random.count(trial.ending());
    }
}
