//! Cases in which every stated length is drawn evenly from its range, and every number too. That
//! is how proptest draws all of its cases, so a law that was ported from it loses nothing.

use super::{Context, Outlook, Strategy};
use crate::case::{Ending, Trial};
use crate::source::{Aim, MOST_EVEN_ELEMENTS, Origin, Recipe};

/// This strategy gets one case in this many. At the default confidence, that is more than proptest's 256.
const PERIOD: u64 = 32;

pub(in crate::search) struct EvenLengths {
    cases: u64,
    /// How far a list may exceed its least length. Where nested lists are too large together, this
    /// falls until they fit, so that the first few do not take all the room.
    cap: usize,
}

impl Default for EvenLengths {
    fn default() -> Self {
        Self { cases: 0, cap: usize::MAX }
    }
}

impl Strategy for EvenLengths {
    fn outlook(&self, context: &Context) -> Outlook {
        let is_due = context.traits.has_length_ranges && self.cases < context.case / PERIOD;
        if is_due { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, context: &mut Context) -> Option<Origin> {
        let (seed, aim) = (context.rng.next(), Some(Aim::Even { cap: self.cap }));
        Some(Origin::Random(Recipe { seed, aim, ..Recipe::default() }))
    }

    fn hear(&mut self, trial: Trial, context: &mut Context) {
        // A repeat is drawn anew, unless new cases are so rare that it would hold up the others.
        let is_repeat = matches!(trial.ending(), Ending::Skipped) && context.redraws < 2;
        self.cases += u64::from(!is_repeat);
        self.cap = match trial.traits().is_cut_short {
            true => self.cap.min(MOST_EVEN_ELEMENTS) / 2 + 1,
            false => self.cap.saturating_mul(2),
        };
    }
}
