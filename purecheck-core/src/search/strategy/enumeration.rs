//! All cases, the smallest first. If they run out, the law is proved.

use super::{Context, Outlook, Strategy};
use crate::case::Trial;
use crate::source::{Odometer, Origin};

/// By this case, it is known whether the law nests quantifiers and how large their domains seem.
const SETTLED: u64 = 32;
/// Nested quantifiers with at most this many cases are enumerated in a single pass, to try for a proof.
const MOST_NESTED: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq)]
enum Passes {
    /// Iterative deepening: each pass allows a higher cost than the one before.
    Deepening,
    Single,
    /// Deepening again, as the single pass would not end.
    Resigned,
}

pub(in crate::search) struct Enumeration {
    passes: Passes,
    /// Whether all cases are to be enumerated.
    is_alone: bool,
}

impl Enumeration {
    pub(in crate::search) fn new(is_alone: bool) -> Self {
        Self { passes: Passes::Deepening, is_alone }
    }
}

impl Strategy for Enumeration {
    fn outlook(&self, context: &Context) -> Outlook {
        match self.passes {
            _ if context.is_exhausted => Outlook::Idle,
            Passes::Single => Outlook::Good,
            // Enumerated cases ignore weights, and would distort the stated shares.
            _ if context.case > SETTLED && context.traits.has_weights && !self.is_alone => {
                Outlook::Poor
            }
            Passes::Deepening | Passes::Resigned => Outlook::Fair,
        }
    }

    fn propose(&mut self, context: &mut Context) -> Option<Origin> {
        Some(Origin::Enumerated(std::mem::take(&mut context.odometer)))
    }

    fn hear(&mut self, trial: Trial, context: &mut Context) {
        let odometer = &mut context.odometer;
        *odometer = trial.into_origin().into_odometer();
        let is_provable =
            |it: &Odometer| !context.traits.is_boundless && it.estimate() <= MOST_NESTED;
        match self.passes {
            Passes::Deepening
                if context.case >= SETTLED && context.nests && is_provable(odometer) =>
            {
                (*odometer, self.passes) = (Odometer::single_pass(), Passes::Single);
            }
            Passes::Single if !is_provable(odometer) => {
                (*odometer, self.passes) = (Odometer::default(), Passes::Resigned);
            }
            _ => context.is_exhausted = !odometer.advance(),
        }
    }
}
