//! Bundles of axioms. Each part gets the whole confidence, and a failure names the part.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::marker::PhantomData;

use purecheck_core::internal::Subjects;

use super::{associative, commutative, distributive, identity, inverse};
use crate::{Axiom, Check, assume, axiom};

/// Two axioms about one subject. Unlike a tuple, it takes a generator with `within`.
struct Both<A, B>(A, B);

impl<A: Axiom, B: Axiom<Subject = A::Subject>> Axiom for Both<A, B> {
    type Subject = A::Subject;

    fn stated_by_the_axiom_attribute<'a>(self, subjects: Subjects<'a, A::Subject>) -> Check<'a>
    where
        Self: 'a,
    {
        let first = self.0.stated_by_the_axiom_attribute(subjects.clone());
        first.and(self.1.stated_by_the_axiom_attribute(subjects))
    }
}

/// States that `op` is associative, with `unit` as its identity.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// laws::monoid(|a: String, b: String| a + &b, String::new()).check().assert(100);
/// ```
pub fn monoid<T: Clone + PartialEq + Debug>(
    op: impl Fn(T, T) -> T + Clone,
    unit: T,
) -> impl Axiom<Subject = T> {
    Both(identity(op.clone(), unit), associative(op))
}

/// States that `op` and `unit` form a [`monoid`] in which `invert` gives each value's inverse.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// laws::group(u32::wrapping_add, u32::wrapping_neg, 0).check().assert(100);
/// ```
pub fn group<T: Clone + PartialEq + Debug>(
    op: impl Fn(T, T) -> T + Clone,
    invert: impl Fn(T) -> T,
    unit: T,
) -> impl Axiom<Subject = T> {
    Both(monoid(op.clone(), unit.clone()), inverse(op, invert, unit))
}

/// States that `add` is a commutative [`group`], and `mul` a [`monoid`] that distributes over it.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// laws::ring(u8::wrapping_add, u8::wrapping_mul, u8::wrapping_neg, 0, 1).check().assert(100);
/// ```
pub fn ring<T: Clone + PartialEq + Debug>(
    add: impl Fn(T, T) -> T + Clone,
    mul: impl Fn(T, T) -> T + Clone,
    negate: impl Fn(T) -> T,
    zero: T,
    one: T,
) -> impl Axiom<Subject = T> {
    let sums = Both(group(add.clone(), negate, zero), commutative(add.clone()));
    Both(sums, Both(monoid(mul.clone(), one), distributive(mul, add)))
}

struct IdempotentMerge<T, F>(F, PhantomData<T>);

/// Merging a value with itself changes nothing.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T> Axiom for IdempotentMerge<T, F> {
    fn law(&self, a: T) -> bool {
        let merge = &self.0;
        merge(a.clone(), a.clone()) == a
    }
}

/// States that `merge` is idempotent, commutative and associative, as the merge of a CRDT must be.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::semilattice(u32::max).check().perform(100));
/// assert!(!laws::semilattice(u32::wrapping_add).check().perform(100));
/// ```
pub fn semilattice<T: Clone + PartialEq + Debug>(
    merge: impl Fn(T, T) -> T + Clone,
) -> impl Axiom<Subject = T> {
    Both(
        IdempotentMerge(merge.clone(), PhantomData),
        Both(commutative(merge.clone()), associative(merge)),
    )
}

struct Absorption<T, F, G>(F, G, PhantomData<T>);

/// Each of two operations absorbs the other.
#[axiom]
impl<T: Clone + PartialEq + Debug, F: Fn(T, T) -> T, G: Fn(T, T) -> T> Axiom
    for Absorption<T, F, G>
{
    fn law(&self, a: T, b: T) -> bool {
        let Self(join, meet, _) = self;
        join(a.clone(), meet(a.clone(), b.clone())) == a && meet(a.clone(), join(a.clone(), b)) == a
    }
}

/// States that `join` and `meet` are each a [`semilattice`], and absorb each other.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// laws::lattice(|a: u8, b: u8| a | b, |a, b| a & b).check().assert(100);
/// ```
pub fn lattice<T: Clone + PartialEq + Debug>(
    join: impl Fn(T, T) -> T + Clone,
    meet: impl Fn(T, T) -> T + Clone,
) -> impl Axiom<Subject = T> {
    Both(
        Both(semilattice(join.clone()), semilattice(meet.clone())),
        Absorption(join, meet, PhantomData),
    )
}

struct Antisymmetric<T, F>(F, PhantomData<T>);

/// Swapping the values reverses the order, so a value ties with itself.
#[axiom]
impl<T: Debug, F: Fn(&T, &T) -> Ordering> Axiom for Antisymmetric<T, F> {
    fn law(&self, a: T, b: T) -> bool {
        let compare = &self.0;
        compare(&a, &a) == Ordering::Equal && compare(&a, &b) == compare(&b, &a).reverse()
    }
}

struct Transitive<T, F>(F, PhantomData<T>);

/// The order carries over a middle value, and so do ties.
#[axiom]
impl<T: Debug, F: Fn(&T, &T) -> Ordering> Axiom for Transitive<T, F> {
    fn law(&self, a: T, b: T, c: T) -> bool {
        let compare = &self.0;
        assume!(compare(&a, &b).is_le() && compare(&b, &c).is_le());
        compare(&a, &c) == compare(&a, &b).min(compare(&b, &c))
    }
}

/// States that `compare` is a total order, as `sort_by` demands. Different values may tie.
///
/// ```
/// use purecheck::{Checkable, laws};
///
/// assert!(laws::total_order(f64::total_cmp).check().perform(1000));
///
/// // NaN ties with every number here, so ties are not transitive.
/// let careless = |a: &f64, b: &f64| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal);
/// assert!(!laws::total_order(careless).check().perform(1000));
/// ```
pub fn total_order<T: Debug>(
    compare: impl Fn(&T, &T) -> Ordering + Clone,
) -> impl Axiom<Subject = T> {
    Both(Antisymmetric(compare.clone(), PhantomData), Transitive(compare, PhantomData))
}
