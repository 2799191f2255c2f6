//! Types with one natural way to combine, and their actions on others.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::{Axiom, Sample, axiom, theory};

/// A type with an associative operation that has a unit. [`MonoidLaws`] checks that.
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

/// States that `act(state, M::empty()) == state`.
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

/// States that `act(state, a.combine(b)) == act(act(state, a), b)`.
pub fn right_action_compose<S, M>(act: impl Fn(S, M) -> S) -> impl Axiom<Subject = S>
where
    S: Clone + PartialEq + Debug,
    M: Monoid + Sample + Clone + Debug,
{
    RightActionCompose(act, PhantomData)
}
