//! The reasons to keep a case in the pool.

use super::strategy::{Commons, Trial};
use crate::case::notes::Score;
use crate::run::Ending;

/// What a feedback makes of a case.
#[derive(Clone, Copy)]
pub(super) enum Merit {
    /// It has no use for cases. As long as it has, they are recorded, which is slow.
    Unwanted,
    Ordinary,
    /// One of many that are worth breeding from.
    New,
    /// The best so far by the measure with this number.
    Best(usize),
}

pub(super) trait Feedback {
    fn judge(&mut self, trial: &Trial<'_>, commons: &Commons) -> Merit;
}

/// Fewer discards may be chance.
const LEAST_DISCARDS: u64 = 8;

/// Where over a quarter of random cases are discarded, accepted ones are worth building on.
pub(super) struct Acceptance;

impl Feedback for Acceptance {
    fn judge(&mut self, trial: &Trial<'_>, Commons { chance, .. }: &Commons) -> Merit {
        match trial.ending {
            _ if chance.discards < LEAST_DISCARDS || chance.discards <= chance.cases / 4 => {
                Merit::Unwanted
            }
            Ending::Held => Merit::New,
            _ => Merit::Ordinary,
        }
    }
}

/// The highest score of each `maximize!`, among the cases that the pool could keep.
#[derive(Default)]
pub(super) struct Scores(Vec<Score>);

impl Feedback for Scores {
    fn judge(&mut self, trial: &Trial<'_>, commons: &Commons) -> Merit {
        if let ([], []) = (self.0.as_slice(), trial.run.scores.as_slice()) {
            return Merit::Unwanted;
        }
        let mut merit = Merit::Ordinary;
        let can_keep = trial.is_recorded && commons.pool.can_crown(&trial.run.source);
        for score in &trial.run.scores {
            let at = Score { value: f64::NEG_INFINITY, ..*score }.raise(&mut self.0);
            let best = &mut self.0[at].value;
            // A tie counts, so that the search can cross a plateau.
            let ties = score.value >= *best && matches!(merit, Merit::Ordinary);
            if can_keep && (ties || score.value > *best) {
                (*best, merit) = (score.value, Merit::Best(at));
            }
        }
        merit
    }
}
