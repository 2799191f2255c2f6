//! The jobs of a campaign. Each has a thread, which supervises its workers.
//!
//! A search ends at its first failure, however that ends its process. The case is then examined
//! alone in a fresh worker, as `main!()` would.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use purecheck::__command::{
    Checked, Config, Death, Echo, Event, Fault, Findings, Job, Message, NOT_ALONE, Place,
    Processes, Snapshot, Task, check, drive, grouped, read_journal, save,
};
use purecheck::Verdict;

use crate::launch::{Launch, longest_entry};
use crate::laws::Selected;
use crate::standing::Status;

pub const CORPORA: &str = "corpus";
/// A case that has run this long when it is interrupted may be a hang.
const SUSPICIOUS: Duration = Duration::from_millis(750);
/// A case that hung in a search but passes alone counts as slow if it takes over this share of the limit.
const SLOW_SHARE: f64 = 0.25;
/// A set-up may take this many times the limit. With the default limits, that equals the limit of
/// `cargo test`.
const SET_UP_FACTOR: f64 = 12.0;

/// What a job tells the campaign while it runs.
pub enum News {
    Status(Status),
    Note(String),
    /// A failure that is still being shrunk.
    Found(Box<Findings>),
}

/// How a search ended.
pub struct Searched {
    pub end: Result<Findings, Fault>,
    /// Where it crashed.
    pub site: Option<u32>,
    pub status: Status,
    /// Its last case, if it did not pass, and if it had got as far as one.
    pub case: Option<Snapshot>,
}

/// What came of the last case of a search, or of a sample.
pub enum Examined<'a> {
    Concluded(Box<Checked<'a>>),
    /// It passes, but takes long. The search can go on.
    Slow,
    /// It is slow only on its first run in a process, which takes this long.
    SetUp(Duration),
    /// A function that the law calls has discarded it, and the law went on.
    Discarded,
    Interrupted,
}

fn text(path: &Path) -> Result<String> {
    path.to_str().map(String::from).context("the target folder is not UTF-8")
}

/// The path of a law's corpus. `folder` has the corpora.
pub fn corpus(law: &Selected<'_>, folder: &Path) -> Result<String> {
    text(&folder.join(CORPORA).join(&law.entrance.program.package).join(&law.corpus))
}

/// The task of a search with this share of the ordinary sample. `folder` has the corpora.
pub fn search_task(
    law: &Selected<'_>,
    folder: &Path,
    journal: &Path,
    sampled: u64,
    memory: u32,
) -> Result<Task> {
    let corpus = corpus(law, folder)?;
    Ok(Task::Fuzz { corpus, journal: text(journal)?, sampled, longest: longest_entry(memory) })
}

pub fn search(
    launch: &Launch<'_>,
    job: &Job,
    journal: &Path,
    tell: &dyn Fn(News),
) -> Result<Searched> {
    let (mut status, mut progress) = (Status::default(), (0, Instant::now()));
    let run = drive(&mut Processes::new(launch, Echo::Captured), job, None, &mut |message| {
        match *message {
            Message::Tick { tick, case } if tick > progress.0 => {
                (status.cases, progress) = (status.cases.max(case), (tick, Instant::now()));
            }
            Message::Event(Event::Coverage { entries, edges, longest }) => {
                status.cover(entries, edges);
                status.longest = status.longest.max(longest);
            }
            Message::Event(Event::Note(ref note)) => tell(News::Note(note.clone())),
            _ => {}
        }
        tell(News::Status(status));
    });
    let (number, case) = match &run.end {
        Ok(findings) => (findings.cases, failing_case(findings)),
        Err(Fault::Unstarted(reason)) => bail!("{reason}"),
        Err(Fault::Cancelled) if progress.1.elapsed() < SUSPICIOUS => (status.cases, None),
        Err(_) => read_journal(journal).unwrap_or_default(),
    };
    drop(fs::remove_file(journal));
    status.cases = number;
    tell(News::Status(status));
    Ok(Searched { end: run.end, site: run.site, status, case })
}

/// A saved case or a seed keeps its name while it is examined.
fn failing_case(findings: &Findings) -> Option<Snapshot> {
    let mut case = Snapshot::from(findings.case.clone()?);
    case.given = findings.place.clone().filter(|it| !matches!(it, Place::Case(_)));
    Some(case)
}

/// Checks a law on its ordinary sample, and saves a case that fails. Or replays its stored cases.
pub fn sample<'a>(
    launch: &Launch<'_>,
    Selected { law, entrance, .. }: &'a Selected<'a>,
    job: &Job,
) -> Examined<'a> {
    let mut checked =
        check(&mut Processes::new(launch, Echo::Captured), law, job.clone(), &mut |_| {});
    if launch.is_killed() {
        return Examined::Interrupted;
    }
    // A case that the scheduler cannot follow is useless as a regression test, so it is not saved.
    if checked.findings.verdict != Verdict::Unstated && !job.script.keeps_case {
        save(&entrance.program.folder, law, &mut checked.findings);
    }
    Examined::Concluded(checked.into())
}

/// What the law did in a search that did not pass.
pub fn deed(fault: Option<&Fault>, job: &Job) -> String {
    match fault {
        None => "failed".into(),
        Some(Fault::Hung) => "hung".into(),
        Some(Fault::Died(Death::Exit(code), _)) => format!("exited with status {code}"),
        Some(Fault::Died(Death::Abort | Death::Signal, status)) => {
            format!("ended its process with {status}")
        }
        Some(fault) => fault.text(job.config),
    }
}

/// The time of the job's case, if it is slow in a fresh process and then quick.
fn set_up_time(launch: &Launch<'_>, job: &Job) -> Option<Duration> {
    let task = match &job.task {
        Task::Examine(case, _) => Task::Describe(case.clone()),
        _ => Task::Samples(1),
    };
    let mut host = Processes::new(launch, Echo::Captured);
    let mut time = |timeout: f64| {
        let job =
            Job { config: Config { timeout, ..job.config }, task: task.clone(), ..job.clone() };
        let started = Instant::now();
        drive(&mut host, &job, None, &mut |_| {}).end.ok().map(|_| started.elapsed())
    };
    let limit = job.config.timeout;
    let first = time(Config::DEFAULT.timeout.min(SET_UP_FACTOR * limit))
        .filter(|it| it.as_secs_f64() > SLOW_SHARE * limit)?;
    (time(limit)? < first.mul_f64(SLOW_SHARE)).then_some(first)
}

/// Saves a case that there is no time to examine. Saving needs only its arguments to be drawn.
fn rescue(
    launch: &Launch<'_>,
    selected: &Selected<'_>,
    job: &Job,
    cause: String,
) -> Option<Findings> {
    let (Task::Examine(case, number), Selected { law, entrance, .. }) = (&job.task, selected)
    else {
        return None;
    };
    let place = case.given.clone().unwrap_or(Place::Case(*number));
    let mut findings = Findings::because(Verdict::Undecided, cause);
    let launch = Launch::new(entrance, launch.memory, Duration::ZERO, false);
    let job = Job::new(job.law, job.config, Task::Describe(case.clone()));
    drive(&mut Processes::new(&launch, Echo::Captured), &job, Some(Duration::ZERO), &mut |heard| {
        if let Message::Event(Event::Asking(case, arguments)) = heard {
            (findings.case, findings.arguments) = (Some(case.clone()), arguments.clone());
        }
    });
    findings.case.as_ref()?;
    if matches!(place, Place::Case(_) | Place::Seed(_)) {
        save(&entrance.program.folder, law, &mut findings);
    }
    Some(Findings { place: Some(place), ..findings })
}

/// Shrinks and saves the case in which a search met this `fault`, or else an ordinary failure.
pub fn examine<'a>(
    launch: &Launch<'_>,
    selected @ Selected { law, entrance, .. }: &'a Selected<'a>,
    job: &Job,
    fault: Option<&Fault>,
    tell: &dyn Fn(News),
) -> Examined<'a> {
    // The case had not reached its limit, so it does not fail the law.
    if fault == Some(&Fault::Cancelled) {
        for note in rescue(launch, selected, job, String::new()).into_iter().flat_map(|it| it.notes)
        {
            tell(News::Note(format!(
                "{} was interrupted in a case that may hang: {note}",
                law.name
            )));
        }
        return Examined::Interrupted;
    }
    // A law's own limit holds under `cargo test` too.
    if fault == Some(&Fault::Hung)
        && law.timeout.is_none()
        && job.config.timeout < Config::DEFAULT.timeout
        && let Some(time) = set_up_time(launch, job)
    {
        tell(News::Note(format!(
            "{} has a set-up that takes long once in each process, which does not count as a hang",
            law.name
        )));
        return Examined::SetUp(time);
    }
    let (package, mut unshrunk) = (&entrance.program.folder, None);
    let mut host = Processes::new(launch, Echo::Captured);
    let mut checked = check(&mut host, law, job.clone(), &mut |message| {
        // Save the failure at once, since shrinking may be interrupted.
        if let (Message::Event(Event::Failed(findings)), None) = (message, &unshrunk) {
            let mut findings = findings.clone();
            unshrunk = Some(save(package, law, &mut findings));
            tell(News::Found(findings.into()));
        }
    });
    if launch.is_killed() {
        let cause = format!("the law {}, in a case that was not run again", deed(fault, job));
        if unshrunk.is_none()
            && let Some(findings) = rescue(launch, selected, job, cause)
        {
            tell(News::Found(findings.into()));
        }
        return Examined::Interrupted;
    }
    let findings = &mut checked.findings;
    if findings.verdict == Verdict::Vacuous && !job.script.unwinds {
        return Examined::Discarded;
    }
    if findings.verdict.passes() || findings.verdict == Verdict::Vacuous {
        // A case that passes is run twice, the second time to describe it.
        let seconds = checked.time.as_secs_f64() / 2.0;
        if fault == Some(&Fault::Hung) && seconds > SLOW_SHARE * job.config.timeout {
            tell(News::Note(format!(
                "{} has a slow case, which took over {} s in the search but passes alone: \
                 a longer timeout would let it be searched",
                law.name, job.config.timeout
            )));
            return Examined::Slow;
        }
        if let (Some(Fault::Died(Death::OutOfMemory, _)), Task::Examine(_, cases)) =
            (fault, &job.task)
        {
            // The last case is no more to blame than any other.
            let cause = format!(
                "memory grew from case to case, as by a leak, and after {} cases reached the \
                 limit of `--memory {}`",
                grouped(*cases),
                launch.memory
            );
            let findings = Findings::because(Verdict::Undecided, cause);
            return Examined::Concluded(Checked::new(law, findings).into());
        }
        findings.verdict = Verdict::Undecided;
        findings.cause = Some(format!("the law {}{NOT_ALONE}", deed(fault, job)));
    }
    if !job.script.keeps_case
        && let (Some((last, _)), Some((first, true))) =
            (save(package, law, findings), unshrunk.flatten())
        && first != last
    {
        drop(fs::remove_file(first));
    }
    Examined::Concluded(checked.into())
}
