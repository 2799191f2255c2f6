//! Types with one natural way to combine, and their actions on others.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::{Axiom, Sample, axiom, theory};

/// A type with an associative operation that has a unit. [`MonoidLaws`] checks that.
///
/// ```
/// use purecheck::laws::{Monoid, MonoidLaws};
/// use purecheck::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Sample)]
/// struct Max(u8);
///
/// impl Monoid for Max {
///     fn empty() -> Self {
///         Max(0)
///     }
///
///     fn combine(self, other: Self) -> Self {
///         Max(self.0.max(other.0))
///     }
/// }
///
/// #[meta(confidence = 100)]
/// impl MonoidLaws for Max {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
pub trait Monoid {
    /// The unit.
    fn empty() -> Self;

    /// The operation.
    #[must_use]
    fn combine(self, other: Self) -> Self;
}

impl Monoid for String {
    fn empty() -> Self {
        Self::new()
    }

    fn combine(self, other: Self) -> Self {
        self + &other
    }
}

impl<T> Monoid for Vec<T> {
    fn empty() -> Self {
        Self::new()
    }

    fn combine(mut self, other: Self) -> Self {
        self.extend(other);
        self
    }
}

/// The contract of [`Monoid`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// impl laws::MonoidLaws for String {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
#[theory]
pub trait MonoidLaws: Monoid + Clone + PartialEq {
    /// The unit changes nothing from the left.
    fn left_unit(a: Self) -> bool {
        Self::empty().combine(a.clone()) == a
    }

    /// The unit changes nothing from the right.
    fn right_unit(a: Self) -> bool {
        a.clone().combine(Self::empty()) == a
    }

    /// Grouping does not matter.
    fn associative(a: Self, b: Self, c: Self) -> bool {
        a.clone().combine(b.clone()).combine(c.clone()) == a.combine(b.combine(c))
    }
}

/// States that the order of the operands of [`Monoid::combine`] does not matter.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// // Concatenation is a monoid, but not a commutative one.
/// assert!(!laws::commutative_monoid::<String>().check().perform(100));
/// ```
pub fn commutative_monoid<M: Monoid + Clone + PartialEq + Debug>() -> impl Axiom<Subject = M> {
    super::commutative(M::combine)
}

struct RightActionUnit<S, M, F>(F, PhantomData<(S, M)>);

/// Acting with the unit changes nothing.
#[axiom]
impl<S: Clone + PartialEq + Debug, M: Monoid, F: Fn(S, M) -> S> Axiom for RightActionUnit<S, M, F> {
    fn law(&self, state: S) -> bool {
        let act = &self.0;
        act(state.clone(), M::empty()) == state
    }
}

/// States that acting with the unit changes nothing: `act(state, M::empty()) == state`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// let add_all = |total: u8, xs: Vec<u8>| xs.into_iter().fold(total, u8::wrapping_add);
/// laws::right_action_unit(add_all).check().assert(100);
/// ```
pub fn right_action_unit<S, M>(act: impl Fn(S, M) -> S) -> impl Axiom<Subject = S>
where
    S: Clone + PartialEq + Debug,
    M: Monoid,
{
    RightActionUnit(act, PhantomData)
}

struct RightActionCompose<S, M, F>(F, PhantomData<(S, M)>);

/// Acting with a combination is acting with its parts in turn.
#[axiom]
impl<S, M, F> Axiom for RightActionCompose<S, M, F>
where
    S: Clone + PartialEq + Debug,
    M: Monoid + Sample + Clone + Debug,
    F: Fn(S, M) -> S,
{
    fn law(&self, state: S, a: M, b: M) -> bool {
        let act = &self.0;
        act(state.clone(), a.clone().combine(b.clone())) == act(act(state, a), b)
    }
}

/// States that acting with a combination is the same as acting with its parts in turn.
///
/// That is, `act(state, a.combine(b)) == act(act(state, a), b)`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// let add_all = |total: u8, xs: Vec<u8>| xs.into_iter().fold(total, u8::wrapping_add);
/// laws::right_action_compose(add_all).check().assert(100);
/// ```
pub fn right_action_compose<S, M>(act: impl Fn(S, M) -> S) -> impl Axiom<Subject = S>
where
    S: Clone + PartialEq + Debug,
    M: Monoid + Sample + Clone + Debug,
{
    RightActionCompose(act, PhantomData)
}
