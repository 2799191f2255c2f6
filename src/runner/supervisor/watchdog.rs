//! Follows one job to its end, and ends it if a case takes too long.

use std::time::{Duration, Instant};

use purecheck_core::Argument;
use purecheck_core::internal::{Case, Event, Findings, Snapshot};

use super::host::{Containment, Fault, Host};
use crate::runner::protocol::{BEAT, Job, Message, site};

/// A shrink candidate that hangs is only skipped, so it does not get the whole time limit. It gets
/// this long, plus `CANDIDATE_FACTOR` times the duration of the slowest case.
const CANDIDATE_LIMIT: Duration = Duration::from_secs(2);
const CANDIDATE_FACTOR: u32 = 20;
/// The first case has this much longer, for the start of a process.
const STARTUP: Duration = Duration::from_secs(1);
/// Progress is only seen at a beat, both where a case starts and where it ends.
const SLACK: Duration = BEAT.saturating_mul(2);
/// A longer gap between two looks means that this process was suspended, and so was the law.
const LONGEST_GAP: Duration = BEAT.saturating_mul(4);

/// What was seen of a job.
pub struct Observed {
    pub end: Result<Findings, Fault>,
    pub output: String,
    /// Where its worker died, if that tells the crash from others of its kind.
    pub site: Option<u32>,
    pub(super) last: Latest,
}

/// The latest news of each kind.
#[derive(Default)]
pub(super) struct Latest {
    /// The run of the law, and the number of its case.
    pub tick: u64,
    pub case: u64,
    pub snapshot: Option<Snapshot>,
    pub asked: Option<(Case, Vec<Argument>)>,
    /// The argument that was being drawn, if no law code has run since.
    pub drawing: Option<String>,
    pub is_discarded: bool,
    pub failure: Option<Findings>,
    pub is_shrinking: bool,
}

/// Runs a job to its end or its fault. `patience` is a shorter time limit, for a case that has been
/// announced or described.
pub fn drive(
    host: &mut dyn Host,
    job: &Job,
    patience: Option<Duration>,
    listen: &mut dyn FnMut(&Message),
) -> Observed {
    let mut last = Latest::default();
    let (mut stalled, mut slowest, mut looked) = (Duration::ZERO, Duration::ZERO, Instant::now());
    let mut limit = job.config.limit();
    let mut follow = || {
        host.start(job)?;
        loop {
            let message = host.next()?;
            let gap = std::mem::replace(&mut looked, Instant::now()).elapsed().min(LONGEST_GAP);
            stalled += gap;
            message.iter().for_each(&mut *listen);
            match message {
                Some(Message::Tick { tick, case }) if tick > last.tick => {
                    slowest = slowest.max(std::mem::take(&mut stalled));
                    (last.tick, last.case, last.snapshot) = (tick, case, None);
                }
                Some(Message::Starting(snapshot)) => last.snapshot = Some(snapshot),
                Some(Message::Event(Event::Reporting)) => limit = Duration::MAX,
                Some(Message::Event(event)) => {
                    if let Event::Failed(_) = event {
                        limit =
                            limit.min(CANDIDATE_LIMIT + CANDIDATE_FACTOR * slowest.max(stalled));
                    }
                    last.hear(event);
                }
                Some(Message::Done(findings)) => return Ok(findings),
                Some(Message::Refused(reason)) => return Err(Fault::Unstarted(reason)),
                _ => {}
            }
            let is_known =
                last.snapshot.is_some() || (last.asked.is_some() && last.drawing.is_none());
            let limit = patience.filter(|_| is_known).unwrap_or(limit);
            let slack = if last.tick == 0 { STARTUP } else { SLACK };
            if stalled > limit.saturating_add(slack)
                && host.containment() != Containment::Waits
                && !host.excuse(gap)
            {
                last.snapshot = host.abandon().or(last.snapshot.take());
                return Err(Fault::Hung);
            }
        }
    };
    let (end, mut output) = (follow(), host.output());
    let site = site::take(&mut output).filter(|_| end.as_ref().is_err_and(Fault::has_site));
    Observed { end, output, site, last }
}

impl Latest {
    fn hear(&mut self, event: Event) {
        match event {
            Event::Drawing(argument) => self.drawing = Some(argument),
            Event::Asking(case, arguments) => {
                (self.asked, self.drawing) = (Some((case, arguments)), None);
                self.is_discarded = false;
            }
            Event::Discarded => self.is_discarded = true,
            Event::Failed(findings) => (self.failure, self.is_shrinking) = (Some(findings), true),
            Event::Shrunk(findings) => (self.failure, self.is_shrinking) = (Some(findings), false),
            _ => {}
        }
    }
}
