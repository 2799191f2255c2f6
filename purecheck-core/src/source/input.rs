//! Takes choices from a fuzzer's input.
//!
//! Users keep corpora, so this decoding is a stored format: see `docs/integrations.md`. A number
//! is its own little-endian bytes, which lets a fuzzer copy the operands of comparisons into place.

use std::sync::Arc;

use crate::codec::{Codec, decode_raw, encode_raw};
use crate::tape::{Choice, Kind, float};

#[derive(Clone)]
pub(crate) struct Input {
    bytes: Arc<[u8]>,
    at: usize,
    /// The input ended before the case did. A fuzzer cannot edit the bytes that are missing, so
    /// it must not be rewarded for such an input.
    pub(crate) is_short: bool,
}

impl Codec for Input {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_raw(&self.bytes, bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::new(&decode_raw(bytes)?))
    }
}

impl Input {
    pub(super) fn new(bytes: &[u8]) -> Self {
        Self { bytes: bytes.into(), at: 0, is_short: false }
    }

    pub(super) fn rewind(&mut self) {
        (self.at, self.is_short) = (0, false);
    }

    /// The next `count` bytes, with zeros past the end of the input.
    fn take(&mut self, count: usize) -> u128 {
        let rest = &self.bytes[self.at..];
        let taken = &rest[..count.min(rest.len())];
        self.at += taken.len();
        self.is_short |= taken.len() < count;
        taken.iter().rev().fold(0, |bits, &byte| bits << 8 | byte as u128)
    }

    pub(super) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        if lo == hi || self.at == self.bytes.len() {
            self.is_short |= lo < hi;
            return Choice::simplest(kind, lo, hi).value;
        }
        let value = match kind {
            Kind::Single => float::key(f32::from_bits(self.take(4) as u32) as f64),
            Kind::Double => float::key(f64::from_bits(self.take(8) as u64)),
            Kind::Length => {
                let extra = match self.take(1) {
                    0xFF => self.take(2),
                    short => short,
                };
                lo + (extra as usize).min(self.bytes.len() - self.at) as i128
            }
            Kind::Char => match self.take(1) {
                ascii @ 0..0x80 => ascii as i128,
                lead => ((lead & 0x1F) << 16 | self.take(2)) as i128,
            },
            _ => self.number(lo, hi),
        };
        let folded = match (hi.wrapping_sub(lo) as u128).checked_add(1) {
            Some(count) => lo.wrapping_add((value.wrapping_sub(lo) as u128 % count) as i128),
            None => value,
        };
        if kind.is_float() { float::rounded(kind, float::value(folded)) } else { folded }
    }

    fn number(&mut self, lo: i128, hi: i128) -> i128 {
        let width = 128 - (hi.wrapping_sub(lo) as u128).leading_zeros();
        let count = width.div_ceil(8);
        let bits = self.take(count as usize) as i128;
        let unused = 128 - 8 * count;
        let value = if lo < 0 { bits << unused >> unused } else { bits };
        if value >= lo || unused == 0 {
            return value;
        }
        let size = hi - lo + 1;
        let least = if lo < 0 { -1 << (8 * count - 1) } else { 0 };
        let below = lo - least;
        if loses_values(size, below, (1 << (8 * count)) - below) {
            lo + (value - lo).rem_euclid(size)
        } else {
            value
        }
    }
}

/// Whether the plain decoding would leave some value of a range of this `size` without any input.
/// `below` counts the numbers under the range's start, and `others` the rest. Those below wrap around
/// 2^128, which shifts their remainders. Stored inputs rely on the plain decoding wherever it loses
/// nothing.
fn loses_values(size: i128, below: i128, others: i128) -> bool {
    let landing = ((u128::MAX % size as u128) as i128 + 1 - below).rem_euclid(size);
    (1..size).contains(&others)
        && below < size
        && (others - landing).rem_euclid(size) + size - others > below
}
