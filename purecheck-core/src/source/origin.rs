//! The places that a case's choices can come from.

use super::enumeration::Odometer;
use super::input::Input;
use super::random::Recipe;
use super::reading::Reading;
use super::replay::{Filling, Replay};
use crate::codec;
use crate::tape::Tape;

/// All that it takes to draw one case, as often as needed.
#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Origin {
    /// The sequence at which an odometer stands.
    Enumerated(Odometer),
    Random(Recipe),
    Replay(Box<Replay>),
    /// The bytes of another fuzzer.
    Input(Box<Input>),
    /// A case that is known by its names and values.
    Reading(Box<Reading>),
}

codec!(enum Origin { 0 => Enumerated(it), 1 => Random(it), 2 => Replay(it), 3 => Input(it), 4 => Reading(it) });

impl Origin {
    /// The placeholder between two cases.
    pub(super) const NONE: Self = Self::Random(Recipe::first(0));

    /// A tape, with the simplest choices where it has none.
    pub(crate) fn replay(tape: Tape) -> Self {
        Self::Replay(Replay::new(tape, Filling::Simplest).into())
    }

    /// An edited tape. Where it has no choices, they are random and near those that it has.
    pub(crate) fn mutant(tape: Tape, seed: u64) -> Self {
        Self::Replay(Replay::new(tape, Filling::Nearby(seed)).into())
    }

    /// A tape whose gaps are filled as in a random case.
    pub(crate) fn redrawn(tape: Tape, seed: u64) -> Self {
        Self::Replay(Replay::new(tape, Filling::Unrelated(seed)).into())
    }

    pub(crate) fn input(bytes: &[u8]) -> Self {
        Self::Input(Input::new(bytes).into())
    }

    /// The odometer, in the state in which the enumerated case has left it.
    pub(crate) fn into_odometer(self) -> Odometer {
        if let Self::Enumerated(odometer) = self { odometer } else { Odometer::default() }
    }

    /// The reading, in the state in which its case has left it.
    pub(crate) fn into_reading(self) -> Reading {
        if let Self::Reading(reading) = self { *reading } else { Reading::default() }
    }

    /// Whether it draws a case again, from its tape or its terms.
    #[inline(always)]
    pub(crate) fn is_replay(&self) -> bool {
        matches!(self, Self::Replay(_) | Self::Reading(_))
    }

    /// Whether the generators could not give the terms that are being read.
    #[inline(always)]
    pub(crate) fn is_misfit(&self) -> bool {
        matches!(self, Self::Reading(reading) if reading.fit.misfit.is_some())
    }

    pub(crate) fn is_mutant(&self) -> bool {
        matches!(self, Self::Replay(replay) if replay.filling != Filling::Simplest)
    }

    /// Whether an earlier pass of the odometer made the choices that have been drawn.
    #[inline(always)]
    pub(crate) fn is_repeat(&self) -> bool {
        matches!(self, Self::Enumerated(odometer) if odometer.is_repeat())
    }

    /// Whether a fuzzer's input ended before the case did.
    pub(crate) fn is_short(&self) -> bool {
        matches!(self, Self::Input(input) if input.is_short)
    }
}
