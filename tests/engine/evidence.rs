//! A pass must be earned.

use std::collections::HashSet;
use std::convert::Infallible;

use Verdict::{Falsified, Holds, Proved, Unstated, Vacuous};
use purecheck::prelude::*;

use crate::{assert_reports, verdict};

fn clause(is_live: bool) -> impl Checkable {
    foreach(move |_: bool| assume!(is_live))
}

#[test]
fn a_conjunction_that_is_always_empty_claims_nothing() {
    assert_reports(Vec::<bool>::new(), Vacuous, "nothing was claimed");
    assert_reports([true; 0], Vacuous, "nothing was claimed");
    assert_reports(foreach(|_: u8| Ok::<_, ()>(Vec::<()>::new())), Vacuous, "nothing was claimed");
    assert_reports(foreach(|_: u8| (true, Vec::<bool>::new())), Vacuous, "clause 2");
    assert_eq!(verdict(foreach(|n: u8| vec![true; usize::from(n == 9)])), Proved);
    assert_eq!(verdict(Check::default()), Proved);
}

#[test]
fn a_dead_clause_is_found_at_any_depth() {
    assert_reports(foreach(|_: bool| vec![clause(true), clause(false)]), Vacuous, "clause 2");
    let rows = |last: bool| {
        foreach(move |_: bool| [[clause(true), clause(true)], [clause(true), clause(last)]])
    };
    assert_reports(rows(false), Vacuous, "clause 2.2");
    assert_eq!(verdict(rows(true)), Proved);
}

#[test]
fn a_clause_that_only_some_cases_have_need_not_be_met() {
    let law = foreach_in(1..4_u8, |n| (0..n).map(|at| [clause(at < 2)]).collect::<Vec<_>>());
    assert_eq!(verdict(law), Proved);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_generator_without_values_is_found_within_another() {
    #[derive(Debug, Sample)]
    #[allow(dead_code)]
    enum Field {
        Absent,
        Present(#[within(5..5)] u8),
    }
    #[derive(Debug, Sample)]
    struct Endless(#[allow(dead_code)] Box<Endless>);
    #[derive(Debug)]
    struct ByHand(#[allow(dead_code)] Box<ByHand>);
    impl Sample for ByHand {
        fn sample(source: &mut Source) -> Draw<Self> {
            source.any().map(Self)
        }
    }
    let below = |n: u8| range(0..n);
    let never = "never gave a value";
    assert_reports(foreach_in(vec_of(5..5, ..), |_| true), Unstated, "the range 5..5 is empty");
    assert_reports(foreach_in(option_of(elements([0; 0])), |_| true), Unstated, never);
    assert_reports(foreach_in(option_of(vec_of(0..9, 3..3)), |_| true), Unstated, never);
    assert_reports(foreach_in(one_of((below(5), below(0))), |_| true), Unstated, never);
    assert_reports(foreach(|_: Field| true), Unstated, never);
    assert_reports(foreach(|_: Vec<Endless>| true), Unstated, "no base case");
    assert_eq!(foreach(|_: Option<ByHand>| true).check().report(200).verdict(), Unstated);
    let dead = || range(0..100).filter(|n| *n > 100);
    assert_eq!(foreach_in(vec_of(dead(), ..), |_| true).check().report(200).verdict(), Vacuous);
    assert_eq!(verdict(foreach(|_: Vec<Infallible>| true)), Holds);
    assert_reports(
        foreach_in(range(0..3).flat_map(|n| option_of(0..n)), |_| true),
        Proved,
        "0..0 is empty",
    );
}

#[cfg(feature = "regex")]
#[test]
fn a_malformed_pattern_is_unstated_wherever_it_stands() {
    assert_reports(foreach_in(vec_of(matching("[a-z"), ..), |_| true), Unstated, "is broken");
    assert_reports(foreach_in(option_of(matching(r"\bx")), |_| true), Unstated, "is broken");
}

fn keys(count: u32) -> impl Generator<Value = u32> {
    elements((0..count).collect::<HashSet<_>>())
}

#[test]
fn a_generator_that_changes_its_values_proves_nothing() {
    let unsteady = |count: u32| just(count).flat_map(keys);
    let rare = one_of((range(0..3000), unsteady(2)));
    assert_reports(foreach_in(rare, |_| true), Holds, "different values for the same choices");
    assert_reports(foreach(|_: bool| foreach_in(keys(2), |_| true)), Holds, "different values");
    for _ in 0..20 {
        let report = foreach_in(unsteady(20), |key| key != 13).check().report(1000);
        assert_eq!((report.verdict(), crate::values(&report).as_str()), (Falsified, "13"));
    }
}

#[test]
fn the_order_of_a_hash_set_is_no_change_of_value() {
    let sets = vec_of(0..4_u8, ..=4).map(HashSet::<u8>::from_iter);
    assert_eq!(verdict(foreach_in(sets, |set| set.len() <= 4)), Proved);
}

#[test]
fn a_command_that_is_never_accepted_is_named() {
    #[derive(Debug, Sample)]
    enum Command {
        Push,
        Pop(#[allow(dead_code)] u8),
    }
    let stack = |least: u32| {
        let step = move |height: &mut u32, (): &mut (), command: Command| {
            assume!(matches!(command, Command::Push) || *height >= least);
            *height += 1;
        };
        model(|| (0, ()), |_| any(), step).check().report(300)
    };
    assert_eq!(stack(3).verdict(), Holds);
    assert_eq!(stack(u32::MAX).verdict(), Vacuous);
    assert!(stack(u32::MAX).to_string().contains("the command `Pop` never met"));
}

#[test]
fn the_clauses_of_a_conjunction_pool_their_labels_and_complaints() {
    let labelled = || foreach(|n: u8| label!("small", n < 10));
    assert_eq!((labelled(), labelled()).check().report(256).labels()[0].count, 20);

    let complains = || foreach_in(range(0..9).flat_map(|n| 0..n), |_| true);
    assert_reports((complains(), foreach(|_: u64| true)), Verdict::Holds, "0..0 is empty");
    let report = (complains(), foreach(|n: u64| n < 9)).check().report(1000);
    assert!(!report.to_string().contains("is empty"), "{report}");
}

#[test]
fn a_law_without_cases_names_what_discarded_them() {
    assert_reports(clause(false), Vacuous, "no case met the assumptions");
    let dead = range(0..100).filter(|n| *n > 100);
    assert_reports(foreach_in(dead, |_| true), Vacuous, "let no case through");
}

#[test]
fn a_dead_command_that_was_seldom_drawn_is_only_noted() {
    #[derive(Debug, Sample)]
    enum Command {
        Push,
        Pop,
    }
    let stack = |can_pop: bool| {
        let step = move |(): &mut (), (): &mut (), command: Command| {
            assume!(can_pop || matches!(command, Command::Push));
        };
        model(|| ((), ()), |()| any(), step).check().report(10)
    };
    let (dead, live) = (stack(false), stack(true));
    assert_eq!(dead.verdict(), Holds);
    assert!(dead.to_string().contains("the command `Pop` never met"), "{dead}");
    assert!(!live.to_string().contains("never met"), "{live}");
}

#[test]
fn a_single_case_with_an_empty_conjunction_claims_nothing() {
    let of = |clauses: usize| foreach(move |_: u8| vec![true; clauses]).check();
    assert_eq!(of(0).report_bytes(&[7; 64]).verdict(), Vacuous);
    assert_eq!(of(1).report_bytes(&[7; 64]).verdict(), Holds);
}

#[test]
fn a_sample_that_is_out_of_time_ends_once_it_has_evidence_and_is_no_proof() {
    use purecheck_core::internal::{Options, search};

    let options = Options { deadline: Some(std::rc::Rc::new(|| true)), ..Options::new(10_000) };
    let cut = search(&foreach(|_: u8| true).check(), &options);
    assert_eq!((cut.verdict, cut.cases), (Holds, 1));
    assert_eq!(cut.notes, ["the budget ended the sample at case 2 of 10,000"]);
    let cut = search(&foreach(|n: u64| cover!("odd", n % 2 == 1, 0.1)).check(), &options);
    assert!(cut.verdict == Holds && (2..100).contains(&cut.cases), "{}", cut.cases);
}
