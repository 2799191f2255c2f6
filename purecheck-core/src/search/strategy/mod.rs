//! The ways to propose a case. None knows of the others, and `schedule` gives each its share.

pub(super) mod bred;
pub(super) mod climb;
pub(super) mod small;
pub(super) mod stated;
pub(super) mod twins;
pub(super) mod wide;

use super::pool::Pool;
use crate::run::{Ending, Run};
use crate::source::rng::Rng;
use crate::source::wide::Recipe;
use crate::source::{Origin, Source};

pub(super) trait Strategy {
    /// How much it has to offer now.
    fn outlook(&self, _: &Run, _: &Commons) -> Outlook {
        Outlook::Good
    }

    /// The next case, or none to pass the turn on.
    fn propose(&mut self, run: &Run, commons: &mut Commons) -> Option<Origin>;

    /// Learns how its own case went.
    fn hear(&mut self, _: &Trial<'_>, _: &mut Commons) {}

    /// Looks at a case that was recorded, whoever proposed it.
    fn study(&mut self, _: &Source, _: &mut Commons) {}
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outlook {
    Idle,
    /// It only stands in for another whose cases are all repeats.
    Poor,
    Fair,
    Good,
}

/// A case that has been run.
pub(super) struct Trial<'a> {
    pub(super) ending: Ending,
    pub(super) run: &'a Run,
    pub(super) is_recorded: bool,
}

/// What the strategies and feedbacks of a search share.
#[derive(Default)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub(super) struct Commons {
    /// The number of the current case, and how many repeats have been proposed for it.
    pub(super) case: u64,
    pub(super) redraws: u32,
    pub(super) rng: Rng,
    pub(super) pool: Pool,
    /// Whether any feedback is filling the pool.
    pub(super) breeds: bool,
    /// Whether a strategy that follows coverage does the breeding.
    pub(super) is_guided: bool,
    /// Whether that has started anew, and needs the cases that were tried before.
    #[cfg(purecheck_fuzz)]
    pub(super) forgets: bool,
    /// How random cases fare.
    pub(super) chance: Tally,
    /// Whether every case has been proposed.
    pub(super) exhausted: bool,
    /// One random case in so many, a power of two, is recorded to be studied.
    pub(super) study_period: u64,
}

impl Commons {
    /// A long case is too dear to breed from.
    #[inline(always)]
    pub(super) fn records(&self, origin: &Origin) -> bool {
        match origin {
            Origin::Wide(Recipe { aim: Some(_), .. }) => false,
            Origin::Wide(it) if it.index & (self.study_period - 1) == 1 => true,
            Origin::Wide(it) => self.breeds && !it.is_long(),
            _ => self.breeds,
        }
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) cases: u64,
    pub(super) discards: u64,
}

impl Tally {
    #[inline(always)]
    fn count(&mut self, ending: Ending) {
        match ending {
            Ending::Skipped => {}
            Ending::Discarded | Ending::Rejected => {
                (self.cases, self.discards) = (self.cases + 1, self.discards + 1);
            }
            _ => self.cases += 1,
        }
    }

    /// The share of the cases that were not discarded.
    fn accepted(&self) -> f64 {
        1.0 - self.discards as f64 / self.cases as f64
    }
}
