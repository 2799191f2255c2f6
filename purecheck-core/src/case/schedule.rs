//! The interface between a case and a scheduler of threads.

use super::notes::{self, Describing, Session};
use super::panics::{self, Hook, Panic};
use super::{Evaluation, Executor, Outcome};
use crate::codec;
use crate::codec::Codec;
use crate::report::{Comparison, Label, Moment};
use crate::source::broken;
use crate::tape::mix;

/// The name under which a case holds its schedule. No argument can have it.
pub const SCHEDULE: &str = "thread switches";

/// Runs law code with its threads under control.
pub trait Scheduler {
    /// Runs `law` on the first thread of a new process.
    fn run(&self, schedule: &ThreadSchedule, law: &mut dyn FnMut() -> Vec<u8>) -> Execution;
}

/// Where a schedule departs from letting each thread run until it has to wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Switch {
    /// The running thread. They are numbered as they start.
    pub thread: u8,
    /// How many steps `thread` has taken. Steps are counted per thread, so that removing another
    /// thread's switch does not move this one.
    pub step: u32,
    /// The thread that runs next. If it is the same one, the clock jumps.
    pub next: u8,
}

/// How the threads of one case are to run.
#[derive(Clone, Default)]
pub struct ThreadSchedule {
    /// The switches to make.
    pub switches: Vec<Switch>,
    /// With a seed, the scheduler makes further switches of its own once `switches` are used up.
    pub seed: Option<u64>,
    /// How many choices a run of this law tends to have.
    pub usual_choices: u32,
    /// Whether to record what each thread does, for a report.
    pub is_traced: bool,
}

/// How a run of threads ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Finish {
    /// The law returned this encoded reply.
    Returned(Vec<u8>),
    /// A thread panicked, with this message at this place.
    Panicked(String, Option<String>),
    /// The threads failed together, as in a deadlock. The first line says how, and identifies the bug.
    Broke(String),
    /// The scheduler cannot follow them, for this reason.
    Escaped(String),
}

/// What the threads of one case did.
pub struct Execution {
    /// How it ended.
    pub finish: Finish,
    /// The switches that repeat it.
    pub switches: Vec<Switch>,
    /// How many threads ran.
    pub threads: u32,
    /// How often more than one thread was ready to run.
    pub choices: u32,
    /// What each thread did, if the run was traced.
    pub moments: Vec<Moment>,
}

/// What the cases of a law about threads have shown.
#[derive(Clone, Copy, Default)]
pub(crate) struct Concurrency {
    /// None where the schedule is left to the system.
    pub(crate) scheduler: Option<&'static dyn Scheduler>,
    pub(crate) most_threads: u32,
    pub(crate) usual_choices: u32,
    /// The seed of the next schedule, whatever the origin of its case.
    pub(crate) forced_seed: Option<u64>,
}

/// What a case needs to know of a law that ran in another process.
struct Reply {
    outcome: Outcome,
    panic: Option<(String, Option<String>)>,
    error: u64,
    /// The error as text, and the clauses that failed.
    account: Option<(Option<String>, Vec<usize>)>,
    comparison: Option<Comparison>,
    labels: Vec<Label>,
}

codec!(struct Switch { thread, step, next });
codec!(enum Finish { 0 => Returned(reply), 1 => Panicked(message, place), 2 => Broke(how), 3 => Escaped(why) });
codec!(enum Outcome { 0 => Empty, 1 => Discarded, 2 => Held, 3 => Skipped, 4 => False, 5 => Error });
codec!(struct Reply { outcome, panic, error, account, comparison, labels });

impl Executor<'_> {
    pub(crate) fn force_seed(&mut self, seed: Option<u64>) {
        self.form.concurrency.iter_mut().for_each(|it| it.forced_seed = seed);
    }
}

impl Evaluation<'_> {
    /// Asks the law on a thread that has no check of its own, and gives what [`Self::adopt`] needs.
    pub(crate) fn reply(&mut self, law: &mut dyn FnMut(&mut Self) -> Outcome) -> Vec<u8> {
        let _session = Session::start(false);
        let _describing = self.is_described().then(|| Describing::start(Hook::Listens, None));
        let (outcome, panic) = match panics::catch(|| law(self)) {
            Ok(outcome) => (outcome, None),
            Err(_) if !self.answered() => (Outcome::Discarded, None),
            Err(panic) => (Outcome::False, Some((panic.message, panic.location))),
        };
        let account = self.description.take().map(|it| (it.error, it.clauses));
        let notes::Notes { comparison, labels, .. } = notes::take();
        Reply { outcome, panic, error: self.error, account, comparison, labels }.to_bytes()
    }

    /// Applies the result of a run in another process, as if the law had run in this one.
    pub(crate) fn adopt(&mut self, finish: Finish, moments: Vec<Moment>) -> Outcome {
        if let Some(description) = &mut self.description {
            description.interleaving = moments;
        }
        let reply = match finish {
            Finish::Returned(bytes) => Reply::from_bytes(&bytes).expect("a reply is whole"),
            Finish::Panicked(message, location) => Panic::resume(message, location),
            Finish::Broke(how) => return self.refute(how),
            Finish::Escaped(why) => {
                self.argument = SCHEDULE;
                broken(self.source, why);
                return Outcome::Discarded;
            }
        };
        if let (Some(description), Some(account)) = (&mut self.description, reply.account) {
            (description.error, description.clauses) = account;
        }
        notes::adopt(reply.comparison, reply.labels);
        if let Some((message, location)) = reply.panic {
            Panic::resume(message, location);
        }
        self.error = reply.error;
        self.answered();
        reply.outcome
    }

    /// Fails the law with this message. Failures with the same first line count as one bug.
    pub(crate) fn refute(&mut self, how: String) -> Outcome {
        self.error =
            how.bytes().take_while(|&it| it != b'\n').fold(1, |key, it| mix(key, it.into()));
        if let Some(description) = &mut self.description {
            description.error = Some(how);
        }
        Outcome::Error
    }
}
