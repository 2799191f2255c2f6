//! Conjunctions, assumptions, evidence and models.

use std::cell::Cell;
use std::collections::BTreeSet;

use purecheck::prelude::*;
use purecheck::tactics::{lift, merge, minimal, trivial};

use crate::{assert_smallest, values, verdict};

#[test]
fn checks_are_a_monoid() {
    let checks = [
        Check::default(),
        foreach(|n: u8| n.count_ones() <= 8).check(),
        foreach(|n: u64| n.count_ones() <= 64).check(),
        foreach(|n: u64| n < 5).check(),
        foreach(|_: u8| -> bool { panic!() }).check(),
        foreach_in(any::<u8>().filter(|_| false), |_| true).check(),
    ];
    let report = |check: Check<'_>| check.report(300);
    for a in &checks {
        assert_eq!(report(a.clone().and(Check::default())), a.report(300));
        assert_eq!(report(Check::default().and(a.clone())), a.report(300));
        for (b, c) in checks.iter().flat_map(|b| checks.iter().map(move |c| (b, c))) {
            let leftwards = report(a.clone().and(b.clone()).and(c.clone()));
            assert_eq!(leftwards, report(a.clone().and(b.clone().and(c.clone()))));
            assert_eq!(leftwards.verdict().passes(), [a, b, c].iter().all(|it| it.perform(300)));
        }
    }
}

#[test]
fn each_clause_gets_the_whole_confidence() {
    let calls = Cell::new(0);
    let clause = || foreach(|_: u64| calls.set(calls.get() + 1));
    assert_eq!((clause(), [clause(), clause()], vec![clause()]).check().report(50).cases(), 200);
    assert_eq!(calls.get(), 200);
}

#[test]
fn a_conjunction_is_proved_only_if_all_its_clauses_are() {
    assert_eq!(verdict((true, (), Meta(true))), Verdict::Proved);
    assert_eq!(verdict((foreach(|_: u64| true), foreach(|_: u8| true))), Verdict::Holds);
    assert_eq!(verdict((true, Err::<(), _>("no"))), Verdict::Falsified);
}

#[test]
fn a_nested_conjunction_shows_only_the_clause_that_failed() {
    let law = foreach(|a: u8| (foreach(|_: bool| true), foreach(move |b: u8| a < 3 || b < 4)));
    assert_smallest(law, "3, 4");
}

#[test]
fn no_confidence_is_no_evidence() {
    let report = true.check().report(0);
    assert_eq!(report.verdict(), Verdict::Vacuous);
    assert!(report.to_string().contains("confidence of 0"));
}

#[test]
fn discards_never_abort_a_healthy_law() {
    let law = foreach(|n: u64| {
        assume!(n % 7 != 3);
        n % 7 != 3
    });
    let check = law.check();
    for confidence in [100, 100_000] {
        let report = check.report(confidence);
        assert_eq!((report.verdict(), report.cases()), (Verdict::Holds, confidence));
        assert!(report.discards() > 0);
    }
}

#[test]
fn labels_count_accepted_cases_once() {
    let law = foreach(|n: u8| {
        label!("any");
        label!("any");
        assume!(n < 100);
        label!(format!("digits: {}", n.to_string().len()));
    });
    let report = law.check().report(256);
    let counts: Vec<_> = report.labels().iter().map(|it| (it.name.as_str(), it.count)).collect();
    assert_eq!(counts, [("any", 100), ("digits: 1", 10), ("digits: 2", 90)]);
}

#[test]
fn endless_labels_take_bounded_memory() {
    assert!(foreach(|n: u64| label!(n.to_string())).check().report(5000).labels().len() < 300);
}

#[test]
fn cover_demands_a_share() {
    assert_eq!(verdict(foreach(|n: u8| cover!("low", n < 64, 0.25))), Verdict::Proved);
    assert_eq!(verdict(foreach(|n: u8| cover!("low", n < 63, 0.25))), Verdict::Vacuous);
    assert_eq!(verdict(foreach(|n: u8| cover!("low", n < 64, 25.0))), Verdict::Unstated);
}

#[test]
fn a_law_may_perform_a_check_of_its_own() {
    let law = foreach(|limit: u8| {
        let inner = foreach(|n: u8| {
            assume!(n < limit);
            n < 100
        });
        inner.check().report(256).verdict() != Verdict::Falsified
    });
    let report = law.check().report(256);
    assert_eq!((values(&report).as_str(), report.discards()), ("101", 0));
}

#[test]
fn tactics_hold_and_fail_with_their_subjects() {
    assert_eq!(verdict(minimal(i8::MIN, i8::le)), Verdict::Proved);
    assert_smallest(minimal(0, i8::le), "-1");
    assert!(verdict(trivial(|_: &u8, _: &u8| true)).passes());
    assert_smallest(trivial(u8::le), "1, 0");
    assert_eq!(verdict(lift(foreach_in(0..9, |n| n < 9))), Verdict::Holds);
    assert_smallest(lift(foreach_in(0..9, |n| n < 8)), "[8]");

    let merged =
        |slack: u8| merge(foreach_in(1..=9_u8, move |n| foreach_in(0..n, move |m| m + slack < n)));
    assert_eq!(merged(0).check().report(45).verdict(), Verdict::Proved);
    assert_smallest(merged(1), "(1, 0)");
}

#[derive(Clone, Debug)]
enum Command {
    Add(u8),
    Remove(u8),
}

/// A set kept in a list. If it `allows_twins`, one removal may leave a copy behind.
fn list_set(allows_twins: bool) -> impl Checkable {
    let commands = |set: &BTreeSet<u8>| {
        one_of((any().map(Command::Add), elements(set.clone()).map(Command::Remove)))
    };
    model(<(BTreeSet<u8>, Vec<u8>)>::default, commands, move |set, list, command| match command {
        Command::Add(n) => {
            assume!(n >= 10);
            if set.insert(n) || allows_twins {
                list.push(n);
            }
            list.contains(&n)
        }
        Command::Remove(n) => {
            list.remove(list.iter().position(|&it| it == n).unwrap());
            set.remove(&n) && !list.contains(&n)
        }
    })
}

#[test]
fn a_model_gives_the_shortest_failing_sequence() {
    assert_eq!(list_set(false).check().report(500).verdict(), Verdict::Holds);
    assert_smallest(list_set(true), "Add(10), Add(10), Remove(10)");
    assert_eq!(list_set(true).check().report(10_000).counterexample()[2].name, "step 3");
}

#[test]
fn a_model_without_a_step_is_vacuous() {
    let never = |(): &mut (), (): &mut (), _: u8| {
        assume!(false);
    };
    assert_eq!(
        model(|| ((), ()), |()| any(), never).check().report(200).verdict(),
        Verdict::Vacuous
    );
}
