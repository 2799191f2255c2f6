//! Does one job on this thread, and reports its progress.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use purecheck_core::Verdict;
use purecheck_core::internal::{
    Cases, Event, Findings, Goal, Observer, Options, Snapshot, Step, Upcoming, search,
};

use super::givens;
use crate::registry::Obligation;
use crate::runner::channel::lock;
use crate::runner::config::{Config, IS_BARE};
use crate::runner::guided;
use crate::runner::protocol::journal::JournalWriter;
use crate::runner::protocol::{Job, Message, Script, Task};

/// `Instant::now` panics on targets such as `wasm32-unknown-unknown`.
const HAS_NO_CLOCK: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// What a job shares with the thread that watches it.
#[derive(Default)]
pub struct Pulse {
    tick: AtomicU64,
    case: AtomicU64,
    pub is_stopping: AtomicBool,
    /// Whether the job has been given up as hung. If it wakes, it must start nothing more.
    pub is_abandoned: AtomicBool,
    /// The running case, if it is to be kept.
    pub snapshot: Option<Mutex<Option<Snapshot>>>,
}

impl Pulse {
    pub fn new(keeps_cases: bool) -> Self {
        Self { snapshot: keeps_cases.then(Mutex::default), ..Self::default() }
    }

    pub fn message(&self) -> Message {
        Message::Tick { tick: self.tick.load(Relaxed), case: self.case.load(Relaxed) }
    }
}

/// Searches with no supervisor, and so with no time limit.
pub fn search_here(obligation: &Obligation, config: Config) -> Findings {
    let job = Job::new(0, config.for_law(&obligation.law), Task::Search);
    perform(job, obligation, Arc::default(), Rc::new(drop))
        .unwrap_or_else(|reason| Findings::because(Verdict::Undecided, reason))
}

/// Does a job. An error means that it could not be done, through no fault of the law.
pub fn perform(
    Job { config, task, script, seeds, words, .. }: Job,
    obligation: &Obligation,
    pulse: Arc<Pulse>,
    send: Rc<dyn Fn(Message)>,
) -> Result<Findings, String> {
    let mut options = Options::new(config.confidence);
    (options.seed, options.hints, options.unwinds) =
        (config.seed, obligation.hints, script.unwinds);
    options.known.clone_from(&script.known);
    if let Err(reason) = givens::load(&mut options, &obligation.law, &task, &seeds) {
        return Ok(Findings::because(Verdict::Unstated, reason));
    }
    givens::leave_out(&mut options, &script.left_out);
    let has_one_case = matches!(task, Task::Examine(..));
    options.deadline = config.budget.and_then(|budget| deadline(budget, &task, &script));
    let (mut samples, mut journal) = (None, None);
    (options.goal, options.cases) = match task {
        Task::List => return Err("only a worker process lists its laws".into()),
        Task::Search => (Goal::Explanation, Cases::Sample),
        Task::Survey => (Goal::Cases, Cases::Sample),
        Task::Samples(count) => {
            samples = Some(count);
            (Goal::Cases, Cases::Sample)
        }
        Task::Input(input) => (Goal::Explanation, Cases::Input(input.0)),
        Task::Examine(case, number) => (Goal::Explanation, Cases::One(case, number)),
        Task::Replay { .. } => (Goal::Verdict, Cases::Given),
        Task::Describe(case) => {
            samples = Some(1);
            guided::follow_edges(&mut options);
            (Goal::Cases, Cases::One(case, 0))
        }
        Task::Fuzz { corpus, journal: path, sampled, longest } => {
            let (pulse, send) = (Arc::clone(&pulse), Rc::clone(&send));
            // The tick says which case has reached new code.
            let send = move |event| {
                send(pulse.message());
                send(Message::Event(event));
            };
            let (guide, record) =
                guided::start(&corpus, longest, script.is_fragile, &path, words, Rc::new(send))?;
            journal = Some(record);
            (Goal::Verdict, Cases::Guided { guide, sampled })
        }
    };
    if script.keeps_case && options.goal > Goal::Verdict {
        options.goal = Goal::Verdict;
    }
    let marks =
        [script.announce_from, script.stop, script.skip.first().copied(), samples.and(Some(0))];
    let leaks = guided::watch_leaks(&mut options);
    options.observer = Some(Rc::new(Watcher {
        quiet_until: marks.into_iter().flatten().min().unwrap_or(u64::MAX),
        name: obligation.law.name.clone(),
        pulse,
        send,
        script,
        journal,
        leaks: leaks.clone(),
        tick: Cell::new(0),
        samples: Cell::new(samples),
        sampled_at: Cell::new(0),
        showing_at: Cell::new(0),
        has_failed: Cell::new(false),
        has_one_case,
    }));
    let mut findings = search(&obligation.check(), &options);
    if let Some(look) = leaks {
        look(true);
    }
    if HAS_NO_CLOCK && config.budget.is_some() {
        findings.notes.push("the budget has no effect, as this platform has no clock".into());
    }
    if IS_BARE && !obligation.law.seeds.is_empty() {
        findings.notes.push("the seeds were left out, as this platform may have no files".into());
    }
    Ok(findings)
}

/// Tells a search when its `budget` of seconds is spent.
fn deadline(budget: f64, task: &Task, script: &Script) -> Option<Rc<dyn Fn() -> bool>> {
    let is_repeated =
        script.announce_from.is_some() || script.stop.is_some() || !script.skip.is_empty();
    match task {
        Task::Search | Task::Survey if !is_repeated && !HAS_NO_CLOCK => {
            let started = Instant::now();
            Some(Rc::new(move || started.elapsed().as_secs_f64() >= budget))
        }
        // Having a deadline changes the sample, so these get one that never fires, and reach the
        // same cases.
        Task::Search | Task::Survey | Task::Samples(_) => Some(Rc::new(|| false)),
        _ => None,
    }
}

struct Watcher {
    /// The name of the law.
    name: String,
    pulse: Arc<Pulse>,
    send: Rc<dyn Fn(Message)>,
    script: Script,
    journal: Option<JournalWriter>,
    /// Looks for a leak of the last case, before another can be blamed for it.
    leaks: Option<Rc<dyn Fn(bool)>>,
    /// Before this tick, the script has nothing to do.
    quiet_until: u64,
    tick: Cell<u64>,
    /// How many more cases are to be described, and the tick of the last one.
    samples: Cell<Option<u64>>,
    sampled_at: Cell<u64>,
    /// The tick after which a case was last about to be shown.
    showing_at: Cell<u64>,
    has_failed: Cell<bool>,
    /// Whether the job examines a single case, whose number may be above 1 although no other has run.
    has_one_case: bool,
}

impl Watcher {
    /// A law needs one case for a verdict. A run that confirms a failure cannot be left out either,
    /// or the law would seem to be impure.
    fn can_stop(&self, case: u64) -> bool {
        ((case > 1 && !self.has_one_case) || self.has_failed.get())
            && self.tick.get() != self.showing_at.get() + 1
    }
}

impl Observer for Watcher {
    fn step(&self, next: &Upcoming<'_>) -> Step {
        let (tick, case, pulse) = (self.tick.get() + 1, next.number, &*self.pulse);
        while pulse.is_abandoned.load(Relaxed) {
            std::thread::park();
        }
        if let Some(look) = &self.leaks {
            look(false);
        }
        self.tick.set(tick);
        if let Some(record) = &self.journal {
            record(next);
        }
        if let Some(snapshot) = &pulse.snapshot {
            *lock(snapshot) = Some(next.snapshot());
        }
        pulse.case.store(case, Relaxed);
        pulse.tick.store(tick, Relaxed);
        if pulse.is_stopping.load(Relaxed) && self.can_stop(case) {
            return Step::Stop;
        }
        if tick < self.quiet_until {
            return Step::Run;
        }
        match self.samples.get() {
            Some(0) => Step::Stop,
            Some(_) => {
                (self.send)(Message::Event(Event::Showing));
                (self.send)(Message::Tick { tick, case });
                Step::Describe
            }
            None if self.script.stop == Some(tick) => Step::Stop,
            None if self.script.skip.contains(&tick) => Step::Skip,
            None => {
                if self.script.announce_from.is_some_and(|from| tick >= from) {
                    (self.send)(Message::Tick { tick, case });
                    (self.send)(Message::Starting(next.snapshot()));
                }
                Step::Run
            }
        }
    }

    fn hear(&self, mut event: Event) {
        let tick = self.tick.get();
        match &mut event {
            // A nested law is asked once for each quantifier.
            Event::Asking(..) if self.sampled_at.replace(tick) != tick => {
                self.samples.set(self.samples.get().map(|left| left.saturating_sub(1)));
            }
            // A note is printed at once, among those of other laws, so it must name its law.
            Event::Note(note) => *note = format!("{}: {note}", self.name),
            Event::Showing => self.showing_at.set(tick),
            Event::Failed(_) => self.has_failed.set(true),
            _ => {}
        }
        (self.send)(Message::Event(event));
    }
}

#[cfg(test)]
mod tests {
    use super::{Script, Task, deadline};

    #[test]
    fn a_spent_budget_ends_only_the_first_search() {
        let fires = |script: Script| deadline(0.0, &Task::Search, &script).map(|it| it());
        assert_eq!(fires(Script::default()), Some(true));
        assert_eq!(fires(Script { announce_from: Some(0), ..Script::default() }), Some(false));
        assert_eq!(fires(Script { stop: Some(9), ..Script::default() }), Some(false));
        assert_eq!(fires(Script { skip: vec![9], ..Script::default() }), Some(false));
    }
}
