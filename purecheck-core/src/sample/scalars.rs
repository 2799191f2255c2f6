//! Numbers, characters and text.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::marker::{PhantomData, PhantomPinned};
use std::num::{FpCategory, IntErrorKind, NonZero};

use super::{Sample, any, build, units, via};
use crate::choice::{Kind, float};
use crate::generator::{Generator, Ranged, each, text};
use crate::source::{Draw, Layout, Source};

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Sample for $integer {
            const IS_SCALAR: bool = true;

            #[inline(always)]
            fn sample(source: &mut Source) -> Draw<Self> {
                Ok(source.integer(Self::MIN as i128, Self::MAX as i128) as Self)
            }

            #[inline]
            fn sample_many(source: &mut Source, count: usize) -> Draw<Vec<Self>> {
                if !source.is_wide() {
                    return each(source, &any(), count);
                }
                let mut list = vec![0; count];
                let (values, mut at) = (list.as_mut_slice(), 0);
                while at < count {
                    let (first, goes_on) = source.stretch_start(Self::KEYS, at);
                    if !goes_on {
                        values[at] = first as Self;
                        at += 1;
                        continue;
                    }
                    let mut stretch = source.stretch(first, Self::KEYS.0, at, count);
                    while at < stretch.end {
                        values[at] = stretch.next() as Self;
                        at += 1;
                    }
                }
                if count > 0 {
                    let name = any::<Self>().choices_name();
                    source.end_stretches(name, Self::KEYS, count, &|at| values[at] as i128);
                }
                Ok(list)
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

macro_rules! whole_range {
    ($($type:ty, keys: $keys:expr, scalar: $is_scalar:expr;)*) => {$(
        impl Sample for $type {
            const IS_SCALAR: bool = $is_scalar;

            #[inline(always)]
            fn sample(source: &mut Source) -> Draw<Self> {
                Ok(Self::between(source, $keys.0, $keys.1))
            }
        }
    )*};
}
whole_range! {
    u128, keys: Self::KEYS, scalar: false;
    i128, keys: Self::KEYS, scalar: true;
    char, keys: Self::KEYS, scalar: true;
    f32, keys: float::ALL, scalar: false;
    f64, keys: float::ALL, scalar: false;
}

macro_rules! non_zero {
    ($($integer:ty)*) => {$(
        impl Sample for NonZero<$integer> {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                let (lo, hi) = <$integer>::KEYS;
                // Where there are negative numbers, the others move up by one to close the gap.
                let value = match <$integer>::MIN {
                    0 => <$integer>::between(source, lo + 1, hi),
                    _ => match <$integer>::between(source, lo, hi - 1) {
                        value @ 0.. => value + 1,
                        #[allow(unreachable_patterns)]
                        value => value,
                    },
                };
                Ok(Self::new(value).expect("zero is left out"))
            }
        }
    )*};
}
non_zero!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Sample for bool {
    const IS_SCALAR: bool = true;

    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(source.choose(Kind::Flag, 0, 1) == 1)
    }
}

impl Sample for String {
    fn sample(source: &mut Source) -> Draw<Self> {
        text(source, any::<char>().choices_name(), (0, usize::MAX), Source::any)
    }
}

impl Sample for () {
    fn sample(_: &mut Source) -> Draw<Self> {
        Ok(())
    }
}

impl<T: ?Sized> Sample for PhantomData<T> {
    fn sample(_: &mut Source) -> Draw<Self> {
        Ok(Self)
    }
}

impl Sample for Infallible {
    fn sample(source: &mut Source) -> Draw<Self> {
        build(source, &[])
    }

    fn sample_layout() -> Layout {
        Layout::of::<Self>(&[])
    }
}

impl Sample for Ordering {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok([Self::Equal, Self::Less, Self::Greater][source.alternative(3)])
    }
}

units! {
    FpCategory: Zero, Normal, Subnormal, Infinite, Nan;
    IntErrorKind: Empty, InvalidDigit, PosOverflow, NegOverflow, Zero;
    fmt::Alignment: Left, Right, Center;
}

via! {
    [] fmt::Error: () => |()| Self;
    [] PhantomPinned: () => |()| Self;
}
