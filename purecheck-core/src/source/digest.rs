//! A number that stands for the choices of a case, by which a repeat is known.

use super::{Mark, Source};

/// A case of more choices is taken to be new.
const MOST_CHOICES: u32 = 24;
/// A collection of up to so many elements is one of few.
const SMALL: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Digest {
    hash: u128,
    /// How many more choices it takes.
    pub(super) room: u32,
}

impl Digest {
    pub(super) const EMPTY: Self = Self { hash: 0xA076_1D64_78BD_642F, room: MOST_CHOICES };

    #[inline(always)]
    pub(super) fn add(&mut self, value: i128) -> i128 {
        if self.room > 0 {
            let product =
                (self.hash ^ value as u128).wrapping_mul(0x9E37_79B9_7F4A_7C15_D6E8_FEB8_6659_FD93);
            (self.hash, self.room) = (product ^ product >> 64, self.room - 1);
        }
        value
    }
}

impl Source {
    /// None if the choices so far are many.
    #[inline(always)]
    pub(crate) fn digest(&self) -> Option<u64> {
        if self.digest.room > 0 { Some(self.digest.hash as u64) } else { None }
    }

    /// Draws one of several elements whose order does not matter.
    pub(crate) fn commuting<T>(&mut self, draw: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.digest.hash, Digest::EMPTY.hash);
        let drawn = draw(self);
        self.digest.hash = self.digest.hash.wrapping_add(before);
        drawn
    }

    /// Says that the choices since the `mark` repeated an element of a collection of this `size`.
    /// Other choices give the same without that, so a small one is not taken for a new value.
    pub(crate) fn blur(&mut self, mark: Mark, size: usize) {
        if size <= SMALL {
            self.digest = mark.digest;
            self.digest.add(!(size as i128));
        }
    }
}
