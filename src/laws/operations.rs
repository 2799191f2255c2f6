//! Axioms over binary operations.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::{Axiom, axiom};

struct Associative<T, F>(F, PhantomData<T>);

/// Grouping does not matter.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T> Axiom for Associative<T, F> {
    fn law(&self, a: T, b: T, c: T) -> bool {
        let op = &self.0;
        op(op(a.clone(), b.clone()), c.clone()) == op(a, op(b, c))
    }
}

/// States that `op(op(a, b), c) == op(a, op(b, c))`.
pub fn associative<T: Clone + PartialEq + Debug>(
    op: impl Fn(T, T) -> T,
) -> impl Axiom<Subject = T> {
    Associative(op, PhantomData)
}

struct Commutative<T, R, F>(F, PhantomData<(T, R)>);

/// The order of the operands does not matter.
#[axiom]
impl<T: Clone + Debug, R: PartialEq + Debug, F: Fn(T, T) -> R> Axiom for Commutative<T, R, F> {
    fn law(&self, a: T, b: T) -> bool {
        let op = &self.0;
        op(a.clone(), b.clone()) == op(b, a)
    }
}

/// States that `op(a, b) == op(b, a)`.
pub fn commutative<T: Clone + Debug, R: PartialEq + Debug>(
    op: impl Fn(T, T) -> R,
) -> impl Axiom<Subject = T> {
    Commutative(op, PhantomData)
}

struct Identity<T, F>(F, T);

/// The unit changes nothing, from either side.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T> Axiom for Identity<T, F> {
    fn law(&self, a: T) -> bool {
        let Self(op, unit) = self;
        op(unit.clone(), a.clone()) == a && op(a.clone(), unit.clone()) == a
    }
}

/// States that `op(unit, a) == a` and `op(a, unit) == a`.
pub fn identity<T: Clone + PartialEq + Debug>(
    op: impl Fn(T, T) -> T,
    unit: T,
) -> impl Axiom<Subject = T> {
    Identity(op, unit)
}

struct Inverse<T, F, G>(F, G, T);

/// A value and its inverse give the unit, in either order.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T, G: Fn(T) -> T> Axiom for Inverse<T, F, G> {
    fn law(&self, a: T) -> bool {
        let Self(op, invert, unit) = self;
        op(a.clone(), invert(a.clone())) == *unit && op(invert(a.clone()), a) == *unit
    }
}

/// States that `op(a, invert(a)) == unit` and `op(invert(a), a) == unit`.
pub fn inverse<T: Clone + PartialEq + Debug>(
    op: impl Fn(T, T) -> T,
    invert: impl Fn(T) -> T,
    unit: T,
) -> impl Axiom<Subject = T> {
    Inverse(op, invert, unit)
}

struct Distributive<T, F, G>(F, G, PhantomData<T>);

/// One operation distributes over another, from either side.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T, G: Fn(T, T) -> T> Axiom
    for Distributive<T, F, G>
{
    fn law(&self, a: T, b: T, c: T) -> bool {
        let mul = |x: &T, y: &T| (self.0)(x.clone(), y.clone());
        let add = &self.1;
        let sum = add(b.clone(), c.clone());
        mul(&a, &sum) == add(mul(&a, &b), mul(&a, &c))
            && mul(&sum, &a) == add(mul(&b, &a), mul(&c, &a))
    }
}

/// States that `mul(a, add(b, c)) == add(mul(a, b), mul(a, c))`, and the same from the right.
pub fn distributive<T: Clone + PartialEq + Debug>(
    mul: impl Fn(T, T) -> T,
    add: impl Fn(T, T) -> T,
) -> impl Axiom<Subject = T> {
    Distributive(mul, add, PhantomData)
}
