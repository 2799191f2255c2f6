//! The engine's five promises.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use purecheck::prelude::*;

use crate::{assert_smallest, values, verdict};

/// The cases of a law that discards most of them, so that every source takes part.
fn cases(seed: u64, confidence: u64) -> Vec<String> {
    let seen = RefCell::new(Vec::new());
    let law = foreach(|(a, b, n): (Vec<i16>, Vec<i16>, f32)| {
        seen.borrow_mut().push(format!("{a:?} {b:?} {n:?}"));
        assume!(a.is_sorted() && a.len() > 1);
    });
    let _ = law.check().seed(seed).perform(confidence);
    seen.into_inner()
}

#[test]
fn deterministic() {
    let on_another_thread = std::thread::spawn(|| cases(1, 500));
    assert_ne!(cases(2, 500), cases(1, 500));
    assert_eq!(on_another_thread.join().unwrap(), cases(1, 500));
}

#[test]
fn bounded() {
    for confidence in [1, 2, 33, 1000] {
        assert_eq!(cases(0, confidence).len() as u64, confidence);

        let (outer, inner) = (&Cell::new(0), &Cell::new(0));
        let nested = foreach(|_: u8| {
            outer.set(outer.get() + 1);
            foreach(move |_: Vec<u8>| foreach(move |_: String| inner.set(inner.get() + 1)))
        });
        assert_eq!(nested.check().report(confidence).cases(), confidence);
        assert_eq!((outer.get(), inner.get()), (confidence, confidence));
    }
}

#[test]
fn monotone_as_a_longer_sample_extends_a_shorter() {
    let long = cases(3, 2000);
    for confidence in [1, 40, 333, 1500] {
        assert_eq!(cases(3, confidence as u64), long[..confidence]);
    }
}

#[test]
fn monotone_across_the_step_to_a_proof() {
    for bad in [3, 77, 128, 200, 255] {
        let check = foreach(|n: u8| n != bad).check();
        let passes: Vec<bool> = (1..300).map(|confidence| check.perform(confidence)).collect();
        assert!(passes.is_sorted_by(|earlier, later| earlier >= later));
        assert!(!passes[255]);
    }
}

#[test]
fn a_counterexample_is_a_value_of_its_generator() {
    let odd_multiples = range(10..1000_u32).map(|n| n * 7).filter(|n| n % 2 == 1);
    assert_smallest(foreach_in(odd_multiples, |n| n < 500), "511");
}

#[test]
fn a_failure_that_does_not_recur_is_not_believed() {
    for failing_call in [1, 40, 500] {
        let calls = Cell::new(0);
        let report = foreach(|_: u64| calls.replace(calls.get() + 1) + 1 != failing_call)
            .check()
            .report(1000);
        assert_eq!(report.verdict(), Verdict::Undecided);
        assert!(report.to_string().contains("not pure"), "{report}");
    }
}

#[test]
fn a_small_domain_is_tried_whole() {
    let seen = RefCell::new(BTreeSet::new());
    let law =
        foreach(|value: (Option<bool>, i8, Result<(), bool>)| seen.borrow_mut().insert(value))
            .check();
    let ways = 3 * 256 * 3;
    assert_eq!(law.report(ways).verdict(), Verdict::Proved);
    assert_eq!(seen.borrow().len() as u64, ways);

    let true_law = foreach(|_: (Option<bool>, i8, Result<(), bool>)| true).check();
    assert_eq!(true_law.report(ways - 1).verdict(), Verdict::Holds);
    assert_eq!(true_law.report(u64::MAX).cases(), ways);
}

#[test]
fn dependent_and_filtered_domains_are_proved() {
    let triangle = range(1..=20_u8).flat_map(|n| (just(n), range(0..n)));
    assert_eq!(foreach_in(triangle, |(n, m)| m < n).check().report(210).verdict(), Verdict::Proved);
    assert_eq!(
        verdict(foreach_in(any::<u8>().filter(|n| n % 3 == 0), |n| n != 1)),
        Verdict::Proved
    );
    assert_eq!(verdict(foreach_in(vec_of(any::<bool>(), ..=8), |_| true)), Verdict::Proved);
}

#[test]
fn nested_quantifiers_are_proved_in_a_small_multiple() {
    let seen = &RefCell::new(BTreeSet::new());
    let law = foreach_in(0..60_u8, |a| {
        foreach_in(0..50_u8, move |b| _ = seen.borrow_mut().insert((a, b)))
    });
    assert_eq!(law.check().report(2 * 3000 + 64).verdict(), Verdict::Proved);
    assert_eq!(seen.borrow().len(), 3000);

    let report = foreach(|a: u8| foreach(move |b: u8| (a, b) != (201, 77))).check().report(140_000);
    assert_eq!(values(&report), "201, 77");
}

#[test]
fn an_unbounded_domain_is_never_proved() {
    #[derive(Debug, Sample)]
    enum Natural {
        Zero,
        Next(#[allow(dead_code)] Box<Natural>),
    }
    assert_eq!(verdict(foreach(|_: Vec<bool>| true)), Verdict::Holds);
    assert_eq!(verdict(foreach(|_: Vec<()>| true)), Verdict::Holds);
    assert_eq!(verdict(foreach(|_: Natural| true)), Verdict::Holds);
    assert_eq!(verdict(foreach(|_: f32| true)), Verdict::Holds);
    assert_eq!(verdict(foreach(|_: Fun<bool, ()>| true)), Verdict::Holds);
    assert_eq!(verdict(foreach(|_: bool| foreach(|_: f64| true))), Verdict::Holds);
}
