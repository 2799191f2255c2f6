//! The ways to propose a case. None knows of the others, and `schedule` gives each its share.

pub(super) mod bred;
pub(super) mod small;
pub(super) mod twins;
pub(super) mod wide;

use super::pool::Pool;
use crate::run::{Ending, Run};
use crate::source::rng::Rng;
use crate::source::{Origin, Source};

pub(super) trait Strategy {
    /// How much it has to offer now.
    fn outlook(&self, _: &Commons) -> Outlook {
        Outlook::Good
    }

    /// The next case, or none to pass the turn on.
    fn propose(&mut self, commons: &mut Commons) -> Option<Origin>;

    /// Learns how its own case went.
    fn hear(&mut self, _: &Trial<'_>, _: &mut Commons) {}

    /// Looks at a case that was recorded, whoever proposed it.
    fn study(&mut self, _: &Source, _: &mut Commons) {}
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outlook {
    Idle,
    Fair,
    Good,
}

/// A case that has been run.
pub(super) struct Trial<'a> {
    pub(super) ending: Ending,
    pub(super) run: &'a Run,
    /// Its number.
    pub(super) case: u64,
}

/// What the strategies and feedbacks of a search share.
#[derive(Default)]
pub(super) struct Commons {
    pub(super) rng: Rng,
    pub(super) pool: Pool,
    /// Whether any feedback is filling the pool.
    pub(super) breeds: bool,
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
    /// The share of the cases that were not discarded.
    fn accepted(&self) -> f64 {
        1.0 - self.discards as f64 / self.cases as f64
    }
}
