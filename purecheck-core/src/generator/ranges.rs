//! Generators of the values between two bounds.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::{self, Bound, RangeBounds};
use std::time::Duration;

use super::products::Part;
use super::{Generator, IntoGenerator, each};
use crate::case::notes;
use crate::source::{Draw, Obstacle, Plain, Site, Source};
use crate::tape::{Domain, Kind, LAST_SCALAR, Run, float, scalar, scalar_index};

// The values of such a type are numbered, in order, by keys.
/// A type of which [`range`] makes a generator.
///
/// These are the integers, the floats, `char` and `Duration`.
/// Use it as a bound. Its hidden items may change, so do not implement it.
#[diagnostic::on_unimplemented(
    message = "there is no generator for a range of `{Self}`",
    note = "ranges of integers, floats, `char` and `Duration` have one; `map` it to other types"
)]
pub trait Ranged: Copy + PartialOrd + Debug {
    #[doc(hidden)]
    const KEYS: (i128, i128);

    #[doc(hidden)]
    fn key(self) -> i128;

    /// The key of the nearest value that is greater (`step` is 1) or less (-1).
    #[doc(hidden)]
    fn key_beyond(self, step: i128) -> Option<i128> {
        self.key().checked_add(step)
    }

    #[doc(hidden)]
    fn between(source: &mut Source, lo: i128, hi: i128) -> Self;

    /// The elements of a list, if they can be a run.
    #[doc(hidden)]
    fn run(_: &mut Source, _keys: (i128, i128), _count: usize) -> Option<Vec<Self>> {
        None
    }
}

/// The generator that [`range`] gives.
#[derive(Clone)]
pub struct Between<T> {
    /// The least and greatest key, or why there are none.
    keys: Result<(i128, i128), String>,
    site: Site,
    value: PhantomData<T>,
}

/// The integers, floats, characters or durations in `bounds`. It shrinks towards zero.
///
/// An empty range discards the case, so one may depend on earlier values. If it is always empty,
/// the law is `Unstated`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, range};
///
/// assert_eq!(range(1..=3).generate(10), [1, 2, 3]);
/// assert!(range(0.0..1.0).generate(100).iter().all(|x| (0.0..1.0).contains(x)));
/// ```
#[track_caller]
pub fn range<T: Ranged>(bounds: impl RangeBounds<T>) -> Between<T> {
    let key = |bound: Bound<&T>, step: i128, last: i128| match bound {
        Bound::Included(value) => value.partial_cmp(value).map(|_| value.key()),
        Bound::Excluded(value) => value.partial_cmp(value).and_then(|_| value.key_beyond(step)),
        Bound::Unbounded => Some(last),
    };
    let (start, end) = (bounds.start_bound(), bounds.end_bound());
    let keys = match (key(start, 1, T::KEYS.0), key(end, -1, T::KEYS.1)) {
        (Some(lo), Some(hi)) if lo <= hi => Ok((lo, hi)),
        _ => Err(empty(start.map(|it| it as &dyn Debug), end.map(|it| it as &dyn Debug))),
    };
    Between { keys, site: Site::here(), value: PhantomData }
}

fn empty(start: Bound<&dyn Debug>, end: Bound<&dyn Debug>) -> String {
    let text = |bound: Bound<&dyn Debug>| match bound {
        Bound::Included(value) | Bound::Excluded(value) => format!("{value:?}"),
        Bound::Unbounded => String::new(),
    };
    let dots = if matches!(end, Bound::Included(_)) { "..=" } else { ".." };
    format!("the range {}{dots}{} is empty", text(start), text(end))
}

impl<T: Ranged> Generator for Between<T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        match &self.keys {
            Ok((lo, hi)) => {
                source.log.gave(self.site);
                Ok(T::between(source, *lo, *hi))
            }
            Err(reason) => Err(source.log.refuse(self.site, Obstacle::Invalid(reason.clone()))),
        }
    }

    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<T>> {
        let run = self.keys.as_ref().ok().and_then(|&keys| T::run(source, keys, count));
        if run.is_some() && count > 0 {
            source.log.gave(self.site);
        }
        run.map_or_else(|| each(source, self, count), Ok)
    }
}

macro_rules! bare_ranges {
    ($($range:ident)*) => {$(
        impl<T: Ranged> IntoGenerator for ops::$range<T> {
            type Value = T;
            type Generator = Between<T>;

            fn into_generator(self) -> Between<T> {
                range(self)
            }
        }

        impl<T: Ranged> Part for ops::$range<T> {
            type Value = T;

            fn draw_part(&self, source: &mut Source, site: impl FnOnce() -> Site) -> Draw<T> {
                source.draw(&Between { site: site(), ..range(self.clone()) })
            }
        }
    )*};
}
bare_ranges!(Range RangeInclusive RangeFrom RangeTo RangeToInclusive);

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Ranged for $integer {
            const KEYS: (i128, i128) = (Self::MIN as i128, Self::MAX as i128);

            fn key(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
                source.integer(lo, hi) as Self
            }

            fn run(source: &mut Source, keys @ (lo, hi): (i128, i128), count: usize) -> Option<Vec<Self>> {
                let is_whole_type = lo == Self::KEYS.0 && hi == Self::KEYS.1;
                let fits = Run::holds(Domain { kind: Kind::Integer, lo, hi });
                if fits { Some(source.run(keys, is_whole_type, count)) } else { None }
            }
        }

        impl Plain for $integer {
            const KIND: Kind = Kind::Integer;

            #[inline(always)]
            fn from_word(word: u64) -> Self {
                word as Self
            }

            #[inline(always)]
            fn to_choice(self) -> i128 {
                self as i128
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl Ranged for i128 {
    const KEYS: (i128, i128) = (Self::MIN, Self::MAX);

    fn key(self) -> i128 {
        self
    }

    fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
        source.integer(lo, hi)
    }
}

/// The lower half has the negative keys. The halves are drawn apart, as no choice holds both.
impl Ranged for u128 {
    const KEYS: (i128, i128) = (i128::MIN, i128::MAX);

    fn key(self) -> i128 {
        self as i128 ^ i128::MIN
    }

    fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
        if lo >= 0 || (hi >= 0 && source.seldom()) {
            source.integer(lo.max(0), hi) as Self | 1 << 127
        } else {
            source.integer(lo ^ i128::MIN, hi.min(-1) ^ i128::MIN) as Self
        }
    }
}

impl Ranged for char {
    const KEYS: (i128, i128) = (0, LAST_SCALAR);

    fn key(self) -> i128 {
        scalar_index(self)
    }

    fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
        scalar(source.choose(Kind::Char, lo, hi))
    }

    fn run(source: &mut Source, keys: (i128, i128), count: usize) -> Option<Vec<Self>> {
        Some(source.run(keys, false, count))
    }
}

impl Plain for char {
    const KIND: Kind = Kind::Char;

    #[inline(always)]
    fn from_word(word: u64) -> Self {
        scalar(word as i128)
    }

    #[inline(always)]
    fn to_choice(self) -> i128 {
        scalar_index(self)
    }
}

impl Ranged for Duration {
    const KEYS: (i128, i128) = (0, Self::MAX.as_nanos() as i128);

    fn key(self) -> i128 {
        self.as_nanos() as i128
    }

    fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
        let nanos = source.integer(lo, hi);
        Self::new((nanos / 1_000_000_000) as u64, (nanos % 1_000_000_000) as u32)
    }
}

macro_rules! floats {
    ($($float:ty, $bits:ty, $kind:expr;)*) => {$(
        impl Ranged for $float {
            const KEYS: (i128, i128) = (-1 - INFINITY, INFINITY);

            fn key(self) -> i128 {
                float::key(self as f64)
            }

            fn key_beyond(self, step: i128) -> Option<i128> {
                let next = if step > 0 { self.next_up() } else { self.next_down() };
                (next.to_bits() != self.to_bits()).then(|| next.key())
            }

            fn between(source: &mut Source, lo: i128, hi: i128) -> Self {
                let [start, end] = [lo, hi].map(|key| (float::value(key) as Self).to_bits());
                if (lo, hi) != float::ALL && start.abs_diff(end) < FEW_FLOATS.into() {
                    let step = source.alternative(start.abs_diff(end) as usize + 1);
                    return Self::from_bits(start.min(end) + step as $bits);
                }
                source.log.traits.is_boundless = true;
                let value = float::value(source.choose($kind, lo, hi)) as Self;
                if value.is_nan() && value.to_bits() != Self::NAN.to_bits() {
                    let sign = if value.is_sign_negative() { "negative" } else { "positive" };
                    notes::remark(|| format!("a NaN here is {sign}, with the bits {:#x}", value.to_bits()));
                }
                value
            }
        }
    )*};
}
/// A range of fewer floats than this is enumerated, so a law about it can be proved.
const FEW_FLOATS: u32 = 1 << 16;
const INFINITY: i128 = f64::INFINITY.to_bits() as i128;
floats!(f32, u32, Kind::Single; f64, u64, Kind::Double;);
