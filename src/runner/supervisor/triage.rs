//! Reaches a verdict on a law, also if it hangs or kills its process.
//!
//! A worker sends no case while all goes well. After a fault its search, which is deterministic,
//! is run again and told to announce the case. That case is then described and shrunk alone.

use std::time::{Duration, Instant};

use purecheck_core::Verdict;
use purecheck_core::internal::{
    Attempt, Case, Event, Findings, Place, Shrinking, Snapshot, another_bug, generator_of, shrink,
};

use super::host::{Containment, Fault, Host};
use super::watchdog::{Observed, drive};
use crate::registry::Law;
use crate::runner::checked::Checked;
use crate::runner::config::Config;
use crate::runner::protocol::{Job, Message, Script, Task};
use crate::runner::saved;

/// These bound the shrinking of a fault to some seconds. A death costs a new process, a hang a
/// wait too, and any other candidate only a request.
const MOST_DEATHS: u64 = 200;
const MOST_HANGS: u64 = 32;
const MOST_CALLS: u64 = 2000;
/// A death that takes longer, as by filling the memory, counts as a hang.
const SLOW_DEATH: Duration = Duration::from_millis(250);
/// The most candidates that may hang or crash while an ordinary failure is shrunk. A hung thread
/// cannot be killed, so a host of threads allows only `MOST_LEAKS`.
const MOST_SKIPS: usize = 16;
const MOST_LEAKS: usize = 6;
/// Arguments that print longer than this may be slow for their size alone.
const HUGE: usize = 500;
/// Once a law has hung, a case is taken to hang after a tenth of the limit, within these bounds.
/// The result is confirmed with the whole limit.
const LEAST_PATIENCE: Duration = Duration::from_millis(50);
const MOST_PATIENCE: Duration = Duration::from_secs(1);

/// This is appended to the description of a fault that happens only after earlier cases have run.
pub const NOT_ALONE: &str = ", but not when its case ran alone, so it depends on earlier ones";

/// Does a job on a law, and saves its failing case if the job's configuration says so.
pub fn check<'a>(
    host: &mut dyn Host,
    law: &'a Law,
    job: Job,
    listen: &mut dyn FnMut(&Message),
) -> Checked<'a> {
    let (started, saves) = (Instant::now(), job.config.save);
    let mut triage = Triage { host, job, listen, site: None };
    let (mut findings, output) = triage.conclude();
    if saves {
        saved::save(&saved::package(), law, &mut findings);
    }
    Checked { law, findings, output, time: started.elapsed(), site: triage.site }
}

struct Triage<'a> {
    host: &'a mut dyn Host,
    job: Job,
    listen: &'a mut dyn FnMut(&Message),
    /// The crash site of the smallest failing case so far.
    site: Option<u32>,
}

impl Triage<'_> {
    fn conclude(&mut self) -> (Findings, String) {
        let (mut failure, mut other_bug) = (None, None);
        let (mut findings, output) = loop {
            let mut run = drive(self.host, &self.job, None, self.listen);
            let fault = match &run.end {
                Ok(findings) => break (findings.clone(), run.output),
                Err(fault) => fault.clone(),
            };
            // A hang's tick is exact, but a death's is only that of the last beat, so rerun to find
            // the case.
            if let Fault::Died(..) | Fault::Panicked = fault {
                let again = self.rerun(run.last.tick, self.job.script.stop, None);
                match again.end {
                    // Time ran out before shrinking reached the candidate that caused the fault.
                    Ok(findings) if findings.has_failed() && self.host.is_out_of_time() => {
                        break (findings, again.output);
                    }
                    Ok(_) => return (self.impure(&fault, run.last.case), run.output),
                    Err(_) => run = again,
                }
            }
            let (tick, is_shrinking) = (run.last.tick, run.last.is_shrinking);
            let has_failed = run.last.failure.is_some();
            failure = run.last.failure.take().or(failure);
            let Some(found) = &mut failure else {
                match self.explain(&fault, run) {
                    Some(explained) => return explained,
                    None => self.job.script.unwinds = true,
                }
                continue;
            };
            // A shrink candidate caused the fault. Shrinking keeps to the original failure.
            if self.job.script.stop.is_some() || !has_failed || fault == Fault::Cancelled {
                found.shrinking.stopped |= found.shrinking.calls == 0;
                break (found.clone(), String::new());
            }
            if is_shrinking && other_bug.is_none() {
                other_bug = self.describe_candidate(&fault, run);
            }
            let kills = self.host.containment() == Containment::Kills;
            let script = &mut self.job.script;
            match is_shrinking && script.skip.len() < if kills { MOST_SKIPS } else { MOST_LEAKS } {
                true => script.skip.push(tick),
                false => script.stop = Some(tick),
            }
        };
        findings.notes.extend(other_bug);
        (findings, output)
    }

    /// Does the job again, and has it announce its cases from a tick on.
    fn rerun(&mut self, from: u64, stop: Option<u64>, patience: Option<Duration>) -> Observed {
        let script = Script { announce_from: Some(from), stop, ..self.job.script.clone() };
        drive(self.host, &Job { script, ..self.job.clone() }, patience, &mut |_| {})
    }

    /// The case in which a run met its fault. None if the fault does not happen there again.
    fn case_of(&mut self, run: &mut Observed, patience: Option<Duration>) -> Option<Snapshot> {
        let tick = run.last.tick;
        run.last.snapshot.take().or_else(|| {
            let again = self.rerun(tick, Some(tick + 1), patience);
            again.last.snapshot.filter(|_| again.end.is_err() && again.last.tick == tick)
        })
    }

    fn describe(&mut self, case: Snapshot, patience: Option<Duration>) -> Observed {
        self.describe_within(self.job.config, case, patience)
    }

    fn describe_within(
        &mut self,
        config: Config,
        case: Snapshot,
        patience: Option<Duration>,
    ) -> Observed {
        let mut job = Job::new(self.job.law, config, Task::Describe(case));
        job.script.unwinds = self.job.script.unwinds;
        drive(self.host, &job, patience, &mut |_| {})
    }

    /// A note on the candidate in which a run met this fault.
    fn describe_candidate(&mut self, fault: &Fault, mut run: Observed) -> Option<String> {
        let case = self.case_of(&mut run, Some(Duration::ZERO))?;
        let (_, arguments) = self.describe(case, Some(Duration::ZERO)).last.asked?;
        let how = match fault {
            Fault::Hung => "hung, or was far slower".into(),
            fault => fault.text(self.job.config),
        };
        Some(another_bug(&arguments, &format!("the law {how}")))
    }

    fn undecided(&self, fault: &Fault, cases: u64, remark: &str) -> Findings {
        let cause = format!("the law {}{remark}", fault.text(self.job.config));
        Findings { cases, ..Findings::because(Verdict::Undecided, cause) }
    }

    fn impure(&self, fault: &Fault, cases: u64) -> Findings {
        self.undecided(fault, cases, ", but not when run again, so it is not pure")
    }

    /// Describes and shrinks the case that caused a fault. Returns `None` if a function that the
    /// law calls had discarded the case, and the fault came from running on. The caller then
    /// retries with `assume!` unwinding.
    fn explain(&mut self, fault: &Fault, mut run: Observed) -> Option<(Findings, String)> {
        let (config, number) = (self.job.config, run.last.case);
        let mut findings = self.undecided(fault, number, "");
        if run.last.tick == 0 || matches!(fault, Fault::Cancelled | Fault::Garbled) {
            return Some((findings, run.output));
        }
        let patience = (config.limit() / 10).clamp(LEAST_PATIENCE, MOST_PATIENCE);
        let patience = (*fault == Fault::Hung).then_some(patience.min(config.limit()));
        let Some(case) = self.case_of(&mut run, patience) else {
            return Some((self.impure(fault, number), run.output));
        };
        let given = case.given.clone();
        // A crash gets a generous limit, since a huge case takes far longer to print than to run.
        let least = if *fault == Fault::Hung { 0.0 } else { Config::DEFAULT.timeout };
        let generous = Config { timeout: config.timeout.max(least), ..config };
        let mut shown = self.describe_within(generous, case, patience);
        if shown.end.is_ok() {
            // Only a host that kills has run the whole search again, and seen the fault recur.
            (findings, shown.output) = match self.host.containment() {
                Containment::Kills => (self.undecided(fault, number, NOT_ALONE), run.output),
                _ => return Some((self.impure(fault, number), run.output)),
            };
        } else if shown.last.is_discarded && !self.job.script.unwinds {
            return None;
        }
        // The values of an example are not drawn, so there are no choices to shrink or to save.
        let is_drawn = !matches!(given, Some(Place::Example(_)));
        findings.place = given.or((number > 0).then_some(Place::Case(number)));
        if let Some((case, arguments)) = shown.last.asked {
            (findings.arguments, findings.case) = (arguments, is_drawn.then_some(case));
        }
        if let (Some(argument), Err(own)) = (&shown.last.drawing, &shown.end) {
            let (generator, how) = (generator_of(argument), own.text(generous));
            findings.cause = Some(format!("{generator}, or the `Debug` of its value, {how}"));
            (findings.verdict, findings.case) = (Verdict::Unstated, None);
            return Some((findings, shown.output));
        }
        self.site = shown.site;
        let can_shrink = self.host.containment() == Containment::Kills
            && !self.job.script.keeps_case
            && shown.end.as_ref().err() == Some(fault);
        let output = can_shrink.then(|| self.minimise(fault, &mut findings, patience)).flatten();
        if *fault == Fault::Hung && findings.arguments.iter().any(|it| it.value.len() > HUGE) {
            findings.notes.push("if the law is only slow on so large an input, bound it: `#[within(vec_of(any(), ..100))]`".into());
        }
        Some((findings, output.unwrap_or(shown.output)))
    }

    /// Shrinks the case of the findings. If a smaller one has the same fault, gives its output.
    fn minimise(
        &mut self,
        fault: &Fault,
        findings: &mut Findings,
        patience: Option<Duration>,
    ) -> Option<String> {
        let Case { clause, tape: first, .. } = findings.case.clone()?;
        (self.listen)(&Message::Event(Event::Failed(findings.clone())));
        let (mut calls, mut restarts) = (0, 0);
        let (tape, stopped) = shrink(first.clone(), &mut |tape| {
            if restarts >= MOST_DEATHS || calls >= MOST_CALLS || self.host.is_out_of_time() {
                return Attempt::Stop;
            }
            let started = Instant::now();
            let Observed { end, last, site, .. } =
                self.describe(Case::new(clause, tape).into(), patience);
            let is_slow = *fault == Fault::Hung || started.elapsed() > SLOW_DEATH;
            calls += 1;
            restarts +=
                u64::from(end.is_err()) * if is_slow { MOST_DEATHS / MOST_HANGS } else { 1 };
            match (end, last.asked) {
                (Err(Fault::Cancelled), _) => Attempt::Stop,
                _ if site.is_some_and(|it| self.job.script.sites.contains(&it)) => Attempt::Passes,
                (Err(again), Some((case, _)))
                    if again == *fault && last.drawing.is_none() && !last.is_discarded =>
                {
                    Attempt::Fails(case.tape)
                }
                (Ok(_), None) => Attempt::Rejected,
                _ => Attempt::Passes,
            }
        });
        findings.shrinking = Shrinking { calls, repeats: 0, stopped };
        if tape == first {
            return None;
        }
        let confirmed = self.describe(Case::new(clause, tape).into(), None);
        let recurs = confirmed.end.as_ref().err() == Some(fault);
        findings.shrinking.stopped |= !recurs;
        let (case, arguments) = confirmed.last.asked.filter(|_| recurs)?;
        (findings.arguments, findings.case) = (arguments, Some(case));
        self.site = confirmed.site;
        Some(confirmed.output)
    }
}
