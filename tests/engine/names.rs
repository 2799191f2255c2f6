//! A user can name the types and bounds of the public signatures, and can print the types.

use purecheck::generators::{Between, Just, Map, OneOf, Part, Sampled, VecOf, Weighted};
use purecheck::prelude::*;
use purecheck::propositions::{For, Within};
use purecheck::{Alternatives, Boxed, LengthRange, Ranged, Weights, laws};

#[test]
fn a_helper_repeats_the_bounds() {
    fn lists<T: Ranged>(lo: T, hi: T, lengths: impl LengthRange) -> VecOf<Between<T>> {
        vec_of(range(lo..=hi), lengths)
    }
    fn mixed<A: Alternatives, W: Weights>(even: A, uneven: W) -> (OneOf<A>, Weighted<W>) {
        (one_of(even), weighted(uneven))
    }
    fn twice<P: Part + Clone>(part: P) -> impl Generator<Value = (P::Value, P::Value)> {
        (part.clone(), part)
    }

    assert_eq!(lists(1, 2, 2..=2).generate(10).len(), 4);
    assert_eq!(mixed([just(1), just(2)], [(1, just(3))]).generate(10).len(), 2);
    assert_eq!(twice(0..3).generate(10).len(), 9);
}

#[test]
fn debug_asks_nothing_of_closures_and_values() {
    #[derive(Clone)]
    struct Mute;

    let mapped: Map<Just<Mute>, _> = just(Mute).map(|it| it);
    let boxed: Boxed<'_, Mute> = mapped.clone().boxed();
    assert_eq!(format!("{mapped:?}, {boxed:?}"), "Map { .. }, Boxed { .. }");

    let all: Meta<For<Sampled<u8>, _>> = foreach(|n: u8| n / 2 <= n);
    assert!(format!("{all:?}").contains("For { .. }"));
    assert_eq!(format!("{:?}", all.check()), "Check { .. }");

    let axiom = laws::involution(|n: u8| !n);
    let within: Meta<Within<_, Between<u8>>> = axiom.within(0..9);
    assert!(format!("{within:?}").contains("Within { .. }"));
}
