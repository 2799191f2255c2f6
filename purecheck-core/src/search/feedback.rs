//! The reasons to keep a case in the pool.

use super::strategy::{Commons, Trial};
use crate::run::Ending;

pub(super) trait Feedback {
    /// Whether this case brought anything new; or none, while it has no use for cases. As long as
    /// it has, they are recorded, which is slow, and bred from.
    fn is_new(&mut self, trial: &Trial<'_>, commons: &Commons) -> Option<bool>;
}

/// Fewer discards may be chance.
const LEAST_DISCARDS: u64 = 8;

/// Where over a quarter of random cases are discarded, accepted ones are worth building on.
pub(super) struct Acceptance;

impl Feedback for Acceptance {
    fn is_new(&mut self, trial: &Trial<'_>, Commons { chance, .. }: &Commons) -> Option<bool> {
        let is_needed = chance.discards >= LEAST_DISCARDS && chance.discards > chance.cases / 4;
        if is_needed { Some(trial.ending == Ending::Held) } else { None }
    }
}
