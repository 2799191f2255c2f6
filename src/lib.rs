//! State the laws of a program, and have `cargo test` check them.
//!
//! ```
//! use purecheck::prelude::*;
//!
//! #[meta]
//! fn reversing_twice_changes_nothing(xs: Vec<u8>) -> bool {
//!     xs.iter().rev().rev().eq(&xs)
//! }
//! # fn main() { purecheck::__private::doctest(module_path!(), 1) }
//! ```
//!
//! | To | See |
//! |---|---|
//! | write a law | [`macro@meta`], [`assume!`], [`label!`], [`cover!`], [`maximize!`] |
//! | choose its inputs | [`Sample`](trait@Sample), [`Generator`], [`Fun`] |
//! | reuse laws | [`laws`], [`macro@axiom`], [`macro@theory`], [`tactics`] |
//! | claim that something exists | [`macro@witness`], [`exists`] |
//! | test a stateful system | [`model`], [`async_model`] |
//! | find a race | `#[meta(threads)]`, [`linearizable`] |
//! | check without attributes | [`foreach`], [`Check`], [`Report`] |
//! | survive hangs and crashes | [`main!`] |
//! | fuzz a law | `cargo purecheck fuzz`, or [`fuzz`] for another fuzzer |

#![deny(missing_debug_implementations, unnameable_types)]
// linkme's link sections count as unsafe code in the crate that declares the slice, and only there.
#![cfg_attr(feature = "linkme", allow(unsafe_code))]

// Generated code names this crate, in the law library too.
extern crate self as purecheck;

mod attributes;
mod integrations;
pub mod laws;
mod linearizable;
mod macros;
#[allow(
    missing_docs,
    missing_debug_implementations,
    unnameable_types,
    reason = "its items are public only for generated code"
)]
mod registry;
#[allow(
    missing_docs,
    missing_debug_implementations,
    unnameable_types,
    clippy::missing_errors_doc,
    reason = "only the command sees its items"
)]
mod runner;
pub mod tactics;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use attributes::{Sample, axiom, meta, theory, witness};
#[cfg(feature = "arbitrary")]
pub use integrations::arbitrary::from_arbitrary;
pub use integrations::executor::async_model;
#[cfg(feature = "proptest")]
pub use integrations::proptest::from_strategy;
#[cfg(feature = "regex")]
pub use integrations::regex::{matching, matching_bytes};
pub use linearizable::linearizable;
pub use purecheck_core::{
    Alternatives, Argument, Axiom, Boxed, Check, Checkable, Draw, Fun, Generator, IntoGenerator,
    Label, LengthRange, Meta, Model, NoValue, NonNeg, NonNegAxiom, Ranged, Report, Sample, Source,
    Verdict, Weights, Witness, any, distinct_vec_of, elements, exists, exists_or_vacuous,
    exists_some, foreach, foreach_in, from_fn, generators, just, map_of, model, one_of, option_of,
    propositions, range, recursive, set_of, shuffled, string_of, subsequence, text_like, vec_of,
    weighted,
};
#[doc(hidden)]
pub use runner::command as __command;
pub use runner::fuzz;

/// What a file of laws needs: `use purecheck::prelude::*;`.
pub mod prelude {
    #[doc(hidden)]
    pub use crate::__private::purecheck;
    #[cfg(feature = "arbitrary")]
    pub use crate::from_arbitrary;
    #[cfg(feature = "proptest")]
    pub use crate::from_strategy;
    pub use crate::{
        Axiom, Check, Checkable, Draw, Fun, Generator, Meta, NonNeg, NonNegAxiom, Report, Sample,
        Source, Verdict, Witness, any, assume, async_model, axiom, cover, distinct_vec_of,
        elements, exists, exists_or_vacuous, exists_some, foreach, foreach_in, from_fn, just,
        label, map_of, maximize, meta, model, one_of, option_of, range, recursive, set_of,
        shuffled, string_of, subsequence, theory, vec_of, weighted, witness,
    };
    #[cfg(feature = "regex")]
    pub use crate::{matching, matching_bytes};
}

/// Has the examples of the manual compiled as doc tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($(#[$condition:meta])* $name:ident: $path:literal,)*) => {
            $($(#[$condition])* #[doc = include_str!($path)] mod $name {})*
        };
    }

    pages! {
        readme: "../README.md",
        tutorial: "../docs/tutorial.md",
        choosing_laws: "../docs/choosing-laws.md",
        laws: "../docs/laws.md",
        generators: "../docs/generators.md",
        reuse: "../docs/reuse.md",
        running: "../docs/running.md",
        fuzzing: "../docs/fuzzing.md",
        threads: "../docs/threads.md",
        #[cfg(all(feature = "arbitrary", feature = "proptest", feature = "tokio"))]
        integrations: "../docs/integrations.md",
        #[cfg(feature = "proptest")]
        migration: "../docs/migration.md",
    }
}
