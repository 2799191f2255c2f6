//! Shares the jobs and the time among the laws.

mod endings;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use purecheck::__command::{
    Config, FAILURE, GUIDED_LEAD, Job, Order, PROVABLE, SAVED_FOLDER, Script, Task, mix,
};
use purecheck::Verdict;

use crate::build::Built;
use crate::cli;
use crate::jobs::{self, Examined, News, Searched};
use crate::launch::Launch;
use crate::laws::Selection;
use crate::scratch::Scratch;
use crate::screen::Screen;
use crate::standing::{Sampling, Stage, Standing, Status};

/// How often the jobs are looked at. A core may be idle for so long between two turns.
const POLL: Duration = Duration::from_millis(5);
/// A turn starts by running the corpus again, so none is shorter than this.
const SHORTEST_TURN: Duration = Duration::from_millis(50);
/// The first turns take a quarter of the time, and each at most a second, so that an easy bug in
/// the last law is found early.
const FIRST_ROUNDS: u32 = 4;
const LONGEST_FIRST_TURN: Duration = Duration::from_secs(1);
/// After Ctrl-C, the jobs have this long to write what they have found.
const GRACE: Duration = Duration::from_secs(1);
/// Shrinking may go on for `OVERTIME` after the time is up, and always gets at least `SHORTEST_SHRINKING`.
const OVERTIME: Duration = Duration::from_secs(5);
const SHORTEST_SHRINKING: Duration = Duration::from_secs(1);
/// A law's first search includes the default sample of `cargo test`, so it finds whatever `cargo
/// test` would. Later searches sample only enough to start an empty corpus.
const FIRST_SAMPLE: u64 = Config::DEFAULT.confidence;
const LATER_SAMPLE: u64 = 256;
/// A first search has finished its sample after this many cases.
const SAMPLING_CASES: u64 = 2 * FIRST_SAMPLE + GUIDED_LEAD;
/// The status of a program that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A running job.
struct ActiveJob<'scope, 'a> {
    /// The position of its law in the campaign.
    at: usize,
    job: Job,
    launch: Arc<Launch<'a>>,
    thread: ScopedJoinHandle<'scope, Result<JobEnd<'a>>>,
    news: Receiver<News>,
    status: Status,
    /// When this search's turn ends. It is `None` once the search has been told to stop, and for
    /// other jobs.
    due: Option<Instant>,
    started: Instant,
}

enum JobEnd<'a> {
    Searched(Box<Searched>),
    Examined(Examined<'a>),
}

impl ActiveJob<'_, '_> {
    fn is_search(&self) -> bool {
        matches!(self.job.task, Task::Fuzz { .. })
    }

    fn has_sample(&self) -> bool {
        matches!(self.job.task, Task::Fuzz { sampled: FIRST_SAMPLE, .. })
    }
}

struct Campaign<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    laws: Vec<Standing<'a>>,
    active: Vec<ActiveJob<'scope, 'a>>,
    /// The folder of the corpora, and that of the journals.
    folder: &'a Path,
    scratch: &'a Path,
    options: &'a cli::Fuzz,
    jobs: usize,
    started: Instant,
    screen: Screen,
}

pub fn run(selection: &Selection<'_>, built: &Built, options: &cli::Fuzz) -> Result<ExitCode> {
    let folder = &built.folder;
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed)).context("cannot catch Ctrl-C")?;
    let mut stores: Vec<PathBuf> =
        selection.laws.iter().map(|it| it.entrance.program.folder.join(SAVED_FOLDER)).collect();
    stores.dedup();
    stores.push(folder.join(jobs::CORPORA));
    let scratch = Scratch::create(folder, &stores);
    let scratch = scratch.context("cannot create a folder for the journals")?;
    let has_passed = thread::scope(|scope| {
        let mut campaign = Campaign {
            scope,
            laws: selection.laws.iter().map(Standing::new).collect(),
            active: Vec::new(),
            folder,
            scratch: scratch.folder.path(),
            options,
            jobs: options.jobs(),
            started: Instant::now(),
            screen: Screen::start(selection, options),
        };
        built.notes.iter().chain(&selection.notes).for_each(|note| campaign.screen.note(note));
        // After an error, the scope would wait for the other jobs.
        campaign.wage().inspect_err(|_| campaign.order_all(Order::Kill))
    })?;
    Ok(match (has_passed, IS_INTERRUPTED.load(Relaxed)) {
        (false, _) => FAILURE.into(),
        (true, true) => INTERRUPTED.into(),
        (true, false) => ExitCode::SUCCESS,
    })
}

impl<'scope, 'a> Campaign<'scope, 'a> {
    /// Runs the campaign to its end. Returns whether no law failed.
    fn wage(&mut self) -> Result<bool> {
        let (mut looked, mut deadline) = (Instant::now(), None);
        loop {
            self.poll(std::mem::replace(&mut looked, Instant::now()).elapsed())?;
            if IS_INTERRUPTED.load(Relaxed) {
                let is_late = *deadline.get_or_insert(looked + GRACE) < looked;
                self.order_all(if is_late { Order::Kill } else { Order::Stop });
            } else {
                self.end_shrinking();
                self.make_room();
                self.fill()?;
            }
            if self.active.is_empty() {
                self.note_cut_samples();
                self.check_replayed()?;
                return Ok(self.screen.finish(&self.laws));
            }
            self.screen.refresh(&self.laws);
            thread::park_timeout(POLL);
        }
    }

    fn note_cut_samples(&mut self) {
        for law in self.laws.iter().filter(|law| law.sample != Sampling::Done) {
            if law.result.as_ref().is_some_and(|it| it.findings.verdict == Verdict::Holds) {
                self.screen.note(&format!(
                    "{} had only a part of the sample that `cargo test` takes: give it more time",
                    law.selected.title
                ));
            }
        }
    }

    /// Files that were named, and that no law could take, must not look like a pass.
    fn check_replayed(&self) -> Result<()> {
        let is_idle = |law: &Standing<'_>| {
            law.reports().is_empty() && law.result.as_ref().is_some_and(|it| it.findings.cases == 0)
        };
        let has_files = self.options.replay.as_ref().is_some_and(|it| !it.paths.is_empty());
        ensure!(!has_files || !self.laws.iter().all(is_idle), "no law can take any of the files");
        Ok(())
    }

    fn end_shrinking(&self) {
        if self
            .options
            .time()
            .is_some_and(|time| self.started.elapsed().saturating_sub(time) > OVERTIME)
        {
            let late = self.active.iter().filter(|it| it.started.elapsed() > SHORTEST_SHRINKING);
            late.for_each(|turn| turn.launch.give(Order::Stop));
        }
    }

    fn order_all(&self, order: Order) {
        self.active.iter().for_each(|turn| turn.launch.give(order));
    }

    fn is_over(&self) -> bool {
        self.options.time().is_some_and(|time| self.started.elapsed() >= time)
    }

    fn cases_left(&self, law: &Standing<'_>) -> u64 {
        self.options.confidence.map_or(u64::MAX, |most| most.saturating_sub(law.granted))
    }

    /// The laws that could use another search. Each gets a verdict, even if the time is up.
    fn wanting(&self) -> impl Iterator<Item = (usize, &Standing<'a>)> {
        let is_over = self.is_over();
        self.laws.iter().enumerate().filter(move |(_, law)| {
            law.stage == Stage::Open
                && self.cases_left(law) > 0
                && (!is_over
                    || (law.result.is_none() && law.reports().is_empty() && law.running == 0))
        })
    }

    /// The time that each open law would get, if all got the same.
    fn fair_time(&self) -> Duration {
        let laws_a_job = self.wanting().count().div_ceil(self.jobs).max(1);
        self.options.time().unwrap_or_default() / u32::try_from(laws_a_job).unwrap_or(u32::MAX)
    }

    /// Stops the searches whose law has ended, or has had its turn while another waits.
    fn make_room(&mut self) {
        let is_room_coming = self.active.iter().any(|turn| turn.due.is_none() && turn.is_search());
        let waiting = self.wanting().filter(|(_, law)| law.running == 0).map(|(_, law)| law.debt());
        let mut least_debt =
            waiting.min().filter(|_| !is_room_coming && self.options.time().is_some());
        let (is_over, fair) = (self.is_over(), self.fair_time());
        for turn in &mut self.active {
            let (Some(due), law) = (turn.due, &self.laws[turn.at]) else { continue };
            // A later turn cannot resume the sample, so this turn may take the law's whole share of time.
            let is_sampling =
                turn.has_sample() && law.sample == Sampling::Begun && law.active < fair;
            let gives_way = due < Instant::now()
                && !is_sampling
                && least_debt.take_if(|debt| *debt < law.debt()).is_some();
            if gives_way || is_over || law.stage != Stage::Open {
                turn.launch.give(Order::Stop);
                turn.due = None;
            }
        }
    }

    fn fill(&mut self) -> Result<()> {
        while self.active.len() < self.jobs
            && let Some((at, _)) =
                self.wanting().min_by_key(|(_, law)| (law.running, law.turns > 0, law.debt()))
        {
            if self.options.is_sampling { self.start_sample(at) } else { self.start_search(at)? }
        }
        Ok(())
    }

    fn start_sample(&mut self, at: usize) {
        let (selected, options) = (self.laws[at].selected, self.options);
        let mut config = options.config().for_law(&selected.law);
        config.confidence = options.confidence.unwrap_or(config.confidence);
        let mut job =
            Job::new(selected.index, config, selected.replay.clone().unwrap_or(Task::Search));
        if let Task::Replay { after, .. } = &mut job.task {
            let failures = &self.laws[at].failures;
            *after = failures.reports.last().and_then(|it| it.findings.place.clone());
            job.script = Script { keeps_case: true, ..failures.script() };
        }
        job.seeds.clone_from(&options.seeds);
        (self.laws[at].stage, self.laws[at].sample) = (Stage::Sampling, Sampling::Done);
        self.start(at, job, None, move |launch, job, _| {
            Ok(JobEnd::Examined(jobs::sample(launch, selected, job)))
        });
    }

    fn start_search(&mut self, at: usize) -> Result<()> {
        let (law @ &Standing { selected, .. }, options) = (&self.laws[at], self.options);
        let share = options.confidence.map_or(u64::MAX, |most| most.div_ceil(self.jobs as u64));
        let own = options.config().for_law(&selected.law);
        let (share, seed, sampled) = match law.sample {
            // A proof has to be made by one search.
            Sampling::Owed => (share.max(PROVABLE + FIRST_SAMPLE), own.seed, FIRST_SAMPLE),
            // A sample or a proof would only come to the known hang or crash again.
            _ if law.failures.is_fragile => (share, mix(options.seed, law.turns), 0),
            _ => (share, mix(options.seed, law.turns), LATER_SAMPLE),
        };
        let confidence = self.cases_left(law).min(share);
        let journal = self.scratch.join(format!("journal-{at}-{}", law.turns));
        let task = jobs::search_task(selected, self.folder, &journal, sampled, options.memory)?;
        let mut job = Job::new(selected.index, Config { confidence, seed, ..own }, task);
        job.script = Script { unwinds: law.unwinds, ..law.failures.script() };
        job.words = options.dict.concat();
        job.seeds.clone_from(&options.seeds);
        let fair = self.fair_time() / FIRST_ROUNDS;
        // Later turns grow with the time spent, so that a proof can end.
        let time = fair.min(LONGEST_FIRST_TURN).max(law.spent / 2).max(SHORTEST_TURN) + law.set_up;
        self.start(at, job, Some(Instant::now() + time), move |launch, job, tell| {
            jobs::search(launch, job, &journal, tell).map(|it| JobEnd::Searched(it.into()))
        });
        let law = &mut self.laws[at];
        (law.turns, law.granted) = (law.turns + 1, law.granted.wrapping_add(confidence));
        if law.sample == Sampling::Owed {
            law.sample = Sampling::Begun;
        }
        Ok(())
    }

    /// Starts a job on its own thread. Only a search has a time at which it is `due` to end.
    fn start(
        &mut self,
        at: usize,
        job: Job,
        due: Option<Instant>,
        work: impl FnOnce(&Launch<'a>, &Job, &dyn Fn(News)) -> Result<JobEnd<'a>> + Send + 'scope,
    ) {
        let law = &mut self.laws[at];
        law.running += 1;
        let (entrance, memory) = (law.selected.entrance, self.options.memory);
        let launch = Arc::new(Launch::new(entrance, memory, law.set_up, due.is_none()));
        let ((sender, news), shared, copy) = (channel(), Arc::clone(&launch), job.clone());
        let campaign = thread::current();
        let thread = self.scope.spawn(move || {
            let end = work(&shared, &copy, &|it| drop(sender.send(it)));
            drop(sender);
            campaign.unpark();
            end
        });
        self.active.push(ActiveJob {
            at,
            job,
            launch,
            thread,
            news,
            status: Status::default(),
            due,
            started: Instant::now(),
        });
    }

    /// Collects the news and results of the running jobs. `time` is how long it has been since the
    /// last poll.
    fn poll(&mut self, time: Duration) -> Result<()> {
        for position in (0..self.active.len()).rev() {
            let turn = &mut self.active[position];
            let at = turn.at;
            let law = &mut self.laws[at];
            if turn.is_search() {
                (law.spent, law.active) = (law.spent + time, law.active + time / law.running);
            }
            let has_ended = loop {
                match turn.news.try_recv() {
                    Ok(News::Status(now)) => {
                        law.advance(std::mem::replace(&mut turn.status, now), now);
                    }
                    Ok(News::Note(note)) => self.screen.note(&note),
                    Ok(News::Found(findings)) => law.record(*findings),
                    Err(error) => break error == TryRecvError::Disconnected,
                }
            };
            if turn.has_sample()
                && turn.status.cases >= SAMPLING_CASES.min(turn.job.config.confidence)
            {
                law.sample = Sampling::Done;
            }
            if has_ended {
                law.running -= 1;
                let ActiveJob { thread, job, status, .. } = self.active.remove(position);
                let end =
                    thread.join().unwrap_or_else(|it| Err(anyhow::anyhow!("a panic: {it:?}")));
                match end.with_context(|| format!("cannot fuzz {}", law.selected.law.name))? {
                    JobEnd::Searched(searched) => {
                        law.advance(status, searched.status);
                        let unspent =
                            job.config.confidence.wrapping_sub(searched.status.cases.max(1));
                        law.granted = law.granted.wrapping_sub(unspent);
                        if law.stage == Stage::Open || self.options.keep_going {
                            law.pending.push((job, *searched));
                        }
                    }
                    JobEnd::Examined(examined) => {
                        endings::end_examination(law, examined);
                        self.keep_going(at);
                    }
                }
                while self.laws[at].stage == Stage::Open
                    && let Some((job, searched)) = self.laws[at].pending.pop()
                {
                    self.end_search(at, job, searched);
                }
                if self.laws[at].stage == Stage::Ended {
                    self.screen.conclude(at, &self.laws[at]);
                }
            }
        }
        Ok(())
    }
}
