//! Edits of the numbers that a text spells, in decimal or in binary.

use std::ops::Range;

use super::dictionary::beside;
use super::{Mutator, Text};
use crate::rng::{OFTEN, Rng, SELDOM, SOMETIMES};
use crate::tape::Tape;

const ZERO: i128 = b'0' as i128;
const NINE: i128 = b'9' as i128;
/// A numeral extends at most this many digits either way from a given digit. A `u128` has fewer.
const MOST_DIGITS: usize = 40;

/// A row of decimal digits, and its value.
type Numeral = (Range<usize>, i128);

impl Text<'_> {
    fn numeral_at(&self, at: usize) -> Numeral {
        let is_digit = |at: usize| (ZERO..=NINE).contains(&self.run.get(at));
        let (mut start, len) = (at, self.run.len().min(at + MOST_DIGITS));
        while start > at.saturating_sub(MOST_DIGITS) && is_digit(start - 1) {
            start -= 1;
        }
        let (mut end, mut value) = (start, 0_i128);
        while end < len && is_digit(end) {
            value = value.saturating_mul(10).saturating_add(self.run.get(end) - ZERO);
            end += 1;
        }
        (start..end, value)
    }

    /// Picks a numeral of the text at random.
    pub(super) fn numeral(&self, rng: &mut Rng) -> Option<Numeral> {
        Some(self.numeral_at(self.search(rng.below(self.run.len()), (ZERO, NINE, 0), &|_| true)?))
    }

    /// The last numeral that has this value.
    pub(super) fn numeral_of(&self, value: u64) -> Option<Numeral> {
        let digit = ZERO + i128::from(value % 10);
        let has_value = |at: usize| self.numeral_at(at).1 == value.into();
        Some(self.numeral_at(self.search(0, (digit, digit, 0), &has_value)?))
    }

    /// Writes a number in decimal, mostly with at least as many digits as it replaces.
    pub(super) fn write(&self, place: Range<usize>, number: i128, rng: &mut Rng) -> Tape {
        let width = if rng.one_in(SOMETIMES) { 0 } else { place.len() };
        self.replaced(place, &self.decode(format!("{number:0width$}").as_bytes()))
    }
}

/// The lowest `count` bytes of a number, in either order.
pub(super) fn binary(number: u64, count: usize, is_big_endian: bool) -> Vec<u8> {
    match is_big_endian {
        true => number.to_be_bytes()[8 - count..].to_vec(),
        false => number.to_le_bytes()[..count].to_vec(),
    }
}

/// Puts in a constant of the code, a limit of some type, or a small number.
pub(super) fn put_number(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let rng = &mut mutator.rng;
    let bits: usize = rng.pick(&[7, 8, 15, 16, 31, 31, 32, 32, 63, 64]);
    let (number, width) = match mutator.dictionary.number(rng) {
        Some((it, width)) if rng.one_in(OFTEN) => (i128::from(it) + beside(rng), width.into()),
        _ if rng.coin() => ((1 << bits) - rng.between(0, 1), bits.div_ceil(8)),
        _ => (rng.between(0, 1 << 14) >> rng.below(14), rng.pick(&[1, 2, 4])),
    };
    let numeral = text.numeral(rng);
    let is_binary = !text.is_unicode && (numeral.is_none() || rng.coin()) && !rng.one_in(SELDOM);
    let bytes = match numeral {
        _ if is_binary => binary(number as u64, width, rng.coin()),
        Some((place, _)) if !rng.one_in(OFTEN) => return Some(text.write(place, number, rng)),
        _ => number.to_string().into_bytes(),
    };
    Some(text.put(&text.decode(&bytes), mutator))
}

/// Gives a numeral another value of the same width, so that a fixed-width field still parses. The
/// value is random, near the old one, at a limit of that width, or near a constant of the tested
/// code.
pub(super) fn vary(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let Mutator { rng, dictionary, .. } = mutator;
    let (place, old) = text.numeral(rng)?;
    let last = 10_i128.pow(place.len().clamp(2, 30) as u32) - 1;
    let number = match (rng.below(6), dictionary.letter(rng)) {
        (0, _) => rng.between(0, last),
        (1, _) => old.saturating_add(rng.pick(&[-3, -2, -1, -1, 1, 1, 2, 3])),
        (2, _) => rng.pick(&[0, 1, last]),
        (3, Some(constant)) => last.min(i128::from(constant) + beside(rng)),
        // Fields seldom use all of their width.
        _ => rng.between(0, last / 3),
    };
    Some(text.write(place, number, rng))
}
