//! Makes a report of a failing case: confirms it, shrinks it, and says what does not matter.

pub(crate) mod audit;
mod blame;
mod freedom;
mod hidden;
mod minimise;
mod races;
mod shrink;
mod sketch;

pub(crate) use blame::unsteady;
pub use shrink::{Attempt, shrink};

use crate::case::panics::Panic;
use crate::case::{Event, Executor, Failure, Goal, Trial};
use crate::report::{Argument, Findings, Verdict};
use crate::source::{Odometer, Origin};
use crate::tape::Tape;
use crate::term::Case;

/// Adds to `base` the findings on a case that has just failed. `odometer` is where the search's
/// enumeration of small cases has got to.
pub(crate) fn explain(
    executor: &mut Executor<'_>,
    trial: Trial,
    base: Findings,
    odometer: Odometer,
) -> Findings {
    let (Some(first), setup) = (trial.failure().cloned(), executor.setup) else { return base };
    let bug = Some(first.bug(executor.index));
    let base = Findings { axiom: first.axiom.map(String::from), bug, ..base };
    if setup.goal == Goal::Cases {
        return Findings {
            verdict: first.verdict,
            cause: first.cause(),
            is_panic: first.panic.is_some(),
            ..base
        };
    }
    if executor.form().concurrency.is_some_and(|it| it.scheduler.is_none()) {
        return blame::chance(executor, trial, &first, base);
    }
    // With threads, the enumeration starts again: cases that passed may fail under another schedule.
    let odometer =
        if executor.form().concurrency.is_some() { Odometer::default() } else { odometer };
    let (unshrunk, trial) = match confirm(executor, trial.into_origin(), &first, &base) {
        Ok(confirmed) => confirmed,
        Err(findings) => return *findings,
    };
    let start = trial.tape().cloned().filter(|tape| tape.choices().next().is_some());
    let Some(start) = start.filter(|_| setup.goal >= Goal::Counterexample) else {
        return traced(executor, &trial, unshrunk);
    };
    setup.tell(|| Event::Failed(unshrunk.clone()));
    let is_race = executor.form().concurrency.is_some() && first.verdict != Verdict::Unstated;
    let start = if is_race { races::simplify(executor, &first, start) } else { start };
    let (best, other, shrinking) = minimise::minimise(executor, &first, start, odometer);
    let base = Findings { shrinking, ..base };
    let (mut findings, smallest) =
        match confirm(executor, Origin::replay(best.clone()), &first, &base) {
            Ok(confirmed) => confirmed,
            // The generator is to blame, and the case before shrinking did fail.
            Err(lost) if lost.verdict == Verdict::Unstated => {
                return Findings { cause: join(unshrunk.cause, lost.cause), shrinking, ..unshrunk };
            }
            Err(findings) => return *findings,
        };
    hidden::reveal(executor, &smallest, &mut findings.arguments);
    let mut has_run = other.is_some();
    findings.notes.extend(other.and_then(|other| second_failure(executor, &first, other)));
    if setup.goal == Goal::Explanation && first.verdict != Verdict::Unstated {
        setup.tell(|| Event::Shrunk(findings.clone()));
        for at in freedom::free_arguments(executor, &first, &best, &smallest.details().description)
        {
            findings.arguments[at].is_free = true;
        }
        has_run = true;
    }
    // The runner reports the output of the last run, so the reported case must run last.
    if has_run && setup.observer.is_some() {
        executor.describe(Origin::replay(best));
    }
    traced(executor, &smallest, findings)
}

/// The findings, with the backtrace of their case.
fn traced(executor: &Executor<'_>, trial: &Trial, findings: Findings) -> Findings {
    executor.setup.tell(|| Event::Reporting);
    let backtrace = trial.failure().and_then(|it| it.panic.as_ref()).and_then(Panic::frames);
    Findings { backtrace, ..findings }
}

/// A note on the case of this `tape`, which failed otherwise than the `first`.
fn second_failure(executor: &mut Executor<'_>, first: &Failure, tape: Tape) -> Option<String> {
    let trial = executor.describe(Origin::replay(tape));
    let other =
        account(&trial, Findings::new(Verdict::Falsified)).filter(|_| !trial.fails_like(first))?;
    let how = other.cause.unwrap_or_else(|| "gave false".into()).replace('\n', " ");
    Some(another_bug(&other.arguments, &how))
}

/// The note for a different failure that was found during shrinking.
pub fn another_bug(arguments: &[Argument], how: &str) -> String {
    let arguments: Vec<String> =
        arguments.iter().map(|it| format!("{} = {}", it.name, it.shown())).collect();
    format!("shrinking met another failure, with {}: {how}", arguments.join(", "))
}

fn join(first: Option<String>, second: Option<String>) -> Option<String> {
    first.into_iter().chain(second).reduce(|first, second| format!("{first}\n{second}"))
}

/// Runs a case again to describe it. Returns `Err`, with the blame, if it does not fail like `first`.
fn confirm(
    executor: &mut Executor<'_>,
    origin: Origin,
    first: &Failure,
    base: &Findings,
) -> Result<(Findings, Trial), Box<Findings>> {
    let trial = executor.describe(origin);
    let tape = trial.tape().filter(|_| executor.clause.example.is_none());
    let case = tape.map(|tape| Case::new(executor.index, tape.clone()));
    match account(&trial, Findings { case, ..base.clone() }) {
        Some(findings) if trial.fails_like(first) => Ok((findings, trial)),
        _ => Err(blame::blame(executor, first, &trial, base.clone()).into()),
    }
}

/// The findings on a described case, if it failed.
fn account(trial: &Trial, mut base: Findings) -> Option<Findings> {
    let (failure, details) = (trial.failure()?, trial.details());
    let description = &details.description;
    if failure.argument.is_some() && failure.panic.is_some() {
        let drawn = sketch::of(trial.tape()?.tokens.get(description.start..).unwrap_or_default());
        base.notes.extend((!drawn.is_empty()).then(|| format!("the generator had drawn {drawn}")));
    }
    for panic in &details.notes.caught {
        base.notes
            .push(format!("the law or a task caught this: {}", panic.text().replace('\n', " ")));
    }
    let clause: Vec<String> =
        description.clauses.iter().rev().map(|at| (at + 1).to_string()).collect();
    let cause = failure.cause().or_else(|| description.error.clone());
    Some(Findings {
        verdict: failure.verdict,
        arguments: description.arguments.clone(),
        interleaving: description.interleaving.clone(),
        clause: Some(clause.join(".")).filter(|_| !clause.is_empty() && failure.axiom.is_none()),
        comparison: details.notes.comparison.clone().filter(|_| cause.is_none()),
        cause,
        is_panic: failure.panic.is_some(),
        ..base
    })
}
