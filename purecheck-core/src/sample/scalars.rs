//! Numbers, characters and text.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::NonZero;

use super::{Sample, any};
use crate::choice::{Kind, float};
use crate::generator::{Ranged, text};
use crate::source::{Draw, Layout, Source, variant};

macro_rules! whole_range {
    ($($type:ty)*) => {$(
        impl Sample for $type {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                Ok(Self::between(source, Self::KEYS.0, Self::KEYS.1))
            }
        }
    )*};
}
whole_range!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize char);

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

impl Sample for f32 {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self::between(source, float::ALL.0, float::ALL.1))
    }
}

impl Sample for f64 {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self::between(source, float::ALL.0, float::ALL.1))
    }
}

impl Sample for bool {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(source.choose(Kind::Flag, 0, 1) == 1)
    }
}

impl Sample for String {
    fn sample(source: &mut Source) -> Draw<Self> {
        text(source, &any::<char>(), (0, usize::MAX))
    }
}

impl Sample for Ordering {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok([Self::Equal, Self::Less, Self::Greater][source.alternative(3)])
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
        variant(source, Self::layout()).map(|_| unreachable!("there is no variant to choose"))
    }

    fn layout() -> Layout {
        Layout::of::<Self>(&[])
    }
}
