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

use purecheck_core::internal::{For, Outcome, ask, law};

use crate::{Check, Checkable, Generator, Meta, Sample, foreach, meta, vec_of};

/// States that `least` precedes every value in a preorder.
///
/// ```
/// use purecheck::prelude::*;
/// use purecheck::tactics::minimal;
///
/// assert!(minimal(0_u8, u8::le).check().perform(256));
/// assert!(!minimal(1_u8, u8::le).check().perform(256));
/// ```
#[meta(tactic)]
pub fn minimal<T, P>(least: T, precedes: impl Fn(&T, &T) -> P) -> Meta<impl Checkable>
where
    T: Sample + Debug,
    P: Checkable,
{
    foreach(move |other: T| precedes(&least, &other))
}

/// States that a preorder is trivial: every value is [`minimal`].
///
/// ```
/// use purecheck::prelude::*;
/// use purecheck::tactics::trivial;
///
/// assert!(trivial(<()>::le).check().perform(100));
/// assert!(!trivial(u8::le).check().perform(100));
/// ```
#[meta(tactic)]
pub fn trivial<T, P>(precedes: impl Fn(&T, &T) -> P + Clone) -> Meta<impl Checkable>
where
    T: Sample + Debug,
    P: Checkable,
{
    foreach(move |value: T| minimal(value, precedes.clone()))
}

/// Turns a quantifier over elements into one over lists of them.
///
/// ```
/// use purecheck::prelude::*;
/// use purecheck::tactics::lift;
///
/// let report = lift(foreach(|n: u8| n < 10)).check().report(1000);
/// assert_eq!(report.counterexample()[0].value, "[10]");
/// ```
#[meta(tactic)]
pub fn lift<'a, G, F, P>(quantifier: Meta<For<G, F>>) -> Meta<Check<'a>>
where
    G: Generator<Value: Debug> + 'a,
    F: Fn(G::Value) -> P + 'a,
    P: Checkable,
{
    Meta(law(move |run| {
        let Some((element, body)) = &quantifier.0.parts else { return Ok(Outcome::Discarded) };
        // The empty list would pass, and so hide that no element meets the assumptions.
        let list = run.argument("", &vec_of(element, 1..))?;
        Ok(ask(run, || list.into_iter().map(body).collect::<Vec<P>>()))
    }))
}

/// Turns two nested quantifiers into one over pairs. The inner one may depend on the outer.
///
/// Nested quantifiers share one budget anyway. Merged, their cases can be counted beforehand, so
/// a proof needs no more confidence than there are pairs.
///
/// ```
/// use purecheck::prelude::*;
/// use purecheck::tactics::merge;
///
/// let nested = foreach_in(1..=4_u8, |n| foreach_in(0..n, move |m| m < n));
/// let report = merge(nested).check().report(10);
/// assert_eq!((report.verdict(), report.cases()), (Verdict::Proved, 10));
/// ```
#[meta(tactic)]
pub fn merge<'a, G, F, H, K, P>(nested: Meta<For<G, F>>) -> Meta<Check<'a>>
where
    G: Generator<Value: Clone + Debug> + 'a,
    F: Fn(G::Value) -> Meta<For<H, K>> + 'a,
    H: Generator<Value: Debug>,
    K: Fn(H::Value) -> P,
    P: Checkable,
{
    Meta(law(move |run| {
        let Some((outer, open)) = &nested.0.parts else { return Ok(Outcome::Discarded) };
        let first = run.source_for("").draw(outer)?;
        let inner = run.opening(|| open(first.clone()).0.parts).flatten();
        let Some((inner, body)) = inner else { return Ok(Outcome::Discarded) };
        let second = run.source_for("").draw(&inner)?;
        run.show("", &(&first, &second));
        Ok(ask(run, || body(second)))
    }))
}
