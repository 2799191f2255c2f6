//! Looks for a failing case of each clause, and reaches a verdict.

mod census;
mod edit;
mod entry;
mod evidence;
mod examiner;
mod failure;
mod guided;
mod minimise;
mod schedule;
mod twins;

use std::rc::Rc;

use crate::choice::tape::Tape;
use crate::logic::Check;
use crate::report::{Argument, Findings, Label, Verdict};
use crate::source::run::Gate;
use crate::source::{Hint, Mode};
pub(crate) use entry::generate;
use evidence::Evidence;
use examiner::{Ending, Examiner};
use schedule::Schedule;

/// What to do with the next run of a law.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Run it.
    Run,
    /// Run it, and tell [`Observer::asking`].
    Describe,
    /// Leave it out.
    Skip,
    /// End the search, or the shrinking.
    Stop,
}

/// A case that can be drawn again.
#[derive(Clone, Debug)]
pub struct Case {
    /// The position of its clause in the check.
    pub clause: usize,
    /// Its choices.
    pub tape: Tape,
}

/// Follows a search, so that a runner can time it and find the case that killed it.
///
/// The runs of a search are the same each time, so their count identifies one.
pub trait Observer {
    /// Comes before each run. `case` counts the cases of the clause, and stands while shrinking.
    fn step(&self, case: u64) -> Step;

    /// Law code is about to get these arguments.
    fn asking(&self, case: Case, arguments: &[Argument]);

    /// The run that follows may be the one that is reported.
    fn showing(&self);

    /// A case has failed, and is about to be shrunk.
    fn failed(&self, findings: &Findings);
}

/// The settings of a search.
#[derive(Clone)]
pub struct Options {
    /// The most cases a clause.
    pub confidence: u64,
    /// The seed of the clauses that have none.
    pub seed: u64,
    /// What the law's text holds.
    pub hints: &'static [Hint],
    /// Whether a failure is shrunk.
    pub shrinks: bool,
    /// Who follows the search.
    pub observer: Option<Rc<dyn Observer>>,
}

impl Options {
    /// The defaults, at this confidence.
    pub fn new(confidence: u64) -> Self {
        Self { confidence, seed: 0, hints: &[], shrinks: true, observer: None }
    }
}

/// Searches each clause in turn, up to the first that fails.
pub fn search(check: &Check<'_>, options: &Options) -> Findings {
    if options.confidence == 0 {
        return Findings::because(Verdict::Vacuous, "a confidence of 0 allows no case".into());
    }
    let mut findings = conjunction(check, options, &search_clause);
    let hints = check.clauses.iter().flat_map(|clause| clause.hints);
    evidence::add_unreached(&mut findings, &mut hints.chain(options.hints));
    findings
}

fn search_clause(examiner: &mut Examiner<'_>, options: &Options) -> Findings {
    let exhaustive = census::fits(examiner, options.confidence);
    let seed = examiner.clause.seed.unwrap_or(options.seed);
    let mut schedule = Schedule::new(&mut examiner.source, seed, exhaustive);
    let mut evidence = Evidence::default();
    while examiner.case < options.confidence && !schedule.has_proved(&examiner.source) {
        examiner.case += 1;
        match schedule.run_next(examiner) {
            Ending::Failed => return evidence.with_failure(examiner, options),
            Ending::Stopped => break,
            ending => evidence.count(ending, &mut examiner.source),
        }
    }
    evidence.conclude(examiner, schedule.has_proved(&examiner.source))
}

/// Joins the findings of the clauses. A failing case outranks a lack of evidence, which more
/// confidence can change: otherwise it could hide what less confidence had found.
fn conjunction(
    check: &Check<'_>,
    options: &Options,
    examine: &dyn Fn(&mut Examiner<'_>, &Options) -> Findings,
) -> Findings {
    let mut all = Findings::new(Verdict::Proved);
    let mut axioms: Vec<&str> = check.clauses.iter().filter_map(|clause| clause.axiom).collect();
    for (index, clause) in check.clauses.iter().enumerate() {
        let mut examiner = Examiner::new(clause, index, options);
        let mut next = examine(&mut examiner, options);
        axioms.extend(&examiner.source.run.axioms);
        let (cases, discards) = (all.cases + next.cases, all.discards + next.discards);
        let mut labels = std::mem::take(&mut all.labels);
        next.labels.drain(..).for_each(|label| add_label(&mut labels, label));
        let failed = next.place.is_some();
        if failed || (all.verdict.passes() && next.verdict != Verdict::Proved) {
            all = Findings {
                cause: next.cause.or(all.cause.filter(|_| next.verdict.passes())),
                ..next
            };
        }
        (all.cases, all.discards, all.labels) = (cases, discards, labels);
        if failed {
            break;
        }
    }
    Findings { axioms: axioms.into_iter().map(String::from).collect(), ..all }
}

fn add_label(labels: &mut Vec<Label>, label: Label) {
    match labels.iter_mut().find(|known| known.name == label.name) {
        Some(known) => known.count += label.count,
        None => labels.push(label),
    }
}

/// Runs one recorded case, for an observer to follow.
pub fn replay(check: &Check<'_>, case: Case, options: &Options) {
    if let Some(clause) = check.clauses.get(case.clause) {
        let mut examiner = Examiner::new(clause, case.clause, options);
        (examiner.source.mode, examiner.source.replay.tape) = (Mode::Replay, case.tape);
        examiner.run(true);
    }
}

/// Tries on each clause the case that a fuzzer's input encodes.
pub fn replay_bytes(check: &Check<'_>, input: &[u8], options: &Options) -> Findings {
    conjunction(check, options, &|examiner, options| {
        (examiner.source.mode, examiner.source.bytes.input) = (Mode::Bytes, input.to_vec());
        (examiner.case, examiner.source.run.gate) = (1, Gate::Whole);
        let mut evidence = Evidence::default();
        match examiner.run(false) {
            Ending::Failed => evidence.with_failure(examiner, options),
            ending => {
                evidence.count(ending, &mut examiner.source);
                evidence.of_one_case(examiner)
            }
        }
    })
}
