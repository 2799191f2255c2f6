//! Random floats, biased towards those that break programs.

use super::Sampler;
use super::integers::NumberStyle;
use crate::tape::{Kind, float};

impl Sampler {
    /// A float in the style of this case's integers.
    pub(super) fn float(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        let random = self.rng.next();
        let single = kind == Kind::Single;
        let known = self.floats.count > 0;
        let sign = if lo < 0 && (hi < 0 || random & 8 != 0) { -1.0 } else { 1.0 };
        let value = match self.numbers[random as usize & 7] {
            NumberStyle::Tiny => {
                let divisor = [1.0, 1.0, 2.0, 10.0][self.profile.script() & 3];
                sign * self.rng.below(2 << (self.profile.flavour() & 3)) as f64 / divisor
            }
            NumberStyle::Edge | NumberStyle::Corner
                if (lo, hi) != float::ALL && random & 16 != 0 =>
            {
                let end = float::value(if random & 8 == 0 { lo } else { hi });
                if random & 0x60 == 0 { self.adjacent(end, single) } else { end }
            }
            NumberStyle::Edge | NumberStyle::Corner | NumberStyle::Pattern => {
                self.notable_float(single)
            }
            NumberStyle::Binary | NumberStyle::Landmark => {
                let power = sign * self.power_of_two(70);
                if random & 0x30 == 0 { self.adjacent(power, single) } else { power }
            }
            NumberStyle::Round | NumberStyle::Text => {
                let digits = self.rng.pick(&[10, 100, 1000, 100_000]);
                let divisor = self.rng.pick(&[1.0, 2.0, 3.0, 10.0, 100.0, 1000.0]);
                match self.rng.below(4) {
                    // Nines, which carry when they are rounded.
                    0 => {
                        sign * (digits as f64
                            - self.rng.pick(&[0.5, 0.05, 0.01, 0.005, 1e-4, 1e-9]))
                    }
                    _ => sign * self.rng.below(digits) as f64 / divisor,
                }
            }
            NumberStyle::Same | NumberStyle::Periodic if known => {
                float::value(self.floats.recall(random))
            }
            NumberStyle::Near if known => {
                let earlier = float::value(self.floats.recall(random));
                let adjacent = self.adjacent(earlier, single);
                self.rng.pick(&[adjacent, adjacent, -earlier, earlier + sign, 1.0 / earlier])
            }
            NumberStyle::Sorted if known => float::value(self.floats.last) + self.fraction(),
            NumberStyle::Literal if !self.literals.floats.is_empty() => {
                let literal = self.rng.pick(&self.literals.floats);
                let adjacent = self.adjacent(literal, single);
                self.rng.pick(&[literal, literal, sign * literal, adjacent])
            }
            NumberStyle::Uniform => self.uniform(lo, hi, single),
            _ => {
                sign * (1.0 + self.fraction())
                    * self.power_of_two(4 << (self.profile.flavour() & 3))
            }
        };
        // Arithmetic gives a NaN whatever sign the machine likes.
        let value = if value.is_nan() { f64::NAN.copysign(sign) } else { value };
        let mut key = float::rounded(kind, value);
        if !(lo..=hi).contains(&key) {
            key = float::rounded(kind, self.uniform(lo, hi, single)).clamp(lo, hi);
        }
        self.floats.keep(key, random)
    }

    /// Uniform over a finite range, or over the bit patterns of an infinite one.
    fn uniform(&mut self, lo: i128, hi: i128, single: bool) -> f64 {
        let (start, end) = (float::value(lo), float::value(hi));
        if start.is_finite() && end.is_finite() {
            let share = self.fraction();
            start * (1.0 - share) + end * share
        } else if single {
            let value = f32::from_bits(self.rng.next() as u32) as f64;
            if lo >= 0 { value.abs() } else { value }
        } else {
            float::value(self.rng.between(lo, hi))
        }
    }

    fn fraction(&mut self) -> f64 {
        (self.rng.next() >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn power_of_two(&mut self, reach: i128) -> f64 {
        f64::from_bits(((1023 + self.rng.between(-reach, reach)) as u64) << 52)
    }

    fn adjacent(&mut self, value: f64, single: bool) -> f64 {
        match (single, self.rng.coin()) {
            (true, true) => (value as f32).next_up().into(),
            (true, false) => (value as f32).next_down().into(),
            (false, true) => value.next_up(),
            (false, false) => value.next_down(),
        }
    }

    /// A limit of the float format, or of an integer type that a float may be cast to.
    pub(super) fn notable_float(&mut self, single: bool) -> f64 {
        let two_to = |exponent: u32| (1_u128 << exponent) as f64;
        let limits = |single: bool| match single {
            true => [f32::MAX, f32::MIN_POSITIVE, f32::EPSILON, f32::from_bits(1)].map(f64::from),
            false => [f64::MAX, f64::MIN_POSITIVE, f64::EPSILON, f64::from_bits(1)],
        };
        let magnitude = match self.rng.below(16) {
            0..=1 => 0.0,
            2..=3 => f64::NAN,
            4..=5 => f64::INFINITY,
            6..=8 => self.rng.pick(&limits(single)),
            9 => self.rng.pick(&limits(true)),
            10 => limits(single)[1] * self.fraction(),
            11..=12 => two_to(self.rng.pick(&[7, 8, 15, 16, 24, 31, 31, 32, 52, 53, 63, 64])),
            13 => self.adjacent(0.5, single),
            14 => self.adjacent(1.0, single),
            _ => self.rng.pick(&[1.0, 0.5, 0.1, 1e-7, 1e15, 1e16, 1e21, std::f64::consts::PI]),
        };
        if self.rng.coin() { -magnitude } else { magnitude }
    }
}
