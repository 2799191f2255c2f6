//! Edits that give a comparison what it asks for.

use super::{FRESH, Sequence, Unit};
use crate::search::guided::hints::{Wish, beside, difference};
use crate::source::rng::Rng;

impl Sequence {
    pub(super) fn oblige(&mut self, wish: Option<Wish<'_>>, rng: &mut Rng) -> Option<()> {
        match wish? {
            Wish::Number(from, to, width) => self.grant(from, to, width, rng)?,
            Wish::Bytes(from, to) => self.substitute(&self.decode(from), &self.decode(to), rng),
        }
        Some(())
    }

    /// Puts `to` in place of `from` or before it, or else anywhere.
    pub(super) fn substitute(&mut self, from: &[Unit], to: &[Unit], rng: &mut Rng) {
        match self.find(from, rng) {
            // In a run of equal units, there is no telling which one was compared.
            Some(place) if from.len() == 1 && to.len() == 1 && rng.one_in(3) => {
                let old = self.units[place.start];
                let start = self.units[..place.start]
                    .iter()
                    .rposition(|&it| it != old)
                    .map_or(0, |at| at + 1);
                self.units[start..]
                    .iter_mut()
                    .take_while(|it| **it == old)
                    .for_each(|it| *it = to[0]);
            }
            Some(place) if rng.one_in(4) => self.replace(place.start..place.start, to),
            Some(place) => self.replace(place, to),
            None => self.put(to, rng),
        }
    }

    /// Makes an operand of this `width` another, however the input spells it.
    pub(super) fn grant(&mut self, from: u64, to: u64, width: u8, rng: &mut Rng) -> Option<()> {
        let is_letter = from.max(to) <= 0xFF && width <= 4 && !rng.one_in(4);
        let step = difference(from, to, width) + if is_letter { 0 } else { beside(rng) };
        let to = from.wrapping_add(step as u64);
        let needed = (64 - (from | to | 1).leading_zeros()).div_ceil(8) as usize;
        let count = if rng.one_in(2) { needed.min(width.into()) } else { width.into() };
        let is_big_endian = rng.one_in(2);
        let bytes = |number: u64| {
            let mut bytes = number.to_le_bytes()[..count].to_vec();
            if is_big_endian {
                bytes.reverse();
            }
            bytes
        };
        let numerals = self.numerals();
        let spelt = numerals.iter().rfind(|it| it.1 as u64 == from).filter(|_| !rng.one_in(4));
        let alone = self
            .find(&[from as Unit], rng)
            .filter(|_| from <= char::MAX as u64 && to <= char::MAX as u64);
        if let Some(place) = self.find(&self.decode(&bytes(from)), rng).filter(|_| count > 1) {
            self.replace(place, &self.decode(&bytes(to)));
        } else if alone.is_some()
            && (spelt.is_none() || rng.one_in(2))
            && (self.is_text || to < 256)
        {
            self.substitute(&[from as Unit], &[to as Unit], rng);
        } else if let Some((place, number)) =
            spelt.or(numerals.get(rng.below(numerals.len())).filter(|_| width > 1))
        {
            // The code may have added to the number, but the step is still the same.
            self.write(place.clone(), number.saturating_add(step), rng);
        } else if width == 8 && (1..=64).contains(&step) && rng.one_in(2) {
            // It may be a length.
            let filler = if self.is_text { self.units.last().copied().unwrap_or(FRESH) } else { 0 };
            let at = if rng.one_in(2) { self.units.len() } else { rng.below(self.units.len()) };
            self.replace(at..at, &vec![filler; step as usize]);
        } else if count == 1 && !self.units.is_empty() {
            // The code may have subtracted from a unit, to test for a range.
            let at = rng.below(self.units.len());
            self.units[at] = (i128::from(self.units[at]) + step).rem_euclid(256) as Unit;
        } else if !self.is_text || bytes(to).iter().all(u8::is_ascii_graphic) {
            self.put(&self.decode(&bytes(to)), rng);
        } else {
            return None;
        }
        Some(())
    }
}
