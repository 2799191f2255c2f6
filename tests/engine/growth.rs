//! Large values cost in proportion to their size. `bench/run growth` measures the time.

use purecheck::prelude::*;

#[test]
fn a_failure_that_needs_a_megabyte_is_shrunk_to_its_end() {
    let law = foreach_in(vec_of(any::<u8>(), ..=1_000_000), |bytes| bytes.len() < 1_000_000);
    let report = law.check().report(10_000);
    assert!(report.counterexample()[0].value == format!("{:?}", vec![0; 1_000_000]));
    assert!(!report.to_string().contains("shrinking stopped"));
}

#[test]
fn a_needle_in_a_long_text_is_all_that_remains() {
    let texts = string_of(any::<char>(), 50_000..=50_000);
    let report = foreach_in(texts, |text| text.chars().nth(30_000) < Some('~')).check().report(100);
    let expected = "a".repeat(30_000) + "~" + &"a".repeat(19_999);
    assert!(report.counterexample()[0].value == format!("{expected:?}"));
}

#[test]
fn a_subsequence_of_a_large_pool_is_shrunk_to_its_end() {
    let sets = vec_of(subsequence(0..=u16::MAX, 4097..65535), 2..=8);
    let law = foreach_in(sets, |sets| sets.iter().all(|set| set.last() < Some(&60_000)));
    let report = law.check().report(200);
    assert!(report.counterexample()[0].value.ends_with("4094, 4095, 60000]]"));
    assert!(!report.to_string().contains("shrinking stopped"));
}

#[test]
fn a_least_length_beyond_the_limit_is_refused_by_name() {
    let (huge, large) = (usize::MAX / 2.., 1 << 20..);
    let checks = [
        foreach_in(vec_of(any::<u64>(), huge.clone()), |_| true).check(),
        foreach_in(string_of('a'..='z', huge.clone()), |_| true).check(),
        foreach_in(set_of(any::<u64>(), huge), |_| true).check(),
        foreach_in(vec_of(vec_of(any::<u8>(), large.clone()), large), |_| true).check(),
    ];
    for report in checks.map(|check| check.report(10)) {
        assert_eq!(report.verdict(), Verdict::Unstated);
        assert!(report.to_string().contains("the limit is 268,435,456"), "{report}");
    }
}
