//! The places that a case's choices can come from.

use super::bytes::Bytes;
use super::replay::Replay;
use super::small::Odometer;
use super::wide::Recipe;
use crate::choice::tape::Tape;

/// All that it takes to draw one case, as often as needed.
#[repr(u8)]
pub(crate) enum Origin {
    /// The sequence at which an odometer stands.
    Small(Odometer),
    Wide(Recipe),
    /// A tape, with the simplest choices where it has none.
    Replay(Box<Replay>),
    /// A tape, with wide choices from this seed where it has none.
    Mutant(Box<Replay>, u64),
    Bytes(Box<Bytes>),
}

impl Origin {
    pub(crate) fn replay(tape: Tape) -> Self {
        Self::Replay(Replay::new(tape).into())
    }

    pub(crate) fn mutant(tape: Tape, seed: u64) -> Self {
        Self::Mutant(Replay::new(tape).into(), seed)
    }

    pub(crate) fn bytes(input: &[u8]) -> Self {
        Self::Bytes(Bytes::new(input).into())
    }

    /// Whether an earlier pass of the odometer made the choices that have been drawn.
    pub(crate) fn is_repeat(&self) -> bool {
        matches!(self, Self::Small(odometer) if odometer.borrow().is_repeat())
    }
}
