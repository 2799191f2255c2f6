//! The default generator of each type.

mod concurrency;
#[macro_use]
mod containers;
mod foreign;
mod function;
mod io;
mod scalars;
mod system;

use std::marker::PhantomData;

pub use function::Fun;

use crate::generator::{Generator, each};
use crate::source::{Draw, Layout, Source};
use crate::tape::Names;

/// A type with a default generator, which [`any`] gives.
///
/// Derive it, or implement it for a type with invariants:
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Draw, Generator, Sample, Source, any};
///
/// struct Sorted(Vec<u8>);
///
/// impl Sample for Sorted {
///     fn sample(source: &mut Source) -> Draw<Self> {
///         let mut items: Vec<u8> = source.any()?;
///         items.sort();
///         Ok(Self(items))
///     }
/// }
///
/// assert!(any::<Sorted>().generate(100).iter().all(|sorted| sorted.0.is_sorted()));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default generator",
    label = "no `Sample` for this type",
    note = "name a generator that builds the value, as in `#[within(any::<u32>().map(YourType::new))]`",
    note = "or derive `Sample` where the type is defined: with purecheck as a dev-dependency, write `#[cfg_attr(test, derive(purecheck::Sample))]`, and put the law in a `#[cfg(test)]` module of that crate",
    note = "`tests/` does not see what `cfg(test)` derives: see \"Types of your own crate\" in purecheck's docs/generators.md",
    note = "a tuple has at most 12 parts: nest a longer one, as in `((a, b), (c, d))`"
)]
pub trait Sample: Sized {
    /// Whether a value is one choice.
    #[doc(hidden)]
    const IS_SCALAR: bool = false;

    /// Makes one value from the source's choices. To get a value, call [`Source::any`].
    ///
    /// # Errors
    /// If these choices give no value.
    fn sample(source: &mut Source) -> Draw<Self>;

    #[doc(hidden)]
    fn sample_layout() -> Layout {
        Layout::leaf()
    }

    /// [`Source::any`], in a form whose error the compiler merges with that of `sample_layout`.
    #[doc(hidden)]
    fn sample_field(source: &mut Source) -> Draw<Self> {
        source.any()
    }

    /// The elements of a list, for a type that can make many at once.
    #[doc(hidden)]
    fn sample_many(source: &mut Source, count: usize) -> Draw<Vec<Self>> {
        each(source, &any(), count)
    }
}

/// The generator that [`any`] gives.
pub struct Sampled<T>(PhantomData<fn() -> T>);

opaque_debug!(Sampled<T>);

/// The default generator of `T`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, any};
///
/// assert_eq!(any::<Option<bool>>().generate(10), [None, Some(false), Some(true)]);
/// ```
pub fn any<T: Sample>() -> Sampled<T> {
    Sampled(PhantomData)
}

impl<T> Clone for Sampled<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Sampled<T> {}

impl<T: Sample> Generator for Sampled<T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        T::sample(source)
    }

    #[inline]
    fn draw_enclosed(&self, source: &mut Source) -> Draw<T> {
        if T::IS_SCALAR && !source.is_grouping() { T::sample(source) } else { source.enclose(self) }
    }

    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<T>> {
        T::sample_many(source, count)
    }
}

impl Source {
    /// Draws a value from the default generator of `T`.
    ///
    /// # Errors
    /// If it gives none. Pass that on with `?`.
    #[inline(always)]
    pub fn any<T: Sample>(&mut self) -> Draw<T> {
        self.draw(&Sampled(PhantomData))
    }
}

/// Draws a value of an enum or struct, given the names of and a function for each of its variants.
///
/// # Errors
/// If the type has no finite value, or a field gives none.
pub fn build<T: Sample>(
    source: &mut Source,
    names: &[Names],
    variants: &[fn(&mut Source) -> Draw<T>],
) -> Draw<T> {
    variants[source.variant(T::sample_layout(), names, &[])?](source)
}

/// [`build`], with a weight for each variant.
///
/// # Errors
/// If the type has no finite value, or a field gives none.
pub fn build_weighted<T: Sample>(
    source: &mut Source,
    names: &[Names],
    variants: &[fn(&mut Source) -> Draw<T>],
    weights: &[u32],
) -> Draw<T> {
    variants[source.variant(T::sample_layout(), names, weights)?](source)
}

/// The layout of a field that holds `T` again, in a number that its own generator decides.
pub fn recurring<T: Sample>() -> Layout {
    // The non-recursive variant is made to look large, so that any real base case is preferred.
    const LARGE: &[fn() -> Layout] = &[Layout::leaf as fn() -> Layout; 64];
    Layout::of::<Sampled<T>>(const { &[LARGE, &[T::sample_layout]] })
}

/// Implements `Sample` by converting a value of another type.
macro_rules! via {
    ($([$($generics:tt)*] $type:ty: $from:ty => $convert:expr;)*) => {$(
        impl<$($generics)*> Sample for $type {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                source.any::<$from>().map($convert)
            }

            #[inline]
            fn sample_layout() -> Layout {
                <$from>::sample_layout()
            }
        }
    )*};
}
use via;

/// Implements `Sample` for an enum whose variants have at most one field.
macro_rules! sums {
    ($($name:ident<$($parameter:ident),*>: $($variant:ident $(($field:ident))?),*;)*) => {$(
        impl<$($parameter: Sample),*> Sample for $name<$($parameter),*> {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                // A field of a tuple has no name.
                let names: &[$crate::tape::Names] =
                    const { &[$((stringify!($variant), &[$(stringify!($field).split_at(0).0)?])),*] };
                build(source, names, &[$(|_source| Ok(Self::$variant $((_source.any::<$field>()?))?)),*])
            }

            #[inline]
            fn sample_layout() -> Layout {
                Layout::of::<Self>(const { &[$(&[$($field::sample_layout)?]),*] })
            }
        }
    )*};
}
use sums;

/// Implements `Sample` for an enum without fields. The order of the variants is a stored format.
macro_rules! units {
    ($($type:ty: $($variant:ident),*;)*) => {$(
        impl Sample for $type {
            #[inline]
            fn sample(source: &mut Source) -> Draw<Self> {
                const ALL: &[$type] = &[$(<$type>::$variant),*];
                Ok(ALL[source.named_alternative(&[$((stringify!($variant), &[])),*])].clone())
            }
        }
    )*};
}
use units;
