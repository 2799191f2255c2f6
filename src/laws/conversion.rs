//! The contracts of the traits that give a value in another form.
//!
//! A value that is not equal to itself, like NaN, cannot be expected back, and is discarded.

#![allow(clippy::eq_op)]

use std::borrow::Borrow;
use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use super::hashing::hasher_input;
use crate::{assume, theory};

/// The contract of [`Clone`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Sample)]
/// struct Stack(Vec<u8>);
///
/// #[meta(confidence = 100)]
/// impl laws::CloneLaws for Stack {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 2) }
/// ```
#[theory]
pub trait CloneLaws: Clone + PartialEq {
    /// A clone equals its original.
    fn clone_is_equal(a: Self) -> bool {
        assume!(a == a);
        a.clone() == a
    }

    /// `clone_from` does what assigning a clone would.
    fn clone_from_is_equal(mut target: Self, source: Self) -> bool {
        assume!(source == source);
        target.clone_from(&source);
        target == source
    }
}

/// The part of the contract of [`Borrow`] that a hash map relies on.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// impl laws::BorrowHashLaws<str> for String {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 2) }
/// ```
#[theory]
pub trait BorrowHashLaws<B: Eq + Hash + ?Sized>: Borrow<B> + Eq + Hash {
    /// Values are equal exactly when their borrowed forms are.
    fn eq_agrees(a: Self, b: Self) -> bool {
        (a == b) == B::eq(a.borrow(), b.borrow())
    }

    /// A value makes the same calls of a hasher as its borrowed form.
    fn hash_agrees(a: Self) -> bool {
        hasher_input(&a) == hasher_input(Borrow::<B>::borrow(&a))
    }
}

/// The part of the contract of [`Borrow`] that an ordered map relies on.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// impl laws::BorrowOrdLaws<[u8]> for Vec<u8> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[theory]
pub trait BorrowOrdLaws<B: Ord + ?Sized>: Borrow<B> + Ord {
    /// Values compare as their borrowed forms do.
    fn cmp_agrees(a: Self, b: Self) -> bool {
        Ord::cmp(&a, &b) == B::cmp(a.borrow(), b.borrow())
    }
}

/// The contract of [`Borrow`], which is [`BorrowHashLaws`] and [`BorrowOrdLaws`] together.
///
/// ```
/// use std::borrow::Borrow;
///
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Sample)]
/// struct Key(String);
///
/// impl Borrow<str> for Key {
///     fn borrow(&self) -> &str {
///         &self.0
///     }
/// }
///
/// #[meta(confidence = 100)]
/// impl laws::BorrowLaws<str> for Key {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 3) }
/// ```
#[theory(includes(BorrowHashLaws<B>, BorrowOrdLaws<B>))]
pub trait BorrowLaws<B: Ord + Hash + ?Sized> {}

/// The law that [`FromStr`] parses what [`Display`] prints.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// impl laws::DisplayFromStrLaws for std::net::Ipv4Addr {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[theory]
pub trait DisplayFromStrLaws: Display + FromStr + PartialEq {
    /// Parsing the displayed text gives the value back.
    fn round_trip(a: Self) -> bool {
        assume!(a == a);
        a.to_string().parse().ok() == Some(a)
    }
}
