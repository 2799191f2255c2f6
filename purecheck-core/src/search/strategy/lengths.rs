//! Cases that go through each stated range of lengths: its end first, and then each tenth.

use super::{Context, Outlook, Strategy};
use crate::case::Trial;
use crate::source::{Aim, Origin, Recipe};

/// The strategy starts at this case, so that a bug which short lists show is found first and shrinks quickly.
const FIRST_CASE: u64 = 15;
/// The least gap between two of this strategy's cases: in the first round, and in later ones.
const EARLY_GAP: u64 = 6;
const LATE_GAP: u64 = 64;
/// After the first round, the gap grows by one case for this many elements, which bounds the cost of
/// long lists.
const ELEMENTS_A_CASE: u64 = 16;
/// A list in a rare variant may need this many tries before a case contains it.
const MOST_TRIES: u32 = 16;
/// The tenths of a round, in an order that spreads them early. 10 is the range's very end.
const ROUND: [u8; 11] = [10, 5, 2, 7, 0, 9, 3, 6, 1, 8, 4];

#[derive(Default)]
pub(in crate::search) struct StatedLengths {
    /// For each site, how many cases it has had.
    turns: Vec<usize>,
    /// The site whose turn it is, and the tries that have missed it.
    site: usize,
    tries: u32,
    /// The number of the case at which this strategy is next due.
    due: u64,
}

impl Strategy for StatedLengths {
    fn outlook(&self, context: &Context) -> Outlook {
        let Some(stated) = &context.traits.stated_lengths else { return Outlook::Idle };
        let is_due = stated.len() > self.turns.len() || context.case >= self.due;
        if is_due && context.case >= FIRST_CASE { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, Context { rng, traits, .. }: &mut Context) -> Option<Origin> {
        let stated = traits.stated_lengths.as_ref()?;
        self.turns.resize(stated.len(), 0);
        self.site = (0..stated.len()).min_by_key(|&site| self.turns[site])?;
        let turn = self.turns[self.site];
        let tenths = f32::from(ROUND[turn % ROUND.len()]) + (1 + rng.below(999)) as f32 / 1000.0;
        // After the first round, a random subset of the site's first four lists gets the length.
        let lists = if turn < ROUND.len() { u8::MAX } else { 1 + rng.below(0b1111) as u8 };
        let aim = Aim::Site { site: stated[self.site].0, share: (tenths / 10.0).min(1.0), lists };
        Some(Origin::Random(Recipe { seed: rng.next(), aim: Some(aim), ..Recipe::default() }))
    }

    fn hear(&mut self, trial: Trial, context: &mut Context) {
        let Some(stated) = &context.traits.stated_lengths else { return };
        let (site, most) = stated[self.site];
        self.tries += 1;
        let has_met = trial.traits().stated_lengths.iter().flatten().any(|met| met.0 == site);
        if !has_met && self.tries < MOST_TRIES {
            self.due = context.case + 2;
            return;
        }
        (self.turns[self.site], self.tries) = (self.turns[self.site] + 1, 0);
        let late_gap = LATE_GAP + most as u64 / 2 / ELEMENTS_A_CASE;
        let is_early = self.turns.iter().any(|&turns| turns < ROUND.len());
        self.due = context.case + if is_early { EARLY_GAP } else { late_gap };
    }
}
