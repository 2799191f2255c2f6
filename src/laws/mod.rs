//! Ready-made laws: theories for the standard traits, and axioms over functions.
//!
//! A theory checks a type in one line. An axiom is a proposition that a law returns.
//!
//! ```
//! use purecheck::laws;
//! use purecheck::prelude::*;
//!
//! #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Sample)]
//! struct Version(u8, u8);
//!
//! #[meta]
//! impl laws::OrdLaws for Version {}
//!
//! #[meta]
//! fn wrapping_addition_is_a_group() -> impl Checkable {
//!     laws::group(u32::wrapping_add, u32::wrapping_neg, 0)
//! }
//! # fn main() { purecheck::__private::doctest(module_path!(), 17) }
//! ```
//!
//! Results are compared with `==`. For floats, keep NaN out with [`Axiom::within`](crate::Axiom::within).

mod comparison;
mod conversion;
mod functions;
mod hashing;
pub(crate) mod iterators;
#[cfg(feature = "serde")]
mod json;
mod monoids;
mod operations;
mod structures;

pub use comparison::{EqLaws, OrdLaws, PartialEqLaws, PartialOrdLaws};
pub use conversion::{BorrowHashLaws, BorrowLaws, BorrowOrdLaws, CloneLaws, DisplayFromStrLaws};
pub use functions::{agrees, idempotent, involution, monotone, round_trip};
pub use hashing::{HashLaws, PrefixFreeHashLaws};
pub use iterators::redrawn::Redrawn;
pub use iterators::single_pass::SinglePassIteratorLaws;
pub use iterators::{
    DoubleEndedExactSizeLaws, DoubleEndedIteratorLaws, ExactSizeIteratorLaws, FusedIteratorLaws,
    IteratorLaws,
};
#[cfg(feature = "serde")]
pub use json::SerdeLaws;
pub use monoids::{
    Monoid, MonoidLaws, commutative_monoid, right_action_compose, right_action_unit,
};
pub use operations::{associative, commutative, distributive, identity, inverse};
pub use structures::{group, lattice, monoid, ring, semilattice, total_order};
