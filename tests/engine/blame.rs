//! A failure is laid at the right door, with arguments that did fail.

use std::cell::{Cell, OnceCell};
use std::collections::HashSet;
use std::panic::{catch_unwind, resume_unwind};

use Verdict::{Falsified, Proved, Undecided, Unstated};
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

#[test]
fn a_panic_is_laid_to_the_generator_the_tactic_or_the_law() {
    let broken = any::<u8>().map(|n| 1 / n);
    assert_reports(foreach_in(broken, |_| true), Unstated, "a generator panicked");
    assert_reports(foreach(|_: u8| refuses()), Unstated, "a tactic panicked");
    let text = foreach(|n: u8| assert!(n < 9)).check().report(1000).to_string();
    assert!(text.contains("panicked"), "{text}");
    assert!(!text.contains("generator") && !text.contains("tactic"), "{text}");
}

#[test]
fn a_failure_on_a_value_that_never_comes_again_is_lost() {
    let (clock, first) = (Cell::new(0_u32), OnceCell::new());
    let ticks = any::<u64>().map(|_| clock.replace(clock.get() + 1));
    let report = foreach_in(ticks, |tick| tick != *first.get_or_init(|| tick)).check().report(1000);
    assert_eq!((report.verdict(), values(&report).as_str()), (Unstated, ""));
    assert!(report.to_string().contains("the law failed on one, which is lost"), "{report}");
}

#[test]
fn a_failure_that_is_lost_in_shrinking_is_shown_as_it_was() {
    // The first two failures are the find and its confirmation.
    let (failures, clock) = (Cell::new(0), Cell::new(0_u32));
    let tick = || if failures.get() < 2 { 0 } else { clock.replace(clock.get() + 1) + 1 };
    let law = foreach_in(range(9..1000).map(|n| (n, tick())), |(_, tick)| {
        failures.set(failures.get() + 1);
        tick > 0
    });
    let report = law.check().report(1000);
    assert_eq!((report.verdict(), values(&report).as_str()), (Falsified, "(9, 0)"));
    assert!(report.to_string().contains("different values for the same choices"), "{report}");
}

#[test]
fn an_impure_law_shows_the_arguments_on_which_it_failed() {
    let has_failed = Cell::new(false);
    let report = foreach(|n: u8| n != 9 || has_failed.replace(true)).check().report(1000);
    assert_eq!((report.verdict(), values(&report).as_str()), (Undecided, "9"));
    assert!(report.to_string().contains("the law is not pure"), "{report}");
}

#[test]
fn a_law_that_turns_impure_in_shrinking_is_undecided() {
    let calls = Cell::new(0);
    let law = foreach(|_: u8| calls.replace(calls.get() + 1) >= 2);
    assert_reports(law, Undecided, "the law is not pure");
}
