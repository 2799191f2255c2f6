//! Laws about threads. The schedule is one more argument, which the run itself fills in.

use std::rc::Rc;

use super::{Check, Checkable, ask, law};
use crate::case::{
    Concurrency, Evaluation, Outcome, Phase, SCHEDULE, Scheduler, Switch, ThreadSchedule, panics,
};
use crate::generator::{Generator, range, vec_of};
use crate::source::{ChoiceScript, Mark, Source};
use crate::tape::mix;

/// The latest run counts for `1 / MEMORY` of the moving average of the number of choices.
const MEMORY: u32 = 8;

/// Runs the threads of each case under `scheduler`, or under the system's own if there is none.
pub fn threaded<'a>(mut check: Check<'a>, scheduler: Option<&'static dyn Scheduler>) -> Check<'a> {
    for clause in &mut check.clauses {
        let body = Rc::clone(&clause.body);
        clause.body = Rc::new(move |case| {
            case.form
                .concurrency
                .get_or_insert(Concurrency { scheduler, ..Concurrency::default() });
            // No sample of schedules is a proof.
            case.source.log.traits.is_boundless = true;
            body(case)
        });
    }
    check
}

fn switches() -> impl Generator<Value = Vec<Switch>> {
    let switch = (range(0..64), range(0..1 << 24), range(0..64));
    vec_of(switch.map(|(thread, step, next)| Switch { thread, step, next }), ..)
}

/// Draws a schedule, runs the law under it, and records the switches that were really made.
pub(super) fn ask_scheduled(
    case: &mut Evaluation<'_>,
    phase: Phase,
    law: &mut dyn FnMut(&mut Evaluation<'_>) -> Outcome,
) -> Outcome {
    let (Concurrency { scheduler, usual_choices, forced_seed, .. }, is_traced) =
        (case.form.concurrency.unwrap_or_default(), panics::is_tracing());
    let (salt, source) = (case.form.seed, case.source_for(SCHEDULE));
    let start = source.recorder.mark();
    let drawn = draw(source);
    let seed = forced_seed.or(drawn.seed).map(|seed| mix(seed, salt));
    let schedule = ThreadSchedule { seed, usual_choices, is_traced, ..drawn };
    if !case.admits(false, phase) {
        return Outcome::Skipped;
    }
    let Some(scheduler) = scheduler else {
        record(case.source, start, &[]);
        return law(case);
    };
    let execution = scheduler.run(&schedule, &mut || case.reply(law));
    record(case.source, start, &execution.switches);
    let outcome = case.adopt(execution.finish, execution.moments);
    // Only passing runs update the average, because a failing case must get the same schedule when it
    // is drawn again.
    if let (Outcome::Held, Some(seen)) = (outcome, &mut case.form.concurrency) {
        seen.most_threads = seen.most_threads.max(execution.threads);
        seen.usual_choices = match usual_choices {
            0 => execution.choices,
            _ => (usual_choices * (MEMORY - 1) + execution.choices).div_ceil(MEMORY),
        };
    }
    outcome
}

/// A case that is drawn again has its switches. A new one has a seed, and an edited one may have both.
fn draw(source: &mut Source) -> ThreadSchedule {
    let is_known = source.origin().is_replay();
    let mut switches =
        if is_known { source.draw(&switches()).unwrap_or_default() } else { Vec::new() };
    let seed = source.fresh_seed().filter(|seed| !is_known || seed % 4 != 0);
    if let Some(seed) = seed {
        switches.truncate((seed >> 32) as usize % (switches.len() + 1));
    }
    ThreadSchedule { switches, seed, ..ThreadSchedule::default() }
}

fn record(source: &mut Source, start: Mark, made: &[Switch]) {
    let mut script = ChoiceScript::default();
    script.number(made.len());
    for it in made {
        for number in [it.thread.into(), it.step as usize, it.next.into()] {
            script.number(number);
        }
    }
    source.rewrite(start, script, &|source| drop(source.draw(&switches())));
}

/// A proposition that is false, for the given reason, if it is `Some`.
#[allow(missing_debug_implementations, reason = "only `internal` exports it")]
pub struct Objection(pub Option<String>);

impl Checkable for Objection {
    const QUANTIFIES: bool = false;

    fn check<'a>(self) -> Check<'a> {
        law(move |case| Ok(ask(case, || Self(self.0.clone()))))
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        self.0.map_or(Outcome::Held, |reason| case.refute(reason))
    }

    fn placeholder() -> Self {
        Self(None)
    }
}
