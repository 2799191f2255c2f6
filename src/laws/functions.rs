//! Axioms over functions of one argument. For more, take a tuple.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::{Axiom, assume, axiom};

struct Idempotent<T, F>(F, PhantomData<T>);

/// A second application changes nothing.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T) -> T> Axiom for Idempotent<T, F> {
    fn law(&self, a: T) -> bool {
        let f = &self.0;
        f(f(a.clone())) == f(a)
    }
}

/// States that a second application changes nothing: `f(f(a)) == f(a)`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::idempotent(|text: String| text.trim().to_owned()).check().perform(100));
/// assert!(!laws::idempotent(|n: u8| n / 2).check().perform(100));
/// ```
pub fn idempotent<T: Clone + PartialEq + Debug>(f: impl Fn(T) -> T) -> impl Axiom<Subject = T> {
    Idempotent(f, PhantomData)
}

struct Involution<T, F>(F, PhantomData<T>);

/// A second application undoes the first.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T) -> T> Axiom for Involution<T, F> {
    fn law(&self, a: T) -> bool {
        let f = &self.0;
        f(f(a.clone())) == a
    }
}

/// States that a function is its own inverse: `f(f(a)) == a`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::involution(u32::swap_bytes).check().perform(100));
/// assert!(!laws::involution(|n: u32| n.rotate_left(8)).check().perform(100));
/// ```
pub fn involution<T: Clone + PartialEq + Debug>(f: impl Fn(T) -> T) -> impl Axiom<Subject = T> {
    Involution(f, PhantomData)
}

struct Monotone<T, R, F>(F, PhantomData<(T, R)>);

/// The function keeps the order.
#[axiom]
impl<T: PartialOrd + Debug, R: PartialOrd + Debug, F: Fn(T) -> R> Axiom for Monotone<T, R, F> {
    fn law(&self, a: T, b: T) -> bool {
        assume!(a <= b);
        let f = &self.0;
        f(a) <= f(b)
    }
}

/// States that a function preserves order: `a <= b` implies `f(a) <= f(b)`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::monotone(|n: u8| n.saturating_add(1)).check().perform(100));
/// assert!(!laws::monotone(|n: u8| n.wrapping_add(1)).check().perform(100));
/// ```
pub fn monotone<T: PartialOrd + Debug, R: PartialOrd + Debug>(
    f: impl Fn(T) -> R,
) -> impl Axiom<Subject = T> {
    Monotone(f, PhantomData)
}

struct RoundTrip<T, F>(F, PhantomData<T>);

/// Decoding undoes encoding.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T) -> Option<T>> Axiom for RoundTrip<T, F> {
    fn law(&self, a: T) -> bool {
        let there_and_back = &self.0;
        there_and_back(a.clone()) == Some(a)
    }
}

/// States that decoding undoes encoding: `decode(encode(a))` is `a`, or `Some(a)` if decoding can fail.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// laws::round_trip(u32::to_be_bytes, u32::from_be_bytes).check().assert(100);
/// laws::round_trip(|n: i64| n.to_string(), |text| text.parse::<i64>().ok()).check().assert(100);
/// ```
pub fn round_trip<T: Clone + PartialEq + Debug, E, D: Into<Option<T>>>(
    encode: impl Fn(T) -> E,
    decode: impl Fn(E) -> D,
) -> impl Axiom<Subject = T> {
    RoundTrip(move |value| decode(encode(value)).into(), PhantomData)
}

struct Agrees<T, R, F, G>(F, G, PhantomData<(T, R)>);

/// A function gives what a reference function does.
#[axiom]
impl<T: Clone + Debug, R: PartialEq + Debug, F: Fn(T) -> R, G: Fn(T) -> R> Axiom
    for Agrees<T, R, F, G>
{
    fn law(&self, a: T) -> bool {
        let Self(f, reference, _) = self;
        f(a.clone()) == reference(a)
    }
}

/// States that a function agrees with a reference implementation: `f(a) == reference(a)`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// let by_trick = |n: u32| n != 0 && n & (n - 1) == 0;
/// laws::agrees(by_trick, u32::is_power_of_two).check().assert(100);
/// ```
pub fn agrees<T: Clone + Debug, R: PartialEq + Debug>(
    f: impl Fn(T) -> R,
    reference: impl Fn(T) -> R,
) -> impl Axiom<Subject = T> {
    Agrees(f, reference, PhantomData)
}
