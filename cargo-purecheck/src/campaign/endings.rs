//! Decides what follows when a job has ended: a verdict, an examination or another search.

use purecheck::__command::{Death, Fault, Findings, Job, Place, Task};
use purecheck::Verdict;

use super::{Campaign, JobEnd};
use crate::failures::Culprit;
use crate::jobs::{self, Examined, Searched};
use crate::standing::{Stage, Standing};

/// Under `--keep-going`, a law is given up after `MOST_FAILURES` failures. With no time limit, it
/// is also given up once known faults have ended `MOST_RELAPSES` searches without reaching new
/// code.
const MOST_FAILURES: usize = 100;
const MOST_RELAPSES: u32 = 512;
/// A hang, or running out of memory, is so slow that it counts as this many relapses.
const SLOW_RELAPSE: u32 = 16;
/// A set-up may take this many times its measured duration, in case the machine gets busier.
const SET_UP_MARGIN: u32 = 2;

impl Campaign<'_, '_> {
    /// Under `--keep-going`, reopens a law that a failure has ended.
    pub(super) fn keep_going(&mut self, at: usize) {
        let law = &mut self.laws[at];
        let (Some(report), title) = (&law.result, &law.selected.title) else { return };
        if !self.options.keep_going
            || law.stage != Stage::Ended
            || law.selected.law.refuted
            || !(report.findings.has_failed() || (law.suspect.is_some() && law.total.cases > 0))
            || report.passed()
        {
            return;
        }
        if law.failures.reports.len() + 1 == MOST_FAILURES {
            return self
                .screen
                .note(&format!("{title} was given up after {MOST_FAILURES} failures"));
        }
        if law.selected.replay.is_none() {
            let (number, headline) = (law.failures.reports.len() + 1, report.findings.headline());
            self.screen.note(&format!("failure {number} of {title}: {headline}"));
        }
        law.go_on();
    }

    /// Says whether a search has met a failure that is reported already. The next has to get past it.
    fn is_repeat(&mut self, at: usize, culprit: &Culprit, given: Option<&Place>) -> bool {
        let law = &mut self.laws[at];
        let is_known = law.failures.has(culprit);
        match (culprit, given) {
            (Culprit::Bug(_), _) => is_known,
            (_, Some(place @ (Place::Saved(_) | Place::Seed(_)))) => {
                let is_left_out = law.failures.left_out.contains(place);
                law.failures.left_out.push(place.clone());
                // Each case that an earlier run has saved may stand for a fault of its own.
                let is_old = matches!(place, Place::Saved(_)) && !law.failures.has_new;
                is_left_out || (is_known && !is_old)
            }
            (Culprit::Fault(fault, _), _) => {
                if is_known {
                    let is_slow = matches!(fault, Fault::Hung | Fault::Died(Death::OutOfMemory, _));
                    law.failures.relapses += if is_slow { SLOW_RELAPSE } else { 1 };
                    law.failures.is_fragile = true;
                }
                let is_stuck =
                    law.failures.relapses >= MOST_RELAPSES && self.options.time().is_none();
                if is_known && (given.is_some() || is_stuck) {
                    law.stage = Stage::Ended;
                    self.screen.note(&format!(
                        "{} was given up, as no search gets past its hang or crash",
                        law.selected.title
                    ));
                }
                is_known
            }
        }
    }

    pub(super) fn end_search(
        &mut self,
        at: usize,
        mut job: Job,
        Searched { end, site, status, case }: Searched,
    ) {
        let culprit = match &end {
            Ok(findings) => findings.bug.clone().map(Culprit::Bug),
            Err(fault) => Some(Culprit::Fault(fault.clone(), site)),
        };
        let given = case.as_ref().and_then(|case| case.given.as_ref());
        if self.options.keep_going {
            if culprit.as_ref().is_some_and(|culprit| self.is_repeat(at, culprit, given)) {
                return;
            }
            // A crash may have been reported while this search ran.
            job.script.sites = self.laws[at].failures.script().sites;
            // A saved case was shrunk when it was found, and is to stay the only one of its bug.
            job.script.keeps_case = matches!(given, Some(Place::Saved(_)));
        }
        let law = &mut self.laws[at];
        let selected = law.selected;
        law.suspect = culprit;
        let is_example = matches!(end, Ok(Findings { place: Some(Place::Example(_)), .. }));
        let fault = match end {
            Err(Fault::Cancelled) if case.is_none() => return,
            Err(Fault::Cancelled) => Some(Fault::Cancelled),
            Ok(findings) if case.is_none() && !is_example => {
                law.conclude(findings);
                return self.keep_going(at);
            }
            Ok(findings) if selected.law.refuted && findings.verdict == Verdict::Falsified => {
                return law.conclude(findings);
            }
            Ok(findings) => {
                law.record(findings);
                None
            }
            Err(fault) => {
                let deed = jobs::deed(Some(&fault), &job);
                let cause = format!("the law {deed}, in a case that was not examined");
                law.record(Findings::because(Verdict::Undecided, cause));
                Some(fault)
            }
        };
        job.task = match case {
            Some(case) => Task::Examine(case, law.total.cases),
            // An ordinary search starts with the examples, and shrinks the one that fails.
            None if is_example => {
                job.config.confidence = 1;
                Task::Search
            }
            // The law went wrong while it was stated.
            None if status.cases == 0 => Task::Samples(0),
            // The case was too large for the journal.
            None => return law.stage = Stage::Ended,
        };
        law.stage = Stage::Shrinking;
        self.start(at, job, None, move |launch, job, tell| {
            Ok(JobEnd::Examined(jobs::examine(launch, selected, job, fault.as_ref(), tell)))
        });
    }
}

pub(super) fn end_examination<'a>(law: &mut Standing<'a>, examined: Examined<'a>) {
    match examined {
        Examined::Concluded(checked) => (law.stage, law.result) = (Stage::Ended, Some(*checked)),
        Examined::Interrupted => law.stage = Stage::Ended,
        Examined::Slow => {
            law.stage = Stage::Open;
            // This verdict is final if the law gets no further turn.
            law.record(Findings::new(Verdict::Holds));
        }
        Examined::Discarded => {
            law.unwinds = true;
            law.start_again();
        }
        Examined::SetUp(time) => {
            law.set_up += SET_UP_MARGIN * time;
            law.start_again();
        }
    }
}
