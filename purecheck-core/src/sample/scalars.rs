//! Numbers, characters and text.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::marker::{PhantomData, PhantomPinned};
use std::num::{FpCategory, IntErrorKind, NonZero};

use super::{Sample, any, build, units, via};
use crate::generator::{Ranged, each, text};
use crate::source::{Draw, Layout, Plain, Source};
use crate::tape::{Kind, float};

macro_rules! plain {
    ($($type:ty)*) => {$(
        impl Sample for $type {
            const IS_SCALAR: bool = true;

            #[inline(always)]
            fn sample(source: &mut Source) -> Draw<Self> {
                Ok(Self::between(source, Self::KEYS.0, Self::KEYS.1))
            }

            #[inline]
            fn sample_many(source: &mut Source, count: usize) -> Draw<Vec<Self>> {
                match Self::run(source, Self::KEYS, count) {
                    Some(run) => Ok(run),
                    None => each(source, &any(), count),
                }
            }
        }
    )*};
}
plain!(u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize char);

macro_rules! whole_range {
    ($($type:ty: $keys:expr;)*) => {$(
        impl Sample for $type {
            #[inline(always)]
            fn sample(source: &mut Source) -> Draw<Self> {
                Ok(Self::between(source, $keys.0, $keys.1))
            }
        }
    )*};
}
whole_range!(u128: Self::KEYS; f32: float::ALL; f64: float::ALL;);

macro_rules! non_zero {
    ($($integer:ty)*) => {$(
        impl Sample for NonZero<$integer> {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                let (lo, hi) = <$integer>::KEYS;
                // For a signed type, the non-negative values shift up by one to skip zero.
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

    fn sample_many(source: &mut Source, count: usize) -> Draw<Vec<Self>> {
        Ok(source.run((0, 1), false, count))
    }
}

impl Plain for bool {
    const KIND: Kind = Kind::Flag;

    fn from_word(word: u64) -> Self {
        word == 1
    }

    fn to_choice(self) -> i128 {
        self.into()
    }
}

impl Sample for String {
    fn sample(source: &mut Source) -> Draw<Self> {
        text(source, &any(), (0, usize::MAX))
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
        build(source, &[], &[])
    }

    fn sample_layout() -> Layout {
        Layout::of::<Self>(&[])
    }
}

units! {
    Ordering: Equal, Less, Greater;
    FpCategory: Zero, Normal, Subnormal, Infinite, Nan;
    IntErrorKind: Empty, InvalidDigit, PosOverflow, NegOverflow, Zero;
    fmt::Alignment: Left, Right, Center;
}

via! {
    [] fmt::Error: () => |()| Self;
    [] PhantomPinned: () => |()| Self;
}
