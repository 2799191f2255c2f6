//! All that generated code uses. Any release may change it.

#![allow(clippy::missing_errors_doc)]
#![allow(missing_debug_implementations, reason = "only generated code holds these types")]

use std::fmt::Debug;
pub use std::hint::black_box;
use std::ops::Deref;
pub use std::process::ExitCode;

#[cfg(not(feature = "linkme"))]
pub use inventory;
#[cfg(feature = "linkme")]
pub use linkme;
use purecheck_core::internal::discard;
pub use purecheck_core::internal::{
    Evaluation, Hint, Layout, Outcome, Question, Subjects, Tactic, ask, axiom, build,
    build_weighted, clause, compared, example, law, made_from, mark, nullary, recurring, score,
};
pub use purecheck_core::{
    Boxed, Check, Checkable, Draw, Generator, Sample, Source, option_of, vec_of,
};
use purecheck_core::{IntoGenerator, from_fn};

// Paths to these carry the user's span. Under the prelude's names, they would look needless.
pub use purecheck_core::{Witness as Claim, any as sampled};

pub use crate as purecheck;
#[cfg(feature = "arbitrary")]
pub use crate::integrations::arbitrary::lent;
pub use crate::integrations::executor::block_on;
#[cfg(feature = "tokio")]
pub mod tokio {
    pub use crate::integrations::tokio::{block_on, fresh, shared};
}
pub use crate::laws::iterators::redrawn::redrawn;
pub use crate::laws::iterators::subjects::ends;
#[cfg(feature = "linkme")]
pub use crate::registry::ITEMS;
pub use crate::registry::statement::{Plain1, Plain2, Plain3, Plain4, Statement};
pub use crate::registry::{Item, ItemKind, Laws, Location, Settings, complete, sound};
pub use crate::runner::{Build, doctest, main, test};
pub use crate::{
    __if_arbitrary as if_arbitrary, __needs_the_feature_arbitrary as needs_the_feature_arbitrary,
    __needs_the_feature_proptest as needs_the_feature_proptest,
    __needs_the_feature_regex as needs_the_feature_regex, __register as register,
    __with_tokio as with_tokio,
};
pub use purecheck_macros::build as this_build;

// A `no_std` crate has no path to these.
pub type Boxing<T> = Box<T>;
pub type OwnedSlice<T> = Vec<T>;
pub type OwnedText = String;

/// The marker at which every theory is implemented, so that another can include it.
pub struct Included;

// Each function that takes a `#[within]` generator does all its work in one call, so that a wrong
// generator gives one compile error.

#[track_caller]
pub fn argument_within<T: Debug, G: IntoGenerator<Value = T>>(
    run: &mut Evaluation<'_>,
    name: &'static str,
    generator: G,
) -> Draw<T> {
    run.argument(name, &generator.into_generator())
}

pub fn any_argument<T: Sample + Debug>(run: &mut Evaluation<'_>, name: &'static str) -> Draw<T> {
    run.argument(name, &sampled())
}

pub fn argument<G: Generator<Value: Debug>>(
    run: &mut Evaluation<'_>,
    name: &'static str,
    generator: &G,
) -> Draw<G::Value> {
    run.argument(name, generator)
}

#[track_caller]
pub fn field_within<T, G: IntoGenerator<Value = T>>(source: &mut Source, generator: G) -> Draw<T> {
    source.draw(&generator.into_generator())
}

#[track_caller]
pub fn subject_within<T, G: IntoGenerator<Value = T, Generator: 'static>>(
    generator: G,
) -> Boxed<'static, T> {
    generator.into_generator().boxed()
}

/// The check of a law about threads. `trial` is compiled in the user's crate, and shows whether that
/// crate's atomics are instrumented for the scheduler.
pub fn threaded(check: Check<'_>, trial: fn()) -> Check<'_> {
    purecheck_core::internal::threaded(check, crate::runner::scheduler(trial))
}

pub fn pinned<T>(example: impl Fn() -> T) -> impl Generator<Value = T> {
    from_fn(move |_| Ok(example()))
}

/// `Sample`, with the remedy that suits a theory instance.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default generator",
    note = "name a generator that builds the value, as in `#[meta(within = any::<u32>().map(YourType::new))]`",
    note = "or derive `Sample` where the type is defined: with purecheck as a dev-dependency, write `#[cfg_attr(test, derive(purecheck::Sample))]`, and put the instance in a `#[cfg(test)]` module of that crate",
    note = "`tests/` does not see what `cfg(test)` derives: see \"Types of your own crate\" in purecheck's docs/generators.md"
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

pub fn as_result(status: ExitCode) -> Result<(), &'static str> {
    if status == ExitCode::SUCCESS { Ok(()) } else { Err("the law has failed") }
}

/// What `assume!` returns.
#[track_caller]
pub fn discarded<P: Checkable>() -> P {
    discard();
    P::placeholder()
}

/// What `maximize!` takes.
#[diagnostic::on_unimplemented(message = "a score is a number or a `Duration`, not `{Self}`")]
pub trait Score {
    fn value(self) -> f64;
}

macro_rules! scores {
    ($($number:ty)*) => {$(
        impl Score for $number {
            #[inline]
            #[allow(clippy::cast_precision_loss, clippy::cast_lossless)]
            fn value(self) -> f64 {
                self as f64
            }
        }
    )*};
}
scores!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl Score for std::time::Duration {
    fn value(self) -> f64 {
        self.as_secs_f64()
    }
}

impl<T: Score + Copy> Score for &T {
    fn value(self) -> f64 {
        T::value(*self)
    }
}

/// One side of a comparison. Method lookup finds its own `shown` if it can, and else [`Hidden`]'s.
pub struct Side<'a, T: ?Sized>(pub &'a T);

pub struct Hidden;

impl<T: Debug + ?Sized> Side<'_, T> {
    pub fn shown(&self) -> Option<&dyn Debug> {
        Some(&self.0)
    }
}

impl<T: ?Sized> Deref for Side<'_, T> {
    type Target = Hidden;

    fn deref(&self) -> &Hidden {
        &Hidden
    }
}

impl Hidden {
    pub fn shown(&self) -> Option<&dyn Debug> {
        None
    }
}
