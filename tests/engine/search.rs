//! Kinds of input at which programs break, which the default generators must reach.

use std::collections::BTreeSet;

use purecheck::prelude::*;

use crate::assert_reaches;

#[test]
fn special_integers() {
    for special in [i64::MIN, i32::MIN.into(), (1 << 53) + 1, 1_000_000_000, 999_999, -86_400] {
        assert_reaches(|n: i64| n == special);
    }
    assert_reaches(|n: u128| n == u128::MAX);
    assert_reaches(|bits: u32| f32::from_bits(bits).is_infinite());
}

#[test]
fn related_integers() {
    assert_reaches(|(a, b): (u64, u64)| {
        a == b && a > 1 << 40 && a.count_ones() > 20 && a.count_zeros() > 20
    });
    assert_reaches(|(a, b): (i32, i32)| b != 0 && a.checked_div(b).is_none());
    assert_reaches(|(a, b, c): (u32, u32, u32)| a.min(b) > 1000 && a.checked_add(b) == Some(c));
    assert_reaches(|(xs, at): (Vec<u8>, usize)| xs.len() > 30 && at == xs.len());
}

#[test]
fn special_floats() {
    assert_reaches(f64::is_nan);
    assert_reaches(f32::is_subnormal);
    assert_reaches(f64::is_subnormal);
    for special in [0.0, -0.0, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 0.5_f64.next_down()] {
        assert_reaches(|x: f64| x.to_bits() == special.to_bits());
    }
    assert_reaches(|x: f64| x < 1000.0 && format!("{x:.1}") == "1000.0");
}

#[test]
fn text_that_means_something() {
    assert_reaches(|text: String| text.contains("\r\n"));
    assert_reaches(|text: String| text.starts_with('\u{FEFF}'));
    assert_reaches(|text: String| text.to_lowercase().len() > text.len());
    assert_reaches(|text: String| text.trim() != text.trim_ascii());
    assert_reaches(|text: String| {
        text.starts_with('[') && text.ends_with(']') && text.contains(',')
    });
    assert_reaches(|text: String| text.parse::<u128>().is_ok() && text.parse::<u32>().is_err());
}

#[test]
fn long_and_regular_lists() {
    assert_reaches(|xs: Vec<bool>| xs.len() > 4096);
    assert_reaches(|xs: Vec<u32>| xs.len() == 173);
    assert_reaches(|xs: Vec<u8>| xs.chunk_by(u8::eq).any(|run| run.len() > 255));
    assert_reaches(|xs: Vec<i32>| xs.len() > 30 && xs.is_sorted_by(|a, b| a > b));
    assert_reaches(|xs: Vec<usize>| {
        xs.len() > 5 && !xs.is_sorted() && (0..xs.len()).all(|at| xs.contains(&at))
    });
}

#[test]
fn nearly_equal_values() {
    assert_reaches(|(a, b): (String, String)| a != b && a.len() > 8 && a.eq_ignore_ascii_case(&b));
    assert_reaches(|(a, b): (String, String)| {
        a.len() > 500 && b.len() > a.len() && b.starts_with(&a[..])
    });
    assert_reaches(|(a, b): (BTreeSet<u32>, BTreeSet<u32>)| {
        a.len() > 10 && a != b && a.is_subset(&b)
    });
}

#[test]
fn accepted_cases_are_bred_where_few_are() {
    #[derive(Debug, Sample)]
    struct Node(Option<Box<Node>>, i16, Option<Box<Node>>);

    /// The keys in order and the height, if no two sides differ in height by more than one.
    fn balanced(node: Option<&Node>) -> Option<(Vec<i16>, u32)> {
        let Some(Node(left, key, right)) = node else { return Some((Vec::new(), 0)) };
        let ((low, a), (high, b)) = (balanced(left.as_deref())?, balanced(right.as_deref())?);
        (a.abs_diff(b) <= 1).then(|| ([low, vec![*key], high].concat(), 1 + a.max(b)))
    }

    let law = foreach(|tree: Node| {
        let keys = balanced(Some(&tree)).map(|(keys, _)| keys);
        assume!(keys.as_ref().is_some_and(|keys| keys.is_sorted_by(|a, b| a < b)));
        cover!("large", keys.is_some_and(|keys| keys.len() > 10), 0.2);
    });
    let report = law.check().report(5000);
    assert!(report.verdict().passes() && report.discards() < 3500, "{report}");
}
