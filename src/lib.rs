//! Property-based testing: state the laws of a program, and have `cargo test` check them.
//!
//! An ordinary test tries the inputs that you thought of, and bugs live in the others. A **law**, which
//! other tools call a *property*, says what should be true of every input. purecheck searches for an
//! input that breaks it, and shows you the simplest one that it can find.
//!
//! # A first law
//!
//! A law is a function marked `#[meta]`. Put it wherever you would put a `#[test]`, such as `tests/laws.rs`:
//!
//! ```no_run
//! use purecheck::prelude::*;
//!
//! fn average(a: u32, b: u32) -> u32 {
//!     a / 2 + b / 2
//! }
//!
//! #[meta]
//! fn the_average_is_at_least_the_smaller(a: u32, b: u32) -> bool {
//!     average(a, b) >= a.min(b)
//! }
//! # fn main() {}
//! ```
//!
//! `cargo test` calls it with up to 10,000 pairs of numbers, the same ones on every run. This law fails,
//! because both halves are rounded down:
//!
//! ```text
//! law the_average_is_at_least_the_smaller ... FAILED (falsified)
//! falsified at case 10, tests/laws.rs:8
//!     a = 1
//!     b = 1
//! average(a, b) >= a.min(b)
//!     left:  0
//!     right: 1
//! rerun: cargo test --test laws -- --exact the_average_is_at_least_the_smaller
//! pin it: #[meta(example(1, 1))]
//! ```
//!
//! # Keeping the case
//!
//! Fix the bug, and copy the `pin it:` line to the law. That case is now tried first on every run:
//!
//! ```
//! # use purecheck::prelude::*;
//! fn average(a: u32, b: u32) -> u32 {
//!     a.min(b) + a.abs_diff(b) / 2
//! }
//!
//! #[meta(example(1, 1))]
//! fn the_average_is_at_least_the_smaller(a: u32, b: u32) -> bool {
//!     average(a, b) >= a.min(b)
//! }
//! # fn main() { purecheck::__private::doctest(module_path!(), 1) }
//! ```
//!
//! # A law over your own type
//!
//! Derive [`Sample`](trait@Sample) so that purecheck can make values of a type, and `Debug` so that it can
//! show them. `#[within]` narrows a field or an argument to a range, or to any other [`Generator`]:
//!
//! ```
//! # use purecheck::prelude::*;
//! #[derive(Debug, PartialEq, Sample)]
//! struct Time {
//!     #[within(0..24)]
//!     hour: u32,
//!     #[within(0..60)]
//!     minute: u32,
//! }
//!
//! impl Time {
//!     fn plus(&self, minutes: u32) -> Time {
//!         let total = self.hour * 60 + self.minute + minutes;
//!         Time { hour: total / 60 % 24, minute: total % 60 }
//!     }
//! }
//!
//! #[meta]
//! fn a_day_later_is_the_same_time(time: Time) -> bool {
//!     time.plus(24 * 60) == time
//! }
//! # fn main() { purecheck::__private::doctest(module_path!(), 1) }
//! ```
//!
//! There are only 1,440 such times, so all are tried, and the law is reported as `proved`. A law that passes
//! on a sample of its inputs is reported as `holds`.
//!
//! # A theory
//!
//! A **theory** is a set of laws that many types should obey. [`laws`] has theories for the standard traits,
//! so one `impl` checks the whole contract of `Ord`, with those of `PartialOrd`, `Eq` and `PartialEq`:
//!
//! ```
//! # use purecheck::prelude::*;
//! #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Sample)]
//! struct Version {
//!     major: u8,
//!     minor: u8,
//! }
//!
//! #[meta]
//! impl purecheck::laws::OrdLaws for Version {}
//! # fn main() { purecheck::__private::doctest(module_path!(), 16) }
//! ```
//!
//! # Where to look
//!
//! The [`manual`] explains each topic with examples. These are the entries to the reference:
//!
//! | To | See |
//! |---|---|
//! | write a law | [`macro@meta`], [`assume!`], [`label!`], [`cover!`], [`maximize!`] |
//! | choose its inputs | [`Sample`](trait@Sample), [`Generator`], [`Fun`], [`generators`] |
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

/// The manual, with one page for each topic. It has no items, and exists only in the documentation.
///
/// Start with the [tutorial](manual::tutorial), and go on to [Writing laws](manual::laws).
#[cfg(any(doc, doctest))]
pub mod manual {
    macro_rules! pages {
        ($($(#[$condition:meta])* $name:ident: $path:literal,)*) => {$(
            $(#[$condition])*
            #[doc = include_str!($path)]
            #[cfg_attr(not(doctest), doc = concat!("\n", include_str!("manual_links.html")))]
            pub mod $name {}
        )*};
    }

    pages! {
        #[cfg(doctest)]
        readme: "../README.md",
        tutorial: "../docs/tutorial.md",
        choosing_laws: "../docs/choosing-laws.md",
        writing_a_suite: "../docs/writing-a-suite.md",
        laws: "../docs/laws.md",
        generators: "../docs/generators.md",
        reuse: "../docs/reuse.md",
        running: "../docs/running.md",
        fuzzing: "../docs/fuzzing.md",
        threads: "../docs/threads.md",
        #[cfg(any(not(doctest), all(feature = "arbitrary", feature = "proptest", feature = "tokio")))]
        integrations: "../docs/integrations.md",
        #[cfg(any(not(doctest), feature = "proptest"))]
        migration: "../docs/migration.md",
        // purecheck-patches tests the examples of this page.
        #[cfg(not(doctest))]
        patches: "../docs/patches.md",
        performance: "../docs/performance.md",
        architecture: "../docs/architecture.md",
    }
}
