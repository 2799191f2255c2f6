//! One piece of work on a law, and how it is performed wherever it runs.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use purecheck_core::internal::{self, Case, Findings, Goal, Observer, Options, Snapshot, Step};
use purecheck_core::{Argument, Verdict};

use super::channel::lock;
use crate::registry::Obligation;
use crate::runner::config::Config;
use crate::runner::saved;

#[derive(Clone)]
pub(in crate::runner) enum Task {
    Search,
    /// A search without shrinking.
    Survey,
    /// Announces so many cases.
    Samples(u64),
    /// Tries a fuzzer's input.
    Bytes(Vec<u8>),
    /// Tries a case from a guided search's journal, which had this number.
    #[cfg(purecheck_fuzz)]
    Packed(Vec<u8>, u64),
    /// Announces and runs one case.
    Replay(Case),
    /// The same for the case of a clause in which another thread hangs.
    Revisit(usize, Snapshot),
}

/// The runs of a law are numbered by ticks, from 1. They are the same each time, so a job can
/// go back to the one that a fault happened in.
#[derive(Clone, Default)]
pub(super) struct Script {
    /// From this tick on, each is reported before it runs.
    pub(super) count_from: Option<u64>,
    pub(super) describe: Option<u64>,
    pub(super) stop: Option<u64>,
    pub(super) skip: Vec<u64>,
    /// Whether a failing `assume!` unwinds.
    pub(super) unwinds: bool,
}

#[derive(Clone)]
pub(in crate::runner) struct Job {
    /// The position of the obligation.
    pub(super) law: usize,
    pub(super) config: Config,
    pub(super) task: Task,
    pub(super) script: Script,
    /// A shorter time limit, for a case that has been announced.
    pub(super) patience: Option<Duration>,
}

pub(in crate::runner) enum Message {
    Tick {
        tick: u64,
        case: u64,
    },
    /// The argument of this name is about to be drawn.
    Drawing(String),
    Asking(Case, Vec<Argument>),
    /// An assumption has failed in the announced case.
    Discarded,
    /// The output so far is of no interest.
    Showing,
    /// The law will not run again.
    Reporting,
    Failed(Findings),
    Done(Findings),
}

/// Where a job is, for another thread to read.
#[derive(Default)]
pub(super) struct Progress {
    tick: AtomicU64,
    case: AtomicU64,
    /// The current clause and case, if they are to be kept.
    pub(super) snapshot: Option<Mutex<Option<(usize, Snapshot)>>>,
}

impl Progress {
    pub(super) fn new(keeps_cases: bool) -> Self {
        Self { snapshot: keeps_cases.then(Mutex::default), ..Self::default() }
    }

    pub(super) fn message(&self) -> Message {
        Message::Tick { tick: self.tick.load(Relaxed), case: self.case.load(Relaxed) }
    }
}

impl Job {
    pub(in crate::runner) fn new(law: usize, config: Config, task: Task) -> Self {
        Self { law, config, task, script: Script::default(), patience: None }
    }

    /// Searches on this thread, with no time limit.
    pub(in crate::runner) fn search_here(obligation: &Obligation, config: Config) -> Findings {
        let job = Self::new(0, config.for_law(&obligation.settings), Task::Search);
        job.perform(obligation, Arc::default(), Box::new(drop))
    }

    /// Does the job on this thread.
    pub(super) fn perform(
        self,
        obligation: &Obligation,
        progress: Arc<Progress>,
        send: Box<dyn Fn(Message)>,
    ) -> Findings {
        let Script { count_from, describe, stop, skip, unwinds } = &self.script;
        let (unwinds, snapshots) = (*unwinds, progress.snapshot.is_some());
        let samples = match self.task {
            Task::Samples(count) => Some(count),
            Task::Replay(_) | Task::Revisit(..) => Some(1),
            _ => None,
        };
        let marks = [*count_from, *describe, *stop, samples.map(|_| 0), skip.first().copied()];
        let quiet_until = marks.into_iter().flatten().min().unwrap_or(u64::MAX);
        let watcher = Watcher {
            progress,
            send,
            script: self.script,
            quiet_until,
            tick: Cell::new(0),
            samples: Cell::new(samples),
            announced: Cell::new(0),
        };
        let saved = if matches!(self.task, Task::Search) {
            saved::load(obligation)
        } else {
            Ok(Vec::new())
        };
        let options = Options {
            seed: self.config.seed,
            hints: obligation.hints,
            goal: match self.task {
                Task::Survey | Task::Samples(_) => Goal::Cases,
                _ => Goal::Explanation,
            },
            unwinds,
            snapshots,
            observer: Some(Rc::new(watcher)),
            saved: match saved {
                Ok(saved) => saved,
                Err(reason) => return Findings::because(Verdict::Unstated, reason),
            },
            ..Options::new(self.config.confidence)
        };
        let check = obligation.check();
        match self.task {
            Task::Search | Task::Survey | Task::Samples(_) => internal::search(&check, &options),
            #[cfg(purecheck_fuzz)]
            Task::Packed(case, number) => {
                internal::guided::examine(&check, &case, number, &options)
            }
            Task::Bytes(input) => internal::replay_bytes(&check, &input, &options),
            Task::Replay(case) => {
                internal::replay(&check, case, &options);
                Findings::new(Verdict::Holds)
            }
            Task::Revisit(clause, case) => {
                internal::revisit(&check, clause, &case, &options);
                Findings::new(Verdict::Holds)
            }
        }
    }
}

struct Watcher {
    progress: Arc<Progress>,
    send: Box<dyn Fn(Message)>,
    script: Script,
    /// Before this tick, there is nothing to do but count.
    quiet_until: u64,
    tick: Cell<u64>,
    /// How many more cases are to be announced.
    samples: Cell<Option<u64>>,
    /// The tick of the last one.
    announced: Cell<u64>,
}

impl Observer for Watcher {
    fn step(&self, case: u64) -> Step {
        let tick = self.tick.get() + 1;
        self.tick.set(tick);
        self.progress.case.store(case, Relaxed);
        self.progress.tick.store(tick, Relaxed);
        if tick < self.quiet_until {
            return Step::Run;
        }
        let script = &self.script;
        let step = match self.samples.get() {
            Some(0) => Step::Stop,
            Some(_) => Step::Describe,
            None if script.stop == Some(tick) => Step::Stop,
            None if script.describe == Some(tick) => Step::Describe,
            None if script.skip.contains(&tick) => Step::Skip,
            None => Step::Run,
        };
        if step == Step::Describe {
            (self.send)(Message::Showing);
        }
        if step == Step::Describe || script.count_from.is_some_and(|from| tick >= from) {
            (self.send)(Message::Tick { tick, case });
        }
        step
    }

    fn starting(&self, clause: usize, case: Snapshot) {
        if let Some(snapshot) = &self.progress.snapshot {
            *lock(snapshot) = Some((clause, case));
        }
    }

    fn drawing(&self, argument: &str) {
        (self.send)(Message::Drawing(argument.into()));
    }

    fn discarded(&self) {
        (self.send)(Message::Discarded);
    }

    fn asking(&self, case: Case, arguments: &[Argument]) {
        if self.announced.replace(self.tick.get()) != self.tick.get() {
            self.samples.set(self.samples.get().map(|left| left.saturating_sub(1)));
        }
        (self.send)(Message::Asking(case, arguments.to_vec()));
    }

    fn showing(&self) {
        // A failing case is about to be confirmed, which is no new sample.
        self.samples.set(self.samples.get().map(|_| 0));
        (self.send)(Message::Showing);
    }

    fn reporting(&self) {
        (self.send)(Message::Reporting);
    }

    fn failed(&self, findings: &Findings) {
        (self.send)(Message::Failed(findings.clone()));
    }
}
