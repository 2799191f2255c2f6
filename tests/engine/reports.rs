//! A report says what failed, and what does not matter.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};

use purecheck::prelude::*;

use crate::{CONFIDENCE, assert_reports, assert_smallest};

fn asserted(proposition: impl Checkable) -> String {
    let panic = catch_unwind(AssertUnwindSafe(|| proposition.check().assert(CONFIDENCE)));
    *panic.unwrap_err().downcast().unwrap()
}

#[test]
fn only_an_argument_that_does_not_matter_is_marked() {
    let law =
        || foreach(|_: String| foreach(|flag: bool| foreach(move |size: u32| flag || size < 500)));
    let text = asserted(law());
    assert!(
        text.contains("x1 = \"\"     (or any other tried)\n    x2 = false\n    x3 = 500"),
        "{text}"
    );
    assert!(
        !text.ends_with("tried)") && !law().check().report(CONFIDENCE).to_string().contains("any")
    );
    assert!(!asserted(foreach(|n: u64| n > 1000)).contains("any"));
    assert!(!asserted(foreach_in(just(1), |_| false)).contains("any"));
}

#[test]
fn the_clause_is_named() {
    assert_reports(foreach(|n: u8| (n < 200, [true, n < 9])), Verdict::Falsified, "in clause 2.2");
    assert_reports(
        (foreach(|_: u8| true), foreach(|n: u8| n < 9)),
        Verdict::Falsified,
        "in clause 2",
    );
}

#[test]
fn what_debug_hides_is_remarked() {
    let nan = foreach(|x: f64| !x.is_nan() || x.is_sign_positive());
    assert_reports(nan, Verdict::Falsified, "NaN     (a NaN here is negative");
    let deque = foreach(|it: VecDeque<u8>| it.as_slices().1.is_empty());
    assert_reports(deque, Verdict::Falsified, "[0, 0]     (a deque here wraps");
}

#[test]
fn a_generator_that_panics_shows_its_draws() {
    let spans = vec_of((5..9, 0..3), 1..).map(|spans| assert!(spans.iter().all(|it| it.0 < it.1)));
    assert_reports(foreach_in(spans, |()| true), Verdict::Unstated, "had drawn [(5, 0)]");
}

#[test]
fn a_caught_panic_is_not_lost() {
    let law = |bound: u8| {
        foreach(move |n: u8| catch_unwind(|| assert!(n != 7, "the reason")).is_ok() || n < bound)
    };
    assert_reports(law(0), Verdict::Falsified, "caught this: panicked at");
    assert_reports(law(9), Verdict::Proved, "caught a panic in 1 of the cases");
    assert!(!foreach(|n: u8| assert!(n < 7)).check().report(99).to_string().contains("caught"));
}

#[test]
fn shrinking_stays_with_its_kind_of_error_and_mentions_another() {
    #[derive(Debug)]
    enum Error {
        Large,
        Short,
    }
    let has_failed = std::cell::Cell::new(false);
    let law = foreach(|xs: Vec<u32>| match xs[..] {
        [x] if x >= 1000 && has_failed.get() => Err(Error::Short),
        [_, .., x] if x >= 1000 => {
            has_failed.set(true);
            Err(Error::Large)
        }
        _ => Ok(()),
    });
    let text = law.check().report(CONFIDENCE).to_string();
    assert!(
        text.contains("[0, 1000]\nreturned Err(Large)\nnote: shrinking met another")
            && text.ends_with("Err(Short)"),
        "{text}"
    );
    assert_smallest(foreach(|it: String| if it.len() < 2 { Ok(()) } else { Err(it) }), "\"aa\"");
}

#[test]
fn fewer_and_larger_elements_win() {
    let law = foreach_in(vec_of(11..=20, ..), |xs| xs.iter().sum::<i32>() < 150);
    assert_smallest(law, "[11, 19, 20, 20, 20, 20, 20, 20]");
}

#[test]
fn a_value_that_its_debug_hides_says_what_it_was_made_from() {
    struct Secret(u8);
    impl std::fmt::Debug for Secret {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("Secret")
        }
    }
    #[derive(Debug)]
    struct Open(u8);

    let hidden = foreach_in(any::<u8>().map(Secret), |it| it.0 < 77).check().report(1000);
    let shown = foreach_in(any::<u8>().map(Open), |it| it.0 < 77).check().report(1000);
    assert!(hidden.to_string().contains("made from 77"), "{hidden}");
    assert!(!shown.to_string().contains("made from"), "{shown}");
}

#[test]
fn bytes_that_are_mostly_text_are_shown_as_a_literal() {
    let value = (Some(b"GET /\r\n".to_vec()), vec![0_u8, 1, 97], f32::NAN, *b"RIFF");
    let report = foreach_in(just(value), |_| false).check().report(1);
    assert!(report.to_string().contains(r#"(Some(b"GET /\r\n"), [0, 1, 97], NaN, b"RIFF")"#));
    assert!(report.counterexample()[0].value.starts_with("(Some([71, 69, 84,"));
}
