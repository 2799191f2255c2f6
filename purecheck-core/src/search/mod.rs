//! Looks for a failing case of each clause, and reaches a verdict.

mod census;
mod clause;
pub(crate) mod corpus;
mod evidence;
mod given;
mod options;
mod schedule;
pub(crate) mod seen;
pub(crate) mod strategy;

use std::collections::VecDeque;

pub use clause::GUIDED_LEAD;
pub(crate) use given::Starts;
pub use given::{Saved, Seed};
pub use options::{Cases, Guide, Options, PROVABLE};

use crate::case::{Clause, Executor, Goal, Setup, notes, panics};
use crate::report::{Findings, Label, Verdict, grouped};
use crate::source::Origin;
use clause::{ClauseSearch, Turn};

/// In a guided search, a clause runs this many cases before the next one has its turn.
const TURN: u64 = 256;
/// Under a time budget, each turn adds `1 / OVERRUN` of the cases so far, which bounds the overrun.
const OVERRUN: u64 = 64;

/// The clauses, each with the number by which a saved case knows it.
fn numbered<'a>(clauses: &'a [Clause<'a>]) -> impl Iterator<Item = (usize, &'a Clause<'a>)> {
    let mut next = [0, clauses.iter().filter(|it| it.example.is_none()).count()];
    clauses.iter().map(move |clause| {
        let number = &mut next[usize::from(clause.example.is_some())];
        *number += 1;
        (*number - 1, clause)
    })
}

/// Searches the clauses, up to the first that fails.
pub(crate) fn search(clauses: &[Clause<'_>], options: &Options) -> Findings {
    if options.confidence == 0 {
        return Findings::because(Verdict::Vacuous, "a confidence of 0 allows no case".into());
    }
    let _session = notes::Session::start(options.unwinds);
    let in_law = options.guide().map(|it| it.in_law).or(options.in_law);
    let (observer, is_guided) = (options.observer.clone(), options.guide().is_some());
    let setup = Setup {
        goal: options.goal,
        seed: options.seed,
        hints: options.hints,
        observer,
        in_law,
        is_guided,
        known: options.known.clone(),
    };
    let search = || match given::try_all(clauses, options, &setup) {
        Ok(given) if matches!(options.cases, Cases::Given) => given,
        Ok(Findings { notes, .. }) => {
            let mut findings = search_each(clauses, options, &setup);
            findings.notes.extend(notes);
            findings
        }
        Err(findings) => *findings,
    };
    // The panics of laws and generators are caught in their cases.
    panics::catch(search)
        .unwrap_or_else(|panic| Findings::because(Verdict::Unstated, panic.of_the_engine()))
}

/// Gives each clause a turn, and then further turns to those that have not ended.
fn search_each(clauses: &[Clause<'_>], options: &Options, setup: &Setup) -> Findings {
    let (confidence, is_guided) = (options.confidence, options.guide().is_some());
    let parts = clauses.iter().filter(|clause| clause.example.is_none()).count();
    let is_wanted =
        |it: &(usize, _)| !matches!(&options.cases, Cases::One(one, _) if one.clause != it.0);
    let starts = given::starts(clauses, options, setup);
    let start =
        |(index, clause)| ClauseSearch::new(Executor::new(clause, index, setup), options, &starts);
    let mut fresh = numbered(clauses).filter(is_wanted).map(start).peekable();
    let (mut all, mut waiting, mut shared) = (Findings::new(Verdict::Proved), VecDeque::new(), 0);
    all.axioms.extend(clauses.iter().filter_map(|clause| Some(clause.axiom?.into())));
    while let Some(mut search) = fresh.next().or_else(|| waiting.pop_front()) {
        let spent = if is_guided { shared } else { search.executor.number };
        let left = confidence - spent;
        let turn = match (&options.cases, &options.deadline) {
            (Cases::Input(bytes), _) => Turn::Ended(search.try_one(Origin::input(bytes), 1)),
            (Cases::One(one, number), _) => {
                search.executor.given = one.given.clone().or(search.executor.given.take());
                Turn::Ended(search.try_one(one.origin.clone(), *number))
            }
            (Cases::Given, _) => unreachable!("the given cases are tried before any clause"),
            (Cases::Sample, None) => search.take_turn(spent, left, parts),
            (Cases::Sample, Some(_)) => {
                search.take_turn(spent, left.min(1 + spent / OVERRUN), parts)
            }
            (Cases::Guided { .. }, _) => {
                search.take_turn(spent, TURN.min(left.div_ceil(parts as u64)), parts)
            }
        };
        shared = if is_guided { search.executor.number } else { 0 };
        let is_over = matches!(turn, Turn::Stopped) || shared == confidence;
        match turn {
            Turn::Ended(mut findings) => {
                let is_example = search.executor.clause.example.is_some();
                if is_example && findings.has_failed() && options.goal >= Goal::Counterexample {
                    given::shrink_example(clauses, &mut search.executor, &mut findings);
                }
                join(&mut all, findings, &search.executor, parts);
            }
            Turn::Spent if !is_guided && search.executor.number == confidence => {
                join(&mut all, search.conclude(), &search.executor, parts);
            }
            Turn::Spent | Turn::Stopped => waiting.push_back(search),
        }
        if all.has_failed() || is_over {
            break;
        }
        // The clock must not decide whether a law passes, so a sample goes on until it has its evidence.
        if fresh.peek().is_none()
            && !waiting.is_empty()
            && waiting.iter().all(ClauseSearch::has_cases)
            && options.deadline.as_ref().is_some_and(|is_up| is_up())
        {
            let mut cut = conclude(all.clone(), &waiting, clauses, options);
            if cut.verdict.passes() {
                let (cases, planned) = (grouped(waiting[0].executor.number), grouped(confidence));
                cut.notes.push(format!("the budget ended the sample at case {cases} of {planned}"));
                return cut;
            }
        }
    }
    if all.verdict == Verdict::Proved && fresh.peek().is_some() {
        all.verdict = Verdict::Holds;
    }
    let all = conclude(all, &waiting, clauses, options);
    Findings { cases: all.cases.max(if all.has_failed() { shared } else { 0 }), ..all }
}

/// Adds what the clauses that are still `waiting` have shown, and the labels that none has reached.
fn conclude(
    mut all: Findings,
    waiting: &VecDeque<ClauseSearch<'_>>,
    clauses: &[Clause<'_>],
    options: &Options,
) -> Findings {
    if all.verdict == Verdict::Proved && !waiting.is_empty() {
        all.verdict = Verdict::Holds;
    }
    for search in waiting.iter().filter(|search| search.has_cases()) {
        join(&mut all, search.conclude(), &search.executor, 0);
    }
    if let Cases::Sample = options.cases {
        let hints = clauses.iter().flat_map(|clause| clause.hints);
        evidence::add_unreached(&mut all, &mut hints.chain(options.hints));
    }
    all
}

/// Adds the findings of one clause to `all`. `parts` is the number of clauses that are not examples.
///
/// A failing case outranks a lack of evidence, which more confidence can change. Otherwise more
/// confidence could hide what less had found.
fn join(all: &mut Findings, mut next: Findings, executor: &Executor<'_>, parts: usize) {
    let clause = executor.clause;
    if next.has_failed() && clause.axiom.is_none() && clause.example.is_none() && parts > 1 {
        let inner = next.clause.take().map(|inner| format!(".{inner}")).unwrap_or_default();
        next.clause = Some(format!("{}{inner}", executor.index + 1));
    }
    for Label { name, count, demand } in &next.labels {
        Label::among(&mut all.labels, name, *demand).count += count;
    }
    all.notes.append(&mut next.notes);
    all.axioms.extend(executor.form().axioms.iter().map(ToString::to_string));
    (all.cases, all.discards) = (all.cases + next.cases, all.discards + next.discards);
    if next.has_failed() || (all.verdict.passes() && next.verdict != Verdict::Proved) {
        let Findings { cases, discards, labels, notes, axioms, cause, .. } =
            std::mem::replace(all, next);
        (all.cases, all.discards, all.labels, all.notes, all.axioms) =
            (cases, discards, labels, notes, axioms);
        all.cause = all.cause.take().or(cause.filter(|_| all.verdict.passes()));
    } else if all.verdict.passes() {
        all.cause = all.cause.take().or(next.cause);
    }
}
