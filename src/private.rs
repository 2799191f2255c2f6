//! The doorway for generated code. Any release may change it.

#![allow(clippy::missing_errors_doc)]

use std::fmt::Debug;

#[cfg(not(feature = "linkme"))]
pub use inventory;
#[cfg(feature = "linkme")]
pub use linkme;
pub use purecheck_core::internal::{
    Hint, Layout, Subjects, Tactic, argument, ask, axiom, compared, describing, example, law, mark,
    nullary, recurring,
};
use purecheck_core::internal::{discard, show, variant};
pub use purecheck_core::{
    Boxed, Check, Checkable, Draw, Generator, Sample, Source, option_of, vec_of,
};
use purecheck_core::{IntoGenerator, from_fn};

// Paths to these carry the user's span. Under the prelude's names, they would look needless.
pub use purecheck_core::{Witness as Claim, any as sampled};

pub use crate as purecheck;
pub use crate::integrations::executor::block_on;
#[cfg(feature = "tokio")]
pub use crate::integrations::executor::block_on_tokio;
#[cfg(feature = "linkme")]
pub use crate::registry::ITEMS;
pub use crate::registry::{Item, Laws, Role, Settings, Site, complete, sound};
pub use crate::runner::{Target, doctest, main, test};
pub use crate::{__block_on_tokio as tokio, __register as register, __target as target};

/// The marker at which every theory is implemented, so that another can include it.
pub struct Included;

// What takes a `#[within]` does all in one call, so that a wrong generator gives one error.

#[inline]
pub fn argument_within<T: Debug, G: IntoGenerator<Value = T>>(
    source: &mut Source,
    name: &'static str,
    generator: G,
) -> Draw<T> {
    argument(source, name, &generator.into_generator())
}

#[inline]
pub fn field_within<T, G: IntoGenerator<Value = T>>(source: &mut Source, generator: G) -> Draw<T> {
    source.draw(&generator.into_generator())
}

pub fn subject_within<T, G: IntoGenerator<Value = T, Generator: 'static>>(
    generator: G,
) -> Boxed<'static, T> {
    generator.into_generator().boxed()
}

pub fn pinned<T>(example: impl Fn() -> T) -> impl Generator<Value = T> {
    from_fn(move |_| Ok(example()))
}

/// `Sample`, with the remedy that suits a theory instance.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default generator",
    note = "add `#[derive(Sample)]` to the type, or name a generator with `#[meta(within = ..)]`"
)]
pub trait Subject: Sized {
    fn generator() -> impl Generator<Value = Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Sample> Subject for T {
    fn generator() -> impl Generator<Value = Self> {
        sampled()
    }
}

pub fn subject<T: Subject + 'static>() -> Boxed<'static, T> {
    T::generator().boxed()
}

/// Draws a value of a derived type, given a function for each of its variants.
pub fn build<T: Sample>(source: &mut Source, variants: &[fn(&mut Source) -> Draw<T>]) -> Draw<T> {
    match variant(source, T::sample_layout()) {
        Ok(index) => variants[index](source),
        Err(none) => Err(none),
    }
}

/// What `assume!` returns.
pub fn discarded<P: Checkable>() -> P {
    discard();
    P::placeholder()
}

/// One side of a comparison. Method lookup finds [`ShowDebug`] if it can, and else [`ShowNothing`].
pub struct Side<'a, T: ?Sized>(pub &'a T);

pub trait ShowDebug {
    fn side(&self) -> Option<String>;
}

impl<T: Debug + ?Sized> ShowDebug for Side<'_, T> {
    fn side(&self) -> Option<String> {
        Some(show(&self.0))
    }
}

pub trait ShowNothing {
    fn side(&self) -> Option<String> {
        None
    }
}

impl<T: ?Sized> ShowNothing for &Side<'_, T> {}
