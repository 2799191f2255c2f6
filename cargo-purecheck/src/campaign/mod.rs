//! Shares the jobs and the time among the laws, and has each failure examined.

pub mod law;

use std::process::{ExitCode, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use purecheck::__private::mix;

use crate::agent::{Agent, Event, Kind, Status, Task, Verdict, Workshop};
use crate::display::Display;
use crate::laws::Selection;
use crate::{FAILURE, cli};
use law::{Law, Stage};

const BEAT: Duration = Duration::from_millis(5);
/// A turn starts by running the corpus again, so none is shorter than this.
const SHORTEST_TURN: Duration = Duration::from_millis(50);
/// After Ctrl-C, the searches have so long to write their corpora.
const GRACE: Duration = Duration::from_secs(1);
/// The first search of a law gets enough cases for any proof that it would try.
const PROVABLE: u64 = 1 << 17;
/// The status of a program that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

struct Job {
    law: usize,
    agent: Agent,
    /// The search whose case this examines. Its journal lasts as long as it does.
    examined: Option<Agent>,
    granted: u64,
    status: Status,
    /// The event that says how it ended, unless its process died first.
    ending: Option<Event>,
    /// When it may be asked to make room, unless it has been asked.
    due: Option<Instant>,
}

struct Campaign<'a> {
    laws: Vec<Law<'a>>,
    jobs: Vec<Job>,
    workshop: &'a Workshop<'a>,
    options: &'a cli::Fuzz,
    started: Instant,
    display: Display,
}

pub fn run(
    selection: &Selection<'_>,
    workshop: &Workshop<'_>,
    options: &cli::Fuzz,
) -> Result<ExitCode> {
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed)).context("cannot catch Ctrl-C")?;
    let display = Display::start(selection, options);
    let laws = selection.laws.iter();
    let laws = laws
        .map(|(door, law)| Law::new(door.clone(), law.name.clone(), selection.title(law)))
        .collect();
    let mut campaign =
        Campaign { laws, jobs: Vec::new(), workshop, options, started: Instant::now(), display };
    let (mut looked, mut deadline) = (Instant::now(), None);
    loop {
        campaign.poll(std::mem::replace(&mut looked, Instant::now()).elapsed())?;
        if IS_INTERRUPTED.load(Relaxed) && *deadline.get_or_insert(looked + GRACE) < looked {
            campaign.jobs.clear();
        }
        campaign.make_room()?;
        campaign.fill()?;
        if campaign.jobs.is_empty() {
            break;
        }
        campaign.display.refresh(&campaign.laws);
        std::thread::sleep(BEAT);
    }
    let has_passed = campaign.display.finish(&campaign.laws);
    Ok(match (has_passed, IS_INTERRUPTED.load(Relaxed)) {
        (false, _) => FAILURE.into(),
        (true, true) => INTERRUPTED.into(),
        (true, false) => ExitCode::SUCCESS,
    })
}

impl Campaign<'_> {
    fn is_over(&self) -> bool {
        self.options.time().is_some_and(|time| self.started.elapsed() >= time)
    }

    fn searches(&self, law: usize) -> u32 {
        self.jobs.iter().map(|job| u32::from(job.law == law)).sum()
    }

    fn cases_left(&self, law: &Law<'_>) -> u64 {
        self.options.confidence.map_or(u64::MAX, |most| most.saturating_sub(law.granted))
    }

    /// The laws that could use another search. Each gets a verdict, even if the time is up.
    fn wanting(&self) -> impl Iterator<Item = (usize, &Law<'_>)> {
        let (is_over, is_interrupted) = (self.is_over(), IS_INTERRUPTED.load(Relaxed));
        self.laws.iter().enumerate().filter(move |(at, law)| {
            law.stage == Stage::Open
                && self.cases_left(law) > 0
                && !is_interrupted
                && (!is_over || (law.verdict.is_none() && self.searches(*at) == 0))
        })
    }

    /// Stops the searches whose law has ended, or has had its turn while another waits.
    fn make_room(&mut self) -> Result<()> {
        let waiting = self.wanting().filter(|(at, _)| self.searches(*at) == 0);
        let mut least_debt = waiting.map(|(_, law)| law.debt()).min();
        if self.jobs.iter().any(|job| job.due.is_none() && job.examined.is_none())
            || self.options.time().is_none()
        {
            least_debt = None;
        }
        let must_end = self.is_over() || IS_INTERRUPTED.load(Relaxed);
        for job in &mut self.jobs {
            let (Some(due), law) = (job.due, &self.laws[job.law]) else { continue };
            let gives_way =
                due < Instant::now() && least_debt.take_if(|debt| *debt < law.debt()).is_some();
            if gives_way || must_end || law.stage != Stage::Open {
                job.agent.stop()?;
                job.due = None;
            }
        }
        Ok(())
    }

    fn fill(&mut self) -> Result<()> {
        while self.jobs.len() < self.options.jobs() {
            let next = self
                .wanting()
                .min_by_key(|(at, law)| (self.searches(*at), law.turns > 0, law.debt()));
            let Some((at, law)) = next else { break };
            let (open, jobs) = (self.wanting().count(), self.options.jobs());
            let share = self.options.confidence.map_or(u64::MAX, |most| most.div_ceil(jobs as u64));
            let granted =
                self.cases_left(law).min(if law.turns == 0 { share.max(PROVABLE) } else { share });
            let seed = mix(self.options.seed, law.turns);
            let task =
                Task::Search { law: &law.name, seed, confidence: granted, unwinds: law.unwinds };
            let agent = self.workshop.start(&law.door, &task)?;
            // A first round takes a quarter of the time. Later turns grow, so that a proof can end.
            let laws_a_job = u32::try_from(open.div_ceil(jobs)).unwrap_or(u32::MAX);
            let fair = self.options.time().unwrap_or_default() / laws_a_job / 4;
            let turn = fair.min(Duration::from_secs(1)).max(law.spent / 2).max(SHORTEST_TURN);
            let (status, due) = (Status::default(), Some(Instant::now() + turn));
            self.jobs.push(Job {
                law: at,
                agent,
                examined: None,
                granted,
                status,
                ending: None,
                due,
            });
            let law = &mut self.laws[at];
            (law.turns, law.granted) = (law.turns + 1, law.granted.wrapping_add(granted));
        }
        Ok(())
    }

    /// Hears the agents, of which each has run for this much more `time`.
    fn poll(&mut self, time: Duration) -> Result<()> {
        for mut job in std::mem::take(&mut self.jobs) {
            let is_first = self.searches(job.law) == 0;
            let law = &mut self.laws[job.law];
            let (events, end) =
                job.agent.poll().with_context(|| format!("cannot fuzz {}", law.name))?;
            if job.examined.is_none() {
                (law.spent, law.active) =
                    (law.spent + time, law.active + time * u32::from(is_first));
            }
            for event in events {
                match event {
                    Event::Status(status) => {
                        law.advance(std::mem::replace(&mut job.status, status), status);
                    }
                    Event::Note { text } => self.display.note(&text),
                    Event::Found(verdict) => law.verdict = Some(verdict),
                    Event::Done(_) | Event::Discarded | Event::Hung | Event::Slow(_) => {
                        job.ending = Some(event);
                    }
                    Event::Law(_) | Event::Error { .. } => {}
                }
            }
            let at = job.law;
            match end {
                None => self.jobs.push(job),
                Some(_) if job.examined.is_some() => self.end_examination(job),
                Some(status) => self.end_search(job, status)?,
            }
            if self.laws[at].stage == Stage::Ended {
                self.display.conclude(at, &self.laws[at]);
            }
        }
        Ok(())
    }

    fn end_examination(&mut self, job: Job) {
        let law = &mut self.laws[job.law];
        match job.ending {
            Some(Event::Done(verdict)) => (law.stage, law.verdict) = (Stage::Ended, Some(verdict)),
            Some(Event::Slow(verdict)) => (law.stage, law.verdict) = (Stage::Open, Some(verdict)),
            Some(Event::Discarded) => {
                (law.stage, law.verdict, law.unwinds) = (Stage::Open, None, true);
                // The case does not count, so that at least one is left.
                law.granted = law.granted.wrapping_sub(1);
            }
            _ => law.stage = Stage::Ended,
        }
    }

    fn end_search(&mut self, job: Job, end: ExitStatus) -> Result<()> {
        let law = &mut self.laws[job.law];
        let cases = match &job.ending {
            Some(Event::Done(verdict)) => verdict.cases.min(job.status.cases),
            _ => job.status.cases,
        };
        law.advance(job.status, Status { cases, ..job.status });
        law.granted = law.granted.wrapping_sub(job.granted).wrapping_add(cases.max(1));
        if law.stage != Stage::Open {
            return Ok(());
        }
        let fault = match job.ending {
            Some(Event::Done(verdict)) if verdict.passed || !verdict.has_case => {
                law.conclude(verdict);
                return Ok(());
            }
            Some(Event::Done(verdict)) => {
                law.verdict = Some(verdict);
                "failed".into()
            }
            ending => {
                let fault = match (ending, end.code()) {
                    (Some(Event::Hung), _) => "hung".into(),
                    (_, Some(code)) => format!("exited with status {code}"),
                    (_, None) => format!("ended its process with {end}"),
                };
                let report = format!("the law {fault}, in a case that was not examined\n");
                law.verdict = Some(Verdict {
                    kind: Kind::Undecided,
                    passed: false,
                    has_case: false,
                    cases,
                    discards: 0,
                    report,
                });
                fault
            }
        };
        let earlier = law.total.cases - cases;
        let task = Task::Examine {
            law: &law.name,
            search: &job.agent,
            fault: &fault,
            cases: earlier,
            unwinds: law.unwinds,
        };
        let agent = self.workshop.start(&law.door, &task)?;
        law.stage = Stage::Shrinking;
        self.jobs.push(Job { agent, examined: Some(job.agent), ending: None, due: None, ..job });
        Ok(())
    }
}
