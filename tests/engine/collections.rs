//! Distinct collections, arrangements, and generators made of several others.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;

use purecheck::prelude::*;

use crate::{assert_reports, assert_smallest};

/// Asserts that the law holds, with no case discarded.
#[track_caller]
fn assert_always<G: Generator<Value: Debug>>(generator: G, law: impl Fn(G::Value) -> bool) {
    let report = foreach_in(generator, law).check().report(300);
    assert!(report.verdict().passes() && report.discards() == 0, "{report}");
}

#[track_caller]
fn assert_has(generator: impl Generator<Value: Debug + Ord>, count: usize) {
    let report = foreach_in(&generator, |_| true).check().report(count as u64);
    assert_eq!((report.verdict(), report.cases()), (Verdict::Proved, count as u64));
    assert_eq!(generator.generate(count).into_iter().collect::<BTreeSet<_>>().len(), count);
}

#[test]
fn distinct_collections_have_their_sizes() {
    assert_always(set_of(any::<u32>(), 500..=600), |set| (500..=600).contains(&set.len()));
    assert_always(map_of(0..100_u8, any::<bool>(), 3..9), |map| (3..9).contains(&map.len()));
    assert_always(set_of(any::<bool>(), ..), |set| set.len() <= 2);
    assert_always(set_of(any::<String>(), 20..=20), |set| set.len() == 20);
    assert_always(set_of(any::<u32>().map(|n| n >> 28), 16..=16), |set| set.len() == 16);
    assert_always(distinct_vec_of(0..40_u8, 38..=40), |list| {
        list.len() >= 38 && list.iter().collect::<HashSet<_>>().len() == list.len()
    });
    let left_out = |list: Vec<u8>| (0..40).find(|it| !list.contains(it));
    let left_out = distinct_vec_of(0..40_u8, 39..=39).map(left_out).generate(2000);
    assert_eq!(left_out.into_iter().collect::<BTreeSet<_>>().len(), 40);
}

#[test]
fn distinct_collections_shrink_and_are_proved() {
    assert_smallest(
        foreach_in(set_of(any::<u32>(), 3..9), |set| set.last() < Some(&70)),
        "{0, 1, 70}",
    );
    assert_smallest(
        foreach_in(distinct_vec_of(0..9_u8, 3..), |list| list.is_sorted()),
        "[0, 2, 1]",
    );
    assert_smallest(
        foreach_in(map_of(0..99, 0..99, 2..), |map| map.values().all(|&it| it < 7)),
        "{0: 0, 1: 7}",
    );
    assert_reports(foreach_in(set_of(0..4, 2..=3), |set| set.len() > 1), Verdict::Proved, "");
    let pairs = set_of(0..4, 2..=2).generate(100);
    assert_eq!(pairs.into_iter().collect::<BTreeSet<_>>().len(), 6);
}

#[test]
fn what_cannot_be_drawn_is_unstated() {
    let unstated = |check: Check<'_>, text: &str| assert_reports(check, Verdict::Unstated, text);
    unstated(
        foreach_in(set_of(any::<u8>(), 300..), |_| true).check(),
        "300 different elements, and only 256",
    );
    unstated(foreach_in(set_of(any::<u64>().map(|n| n % 3), 4..), |_| true).check(), "only 3");
    unstated(foreach_in(subsequence(0..3, 4..), |_| true).check(), "3 values are too few");
    unstated(foreach_in(weighted([(0, 0..9)]), |_| true).check(), "no weight above 0");
    unstated(foreach_in(vec_of((0..5, 3..3), ..), |_| true).check(), "3..3 is empty");
    unstated(foreach_in(option_of([0..5, 3..3]), |_| true).check(), "3..3 is empty");
    unstated(foreach_in(map_of(0..5, 3..3, ..), |_| true).check(), "3..3 is empty");
}

#[test]
fn arrangements_are_counted_once_and_shrink_towards_the_given_order() {
    assert_has(shuffled(0..5_u8), 120);
    assert_has(subsequence(0..6_u8, 2..=3), 35);
    assert_smallest(
        foreach_in(shuffled(0..9), |order| order[1] < 5),
        "[0, 5, 1, 2, 3, 4, 6, 7, 8]",
    );
    assert_smallest(foreach_in(subsequence(0..99, 2..), |some| !some.contains(&50)), "[0, 50]");
    assert_always(subsequence(0..99, 5..20), |some| some.is_sorted_by(|a, b| a < b));
}

#[test]
fn bare_ranges_and_generators_combine() {
    assert_has([range(0..2_u8), range(5..8)], 6);
    assert_has(vec![0..2_u8, 5..8], 6);
    assert_has((0..3, ('a'..='b', just(()))), 6);
    assert_has(one_of((0..3, 7..=8, just(20))), 6);
    assert_has(weighted(vec![(1, 0..2), (0, 2..4), (900, 4..8)]), 6);
    assert_smallest(foreach_in(any::<u32>().filter_map(char::from_u32), |it| it < 'é'), "'é'");
}

#[test]
fn a_derive_skips_variants_and_fields() {
    #[derive(Debug, Sample)]
    #[allow(dead_code)]
    enum Reply<T, U> {
        #[sample(skip)]
        Broken(std::fs::File, T),
        Done(bool, #[sample(skip)] Option<U>),
    }
    type Foreign = std::fs::File;

    assert_has(any::<Reply<Foreign, Foreign>>().map(|it| matches!(it, Reply::Done(true, None))), 2);
}

#[test]
fn a_check_asserts_with_its_report() {
    let law = |bound: u32| {
        foreach(move |n: u16| {
            assume!(n > 0, "{n} is too small");
            u32::from(n) < bound
        })
    };
    law(70_000).check().assert(10_000);
    let panic = std::panic::catch_unwind(|| law(777).check().assert(10_000)).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("x1 = 777"));
}
