//! Looks for a failing case of each clause, and reaches a verdict.

mod audit;
mod census;
mod edit;
mod entry;
mod evidence;
mod executor;
mod failure;
mod feedback;
mod freedom;
#[cfg(purecheck_fuzz)]
pub mod guided;
mod minimise;
mod options;
mod pool;
mod saved;
mod schedule;
mod strategy;

pub(crate) use entry::generate;
use evidence::Evidence;
pub use evidence::generator_of;
use executor::Executor;
pub use failure::another_bug;
pub use options::{Goal, Observer, Options, Step};
pub use saved::Saved;
use schedule::Schedule;

use crate::choice::case::Case;
use crate::logic::Check;
use crate::report::{Findings, Label, Verdict};
use crate::run::{Ending, Gate};
use crate::source::small::Odometer;
use crate::source::{Origin, Snapshot};

/// Searches each clause in turn, up to the first that fails.
pub fn search(check: &Check<'_>, options: &Options) -> Findings {
    if options.confidence == 0 {
        return Findings::because(Verdict::Vacuous, "a confidence of 0 allows no case".into());
    }
    let notes = match saved::try_all(check, options) {
        Ok(notes) => notes,
        Err(findings) => return *findings,
    };
    let (confidence, seed) = (options.confidence, options.seed);
    let mut findings = conjunction(check, options, &|executor| {
        let exhaustive = census::fits(executor, confidence);
        search_clause(executor, confidence, executor.clause.seed.unwrap_or(seed), exhaustive)
    });
    findings.notes.extend(notes);
    let hints = check.clauses.iter().flat_map(|clause| clause.hints);
    evidence::add_unreached(&mut findings, &mut hints.chain(options.hints));
    findings
}

/// If it is `exhaustive`, the cases are enumerated.
fn search_clause(
    executor: &mut Executor<'_>,
    confidence: u64,
    seed: u64,
    exhaustive: bool,
) -> Findings {
    let options = executor.options;
    let odometer = Odometer::default();
    let mut schedule = Schedule::new(&odometer, seed, exhaustive);
    #[cfg(purecheck_fuzz)]
    guided::join(&mut schedule, executor);
    let mut evidence = Evidence::default();
    loop {
        if schedule.has_proved(&executor.run) {
            let findings = evidence.conclude(executor, true);
            let is_proof = findings.verdict == Verdict::Proved && options.goal != Goal::Cases;
            let Some(argument) = is_proof.then(|| audit::unsteady_argument(executor)).flatten()
            else {
                return findings;
            };
            // The rest of the confidence goes to a sample.
            executor.run.source.mark_boundless();
            evidence.unsteady = Some(argument);
        }
        if executor.case == confidence {
            return evidence.conclude(executor, false);
        }
        executor.case += 1;
        match schedule.run_next(executor) {
            Ending::Failed => return failure::explain(executor, &evidence, &odometer),
            Ending::Stopped => return evidence.conclude(executor, false),
            ending => evidence.count(ending, &mut executor.run),
        }
    }
}

type Examine<'a> = dyn Fn(&mut Executor<'_>) -> Findings + 'a;

/// Joins the findings of the clauses. A failing case outranks a lack of evidence, which more
/// confidence can change: otherwise it could hide what less confidence had found.
fn conjunction(check: &Check<'_>, options: &Options, examine: &Examine<'_>) -> Findings {
    let mut all = Findings::new(Verdict::Proved);
    let mut axioms: Vec<&str> = check.clauses.iter().filter_map(|clause| clause.axiom).collect();
    for (index, clause) in check.numbered() {
        let mut executor = Executor::new(clause, index, options);
        let mut next = examine(&mut executor);
        axioms.extend(&executor.run.form.axioms);
        let (cases, discards) = (all.cases + next.cases, all.discards + next.discards);
        let mut labels = std::mem::take(&mut all.labels);
        next.labels.drain(..).for_each(|label| add_label(&mut labels, label));
        let failed = next.place.is_some();
        if failed
            && clause.axiom.is_none()
            && clause.example.is_none()
            && check.clause(1).is_some_and(|it| it.example.is_none())
        {
            let inner = next.clause.take().map(|inner| format!(".{inner}")).unwrap_or_default();
            next.clause = Some(format!("{}{inner}", index + 1));
        }
        let notes = [std::mem::take(&mut all.notes), std::mem::take(&mut next.notes)].concat();
        if failed || (all.verdict.passes() && next.verdict != Verdict::Proved) {
            all = Findings {
                cause: next.cause.or(all.cause.filter(|_| next.verdict.passes())),
                ..next
            };
        } else if all.verdict.passes() {
            all.cause = all.cause.or(next.cause);
        }
        all.notes = notes;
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
    run_once(check, case.clause, Origin::replay(case.tape), options);
}

/// The same for a case that [`Observer::starting`] was given.
pub fn revisit(check: &Check<'_>, clause: usize, case: &Snapshot, options: &Options) {
    run_once(check, clause, case.origin(), options);
}

fn run_once(check: &Check<'_>, index: usize, origin: Origin, options: &Options) {
    if let Some(clause) = check.clause(index) {
        Executor::new(clause, index, options).try_case(origin, true);
    }
}

/// Tries on each clause the case that a fuzzer's input encodes.
pub fn replay_bytes(check: &Check<'_>, input: &[u8], options: &Options) -> Findings {
    conjunction(check, options, &|executor| {
        (executor.case, executor.run.gate) = (1, Gate::Complete);
        let mut evidence = Evidence::default();
        match executor.try_case(Origin::bytes(input), false) {
            Ending::Failed => failure::explain(executor, &evidence, &Odometer::default()),
            ending => {
                evidence.count(ending, &mut executor.run);
                evidence.of_one_case(executor)
            }
        }
    })
}
