//! Random integers, biased towards those that break programs.

use super::Sampler;
use super::recipe::SWEEP_PERIOD;
use crate::rng::Rng;
use crate::tape::nearest_zero;

#[derive(Clone, Copy)]
pub(super) enum NumberStyle {
    /// Within a few steps of zero, so that values collide.
    Tiny,
    /// Of any bit length, each as likely as the others.
    Scaled,
    Uniform,
    /// At or near an end of the domain.
    Edge,
    /// One of the very few values whose combinations overflow, such as the least and -1.
    Corner,
    /// At or near a power of two.
    Binary,
    /// At or near a number that is round in decimal, or on a clock or calendar.
    Round,
    /// Runs of ones, repeated bytes, or the bits of a float.
    Pattern,
    /// An earlier value.
    Same,
    /// Derived from earlier values.
    Near,
    /// The value before, or the one a short period before.
    Periodic,
    /// The next of a sorted run.
    Sorted,
    /// The next of a list that is a permutation of its positions, or a palindrome.
    Arranged,
    /// The next of all powers of two, round numbers and their neighbours, in turn over the cases.
    Landmark,
    /// For bytes, text.
    Text,
    /// At or near a number in the law.
    Literal,
}

use NumberStyle::{
    Arranged, Binary, Corner, Edge, Landmark, Literal, Near, Pattern, Periodic, Round, Same,
    Scaled, Sorted, Text, Tiny, Uniform,
};

/// The styles of a case, of which each value takes one.
#[rustfmt::skip]
pub(super) static MIXES: [[NumberStyle; 8]; 32] = [
    [Tiny; 8], [Tiny; 8], [Tiny; 8], [Tiny; 8], [Tiny; 8], [Arranged; 8], [Scaled; 8], [Scaled; 8],
    [Scaled; 8], [Uniform; 8], [Uniform; 8], [Uniform; 8], [Uniform; 8], [Sorted; 8], [Sorted; 8],
    [Sorted; 8], [Sorted; 8], [Corner; 8],
    [Corner, Corner, Edge, Edge, Binary, Binary, Binary, Binary], [Periodic; 8], [Text; 8],
    [Tiny, Tiny, Tiny, Tiny, Tiny, Tiny, Edge, Binary],
    [Tiny, Tiny, Tiny, Tiny, Edge, Edge, Edge, Edge],
    [Tiny, Tiny, Tiny, Tiny, Scaled, Scaled, Scaled, Uniform],
    [Round, Round, Round, Round, Round, Round, Tiny, Same],
    [Pattern, Pattern, Pattern, Pattern, Pattern, Binary, Tiny, Same],
    [Scaled, Scaled, Scaled, Scaled, Same, Same, Same, Same],
    [Scaled, Scaled, Scaled, Scaled, Same, Near, Near, Near],
    [Uniform, Uniform, Uniform, Uniform, Same, Same, Near, Near], [Near; 8],
    [Tiny, Scaled, Uniform, Edge, Binary, Round, Same, Near],
    [Tiny, Pattern, Edge, Edge, Binary, Round, Same, Near],
];
pub(super) static LITERAL_MIXES: [[NumberStyle; 8]; 2] =
    [[Literal; 8], [Literal, Literal, Literal, Literal, Tiny, Scaled, Same, Near]];
pub(super) static SWEEPS: [[NumberStyle; 8]; 2] =
    [[Landmark; 8], [Landmark, Landmark, Landmark, Landmark, Tiny, Tiny, Tiny, Edge]];
pub(super) static EVEN: [NumberStyle; 8] = [Uniform; 8];
pub(super) static NEARBY: [NumberStyle; 8] = [Same, Same, Same, Same, Near, Near, Near, Tiny];

static TINY_REACHES: [u64; 8] = [2, 2, 3, 4, 6, 10, 17, 64];

/// Counts of seconds, days and years.
const CALENDAR: [i128; 16] =
    [7, 12, 24, 28, 30, 31, 60, 360, 365, 366, 400, 1900, 1970, 3600, 86_400, 604_800];

/// The bits needed for the greatest magnitude in the domain.
fn width(lo: i128, hi: i128) -> u32 {
    128 - ((lo ^ lo >> 127 | hi ^ hi >> 127) as u128).leading_zeros()
}

/// A step of `distance` from the simplest value, to a side that the domain has.
#[inline(always)]
fn away(lo: i128, hi: i128, distance: i128, random: u64) -> i128 {
    if lo >= 0 {
        lo.wrapping_add(distance)
    } else if hi <= 0 {
        hi.wrapping_sub(distance)
    } else {
        let sign = ((random << 60) as i64 >> 63) as i128;
        (distance ^ sign).wrapping_sub(sign)
    }
}

/// `value`, or one beside it, with a sign that the domain has.
fn around(lo: i128, value: i128, random: u64) -> i128 {
    let value = if lo < 0 && random & 8 != 0 { value.wrapping_neg() } else { value };
    value.wrapping_add([0, 0, 0, -1, -1, 1, 1, -2][(random >> 4) as usize & 7])
}

impl Sampler {
    pub(in crate::source) fn integer(&mut self, lo: i128, hi: i128, repeating: bool) -> i128 {
        let random = self.rng.next();
        let mut value = match self.numbers[random as usize & 7] {
            Tiny => {
                away(lo, hi, ((random >> 32).wrapping_mul(self.tiny_reach()) >> 32) as i128, random)
            }
            Uniform => self.rng.between(lo, hi),
            Same if self.integers.count > 0 => self.integers.recall(random),
            Sorted if repeating => self.sorted(lo, hi, random),
            Scaled => self.scaled(lo, hi, random),
            style => self.special(style, lo, hi, random),
        };
        if value < lo || value > hi {
            value = self.rng.between(lo, hi);
        }
        self.integers.keep(value, random)
    }

    #[inline(always)]
    fn scaled(&mut self, lo: i128, hi: i128, random: u64) -> i128 {
        let span = hi.wrapping_sub(lo) as u128 >> (lo < 0 && hi > 0) as u32;
        let distance = if span >> 64 == 0 {
            let widest = 64 - (span as u64 | 1).leading_zeros();
            let bits = (random >> 48).wrapping_mul(widest as u64) >> 16;
            (self.rng.next() | 1 << 63).wrapping_shr(63 ^ bits as u32) as i128
        } else {
            let bits = self.rng.below(span.ilog2().min(126) as usize + 1);
            self.rng.between(0, i128::MAX) >> (127 - bits) | 1 << bits
        };
        away(lo, hi, distance, random)
    }

    fn special(&mut self, style: NumberStyle, lo: i128, hi: i128, random: u64) -> i128 {
        let known = self.integers.count > 0;
        match style {
            Edge => {
                let step = [0, 0, 0, 0, 1, 1, 2, (random >> 8) & 15][(random >> 4) as usize & 7];
                match random & 8 {
                    0 => lo.wrapping_add(step as i128),
                    _ => hi.wrapping_sub(step as i128),
                }
            }
            Corner => [0, 1, if lo < 0 { -1 } else { hi - 1 }, 2, lo, lo, hi, hi]
                [(random >> 4) as usize & 7],
            Binary => {
                let bits = self.rng.below(width(lo, hi) as usize + 1);
                // Half of the exponents are at a byte boundary, where a narrower type ends.
                let bits = [bits, bits, bits | 7, bits & !7][(random >> 7) as usize & 3];
                around(lo, 1_i128.wrapping_shl(bits as u32), random)
            }
            Round => around(lo, self.round(lo, hi), random),
            Pattern => self.pattern(lo, hi),
            Landmark => self.landmark(lo, hi),
            Arranged if self.last_length > 0 => {
                nearest_zero(lo, hi).wrapping_add(self.arranged() as i128)
            }
            Same | Sorted if known && random & 8 != 0 => self.integers.recall(random),
            Near | Sorted if known => self.near(hi, random),
            Periodic if self.integers.count > self.profile.flavour() & 3 => {
                let period = 1 + (self.profile.flavour() & 3);
                let position = self.run.map_or(0, |position| position.wrapping_add(1));
                self.run = Some(position);
                self.integers.values[position as usize % period]
            }
            Text if (lo, hi) == (0, 255) => self.byte_of_text(),
            Literal if (lo, hi) == (0, 255) && self.spells_bytes() => self.byte_of_text(),
            Literal if !self.literals.integers.is_empty() => {
                let literal = self.rng.pick(&self.literals.integers);
                if random & 128 == 0 { literal } else { around(lo, literal, random) }
            }
            _ => self.scaled(lo, hi, random),
        }
    }

    /// The next landmark: a power of two or ten, a calendar number, or a neighbour of one. They are
    /// visited in turn, because random draws would take too long to hit them all.
    fn landmark(&mut self, lo: i128, hi: i128) -> i128 {
        let bits = u64::from(width(lo, hi)) + 1;
        let digits = bits * 3 / 10 + 1;
        let (bases, signs) = (bits + digits + CALENDAR.len() as u64, 1 + u64::from(lo < 0));
        // Later numbers of a case count in strides, to meet the first in many combinations.
        let stride = [1, 10_007, 1009, 7919][self.integers.count & 3];
        let turn =
            (self.recipe.index / SWEEP_PERIOD + (self.recipe.seed >> 61)).wrapping_mul(stride);
        let base = match turn % bases {
            nth if nth < bits => 1_i128.wrapping_shl(nth as u32),
            nth if nth < bits + digits => 10_i128.wrapping_pow((nth - bits) as u32),
            nth => CALENDAR[(nth - bits - digits) as usize],
        };
        let near = base.wrapping_add([0, -1, 1][(turn / bases / signs % 3) as usize]);
        if turn / bases % signs == 1 { near.wrapping_neg() } else { near }
    }

    /// The next position of the latest list, permuted or mirrored.
    pub(super) fn arranged(&mut self) -> u64 {
        let (length, key) = (self.last_length as u64, self.profile.0 >> 8 ^ self.recipe.index);
        let position = self.position % length;
        self.position += 1;
        match self.profile.script() & 1 {
            0 => (position * [7919, 7927, 7933, 7937][key as usize & 3] + (key >> 2)) % length,
            _ => Rng(key ^ position.min(length - 1 - position) << 32).next() % self.tiny_reach(),
        }
    }

    fn round(&mut self, lo: i128, hi: i128) -> i128 {
        let factor = if self.rng.coin() { 1 } else { self.rng.between(2, 12) };
        let digits = self.rng.below(width(lo, hi) as usize * 3 / 10 + 1) as u32;
        let unit = match self.rng.below(8) {
            0 => self.rng.pick(&CALENDAR),
            1 => self.rng.pick(&CALENDAR).wrapping_mul(1000_i128.wrapping_pow(digits / 6)),
            // Where a square, or a sum of a few, leaves the domain.
            2 => return hi.max(0).isqrt() + 1,
            3 => return hi / (factor + 1),
            _ => 10_i128.wrapping_pow(digits),
        };
        unit.wrapping_mul(factor)
    }

    fn pattern(&mut self, lo: i128, hi: i128) -> i128 {
        let width = (width(lo, hi) + u32::from(lo < 0)).max(1);
        let bit = |sampler: &mut Self| 1_u128 << sampler.rng.below(width as usize);
        let bits = match self.rng.below(8) {
            0 => bit(self) | bit(self),
            1 => !bit(self),
            2 => bit(self).wrapping_sub(bit(self)),
            3 => u128::MAX / 255 * self.rng.pick(&[0x01, 0x55, 0xAA, 0x80, 0x7F, 0x0F, 0xF0, 0xFE]),
            4 => bit(self).wrapping_mul(self.rng.below(256) as u128),
            5 => (0..width.div_ceil(8)).fold(0, |bits, _| {
                bits << 8 | self.rng.pick(&[0, 0, 0xFF, 0xFF, 0x80, 0x7F, 1, 0xFE])
            }),
            _ if width <= 32 => (self.notable_float(true) as f32).to_bits().into(),
            _ => self.notable_float(false).to_bits().into(),
        };
        let unused = 128 - width;
        if lo < 0 { (bits << unused) as i128 >> unused } else { (bits << unused >> unused) as i128 }
    }

    fn near(&mut self, hi: i128, random: u64) -> i128 {
        let memory = &self.integers;
        let value = if random & 8 == 0 { memory.last } else { memory.recall(random) };
        let other = memory.recall(random << 16);
        let step = (random >> 8 & 3) as i128 + 2;
        match random >> 4 & 15 {
            0..=3 => value.wrapping_add(1),
            4..=6 => value.wrapping_sub(1),
            7 => hi.wrapping_sub(value).wrapping_add(step >> 2),
            8 => value.wrapping_add(step),
            9 => value.wrapping_sub(step),
            10 => value.wrapping_neg(),
            11 => value.wrapping_mul(step),
            12 => value >> 1,
            13 => value.wrapping_add(other),
            14 => value.wrapping_sub(other),
            _ => value ^ 1 << (random >> 10 & 63 >> (random >> 16 & 3)),
        }
    }

    pub(super) fn tiny_reach(&self) -> u64 {
        TINY_REACHES[self.profile.flavour()]
    }

    /// The step between two values of a sorted run. In a few cases the run descends, and in a few it
    /// has ties.
    pub(super) fn sorted_step(&self, random: u64) -> i128 {
        let mask = [0, 1, 255, 3, 3, 3, 3, 3][self.profile.flavour()];
        let step = ((random >> 8 & mask) + (mask != 1) as u64) as i128;
        if self.profile.slope() == 0 { -step } else { step }
    }

    fn sorted(&mut self, lo: i128, hi: i128, random: u64) -> i128 {
        let step = self.sorted_step(random);
        let value = match self.run {
            Some(last) => last.wrapping_add(step),
            None if self.profile.slope() < 2 => self.rng.between(lo, hi),
            None => nearest_zero(lo, hi).wrapping_add(step - 1),
        };
        self.run = Some(if lo <= value && value <= hi { value } else { nearest_zero(lo, hi) });
        value
    }
}
