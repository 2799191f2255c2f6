//! The places that a case's choices can come from.

use super::bytes::Bytes;
use super::replay::Replay;
use super::small::{Odometer, Small};
use super::wide::Recipe;
use crate::choice::tape::Tape;

/// All that it takes to draw one case, as often as needed.
#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Origin<O = Odometer> {
    /// The sequence at which an odometer stands.
    Small(O),
    Wide(Recipe),
    /// A tape, with the simplest choices where it has none.
    Replay(Box<Replay>),
    /// A tape, with wide choices from this seed where it has none.
    Mutant(Box<Replay>, u64),
    Bytes(Box<Bytes>),
}

/// An origin that another thread can take over, if the one that drew from it hangs.
#[derive(Clone)]
pub struct Snapshot(Origin<Small>);

impl Snapshot {
    pub(crate) fn origin(&self) -> Origin {
        self.0.copied(|small| Odometer::new(small.clone().into()))
    }
}

impl<O> Origin<O> {
    fn copied<T>(&self, copy: fn(&O) -> T) -> Origin<T> {
        match self {
            Self::Small(odometer) => Origin::Small(copy(odometer)),
            Self::Wide(recipe) => Origin::Wide(*recipe),
            Self::Replay(replay) => Origin::Replay(replay.clone()),
            Self::Mutant(replay, seed) => Origin::Mutant(replay.clone(), *seed),
            Self::Bytes(bytes) => Origin::Bytes(bytes.clone()),
        }
    }
}

impl Origin {
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot(self.copied(|odometer| odometer.borrow().clone()))
    }

    pub(crate) fn replay(tape: Tape) -> Self {
        Self::Replay(Replay::new(tape).into())
    }

    pub(crate) fn mutant(tape: Tape, seed: u64) -> Self {
        Self::Mutant(Replay::new(tape).into(), seed)
    }

    /// A mutant whose gaps are filled as in a wide case, and not from the values around them.
    pub(crate) fn redrawn(tape: Tape, seed: u64) -> Self {
        let mut replay = Replay::new(tape);
        replay.is_loose = true;
        Self::Mutant(replay.into(), seed)
    }

    pub(crate) fn bytes(input: &[u8]) -> Self {
        Self::Bytes(Bytes::new(input).into())
    }

    /// Whether an earlier pass of the odometer made the choices that have been drawn.
    #[inline(always)]
    pub(crate) fn is_repeat(&self) -> bool {
        matches!(self, Self::Small(odometer) if odometer.borrow().is_repeat())
    }
}
