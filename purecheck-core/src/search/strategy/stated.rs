//! Cases that go through each stated range of lengths: its end first, and then each tenth.

use super::{Commons, Outlook, Strategy, Trial};
use crate::run::Run;
use crate::source::wide::Recipe;
use crate::source::{Aim, Origin};

/// A bug that short lists show is found before this, and is then quicker to shrink.
const FIRST_CASE: u64 = 15;
/// The cases between two of a site's first round, and of its later ones, at the least.
const EARLY_GAP: u64 = 6;
const LATE_GAP: u64 = 64;
/// After the first round, each ordinary case pays for so many elements.
const ELEMENTS_A_CASE: u64 = 16;
/// A list in a rare variant takes some tries to come by.
const MOST_TRIES: u32 = 16;
/// The tenths of a round, in an order that spreads them early. 10 is the range's very end.
const ROUND: [u8; 11] = [10, 5, 2, 7, 0, 9, 3, 6, 1, 8, 4];

#[derive(Default)]
pub(in crate::search) struct Stated {
    /// For each site, how many cases it has had.
    turns: Vec<usize>,
    /// The site whose turn it is, and the tries that have missed it.
    site: usize,
    tries: u32,
    /// The first case that may be the next of these.
    due: u64,
}

impl Strategy for Stated {
    fn outlook(&self, run: &Run, commons: &Commons) -> Outlook {
        let is_new = run.source.stated_lengths().len() > self.turns.len();
        if commons.case < FIRST_CASE
            || (!is_new && (self.turns.is_empty() || commons.case < self.due))
        {
            Outlook::Idle
        } else {
            Outlook::Good
        }
    }

    fn propose(&mut self, run: &Run, Commons { rng, .. }: &mut Commons) -> Option<Origin> {
        let stated = run.source.stated_lengths();
        self.turns.resize(stated.len(), 0);
        self.site = (0..stated.len()).min_by_key(|&site| self.turns[site])?;
        let turn = self.turns[self.site];
        let tenths = f32::from(ROUND[turn % ROUND.len()]) + (1 + rng.below(999)) as f32 / 1000.0;
        let lists = if turn < ROUND.len() { u8::MAX } else { 1 + rng.below(15) as u8 };
        let aim = Aim { site: stated[self.site].0, share: (tenths / 10.0).min(1.0), lists };
        Some(Origin::Wide(Recipe { seed: rng.next(), aim: Some(aim), ..Recipe::default() }))
    }

    fn hear(&mut self, trial: &Trial<'_>, commons: &mut Commons) {
        self.tries += 1;
        if !trial.run.source.has_met_aim() && self.tries < MOST_TRIES {
            self.due = commons.case + 2;
            return;
        }
        (self.turns[self.site], self.tries) = (self.turns[self.site] + 1, 0);
        let late_gap =
            LATE_GAP + trial.run.source.stated_lengths()[self.site].1 as u64 / 2 / ELEMENTS_A_CASE;
        let is_early = self.turns.iter().any(|&turns| turns < ROUND.len());
        self.due = commons.case + if is_early { EARLY_GAP } else { late_gap };
    }
}
