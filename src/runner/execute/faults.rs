//! Reaches a verdict on a law, also if it hangs or kills its process.
//!
//! Nothing is recorded while all goes well. After a fault the search is run again, which is
//! deterministic, and told to announce the case in which the fault happened.

use std::time::{Duration, Instant};

use purecheck_core::Verdict;
use purecheck_core::internal::{Case, Findings, Shrinking, Trial, shrink};

use super::job::Script;
use super::{Containment, Fault, Host, Job, Message, Run, Task, drive};
use crate::registry::Obligation;
use crate::runner::config::Config;

/// The restarts allowed for shrinking a fault. A hang costs a wait, and so gets fewer.
const MOST_DEATHS: u64 = 200;
const MOST_HANGS: u64 = 32;
const MOST_CALLS: u64 = 2000;
/// The deaths allowed while an ordinary failure is shrunk.
const MOST_SKIPS: usize = 16;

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
    let (findings, output) = Triage { host, job, listen }.conclude();
    Outcome { findings, output, time: started.elapsed() }
}

struct Triage<'a> {
    host: &'a mut dyn Host,
    job: Job,
    listen: &'a mut dyn FnMut(&Message),
}

impl Triage<'_> {
    fn conclude(mut self) -> (Findings, String) {
        loop {
            let mut run = drive(self.host, &self.job, self.listen);
            let fault = match &run.end {
                Ok(findings) => return (findings.clone(), run.output),
                Err(fault) => fault.clone(),
            };
            // A hang stands still to be looked at. A death is seen only at the beat before it.
            if matches!(fault, Fault::Died(_)) {
                let again = self
                    .rerun(Script { count_from: Some(run.tick), ..self.job.script.clone() }, None);
                if again.end.is_ok() {
                    return self.unrepeatable(&fault, run);
                }
                run = again;
            }
            let script = &mut self.job.script;
            match run.first_failure {
                None => return self.explain(&fault, run),
                // A candidate was at fault, and shrinking stays with the failure that it began with.
                Some(first) if script.stop.is_some() => {
                    let shrinking = Shrinking { stopped: true, ..first.shrinking };
                    return (Findings { shrinking, ..first }, String::new());
                }
                Some(_) if fault == Fault::Hung || script.skip.len() == MOST_SKIPS => {
                    script.stop = Some(run.tick);
                }
                Some(_) => script.skip.push(run.tick),
            }
        }
    }

    fn rerun(&mut self, script: Script, patience: Option<Duration>) -> Run {
        drive(self.host, &Job { script, patience, ..self.job.clone() }, &mut |_| {})
    }

    fn replay(&mut self, case: Case, patience: Option<Duration>) -> Run {
        let job = Job { patience, ..Job::new(self.job.law, self.job.config, Task::Replay(case)) };
        drive(self.host, &job, &mut |_| {})
    }

    fn unrepeatable(&self, fault: &Fault, run: Run) -> (Findings, String) {
        let cause = format!(
            "the law {}, but not when run again, so it is not pure",
            fault.text(self.job.config)
        );
        (Findings { cases: run.case, ..Findings::because(Verdict::Undecided, cause) }, run.output)
    }

    /// Finds the input of the fault at `run.tick`, and shrinks it.
    fn explain(mut self, fault: &Fault, run: Run) -> (Findings, String) {
        let config = self.job.config;
        let mut findings =
            Findings::because(Verdict::Undecided, format!("the law {}", fault.text(config)));
        if run.tick == 0 {
            return (findings, run.output);
        }
        // A case that has outlasted this is taken to hang, until the full limit has confirmed it.
        let brief = (config.limit() / 10).clamp(Duration::from_millis(50), Duration::from_secs(1));
        let patience = (*fault == Fault::Hung).then_some(brief.min(config.limit()));
        let script =
            Script { describe: Some(run.tick), stop: Some(run.tick + 1), ..Script::default() };
        let mut shown = self.rerun(script, patience);
        findings.cases = run.case;
        findings.place = (run.case > 0).then(|| format!("case {}", run.case));
        let Some((case, arguments)) = shown.asked.clone() else {
            if shown.end.is_ok() {
                return self.unrepeatable(fault, run);
            }
            findings.verdict = Verdict::Unstated;
            findings.cause =
                Some(format!("a generator, or the `Debug` of its value, {}", fault.text(config)));
            return (findings, shown.output);
        };
        findings.arguments = arguments;
        if self.host.containment() == Containment::Kills && shown.end.as_ref().err() == Some(fault)
        {
            (self.listen)(&Message::Failed(findings.clone()));
            let smallest;
            (smallest, findings.shrinking) = self.minimise(fault, &case, patience);
            if smallest.tape != case.tape {
                let confirmed = self.replay(smallest, None);
                match &confirmed.asked {
                    Some((_, arguments)) if confirmed.end.as_ref().err() == Some(fault) => {
                        findings.arguments.clone_from(arguments);
                        shown = confirmed;
                    }
                    _ => findings.shrinking.stopped = true,
                }
            }
        }
        (findings, shown.output)
    }

    fn minimise(
        &mut self,
        fault: &Fault,
        case: &Case,
        patience: Option<Duration>,
    ) -> (Case, Shrinking) {
        let (clause, most) =
            (case.clause, if *fault == Fault::Hung { MOST_HANGS } else { MOST_DEATHS });
        let (mut shrinking, mut restarts) = (Shrinking::default(), 0);
        let (tape, stopped) = shrink(case.tape.clone(), &mut |tape| {
            if restarts >= most || shrinking.calls >= MOST_CALLS {
                return Trial::Stop;
            }
            let run = self.replay(Case { clause, tape }, patience);
            shrinking.calls += 1;
            restarts += u64::from(run.end.is_err());
            match (run.end, run.asked) {
                (Err(again), Some((case, _))) if again == *fault => Trial::Fails(case.tape),
                (Ok(_), None) => Trial::Rejected,
                _ => Trial::Passes,
            }
        });
        (Case { clause, tape }, Shrinking { stopped, ..shrinking })
    }
}
