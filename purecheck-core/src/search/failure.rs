//! Confirms a failing case, shrinks it, and describes it.

use super::Goal;
use super::evidence::{Evidence, generator_of, unsteady};
use super::executor::Executor;
use super::freedom::free_arguments;
use super::minimise::minimise;
use crate::case::notes;
use crate::case::panics::Panic;
use crate::choice::case::{Case, sketch};
use crate::choice::tape::Tape;
use crate::report::{Argument, Findings, Verdict};
use crate::run::{Description, Ending, Failure, Gate};
use crate::source::Origin;
use crate::source::small::Odometer;

/// A failure that does not recur is tried so often, to see whether its arguments change.
const TRIES_FOR_BLAME: usize = 12;
/// If they do, it is tried up to so often, for arguments that fail.
const TRIES_FOR_ARGUMENTS: usize = 300;

/// The findings on the case that has just failed. The small cases stand `at` an odometer.
pub(super) fn explain(executor: &mut Executor<'_>, seen: &Evidence, at: &Odometer) -> Findings {
    let counts = &seen.findings(executor, Verdict::Falsified);
    let first = executor.run.failure.clone();
    executor.run.gate = Gate::Open;
    let confirmed = confirm(executor, &first, counts);
    let can_shrink = executor.run.source.tape().choices().next().is_some();
    let (unshrunk, _) = match confirmed {
        Ok(confirmed) if executor.options.goal >= Goal::Counterexample && can_shrink => confirmed,
        Ok((findings, _)) => return traced(executor, findings),
        Err(findings) => return findings,
    };
    executor.options.observer.iter().for_each(|observer| observer.failed(&unshrunk));
    let (best, other, shrinking) = minimise(executor, &first, at);
    let counts = &Findings { shrinking, ..counts.clone() };
    executor.run.source.load(Origin::replay(best.clone()));
    let (mut findings, shown) = match confirm(executor, &first, counts) {
        Ok(smallest) => smallest,
        // The generator is to blame, and the case before shrinking did fail.
        Err(lost) if lost.verdict == Verdict::Unstated => {
            return Findings { cause: join(unshrunk.cause, lost.cause), shrinking, ..unshrunk };
        }
        Err(findings) => return findings,
    };
    let (failure, mut has_run) = (executor.run.failure.clone(), other.is_some());
    findings.notes.extend(other.and_then(|other| second_failure(executor, &first, other)));
    if executor.options.goal == Goal::Explanation && first.verdict != Verdict::Unstated {
        executor.options.observer.iter().for_each(|observer| observer.failed(&findings));
        for at in free_arguments(executor, &first, &best, &shown) {
            findings.arguments[at].is_free = true;
        }
        has_run = true;
    }
    // What was printed last is taken for the output of the reported case.
    if has_run && executor.options.observer.is_some() {
        executor.run.source.load(Origin::replay(best));
        executor.describe();
    }
    executor.run.failure = failure;
    traced(executor, findings)
}

/// The findings, with the backtrace of the latest failure.
fn traced(executor: &Executor<'_>, findings: Findings) -> Findings {
    executor.options.observer.iter().for_each(|observer| observer.reporting());
    Findings { backtrace: executor.run.failure.panic.as_ref().and_then(Panic::frames), ..findings }
}

/// A note on the case of this `tape`, which failed otherwise than the `first`.
fn second_failure(executor: &mut Executor<'_>, first: &Failure, tape: Tape) -> Option<String> {
    executor.run.source.load(Origin::replay(tape));
    let (ending, description) = executor.describe();
    let is_other = ending == Ending::Failed && !executor.run.failure.is_like(first);
    let other = account(executor, &description, Findings::new(Verdict::Falsified));
    let how = other.cause.unwrap_or_else(|| "gave false".into()).replace('\n', " ");
    is_other.then(|| another_bug(&other.arguments, &how))
}

/// A note on a case that shrinking met, of which the law did something else.
pub fn another_bug(arguments: &[Argument], how: &str) -> String {
    let arguments: Vec<String> =
        arguments.iter().map(|it| format!("{} = {}", it.name, it.value)).collect();
    format!("shrinking met another failure, with {}: {how}", arguments.join(", "))
}

fn join(first: Option<String>, second: Option<String>) -> Option<String> {
    first.into_iter().chain(second).reduce(|first, second| format!("{first}\n{second}"))
}

/// Runs the current case again. It is an error if it does not fail as it did.
#[allow(clippy::result_large_err, reason = "both sides are the same, and this runs twice")]
fn confirm(
    executor: &mut Executor<'_>,
    first: &Failure,
    counts: &Findings,
) -> Result<(Findings, Description), Findings> {
    let place = match (executor.saved, executor.clause.example) {
        (Some(name), _) => format!("the saved case {name}"),
        (_, Some(number)) => format!("example {number}"),
        _ => format!("case {}", executor.case),
    };
    let base =
        Findings { place: Some(place), axiom: first.axiom.map(String::from), ..counts.clone() };
    let (ending, description) = executor.describe();
    if ending == Ending::Failed && executor.run.failure.is_like(first) {
        let case = Case { clause: executor.index, tape: executor.run.source.tape().closed() };
        let case = executor.clause.example.is_none().then_some(case);
        return Ok((account(executor, &description, Findings { case, ..base }), description));
    }
    Err(blame(executor, first, description, base))
}

/// The findings on the described run that has just failed.
fn account(executor: &Executor<'_>, description: &Description, mut base: Findings) -> Findings {
    let (failure, tokens) = (&executor.run.failure, &executor.run.source.tape().tokens);
    let generator = || generator_of(failure.argument.unwrap_or_default());
    let cause = match (&failure.breakage, &failure.panic) {
        (Some(reason), _) => Some(format!("{} is broken: {reason}", generator())),
        (_, Some(panic)) if failure.argument.is_some() => {
            Some(format!("{} {}", generator(), panic.text()))
        }
        (_, Some(panic)) if panic.in_tactic => Some(format!("a tactic {}", panic.text())),
        (_, Some(panic)) => Some(panic.text()),
        (None, None) => description.error.clone(),
    };
    if let (Some(_), Some(_), Some(tokens)) =
        (failure.argument, &failure.panic, tokens.get(description.start..))
    {
        let drawn = sketch(tokens);
        base.notes.extend((!drawn.is_empty()).then(|| format!("the generator had drawn {drawn}")));
    }
    for panic in notes::with(|notes| std::mem::take(&mut notes.caught)) {
        base.notes
            .push(format!("the law or a task caught this: {}", panic.text().replace('\n', " ")));
    }
    let clause: Vec<String> =
        description.clauses.iter().rev().map(|at| (at + 1).to_string()).collect();
    let comparison = notes::with(|notes| notes.comparison.take()).filter(|_| cause.is_none());
    Findings {
        verdict: failure.verdict,
        arguments: description.arguments.clone(),
        clause: Some(clause.join(".")).filter(|_| !clause.is_empty() && failure.axiom.is_none()),
        cause,
        comparison,
        ..base
    }
}

/// Finds out whether the generator or the law has changed its mind, in the run with this `second`
/// description.
fn blame(
    executor: &mut Executor<'_>,
    first: &Failure,
    second: Description,
    base: Findings,
) -> Findings {
    let (mut culprit, mut failed) = (None, None);
    for tries in 0..TRIES_FOR_ARGUMENTS {
        let (ending, description) = executor.describe();
        culprit = culprit.or(second.difference(&description));
        if ending == Ending::Failed && executor.run.failure.is_like(first) {
            failed = Some(account(executor, &description, base.clone()));
        }
        let is_settled =
            if culprit.is_some() { failed.is_some() } else { tries == TRIES_FOR_BLAME };
        if is_settled || ending == Ending::Stopped {
            break;
        }
    }
    let first_time =
        first.panic.as_ref().map(|panic| format!("the first time, it {}", panic.text()));
    match (culprit, failed) {
        (Some(argument), Some(failed)) => {
            Findings { cause: join(failed.cause, Some(unsteady(argument))), ..failed }
        }
        (Some(argument), None) => {
            let cause = format!("{}\nthe law failed on one, which is lost", unsteady(argument));
            Findings { verdict: Verdict::Unstated, cause: join(Some(cause), first_time), ..base }
        }
        (None, failed) => {
            let cause = "the law is not pure: it failed, and then answered differently for the same arguments";
            // A nested law that passes draws other arguments than one that fails.
            let flat = (!executor.run.form.nests).then_some(second.arguments);
            let arguments = failed.map(|it| it.arguments).or(flat).unwrap_or_default();
            let cause = join(Some(cause.into()), first_time);
            Findings { verdict: Verdict::Undecided, cause, arguments, ..base }
        }
    }
}
