//! Runs a law on a thread or in a worker process, and watches it.

pub(super) mod channel;
mod faults;
mod inbox;
mod job;
mod processes;
mod threads;
mod wire;
mod worker;

use std::time::{Duration, Instant};

use purecheck_core::Argument;
use purecheck_core::internal::{Case, Findings};

pub(super) use faults::{Outcome, examine};
pub(super) use job::{Job, Message, Task};
pub(super) use threads::Threads;
#[cfg(purecheck_fuzz)]
pub(super) use threads::law_thread;
pub(super) use worker::serve;

use super::cli::{Arguments, Format};
use super::config::{Config, environment};
use crate::registry::Obligation;
pub(super) use processes::{Echo, Processes};

/// How often a running law is looked at.
pub(super) const BEAT: Duration = Duration::from_millis(25);

/// The time for a candidate of a law that is otherwise quick.
const CANDIDATE_LIMIT: Duration = Duration::from_secs(2);

/// A place where jobs run, one at a time.
pub(super) trait Host {
    fn start(&mut self, job: &Job) -> Result<(), Fault>;

    /// The next message, or none after a [`BEAT`].
    fn next(&mut self) -> Result<Option<Message>, Fault>;

    /// Gives up on the running job. If it is left running, and so may hold a lock that the cases
    /// before need too, gives the task that goes straight to its case.
    fn abandon(&mut self) -> Option<Task>;

    /// What the job has printed since it began, or since it last said that it was showing a case.
    fn output(&mut self) -> String;

    fn containment(&self) -> Containment;

    /// Ends the host, and gives an account of each process that failed outside a job, as one does
    /// when a sanitizer has found a leak.
    fn finish(&mut self) -> Vec<String> {
        Vec::new()
    }
}

/// What a host can do about a law that does not return.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Containment {
    /// Nothing: a debugger may be holding it.
    Waits,
    /// Leave it running, which cannot be done often.
    Leaks,
    Kills,
}

pub(super) fn host<'a>(obligations: &'a [Obligation], arguments: &Arguments) -> Box<dyn Host + 'a> {
    match (arguments.no_capture, arguments.format) {
        _ if arguments.in_process => Box::new(Threads::unwatched(obligations)),
        // Valgrind follows no child unless it is told to, and would see nothing of the laws.
        _ if environment("LD_PRELOAD").is_some_and(|it| it.contains("vgpreload")) => {
            Box::new(Threads::watched(obligations))
        }
        (false, _) => Box::new(Processes::new(Echo::Captured)),
        (true, Format::Json | Format::Junit) => Box::new(Processes::new(Echo::Stderr)),
        (true, _) => Box::new(Processes::new(Echo::Stdout)),
    }
}

/// How a job failed to end.
#[derive(Clone, PartialEq)]
pub(super) enum Fault {
    Hung,
    /// As in "aborted its process".
    Died(String),
    /// The host could not start it, for this reason.
    Unstarted(String),
}

impl Fault {
    /// What the law did.
    pub(super) fn text(&self, config: Config) -> String {
        match self {
            Self::Hung => format!("timed out: one case gave no answer within {} s", config.timeout),
            Self::Died(how) => how.clone(),
            Self::Unstarted(reason) => format!("could not be started: {reason}"),
        }
    }
}

/// What was seen of a job.
pub(super) struct Run {
    pub(super) end: Result<Findings, Fault>,
    seen: Seen,
    output: String,
}

#[derive(Default)]
struct Seen {
    /// The last known run of the law, and its case.
    tick: u64,
    case: u64,
    asked: Option<(Case, Vec<Argument>)>,
    /// The argument that was being drawn, if no law code has run since.
    drawing: Option<String>,
    is_discarded: bool,
    /// The latest failure that was announced, and how many were: one before shrinking, one after.
    failure: Option<Findings>,
    failures: u32,
    /// See [`Host::abandon`].
    revisit: Option<Task>,
}

/// Follows a job to its end, and ends it if one case takes too long.
pub(super) fn drive(host: &mut dyn Host, job: &Job, listen: &mut dyn FnMut(&Message)) -> Run {
    let mut seen = Seen::default();
    let (mut stalled, mut looked) = (Duration::ZERO, Instant::now());
    let mut limit = job.config.limit();
    // The longest that any run has taken.
    let mut slowest = Duration::ZERO;
    let mut follow = || {
        host.start(job)?;
        loop {
            let message = host.next()?;
            // A long gap means that this process was suspended too, which is not the law's time.
            stalled += std::mem::replace(&mut looked, Instant::now()).elapsed().min(4 * BEAT);
            message.iter().for_each(&mut *listen);
            match message {
                Some(Message::Tick { tick, case }) if tick > seen.tick => {
                    slowest = slowest.max(stalled);
                    (seen.tick, seen.case, stalled) = (tick, case, Duration::ZERO);
                }
                Some(Message::Drawing(argument)) => seen.drawing = Some(argument),
                Some(Message::Asking(case, arguments)) => {
                    (seen.asked, seen.drawing, seen.is_discarded) =
                        (Some((case, arguments)), None, false);
                }
                Some(Message::Discarded) => seen.is_discarded = true,
                Some(Message::Failed(findings)) => {
                    (seen.failure, seen.failures) = (Some(findings), seen.failures + 1);
                    // A candidate is only skipped, so it need not be waited for as long.
                    limit = limit.min(CANDIDATE_LIMIT + 20 * slowest.max(stalled));
                }
                Some(Message::Reporting) => limit = Duration::MAX,
                Some(Message::Done(findings)) => return Ok(findings),
                _ => {}
            }
            let is_asked = seen.asked.is_some() && seen.drawing.is_none();
            let limit = job.patience.filter(|_| is_asked).unwrap_or(limit);
            // Progress is only seen at a beat, and the first includes the start of a process.
            let slack = if seen.tick == 0 { Duration::from_secs(1) } else { 2 * BEAT };
            if stalled > limit.saturating_add(slack) && host.containment() != Containment::Waits {
                seen.revisit = host.abandon();
                return Err(Fault::Hung);
            }
        }
    };
    let end = follow();
    Run { end, seen, output: host.output() }
}
