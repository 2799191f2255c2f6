//! Tactics: functions that build propositions from other things.
//!
//! ```
//! use purecheck::prelude::*;
//! use purecheck::tactics::{lift, merge, minimal, trivial};
//!
//! #[meta]
//! fn tactics_compose() -> impl Checkable {
//!     (
//!         minimal(0_u8, u8::le),
//!         trivial(|(): &(), (): &()| true),
//!         lift(foreach(|n: u8| n.count_ones() <= 8)),
//!         merge(foreach_in(1..9_u8, |n| foreach_in(0..n, move |m| m < n))),
//!     )
//! }
//! # fn main() { purecheck::__private::doctest(module_path!(), 1) }
//! ```

use std::fmt::Debug;

use purecheck_core::internal::{self, For};

use crate::{Check, Checkable, Generator, Meta, Sample, foreach, meta};

/// States that `least` precedes every value in a preorder.
#[meta(tactic)]
pub fn minimal<T, P>(least: T, precedes: impl Fn(&T, &T) -> P) -> Meta<impl Checkable>
where
    T: Sample + Debug,
    P: Checkable,
{
    foreach(move |other: T| precedes(&least, &other))
}

/// States that a preorder is trivial: every value is [`minimal`].
#[meta(tactic)]
pub fn trivial<T, P>(precedes: impl Fn(&T, &T) -> P + Clone) -> Meta<impl Checkable>
where
    T: Sample + Debug,
    P: Checkable,
{
    foreach(move |value: T| minimal(value, precedes.clone()))
}

/// Turns a quantifier over elements into one over lists of them.
#[meta(tactic)]
pub fn lift<'a, G, F, P>(quantifier: Meta<For<G, F>>) -> Meta<Check<'a>>
where
    G: Generator<Value: Debug> + 'a,
    F: Fn(G::Value) -> P + 'a,
    P: Checkable,
{
    Meta(internal::lift(quantifier))
}

/// Turns two nested quantifiers into one over pairs. The inner one may depend on the outer.
///
/// Nested quantifiers share one budget anyway. Merged, their cases can be counted beforehand, so
/// a proof needs no more confidence than there are pairs.
#[meta(tactic)]
pub fn merge<'a, G, F, H, K, P>(nested: Meta<For<G, F>>) -> Meta<Check<'a>>
where
    G: Generator<Value: Clone + Debug> + 'a,
    F: Fn(G::Value) -> Meta<For<H, K>> + 'a,
    H: Generator<Value: Debug>,
    K: Fn(H::Value) -> P,
    P: Checkable,
{
    Meta(internal::merge(nested))
}
