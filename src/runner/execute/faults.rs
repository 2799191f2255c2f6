//! Reaches a verdict on a law, also if it hangs or kills its process.
//!
//! Nothing is recorded while all goes well. After a fault the search is run again, which is
//! deterministic, and told to announce the case in which the fault happened.

use std::time::{Duration, Instant};

use purecheck_core::Verdict;
use purecheck_core::internal::{
    Case, Findings, Shrinking, Trial, another_bug, generator_of, shrink,
};

use super::job::Script;
use super::{Containment, Fault, Host, Job, Message, Run, Seen, Task, drive};
use crate::registry::Obligation;
use crate::runner::config::Config;
use crate::runner::saved;

/// The restarts allowed for shrinking a fault. A hang costs a wait, and so gets fewer.
const MOST_DEATHS: u64 = 200;
const MOST_HANGS: u64 = 32;
const MOST_CALLS: u64 = 2000;
/// A death that takes longer, as by filling the memory, counts as a hang.
const SLOW_DEATH: Duration = Duration::from_millis(250);
/// The faults allowed while an ordinary failure is shrunk. A thread that hangs cannot be ended.
const MOST_SKIPS: usize = 16;
const MOST_LEAKS: usize = 6;
/// Arguments that print longer than this may be slow for their size alone.
const HUGE: usize = 500;

pub(in crate::runner) struct Outcome {
    pub(in crate::runner) findings: Findings,
    /// What the reported case printed, or the end of what a passing law did.
    pub(in crate::runner) output: String,
    pub(in crate::runner) time: Duration,
}

impl Outcome {
    pub(in crate::runner) fn of(findings: Findings) -> Self {
        Self { findings, output: String::new(), time: Duration::ZERO }
    }
}

/// Checks the obligation at position `law`.
pub(in crate::runner) fn examine(
    host: &mut dyn Host,
    law: usize,
    obligation: &Obligation,
    config: Config,
    task: &Task,
    listen: &mut dyn FnMut(&Message),
) -> Outcome {
    let started = Instant::now();
    let job = Job::new(law, config.for_law(&obligation.settings), task.clone());
    let (mut findings, output) = Triage { host, job, listen }.conclude();
    if config.save {
        saved::save(obligation, &mut findings);
    }
    Outcome { findings, output, time: started.elapsed() }
}

fn noted(mut findings: Findings, note: Option<String>) -> Findings {
    findings.notes.extend(note);
    findings
}

struct Triage<'a> {
    host: &'a mut dyn Host,
    job: Job,
    listen: &'a mut dyn FnMut(&Message),
}

impl Triage<'_> {
    fn conclude(mut self) -> (Findings, String) {
        let (mut failure, mut met) = (None, None);
        loop {
            let mut run = drive(self.host, &self.job, self.listen);
            let fault = match &run.end {
                Ok(findings) => return (noted(findings.clone(), met), run.output),
                Err(fault) => fault.clone(),
            };
            // A hang stands still to be looked at. A death is seen only at the beat before it.
            if matches!(fault, Fault::Died(_)) {
                let again = self.rerun(
                    Script { count_from: Some(run.seen.tick), ..self.job.script.clone() },
                    None,
                );
                if again.end.is_ok() {
                    return self.unrepeatable(&fault, run);
                }
                run = again;
            }
            let (tick, failures) = (run.seen.tick, run.seen.failures);
            failure = run.seen.failure.take().or(failure);
            let Some(found) = &failure else {
                match self.explain(&fault, run) {
                    Some(explained) => return explained,
                    None => self.job.script.unwinds = true,
                }
                continue;
            };
            // A candidate was at fault, and shrinking stays with the failure that it began with.
            if self.job.script.stop.is_some() || failures == 0 {
                let mut found = noted(found.clone(), met);
                found.shrinking.stopped |= found.shrinking.calls == 0;
                return (found, String::new());
            }
            if failures == 1 && met.is_none() {
                met = self.describe_candidate(&fault, run);
            }
            let most =
                if self.host.containment() == Containment::Kills { MOST_SKIPS } else { MOST_LEAKS };
            let script = &mut self.job.script;
            match failures == 1 && script.skip.len() < most {
                true => script.skip.push(tick),
                false => script.stop = Some(tick),
            }
        }
    }

    /// A note on the candidate in which a run met this fault.
    fn describe_candidate(&mut self, fault: &Fault, run: Run) -> Option<String> {
        let (tick, patience) = (run.seen.tick, Some(Duration::ZERO));
        let shown = match run.seen.revisit {
            Some(task) => self.once(task, patience),
            None => self.rerun(
                Script { describe: Some(tick), stop: Some(tick + 1), ..self.job.script.clone() },
                patience,
            ),
        };
        let how = if *fault == Fault::Hung {
            "hung, or was far slower".into()
        } else {
            fault.text(self.job.config)
        };
        Some(another_bug(&shown.seen.asked?.1, &format!("the law {how}")))
    }

    fn rerun(&mut self, script: Script, patience: Option<Duration>) -> Run {
        drive(self.host, &Job { script, patience, ..self.job.clone() }, &mut |_| {})
    }

    /// Runs a task of one case.
    fn once(&mut self, task: Task, patience: Option<Duration>) -> Run {
        let script = Script { unwinds: self.job.script.unwinds, ..Script::default() };
        drive(self.host, &Job { task, script, patience, ..self.job.clone() }, &mut |_| {})
    }

    fn unrepeatable(&self, fault: &Fault, run: Run) -> (Findings, String) {
        let cause = format!(
            "the law {}, but not when run again, so it is not pure",
            fault.text(self.job.config)
        );
        (
            Findings { cases: run.seen.case, ..Findings::because(Verdict::Undecided, cause) },
            run.output,
        )
    }

    /// Finds the input of the fault at the run's last tick, and shrinks it. None if the law had
    /// discarded the case, from a function that it calls, and should not have gone on.
    fn explain(&mut self, fault: &Fault, mut run: Run) -> Option<(Findings, String)> {
        let (config, Seen { tick, case, .. }) = (self.job.config, &run.seen);
        let (tick, case, unwinds) = (*tick, *case, self.job.script.unwinds);
        let mut findings =
            Findings::because(Verdict::Undecided, format!("the law {}", fault.text(config)));
        if tick == 0 {
            return Some((findings, run.output));
        }
        // A case that has outlasted this is taken to hang, until the full limit has confirmed it.
        let brief = (config.limit() / 10).clamp(Duration::from_millis(50), Duration::from_secs(1));
        let patience = (*fault == Fault::Hung).then_some(brief.min(config.limit()));
        let script =
            Script { describe: Some(tick), stop: Some(tick + 1), unwinds, ..Script::default() };
        let mut shown = match run.seen.revisit.take() {
            Some(task) => self.once(task, patience),
            None => self.rerun(script, patience),
        };
        if shown.end.is_ok() {
            return Some(self.unrepeatable(fault, run));
        }
        if shown.seen.is_discarded && !unwinds {
            return None;
        }
        findings.cases = case;
        findings.place = (case > 0).then(|| format!("case {case}"));
        if let Some(argument) = &shown.seen.drawing {
            let cause = format!(
                "{}, or the `Debug` of its value, {}",
                generator_of(argument),
                fault.text(config)
            );
            (findings.verdict, findings.cause) = (Verdict::Unstated, Some(cause));
            findings.arguments = shown.seen.asked.map(|it| it.1).unwrap_or_default();
            return Some((findings, shown.output));
        }
        let Some((case, arguments)) = shown.seen.asked.clone() else {
            return Some((findings, shown.output));
        };
        (findings.arguments, findings.case) = (arguments, Some(case.clone()));
        if self.host.containment() == Containment::Kills && shown.end.as_ref().err() == Some(fault)
        {
            (self.listen)(&Message::Failed(findings.clone()));
            let smallest;
            (smallest, findings.shrinking) = self.minimise(fault, &case, patience);
            if smallest.tape != case.tape {
                let confirmed = self.once(Task::Replay(smallest), None);
                match &confirmed.seen.asked {
                    Some((case, arguments)) if confirmed.end.as_ref().err() == Some(fault) => {
                        (findings.arguments, findings.case) =
                            (arguments.clone(), Some(case.clone()));
                        shown = confirmed;
                    }
                    _ => findings.shrinking.stopped = true,
                }
            }
        }
        if *fault == Fault::Hung && findings.arguments.iter().any(|it| it.value.len() > HUGE) {
            findings.notes.push("if the law is only slow on so large an input, bound it: `#[within(vec_of(any(), ..100))]`".into());
        }
        Some((findings, shown.output))
    }

    fn minimise(
        &mut self,
        fault: &Fault,
        case: &Case,
        patience: Option<Duration>,
    ) -> (Case, Shrinking) {
        let clause = case.clause;
        let (mut shrinking, mut restarts) = (Shrinking::default(), 0);
        let (tape, stopped) = shrink(case.tape.clone(), &mut |tape| {
            if restarts >= MOST_DEATHS || shrinking.calls >= MOST_CALLS {
                return Trial::Stop;
            }
            let (started, run) =
                (Instant::now(), self.once(Task::Replay(Case { clause, tape }), patience));
            shrinking.calls += 1;
            let is_slow = *fault == Fault::Hung || started.elapsed() > SLOW_DEATH;
            restarts +=
                u64::from(run.end.is_err()) * if is_slow { MOST_DEATHS / MOST_HANGS } else { 1 };
            match (run.end, run.seen.asked) {
                (Err(again), Some((case, _)))
                    if again == *fault && run.seen.drawing.is_none() && !run.seen.is_discarded =>
                {
                    Trial::Fails(case.tape)
                }
                (Ok(_), None) => Trial::Rejected,
                _ => Trial::Passes,
            }
        });
        (Case { clause, tape }, Shrinking { stopped, ..shrinking })
    }
}
