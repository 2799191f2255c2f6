//! Edits that take a part from another case.

use super::{Sequence, Unit};
use crate::choice::tape::{Tape, Token};
use crate::source::rng::Rng;

impl Sequence {
    /// All the characters or bytes of another case.
    pub(super) fn donated(&self, donor: &Tape) -> Self {
        let unit = |tokens: &[Token]| match tokens {
            [Token::Open(..), Token::Choice(it), Token::Close] => Unit::try_from(it.value).ok(),
            _ => None,
        };
        Self { units: donor.tokens.windows(3).filter_map(unit).collect(), ..*self }
    }

    /// The places at which digits, letters and other signs begin, and the end. Cases of one format
    /// have their fields in step, however long each is.
    pub(super) fn fields(&self) -> Vec<usize> {
        let sort = |at: usize| {
            self.units
                .get(at)
                .map(|&unit| (matches!(unit, 0x30..=0x39), matches!(unit | 0x20, 0x61..=0x7A)))
        };
        (0..=self.units.len()).filter(|&at| at == 0 || sort(at) != sort(at - 1)).collect()
    }

    pub(super) fn cross(&mut self, other: &Self, rng: &mut Rng) -> Option<()> {
        let (own, theirs) = (self.fields(), other.fields());
        let count = own.len().min(theirs.len()) - 1;
        let first = rng.below(count);
        let last = first + 1 + rng.below((count - first).min(4));
        self.replace(own[first]..*own.get(last)?, &other.units[theirs[first]..*theirs.get(last)?]);
        Some(())
    }

    /// Takes in a part of another case: a run, its start, its end or all of it; or goes into that.
    pub(super) fn splice(&mut self, other: &Self, rng: &mut Rng) -> Option<()> {
        let (run, length) = (other.run(rng)?, self.units.len());
        // Two cases of one format fit together where they have the same unit.
        let joint = self.find(&other.units[run.start..=run.start], rng).filter(|_| !rng.one_in(3));
        let cut = joint.map_or_else(|| rng.below(length + 1), |joint| joint.start);
        match rng.below(12) {
            0 | 1 => self.replace(cut..length, &other.units[run.start..]),
            2 | 3 => self.replace(0..cut, &other.units[..run.start]),
            4 => self.put(&other.units, rng),
            5 => self.units = [&other.units[..], &self.units].concat(),
            6 | 7 => self.replace(length..length, &other.units[run.start..]),
            8 => {
                self.units =
                    [&other.units[..run.start], &self.units, &other.units[run.start..]].concat();
            }
            9 => self.replace(cut..length.min(cut + run.len()), &other.units[run]),
            _ => self.put(&other.units[run], rng),
        }
        Some(())
    }
}
