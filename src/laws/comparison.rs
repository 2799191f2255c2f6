//! The contracts of `std::cmp` and `std::hash`.

// These laws are about the very operators that the lints would simplify away.
#![allow(clippy::eq_op, clippy::nonminimal_bool)]

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::{assume, theory};

/// The contract of [`PartialEq`].
#[theory]
pub trait PartialEqLaws: PartialEq {
    /// `a == b` exactly when `b == a`.
    fn symmetric(a: Self, b: Self) -> bool {
        (a == b) == (b == a)
    }

    /// `a == b` and `b == c` give `a == c`.
    fn transitive(a: Self, b: Self, c: Self) -> bool {
        assume!(a == b && b == c);
        a == c
    }

    /// `!=` is the opposite of `==`.
    fn ne_negates_eq(a: Self, b: Self) -> bool {
        (a != b) == !(a == b)
    }
}

/// The contract of [`Eq`].
#[theory(includes(PartialEqLaws))]
pub trait EqLaws: Eq {
    /// Every value equals itself.
    fn reflexive(a: Self) -> bool {
        a == a
    }
}

/// The contract of [`PartialOrd`].
#[theory(includes(PartialEqLaws))]
pub trait PartialOrdLaws: PartialOrd {
    /// `partial_cmp` gives `Equal` exactly for equal values.
    fn agrees_with_eq(a: Self, b: Self) -> bool {
        (a.partial_cmp(&b) == Some(Ordering::Equal)) == (a == b)
    }

    /// `<`, `<=`, `>` and `>=` say what `partial_cmp` does.
    fn operators_agree(a: Self, b: Self) -> bool {
        let order = a.partial_cmp(&b);
        let tests = [Ordering::is_lt, Ordering::is_le, Ordering::is_gt, Ordering::is_ge];
        [a < b, a <= b, a > b, a >= b] == tests.map(|test| order.is_some_and(test))
    }

    /// Swapping the values reverses the order.
    fn dual(a: Self, b: Self) -> bool {
        a.partial_cmp(&b) == b.partial_cmp(&a).map(Ordering::reverse)
    }

    /// `a <= b` and `b <= c` give `a <= c`, strictly if either is strict.
    fn transitive(a: Self, b: Self, c: Self) -> bool {
        let (first, second) = (a.partial_cmp(&b), b.partial_cmp(&c));
        assume!(first.is_some_and(Ordering::is_le) && second.is_some_and(Ordering::is_le));
        a.partial_cmp(&c) == first.min(second)
    }
}

/// The contract of [`Ord`].
#[theory(includes(EqLaws, PartialOrdLaws))]
pub trait OrdLaws: Ord {
    /// `partial_cmp` says what `cmp` does, so the laws of the one hold for the other.
    fn agrees_with_partial_cmp(a: Self, b: Self) -> bool {
        a.partial_cmp(&b) == Some(a.cmp(&b))
    }

    /// `max` compares with any value as the greater one does.
    fn max_is_greater(a: Self, b: Self, probe: Self) -> bool {
        let expected = a.cmp(&probe).max(b.cmp(&probe));
        a.max(b).cmp(&probe) == expected
    }

    /// `min` compares with any value as the lesser one does.
    fn min_is_lesser(a: Self, b: Self, probe: Self) -> bool {
        let expected = a.cmp(&probe).min(b.cmp(&probe));
        a.min(b).cmp(&probe) == expected
    }

    /// `clamp` compares with any value as the nearest one within the bounds does.
    fn clamp_is_nearest(a: Self, low: Self, high: Self, probe: Self) -> bool {
        assume!(low <= high && low.cmp(&high).is_le());
        let expected = a.cmp(&probe).max(low.cmp(&probe)).min(high.cmp(&probe));
        a.clamp(low, high).cmp(&probe) == expected
    }
}

pub(super) fn hash_of(value: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The contract of [`Hash`].
#[theory]
pub trait HashLaws: Hash + PartialEq {
    /// Equal values hash alike.
    fn equal_values_hash_alike(a: Self, b: Self) -> bool {
        // As an assumption, this steers the search to pairs that are equal but built differently.
        assume!(a == b);
        hash_of(&a) == hash_of(&b)
    }
}
