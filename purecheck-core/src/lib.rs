//! The engine of purecheck: generators, propositions, search and shrinking.
//!
//! It uses no I/O, clock, environment or thread, so a check can serve as an assertion in a running
//! program. Depend on `purecheck`, which re-exports all of this and adds the attributes.

#![deny(missing_debug_implementations, unnameable_types)]
// Choices of every integer width travel as `i128`, and random bits are cut to size on purpose.
#![allow(
    clippy::cast_lossless,
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_precision_loss,
    clippy::cast_sign_loss,
    clippy::verbose_bit_mask
)]
// Laws run unoptimised, where even `is_some` is a call. Each use saves a few percent or more.
#![allow(clippy::inline_always, clippy::redundant_pattern_matching)]

/// Implements `Debug` as the bare name of each type, so that it asks nothing of closures and values.
macro_rules! opaque_debug {
    ($($name:ident $(<$($parameter:tt),*>)?),*) => {$(
        impl$(<$($parameter),*>)? std::fmt::Debug for $name$(<$($parameter),*>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod case;
mod codec;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod explain;
mod generator;
#[cfg(any(purecheck_fuzz, test))]
#[doc(hidden)]
#[allow(missing_debug_implementations, reason = "only the runner sees its items")]
pub mod guided;
mod logic;
#[allow(missing_debug_implementations, reason = "only the runner sees its items")]
mod mutate;
mod report;
mod rng;
mod sample;
#[cfg(any(purecheck_fuzz, test))]
#[doc(hidden)]
#[allow(missing_debug_implementations, reason = "only the runner sees its items")]
pub mod scheduler;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod search;
mod source;
mod tape;
mod term;

pub use generator::{
    Alternatives, Boxed, Generator, IntoGenerator, LengthRange, Ranged, Weights, distinct_vec_of,
    elements, from_fn, just, map_of, one_of, option_of, range, recursive, set_of, shuffled,
    string_of, subsequence, text_like, vec_of, weighted,
};
pub use logic::{
    Axiom, Check, Checkable, Meta, Model, NonNeg, NonNegAxiom, Witness, exists, exists_or_vacuous,
    exists_some, foreach, foreach_in, model,
};
pub use report::{Argument, Label, Report, Verdict};
pub use sample::{Fun, Sample, any};
pub use source::{Draw, NoValue, Source};

/// The types of the generators, for a field or a signature that has to name one.
///
/// Most code needs none of them: `impl Generator<Value = T>` or [`Boxed`] stands for any.
pub mod generators {
    pub use crate::generator::{
        Between, DistinctVecOf, Elements, Filter, FilterMap, FlatMap, FromFn, Just, Map, MapOf,
        OneOf, OptionOf, Part, SetOf, Shuffled, StringOf, Subsequence, TextLike, VecOf, Weighted,
    };
    pub use crate::sample::Sampled;
}

/// The types of the propositions that a [`Meta`] holds.
///
/// Most code needs none of them: a law returns `impl Checkable`.
pub mod propositions {
    pub use crate::logic::{For, Within};
}

/// What the `purecheck` crate and its macros need. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::case::notes::{clause, compared, discard, made_from, mark, score};
    pub use crate::case::panics::{Tactic, panics};
    pub use crate::case::{
        Evaluation, Event, Execution, Finish, Goal, Observer, Outcome, SCHEDULE, Scheduler,
        Snapshot, Step, Switch, ThreadSchedule, Upcoming, generator_of,
    };
    pub use crate::codec::Codec;
    pub use crate::explain::{Attempt, another_bug, shrink};
    pub use crate::logic::{
        For, Objection, Question, Subjects, ask, axiom, example, hosted, law, nullary, search,
        threaded,
    };
    pub use crate::mutate::Vocabulary;
    pub use crate::report::{
        Bug, Comparison, Findings, Moment, Place, Shrinking, Symptom, grouped,
    };
    pub use crate::sample::{build, build_weighted, recurring};
    pub use crate::search::{Cases, GUIDED_LEAD, Guide, Options, PROVABLE, Saved, Seed};
    pub use crate::source::{
        ChoiceScript, FILE_READER, Hint, Layout, Redraw, Site, Spelled, broken, opaque, settle,
        spelled, walk,
    };
    pub use crate::tape::{Names, Tape, mix};
    pub use crate::term::{Binding, Case, bindings};
}
