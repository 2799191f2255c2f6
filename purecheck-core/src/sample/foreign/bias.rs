//! Special values that shrink as any others do.

use crate::source::Source;
use crate::tape::Kind;

/// Which values the fields of one sample favour. They share a bias, or an extreme such as the last
/// instant would never be drawn.
#[derive(Clone, Copy)]
pub(super) enum Bias {
    Usual,
    Special,
    Least,
    Greatest,
}

impl Bias {
    /// Picks a bias without recording it. The tape holds only the fields, so special values shrink like
    /// others.
    pub(super) fn draw(source: &mut Source) -> Self {
        let mut bias = Self::Usual;
        source.choose_by(Kind::Integer, 0, 0, |rng| {
            bias = match rng.below(16) {
                0 => Self::Least,
                1 => Self::Greatest,
                2..9 => Self::Special,
                _ => Self::Usual,
            };
            0
        });
        bias
    }

    /// Draws a field in `lo..=hi`. Both ends count as special values too.
    pub(super) fn field(self, source: &mut Source, lo: i128, hi: i128, special: &[i128]) -> i128 {
        match self {
            Self::Usual => source.integer(lo, hi),
            Self::Least => source.choose_by(Kind::Integer, lo, hi, |_| lo),
            Self::Greatest => source.choose_by(Kind::Integer, lo, hi, |_| hi),
            Self::Special => source.choose_by(Kind::Integer, lo, hi, |rng| match rng.below(4) {
                0 => rng.pick(&[lo, hi]),
                1 | 2 if !special.is_empty() => rng.pick(special).clamp(lo, hi),
                _ => rng.between(lo, hi),
            }),
        }
    }
}
