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

/// States that grouping does not matter: `op(op(a, b), c) == op(a, op(b, c))`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::associative(u8::wrapping_add).check().perform(100));
/// assert!(!laws::associative(u8::wrapping_sub).check().perform(100));
/// ```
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

/// States that the order of the operands does not matter: `op(a, b) == op(b, a)`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::commutative(u8::abs_diff).check().perform(100));
/// assert!(!laws::commutative(|a: String, b: String| a + &b).check().perform(100));
/// ```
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

/// States that `unit` changes nothing from either side: `op(unit, a) == a` and `op(a, unit) == a`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::identity(u8::wrapping_add, 0).check().perform(100));
/// assert!(!laws::identity(u8::wrapping_sub, 0).check().perform(100));
/// ```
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

/// States that `invert` gives inverses: `op(a, invert(a)) == unit` and `op(invert(a), a) == unit`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::inverse(i8::wrapping_add, i8::wrapping_neg, 0).check().perform(100));
/// assert!(!laws::inverse(i8::wrapping_add, |n| !n, 0).check().perform(100));
/// ```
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

/// States that `mul` distributes over `add`, from both sides.
///
/// From the left, that is `mul(a, add(b, c)) == add(mul(a, b), mul(a, c))`.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::distributive(u8::wrapping_mul, u8::wrapping_add).check().perform(100));
/// assert!(!laws::distributive(u8::wrapping_add, u8::wrapping_mul).check().perform(100));
/// ```
pub fn distributive<T: Clone + PartialEq + Debug>(
    mul: impl Fn(T, T) -> T,
    add: impl Fn(T, T) -> T,
) -> impl Axiom<Subject = T> {
    Distributive(mul, add, PhantomData)
}
