//! The ways to propose a case. None knows of the others, and the schedule gives each its share.

pub(super) mod breeding;
pub(super) mod climbing;
pub(super) mod enumeration;
pub(super) mod even;
pub(super) mod lengths;
pub(super) mod random;
pub(super) mod twins;

use super::corpus::Corpus;
use crate::case::{Ending, Trial};
use crate::rng::Rng;
use crate::source::{Odometer, Origin, Recipe, Traits};

/// Fewer discards than this may be chance, and do not start breeding.
const LEAST_DISCARDS: u64 = 8;

pub(crate) trait Strategy {
    /// How promising the strategy is at present, which decides its share of the cases.
    fn outlook(&self, _: &Context) -> Outlook {
        Outlook::Good
    }

    /// The next case, or none to pass the turn on.
    fn propose(&mut self, context: &mut Context) -> Option<Origin>;

    /// Looks at any strategy's case that was recorded, or that has a score.
    fn study(&mut self, _: &Trial, _: &mut Context) {}

    /// Learns how its own case went, after all have studied it.
    fn hear(&mut self, _: Trial, _: &mut Context) {}
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outlook {
    Idle,
    /// The strategy runs only when another one's cases are all repeats.
    Poor,
    Fair,
    Good,
}

/// What the strategies of one schedule share.
#[derive(Default)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub(crate) struct Context {
    /// The number of the current case, and how many repeats have been proposed for it.
    pub(crate) case: u64,
    pub(crate) redraws: u32,
    pub(crate) rng: Rng,
    pub(crate) corpus: Corpus,
    /// The next case of the enumeration. Shrinking goes on from there.
    pub(crate) odometer: Odometer,
    /// The cases that have been tried. A case that repeats one is drawn anew.
    pub(crate) seen: super::seen::Seen,
    /// What all cases so far have shown of the generators, and whether the law nests quantifiers.
    pub(crate) traits: Traits,
    pub(crate) nests: bool,
    /// Whether the law counts its cases with `label!` or `cover!`.
    pub(crate) has_labels: bool,
    /// How random cases have fared.
    pub(crate) random: Tally,
    /// Whether a strategy wants cases for the corpus. They are then recorded, which is slow.
    pub(crate) wants_tapes: bool,
    /// One random case in this many is always recorded. It is a power of two.
    pub(crate) study_period: u64,
    /// Whether every case has been proposed.
    pub(crate) is_exhausted: bool,
}

impl Context {
    /// Where over a quarter of random cases are discarded, accepted ones are worth building on.
    #[inline(always)]
    pub(crate) fn discards_many(&self) -> bool {
        self.random.discards >= LEAST_DISCARDS && self.random.discards > self.random.cases / 4
    }

    /// Whether to record a case. A long one is too expensive to mutate.
    #[inline(always)]
    pub(super) fn wants_tape(&self, origin: &Origin) -> bool {
        match origin {
            Origin::Random(Recipe { aim: Some(_), .. }) => false,
            Origin::Random(it) if it.index & (self.study_period - 1) == 1 => true,
            Origin::Random(it) if it.is_long() => false,
            _ => self.wants_tapes || self.discards_many(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) cases: u64,
    pub(crate) discards: u64,
}

impl Tally {
    #[inline(always)]
    pub(super) fn count(&mut self, ending: &Ending) {
        match ending {
            Ending::Skipped => {}
            Ending::Discarded | Ending::Rejected => {
                (self.cases, self.discards) = (self.cases + 1, self.discards + 1);
            }
            _ => self.cases += 1,
        }
    }

    /// The share of the cases that were not discarded.
    pub(super) fn accepted(&self) -> f64 {
        1.0 - self.discards as f64 / self.cases as f64
    }
}
