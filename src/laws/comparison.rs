//! The contracts of `std::cmp`.

// These laws are about the very operators that the lints would simplify away.
#![allow(clippy::eq_op, clippy::nonminimal_bool)]
// A failure shows the sides of `==`, but nothing of `is_none()`.
#![allow(clippy::partialeq_to_none)]

use std::cmp::Ordering;
use std::fmt::Debug;

use purecheck_core::internal::panics;

use crate::{assume, theory};

/// The contract of [`PartialEq`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, Sample)]
/// struct Parity(u8);
///
/// impl PartialEq for Parity {
///     fn eq(&self, other: &Self) -> bool {
///         self.0 % 2 == other.0 % 2
///     }
/// }
///
/// #[meta(confidence = 100)]
/// impl laws::PartialEqLaws for Parity {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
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

/// The contract of [`Eq`], which includes [`PartialEqLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, Eq, Sample)]
/// struct Id(u32);
///
/// #[meta(confidence = 100)]
/// impl laws::EqLaws for Id {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 4) }
/// ```
#[theory(includes(PartialEqLaws))]
pub trait EqLaws: Eq {
    /// Every value equals itself.
    fn reflexive(a: Self) -> bool {
        a == a
    }
}

/// The contract of [`PartialOrd`], which includes [`PartialEqLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, PartialOrd, Sample)]
/// struct Celsius(f32);
///
/// #[meta(confidence = 100)]
/// impl laws::PartialOrdLaws for Celsius {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 7) }
/// ```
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

/// The contract of [`Ord`], which includes [`EqLaws`] and [`PartialOrdLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Sample)]
/// struct Version(u8, u8);
///
/// #[meta(confidence = 100)]
/// impl laws::OrdLaws for Version {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 16) }
/// ```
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

    /// Of two values that tie, `max` gives the second, as far as `Debug` tells them apart.
    fn max_tie_gives_second(a: Self, b: Self) -> bool {
        assume!(a.cmp(&b).is_eq());
        mistaken_pick([a, b], 1, |[a, b]| a.max(b)) == None
    }

    /// Of two values that tie, `min` gives the first, as far as `Debug` tells them apart.
    fn min_tie_gives_first(a: Self, b: Self) -> bool {
        assume!(a.cmp(&b).is_eq());
        mistaken_pick([a, b], 0, |[a, b]| a.min(b)) == None
    }

    /// `clamp` returns the value itself if it ties with a bound, and otherwise the bound that it exceeds.
    fn clamp_tie_keeps_value(a: Self, low: Self, high: Self) -> bool {
        assume!(low <= high && low.cmp(&high).is_le());
        assume!(a.cmp(&low).is_eq() || a.cmp(&high).is_eq() || low.cmp(&high).is_eq());
        let due = match (a.cmp(&low), a.cmp(&high)) {
            (Ordering::Less, _) => 1,
            (_, Ordering::Greater) => 2,
            _ => 0,
        };
        mistaken_pick([a, low, high], due, |[a, low, high]| a.clamp(low, high)) == None
    }

    /// `clamp` panics if its bounds are the wrong way round.
    fn clamp_refuses_inverted_bounds(a: Self, low: Self, high: Self) -> bool {
        // This is not an `assume!`, because a type with one value could never meet it.
        let is_due = low.cmp(&high).is_gt() && cfg!(panic = "unwind");
        !is_due || panics(|| drop(a.clamp(low, high)))
    }
}

/// The `Debug` text of what `pick` returns, if it shows that this is one of the `values` other than
/// `values[due]`.
fn mistaken_pick<T: Ord + Debug, const N: usize>(
    values: [T; N],
    due: usize,
    pick: impl FnOnce([T; N]) -> T,
) -> Option<String> {
    let texts = |values: &[T; N]| {
        for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let _ = (a.cmp(b), a < b, a == b);
        }
        values.each_ref().map(|value| format!("{value:?}"))
    };
    // A text that changes as the value is moved or compared, like an address, identifies nothing.
    let before = texts(&values);
    let moved = Box::new(values);
    if texts(&moved) != before {
        return None;
    }
    let picked = format!("{:?}", pick(*moved));
    (picked != before[due] && before.contains(&picked)).then_some(picked)
}
