//! Each axiom of the library holds of a lawful subject, and is what catches a broken one.

use std::cmp::Ordering;

use purecheck::laws::{self, Monoid};
use purecheck::prelude::*;

#[track_caller]
fn passes(lawful: impl Checkable) {
    let report = lawful.check().report(2000);
    assert!(report.verdict().passes(), "{report}");
}

#[track_caller]
fn catches(axiom: &str, broken: impl Checkable) {
    let report = broken.check().report(crate::CONFIDENCE);
    assert_eq!(report.verdict(), Verdict::Falsified);
    assert!(report.to_string().contains(&format!("of axiom {axiom}\n    ")), "{report}");
}

const ADD: fn(i32, i32) -> i32 = i32::wrapping_add;
const MUL: fn(i32, i32) -> i32 = i32::wrapping_mul;
const NEG: fn(i32) -> i32 = i32::wrapping_neg;

#[test]
fn operations() {
    passes((laws::associative(ADD), laws::commutative(ADD), laws::identity(ADD, 0)));
    passes((laws::inverse(ADD, NEG, 0), laws::distributive(MUL, ADD)));
    catches("Associative", laws::associative(i32::saturating_add));
    catches("Commutative", laws::commutative(i32::wrapping_sub));
    catches("Identity", laws::identity(i32::wrapping_sub, 0));
    catches("Identity", laws::identity(|a, b| i32::wrapping_sub(b, a), 0));
    catches("Inverse", laws::inverse(ADD, i32::saturating_neg, 0));
    catches("Distributive", laws::distributive(ADD, MUL));
    catches("Distributive", laws::distributive(|_, b| b, ADD));
}

#[test]
fn functions() {
    let trim = |text: String| text.trim().to_owned();
    passes((laws::idempotent(trim), laws::involution(NEG), laws::monotone(|n: i32| n / 3)));
    passes(laws::round_trip(u32::to_le_bytes, u32::from_le_bytes));
    passes(laws::round_trip(|n: i64| n.to_string(), |text| text.parse().ok()));
    passes(laws::agrees(|n: u32| n & 7, |n| n % 8));
    catches("Idempotent", laws::idempotent(|text: String| text.replace("  ", " ")));
    catches("Involution", laws::involution(i32::saturating_neg));
    catches("Monotone", laws::monotone(|n: i32| n.wrapping_add(1)));
    catches("RoundTrip", laws::round_trip(u32::to_le_bytes, u32::from_be_bytes));
    catches("Agrees", laws::agrees(|n: i32| n & 7, |n| n % 8));
}

#[test]
fn structures() {
    passes((laws::monoid(MUL, 1), laws::group(ADD, NEG, 0), laws::ring(ADD, MUL, NEG, 0, 1)));
    passes((laws::semilattice(i32::max), laws::lattice(|a: u8, b| a | b, |a, b| a & b)));
    catches("Identity", laws::monoid(MUL, 0));
    catches("Associative", laws::monoid(i32::saturating_add, 0));
    catches("Inverse", laws::group(MUL, NEG, 1));
    catches("Distributive", laws::ring(ADD, i32::max, NEG, 0, i32::MIN));
    catches("IdempotentMerge", laws::semilattice(ADD));
    catches("Commutative", laws::semilattice(|_: u8, last| last));
    catches("Associative", laws::semilattice(u8::midpoint));
    catches("Absorption", laws::lattice(u8::max, u8::max));
}

#[test]
fn orders() {
    passes((
        laws::total_order(f64::total_cmp),
        laws::total_order(|a: &String, b| a.len().cmp(&b.len())),
    ));
    catches("Antisymmetric", laws::total_order(|a: &u8, b| a.cmp(b).then(Ordering::Less)));
    catches(
        "Transitive",
        laws::total_order(|a: &f64, b| a.partial_cmp(b).unwrap_or(Ordering::Equal)),
    );
}

#[derive(Clone, Debug, PartialEq, Sample)]
struct Greatest(u8);

impl Monoid for Greatest {
    fn empty() -> Self {
        Self(0)
    }

    fn combine(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

#[test]
fn monoids_and_their_actions() {
    let count = |total: usize, text: String| total.wrapping_add(text.len());
    passes((
        laws::commutative_monoid::<Greatest>(),
        laws::right_action_unit(count),
        laws::right_action_compose(count),
    ));
    catches("Commutative", laws::commutative_monoid::<String>());
    catches("RightActionUnit", laws::right_action_unit(|_: usize, text: String| text.len()));
    catches(
        "RightActionCompose",
        laws::right_action_compose(|rest: String, text: String| text + &rest),
    );
}

#[test]
fn a_bundle_takes_a_generator_for_a_type_without_one() {
    #[derive(Clone, Debug, PartialEq)]
    struct Foreign(u8);
    let bundle = || laws::semilattice(|a: Foreign, b| Foreign(a.0.max(b.0).min(9)));
    passes(bundle().within(range(0..=9).map(Foreign)));
    catches("IdempotentMerge", bundle().within(range(0..=10).map(Foreign)));
}

/// That the remainder is less than the divisor, and not negative.
struct Remainder(fn(i8, i8) -> i8);

#[axiom]
impl Axiom for Remainder {
    fn law(&self, divisor: i8, dividend: i8) -> bool {
        divisor == 0 || (0..divisor).contains(&(self.0)(dividend, divisor))
    }
}

impl NonNegAxiom for Remainder {}

#[test]
fn non_neg_restricts_only_the_first_argument() {
    let all = NonNeg(Remainder(i8::wrapping_rem_euclid)).check().report(1 << 16);
    assert_eq!(all.verdict(), Verdict::Proved);
    catches("Remainder", Remainder(i8::wrapping_rem_euclid));
    catches("Remainder", NonNeg(Remainder(i8::wrapping_rem)));
}
