//! One bounded choice, and which of its values are simpler.

use super::float;

/// What a choice stands for, which decides how it is sampled and shrunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Integer,
    Flag,
    /// Which alternative, counted from the simplest.
    Variant,
    Length,
    /// A [`scalar_index`].
    Char,
    /// The [`float::key`] of an `f32`.
    Single,
    /// The [`float::key`] of an `f64`.
    Double,
    /// Bits of which none are simpler than others, such as a foreign generator's seed.
    Opaque,
    /// One move of a foreign shrinker: 0 simplifies and 1 backs off.
    Move,
}

impl Kind {
    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::Single | Self::Double)
    }
}

/// The values `lo..=hi`, from which one is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Domain {
    pub(crate) kind: Kind,
    pub(crate) lo: i128,
    pub(crate) hi: i128,
}

impl Domain {
    pub(crate) fn choice(self, value: i128) -> Choice {
        Choice { kind: self.kind, lo: self.lo, hi: self.hi, value }
    }

    pub(crate) fn simplest(self) -> i128 {
        self.choice(self.lo).at_rank(0)
    }
}

/// A value chosen from `lo..=hi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) kind: Kind,
    pub(crate) lo: i128,
    pub(crate) hi: i128,
    pub(crate) value: i128,
}

/// The greatest [`scalar_index`].
pub(crate) const LAST_SCALAR: i128 = char::MAX as i128 - SURROGATES;
const SURROGATES: i128 = 0x800;

/// ASCII from the most readable character to the least.
const ASCII: &[u8; 128] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 \
    !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\n\t\r\0\x01\x02\x03\x04\x05\x06\x07\x08\x0b\x0c\x0e\x0f\
    \x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f";

const ASCII_RANKS: [u8; 128] = {
    let mut ranks = [0; 128];
    let mut rank = 0;
    while rank < ASCII.len() {
        ranks[ASCII[rank] as usize] = rank as u8;
        rank += 1;
    }
    ranks
};

/// Numbers the characters without a gap at the surrogates.
#[inline(always)]
pub(crate) fn scalar_index(character: char) -> i128 {
    let code = character as i128;
    if code < 0xD800 { code } else { code - SURROGATES }
}

/// The inverse of [`scalar_index`].
#[inline(always)]
pub(crate) fn scalar(index: i128) -> char {
    if index < 0x100 {
        return index as u8 as char;
    }
    let code = if index < 0xD800 { index } else { index + SURROGATES };
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The value of `lo..=hi` that is nearest to zero.
pub(crate) fn nearest_zero(lo: i128, hi: i128) -> i128 {
    if lo > 0 { lo } else { hi.min(0) }
}

impl Choice {
    pub(crate) fn simplest(kind: Kind, lo: i128, hi: i128) -> Self {
        let choice = Self { kind, lo, hi, value: lo };
        choice.with(choice.at_rank(0))
    }

    /// A choice of which only the value is known, as in a stored case.
    pub(crate) fn bare(kind: Kind, value: i128) -> Self {
        Self { kind, lo: value, hi: value, value }
    }

    pub(crate) fn with(self, value: i128) -> Self {
        Self { value, ..self }
    }

    pub(crate) fn is_simplest(&self) -> bool {
        self.value == self.at_rank(0)
    }

    pub(crate) fn allows(&self, value: i128) -> bool {
        self.lo <= value && value <= self.hi
    }

    pub(crate) fn domain(&self) -> Domain {
        Domain { kind: self.kind, lo: self.lo, hi: self.hi }
    }

    /// The greatest rank that [`Self::at_rank`] takes.
    pub(crate) fn last_rank(&self) -> u128 {
        if self.kind.is_float() { float::LAST_RANK } else { self.hi.wrapping_sub(self.lo) as u128 }
    }

    /// Orders the values by simplicity. For integers that is 0, 1, -1, 2, -2 and so on.
    pub(crate) fn rank(&self) -> u128 {
        let Self { lo, hi, value, .. } = *self;
        if self.kind.is_float() {
            return float::rank(value);
        }
        if self.holds_ascii() && value < 128 {
            return ASCII_RANKS[value as usize] as u128;
        }
        let distance = value.abs_diff(nearest_zero(lo, hi));
        let paired = self.paired();
        if distance > paired {
            paired + distance
        } else {
            2 * distance - u128::from(distance > 0 && value > 0)
        }
    }

    /// The inverse of [`Self::rank`]. Floats are too many to enumerate, so their ranks index a short table.
    pub(crate) fn at_rank(&self, rank: u128) -> i128 {
        let Self { kind, lo, hi, .. } = *self;
        if kind.is_float() {
            return float::at_rank(kind, lo, hi, rank as usize);
        }
        if self.holds_ascii() && rank < 128 {
            return ASCII[rank as usize] as i128;
        }
        if lo >= 0 {
            return lo + rank as i128;
        }
        let paired = self.paired();
        if rank == 0 {
            nearest_zero(lo, hi)
        } else if rank <= 2 * paired {
            let distance = rank.div_ceil(2) as i128;
            if rank % 2 == 1 { distance } else { -distance }
        } else if hi > 0 && hi.unsigned_abs() > paired {
            (rank - paired) as i128
        } else {
            nearest_zero(lo, hi).wrapping_sub((rank - paired) as i128)
        }
    }

    /// How far the domain reaches on both sides of zero.
    fn paired(&self) -> u128 {
        if self.lo < 0 && self.hi > 0 { self.lo.unsigned_abs().min(self.hi as u128) } else { 0 }
    }

    fn holds_ascii(&self) -> bool {
        matches!(self.kind, Kind::Char) && self.lo == 0 && self.hi >= 127
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_number_every_value_once() {
        let domains = [(-3, 7), (-7, 3), (0, 5), (4, 9), (-9, -4), (-5, 0), (0, 300)];
        for kind in [Kind::Integer, Kind::Char] {
            for (lo, hi) in domains {
                let choice = Choice::simplest(kind, lo, hi);
                for value in lo..=hi {
                    let rank = choice.with(value).rank();
                    assert!(rank <= choice.last_rank());
                    assert_eq!(choice.at_rank(rank), value);
                }
            }
        }
    }

    #[test]
    fn the_widest_domain_does_not_overflow() {
        let choice = Choice::simplest(Kind::Integer, i128::MIN, i128::MAX);
        for value in [i128::MIN, i128::MIN + 1, i128::MAX] {
            assert_eq!(choice.at_rank(choice.with(value).rank()), value);
        }
    }
}
