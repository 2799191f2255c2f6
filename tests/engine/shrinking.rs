//! Shrinking ends at the smallest case, from near and far.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use purecheck::prelude::*;

use crate::{assert_smallest, values};

#[test]
fn lone_extremes_stay() {
    assert_smallest(foreach(|n: i8| n != i8::MIN), "-128");
    assert_smallest(foreach(|n: i128| n != i128::MIN), &i128::MIN.to_string());
    assert_smallest(foreach(|x: f64| !x.is_nan()), "NaN");
    assert_smallest(
        foreach(|x: f32| x.to_bits() != (-2_147_483_648.0_f32).to_bits()),
        "-2147483600.0",
    );
}

#[test]
fn thresholds_are_found_exactly() {
    assert_smallest(foreach(|n: u64| n < 123_456_789_012), "123456789012");
    assert_smallest(foreach(|n: i64| n > -987_654_321), "-987654321");
    assert_smallest(foreach(|n: u128| n < 5 << 100), &(5_u128 << 100).to_string());
    assert_smallest(foreach(|n: u64| n < 5000 || n % 1000 != 999), "5999");
    assert_smallest(foreach(|n: u64| n & 0x8100 != 0x8100), "33024");
    let ends_a_byte = |n: u64| n.is_power_of_two() && n.ilog2() % 8 == 7;
    assert_smallest(foreach(|n: u64| !ends_a_byte(n) || n < 1000), "32768");
}

#[test]
fn floats_become_short() {
    assert_smallest(foreach(|x: f64| x.is_nan() || x <= 1000.5), "1001.0");
    assert_smallest(foreach(|x: f32| x.is_nan() || x > -3e9), "-3000000000.0");
    assert_smallest(foreach_in(0.1..0.9_f64, |x| x < 0.7), "0.75");
}

#[test]
fn numbers_move_together() {
    assert_smallest(
        foreach(|(a, b): (u64, u64)| a < 1 << 40 || a != b),
        "(1099511627776, 1099511627776)",
    );
    assert_smallest(foreach(|(a, b): (u32, u32)| a < 5000 || a.abs_diff(b) != 1), "(5000, 4999)");
    assert_smallest(foreach(|(a, b): (u16, u16)| a.checked_add(b).is_some()), "(1, 65535)");
    let same_ratio = |(a, b): (i32, i32), (c, d): (i32, i32)| {
        i64::from(a) * i64::from(d) == i64::from(c) * i64::from(b)
    };
    assert_smallest(
        foreach(|(x, y): ((i32, i32), (i32, i32))| {
            x.0 < 100 || x.1 < 1 || y.1 <= x.1 || !same_ratio(x, y)
        }),
        "((100, 1), (200, 2))",
    );
}

#[test]
fn long_lists_keep_only_what_fails() {
    assert_smallest(foreach(|xs: Vec<u32>| xs.len() < 1000), &format!("{:?}", [0; 1000]));
    assert_smallest(
        foreach(|xs: Vec<i32>| xs.iter().collect::<BTreeSet<_>>().len() < 7),
        "[0, 1, -1, 2, -2, 3, -3]",
    );
    assert_smallest(
        foreach(|xs: Vec<u8>| xs.iter().map(|&x| u32::from(x)).sum::<u32>() < 800),
        "[35, 255, 255, 255]",
    );
    assert_smallest(foreach(|xs: Vec<Vec<u8>>| xs.concat().len() < 5), "[[0, 0, 0, 0, 0]]");
}

#[test]
fn text_becomes_plain() {
    assert_smallest(foreach(|text: String| text.len() < 300), &format!("{:?}", "a".repeat(300)));
    assert_smallest(foreach(|text: String| text.is_ascii()), "\"\\u{80}\"");
    assert_smallest(foreach(|text: String| text.len() < 3 || !text.ends_with('\n')), "\"aa\\n\"");
}

#[test]
fn dimensions_shrink_through_flat_map() {
    let sides = || (range(1..=30_usize), range(1..=30_usize));
    let rows = sides().flat_map(|(r, c)| vec_of(vec_of(any::<u16>(), c..=c), r..=r));
    assert_smallest(foreach_in(rows, |rows| rows.concat().iter().all(|&cell| cell < 10)), "[[10]]");
    let flat = sides().flat_map(|(r, c)| (just((r, c)), vec_of(any::<u16>(), r * c..=r * c)));
    assert_smallest(
        foreach_in(flat, |(_, cells)| cells.iter().all(|&cell| cell < 9000)),
        "((1, 1), [9000])",
    );
}

#[test]
fn tied_lengths_shrink_together() {
    assert_smallest(
        foreach(|(xs, n): (Vec<u8>, usize)| xs.len() < 4 || n != xs.len()),
        "([0, 0, 0, 0], 4)",
    );
    assert_smallest(
        foreach(|(a, b): (String, String)| a.len() < 5 || a != b),
        "(\"aaaaa\", \"aaaaa\")",
    );
}

#[test]
fn it_stays_with_the_first_failure() {
    let large_first = || one_of((range(100..1000), range(0..100)));
    let report = foreach_in(large_first(), |n| n < 100 && 1 / n > 9).check().report(1000);
    assert_eq!((report.verdict(), values(&report).as_str()), (Verdict::Falsified, "100"));

    let seen_large = Cell::new(false);
    let law = foreach(|n: u32| {
        seen_large.set(seen_large.get() || n >= 1 << 20);
        assert!(n < 1 << 20, "large");
        assert!(!seen_large.get(), "small");
    });
    assert_eq!(values(&law.check().report(1000)), "1048576");
}

#[test]
fn no_candidate_is_tried_twice() {
    let (failed, tried) = (Cell::new(false), RefCell::new(Vec::new()));
    let law = foreach(|xs: Vec<i32>| {
        let holds = xs.iter().filter(|&&x| x > 1000).count() < 4;
        if failed.replace(failed.get() || !holds) {
            tried.borrow_mut().push(xs);
        }
        holds
    });
    assert_eq!(values(&law.check().report(1000)), "[1001, 1001, 1001, 1001]");
    // The first and the last call confirm a failure.
    let tried = tried.into_inner();
    let candidates = &tried[1..tried.len() - 1];
    assert_eq!(candidates.iter().collect::<BTreeSet<_>>().len(), candidates.len());
}

#[test]
fn it_is_bounded_and_says_so() {
    // Each number has a huge threshold of its own, and finding them all would take too long.
    let (calls, first) = (Cell::new(0), RefCell::new(None));
    let law = foreach_in(vec_of(any::<u64>(), 120..=120), |xs| {
        let is_varied =
            xs.iter().filter(|x| x.count_ones() > 20).collect::<BTreeSet<_>>().len() > 100;
        calls.set(calls.get() + u32::from(first.borrow().is_some()));
        !is_varied
            || xs
                .iter()
                .zip(first.borrow_mut().get_or_insert(xs.clone()))
                .any(|(x, y)| *x < *y / 3 * 2)
    });
    let report = law.check().report(1000);
    assert!(report.to_string().contains("shrinking stopped at its bound"), "{report}");
    assert!(calls.get() <= 10_002);
}

/// Fails on values picked by a hash, which sends the shrinker down paths that no sane law would.
fn assert_survives_chaos<T: std::fmt::Debug>(generator: impl Generator<Value = T>, rounds: u64) {
    for round in 0..rounds {
        let is_bad = |text: &str| {
            let hash = text
                .bytes()
                .fold(round, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
            text.len() as u64 > round % 8 * 5 && (hash >> 20) % (2 + round % 5) == 0
        };
        let law = foreach_in(&generator, |value| {
            let text = format!("{value:?}");
            assume!(round % 3 > 0 || text.len() % 3 == 0);
            !is_bad(&text)
        });
        let report = law.check().seed(round).report(400);
        let is_sound = report.verdict() == Verdict::Falsified && is_bad(&values(&report));
        assert!(is_sound || report.verdict().passes(), "round {round}: {report}");
    }
}

#[test]
fn any_failure_ends_in_a_true_counterexample() {
    #[derive(Debug, Sample)]
    #[allow(dead_code)]
    enum Json {
        Number(f64, f32),
        Text(String, char),
        Whole(i128, u128, u8),
        List(Vec<Json>),
        Pair(Box<(Json, Option<Json>)>),
    }
    let rounds = 24;
    assert_survives_chaos(any::<(Json, Json)>(), rounds);
    assert_survives_chaos(any::<(i128, u128, i64, i64, [i8; 3])>(), rounds);
    assert_survives_chaos(
        any::<(Vec<Vec<i16>>, std::collections::VecDeque<bool>, usize)>(),
        rounds,
    );
    let dependent =
        range(i128::MIN..).flat_map(|least| vec_of(range(least..).filter(|n| n % 3 != 0), 1..4));
    assert_survives_chaos((dependent, range(-1e30..-0.1_f32), string_of('é'..='中', 2..)), rounds);
}
