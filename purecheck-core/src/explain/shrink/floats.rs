//! Lowers floats: to a whole number if it can, and else to a short fraction.

use super::Shrinker;
use crate::tape::{Choice, Kind, Position, float};

/// Every count of binary places below this is tried. Above it, only every `STRIDE`th is.
const FEW_PLACES: u32 = 12;
const STRIDE: u32 = 8;

impl Shrinker<'_> {
    /// Lowers equal floats together.
    pub(super) fn lower_float(&mut self, positions: &[Position], choice: Choice) {
        let base = self.best.tape.clone();
        let candidate = |value: f64| base.with_all(positions, float::rounded(choice.kind, value));
        let mut best = choice;
        let mut offer = |this: &mut Self, value: f64| {
            let next = choice.with(float::rounded(choice.kind, value));
            let kept = next.allows(next.value)
                && next.rank() < best.rank()
                && this.keeps(candidate(value));
            if kept {
                best = next;
            }
            kept
        };
        let value = float::value(choice.value);
        let huge = if choice.kind == Kind::Single { f32::MAX.into() } else { f64::MAX };
        let plain = [float::value(choice.at_rank(0)), 1.0, -1.0, value.abs()];
        let limits = [huge, -huge, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
        if plain
            .into_iter()
            .chain(limits.into_iter().filter(|_| !value.is_finite()))
            .any(|it| offer(self, it))
            || !value.is_finite()
        {
            return;
        }
        // The fewest binary places that still fail, rounding either way.
        let unit = |places: u32| f64::from_bits(u64::from(1023 - places.min(1022)) << 52);
        let places = (0..float::fraction_bits(value).min(1023))
            .filter(|&it| it < FEW_PLACES || it % STRIDE == 0);
        for unit in places.map(unit) {
            let units = value.abs() / unit;
            if [units.floor(), units.ceil()]
                .into_iter()
                .any(|it| offer(self, (it * unit).copysign(value)))
            {
                return;
            }
        }
        // Then the least magnitude that has the same number of places.
        let unit = unit(float::fraction_bits(value));
        let units = value.abs() / unit;
        let exact = if choice.kind == Kind::Single { f32::EPSILON.recip().into() } else { 1e15 };
        if units < exact && units.fract() == 0.0 {
            self.minimise(units as u128, &|n| candidate((n as f64 * unit).copysign(value)));
        } else {
            // An `f32` has 29 fewer mantissa bits. Dropping them makes consecutive keys consecutive floats.
            let spare = if choice.kind == Kind::Single { 29 } else { 0 };
            let at_key = |n: u128| float::value((n << spare) as i128).copysign(value);
            self.minimise(float::key(value.abs()) as u128 >> spare, &|n| {
                candidate(if value.fract() == 0.0 { at_key(n).trunc() } else { at_key(n) })
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::example::calls_and_result;
    use crate::any;

    #[test]
    fn a_float_becomes_whole_or_else_a_short_fraction() {
        let shrunk = |fails: fn(&f64) -> bool| calls_and_result(None, &any(), "(f77.31)", fails).1;
        assert_eq!(
            [shrunk(|it| *it > 9.5), shrunk(|it| it.fract() > 0.0)].map(|it| it.to_string()),
            ["10", "0.5"]
        );
    }
}
