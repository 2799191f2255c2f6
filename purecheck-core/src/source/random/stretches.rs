//! Long lists of integers, as stretches of like values.
//!
//! Real lists have runs, plateaus and clusters, which independent draws never give. A stretch is
//! also drawn without a branch, which makes long lists cheap.

use std::ops::Range;

use super::Sampler;
use super::integers::NumberStyle;
use crate::rng::Rng;

/// This many elements are drawn singly before the stretches begin.
const SINGLES: usize = 6;

/// Values from a window that may slide. They wrap, as the type that they are cast to does.
pub(crate) struct Stretch {
    rng: Rng,
    start: u64,
    /// The width of the window, less one.
    mask: u64,
    slope: u64,
    /// The position in the list at which it ends.
    pub(crate) end: usize,
}

impl Stretch {
    #[inline(always)]
    pub(crate) fn constant(value: i128, end: usize) -> Self {
        Self { rng: Rng(0), start: value as u64, mask: 0, slope: 0, end }
    }

    #[inline(always)]
    pub(crate) fn next(&mut self) -> u64 {
        let offset = if self.mask == 0 { 0 } else { self.rng.next() & self.mask };
        let value = self.start.wrapping_add(offset);
        self.start = self.start.wrapping_add(self.slope);
        value
    }

    /// The lowest bytes of the next eight values.
    #[inline(always)]
    pub(crate) fn next_bytes(&mut self) -> [u8; 8] {
        let (start, mask, slope) = (self.start as u8, self.mask as u8, self.slope as u8);
        let (mut bytes, mut at) = (self.rng.next().to_le_bytes(), 0);
        while at < 8 {
            bytes[at] =
                (bytes[at] & mask).wrapping_add(start).wrapping_add(slope.wrapping_mul(at as u8));
            at += 1;
        }
        self.start = self.start.wrapping_add(self.slope << 3);
        bytes
    }
}

impl Sampler {
    /// A part of the values before `at`, which fits in the rest of a list of `count`.
    pub(crate) fn earlier_part(&mut self, at: usize, count: usize) -> Range<usize> {
        let start = self.rng.below(at);
        start..start + self.rng.below(at - start).min(count - at)
    }

    /// Whether a stretch starts `at` this place in a list of integers up to `hi`.
    #[inline(always)]
    pub(crate) fn has_stretch(&self, hi: i128, at: usize) -> bool {
        at >= SINGLES
            && match self.numbers[0] {
                // These depend on their place in a period or a word.
                NumberStyle::Periodic | NumberStyle::Arranged => false,
                NumberStyle::Text | NumberStyle::Literal => hi != 255,
                _ => true,
            }
    }

    /// The stretch from `at` on in a list of `count` integers of the whole type `lo..=hi`.
    pub(crate) fn stretch(&mut self, lo: i128, hi: i128, at: usize, count: usize) -> Stretch {
        let first = self.integer(lo, hi, true);
        let (style, is_pure) = (self.numbers[0], self.numbers[0] as u8 == self.numbers[7] as u8);
        let random = self.rng.next();
        let mut stretch =
            Stretch { rng: Rng(random), start: first as u64, mask: 0, slope: 0, end: count };
        let left = count - at;
        let mut length = 1 + (((random >> 48) as usize * 2 * at) >> 16) + at / 2;
        match style {
            NumberStyle::Uniform if is_pure => (stretch.mask, length) = (u64::MAX, left),
            NumberStyle::Tiny if is_pure => {
                stretch.mask = self.tiny_reach().next_power_of_two() - 1;
                let below = if lo < 0 { stretch.mask / 2 } else { 0 };
                (stretch.start, length) = (below.wrapping_neg(), left);
            }
            NumberStyle::Sorted => {
                let step = self.sorted_step(random);
                (stretch.slope, length) = (step as u64, left);
                stretch.mask = (step > 1) as u64;
            }
            // A plateau, a cluster or a ramp. A cluster's width is at most about the magnitude of the
            // first value.
            _ => {
                let magnitude = u64::MAX >> (first.unsigned_abs() as u64 | 1).leading_zeros();
                stretch.mask =
                    [0, 1, 3, 15, magnitude, magnitude, magnitude, 0][random as usize & 7];
                stretch.slope = (random & 7 == 7) as u64;
            }
        }
        stretch.end = at + length.min(left);
        stretch
    }
}
