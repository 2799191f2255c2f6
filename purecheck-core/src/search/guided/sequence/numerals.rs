//! Edits of the numbers that a sequence spells.

use std::ops::Range;

use super::Sequence;
use crate::search::guided::hints::{Hints, beside};
use crate::source::rng::Rng;

impl Sequence {
    /// The runs of decimal digits, with their values.
    pub(super) fn numerals(&self) -> Vec<(Range<usize>, i128)> {
        let mut numerals: Vec<(Range<usize>, i128)> = Vec::new();
        for (at, unit) in self.units.iter().enumerate() {
            let digit @ 0..10 = i128::from(*unit) - 0x30 else { continue };
            match numerals.last_mut().filter(|(place, _)| place.end == at) {
                Some((place, value)) => {
                    (place.end, *value) = (at + 1, value.saturating_mul(10).saturating_add(digit));
                }
                None => numerals.push((at..at + 1, digit)),
            }
        }
        numerals
    }

    /// Writes a number in decimal, mostly with at least as many digits as it replaces.
    pub(super) fn write(&mut self, place: Range<usize>, number: i128, rng: &mut Rng) {
        let width = if rng.one_in(4) { 0 } else { place.len().min(40) };
        self.replace(place, &self.decode(format!("{number:0width$}").as_bytes()));
    }

    /// Puts in a limit of some type, a constant of the code, or a small number.
    pub(super) fn put_number(&mut self, hints: &Hints, rng: &mut Rng) {
        let bits = rng.pick(&[7, 8, 15, 16, 31, 31, 32, 32, 63, 64]);
        let (number, width) = match hints.number(rng) {
            Some((number, width)) if rng.one_in(3) => {
                (i128::from(number) + beside(rng), width.into())
            }
            _ if rng.one_in(2) => ((1 << bits) - rng.between(0, 1), (bits as usize).div_ceil(8)),
            _ => ((rng.next() >> 50 >> rng.below(14)).into(), 1 << rng.below(3)),
        };
        let numerals = self.numerals();
        if !self.is_text && (numerals.is_empty() || rng.one_in(2)) && !rng.one_in(8) {
            let mut bytes = self.decode(&number.to_le_bytes()[..width]);
            if rng.one_in(2) {
                bytes.reverse();
            }
            return self.put(&bytes, rng);
        }
        match numerals.get(rng.below(numerals.len())).filter(|_| !rng.one_in(3)) {
            Some((place, old)) if rng.one_in(4) => {
                self.write(place.clone(), old.saturating_add(rng.between(-3, 3)), rng);
            }
            Some((place, _)) => self.write(place.clone(), number, rng),
            None => self.put(&self.decode(number.to_string().as_bytes()), rng),
        }
    }

    /// Gives a numeral another value with as many digits, which a field of a format still takes.
    pub(super) fn vary_numeral(&mut self, rng: &mut Rng) -> Option<()> {
        let numerals = self.numerals();
        let (place, old) = numerals.get(rng.below(numerals.len()))?;
        let limit = 10_i128.pow(place.len().clamp(2, 30) as u32);
        let number = match rng.below(4) {
            0 => rng.between(0, limit - 1),
            1 => rng.between(0, limit / 3),
            2 => old.saturating_add(rng.pick(&[-1, 1])),
            _ => rng.pick(&[0, 1, limit - 1, 12, 23, 24, 28, 29, 30, 31, 59, 60]),
        };
        self.write(place.clone(), number, rng);
        Some(())
    }
}
