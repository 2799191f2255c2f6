//! A failure is laid at the right door, with arguments that did fail.

use std::collections::HashSet;
use std::panic::{catch_unwind, resume_unwind};

use Verdict::{Falsified, Proved, Undecided};
use purecheck::prelude::*;

use crate::{assert_reports, assert_smallest, values, verdict};

fn elsewhere(work: impl FnOnce() + Send + 'static) {
    std::thread::spawn(work).join().unwrap_or_else(|payload| resume_unwind(payload));
}

#[test]
fn a_caught_panic_lends_its_place_to_no_other() {
    let law = foreach(|n: u8| {
        assert!(n > 0 || catch_unwind(|| 1 / n).is_err());
        elsewhere(move || assert!(n < 9));
    });
    assert_smallest(law, "9");
    let law = foreach(|n: u8| {
        assert!(catch_unwind(|| panic!("expected")).is_err());
        elsewhere(move || assert!(n < 9, "real"));
    });
    assert_reports(law, Falsified, "panicked:\nreal");
}

#[meta(tactic)]
fn refuses() -> bool {
    panic!("expected")
}

#[test]
fn a_tactic_is_not_blamed_for_a_later_panic() {
    let law = foreach(|n: u8| assert!(catch_unwind(refuses).is_err() && n < 9));
    assert_smallest(law, "9");
}

#[test]
fn an_unsteady_generator_does_not_make_a_law_impure() {
    let member = any::<HashSet<u8>>()
        .flat_map(|set| (just(set.iter().copied().max()), just(set.len()), elements(set)));
    let check = foreach_in(member, |(most, count, it)| count < 4 || Some(it) != most).check();
    for seed in 0..20 {
        let report = check.seed(seed).report(1000);
        let text = values(&report);
        let numbers: Vec<&str> =
            text.split(|it: char| !it.is_numeric()).filter(|it| !it.is_empty()).collect();
        assert!(report.verdict() == Falsified && numbers[0] == numbers[2], "{report}");
        assert!(!report.to_string().contains("not pure"), "{report}");
    }
}

struct Pool(u32);

impl Drop for Pool {
    fn drop(&mut self) {
        assert!(self.0 < 3, "handles leaked");
    }
}

#[test]
fn to_drop_the_system_is_a_step_of_the_law() {
    let start = || ((), Pool(0));
    let opens = |(): &mut (), pool: &mut Pool, open: bool| pool.0 += u32::from(open);
    assert_smallest(model(start, |()| any(), opens), "true, true, true");
    let is_small = |(): &mut (), pool: &mut Pool, _: bool| {
        pool.0 += 3;
        false
    };
    assert_smallest(model(start, |()| any(), is_small), "false");
}

#[test]
fn a_value_that_never_reached_the_law_may_complain_as_it_is_dropped() {
    #[derive(Debug, Sample)]
    struct Mock(#[within(0..1)] u8, #[allow(dead_code)] bool);
    impl Drop for Mock {
        fn drop(&mut self) {
            assert!(self.0 > 0, "it was not called");
        }
    }
    assert_eq!(verdict(foreach(|mut mock: Mock| mock.0 += 1)), Proved);
    assert_eq!(verdict(foreach(|_: Mock| true)), Undecided);
}
