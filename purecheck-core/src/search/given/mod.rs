//! The cases that a user gives: saved cases, seeds and examples. They come before any other.

mod examples;
mod saved;
mod seeds;

pub(super) use examples::shrink_example;
pub use saved::Saved;
pub use seeds::Seed;

use super::{Options, numbered};
use crate::case::{Clause, Detail, Ending, Event, Executor, Setup, Trial};
use crate::explain::explain;
use crate::report::{Findings, Place, Verdict};
use crate::source::{Fit, Odometer, Origin, Reading};
use crate::term::Binding;

/// The cases from which a guided search starts. Each is made only when it is its turn.
pub(crate) type Starts = Box<dyn Iterator<Item = Reading>>;

/// The result of a given case that did not fail. Earlier variants are better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Application {
    /// The law held. The fields count and list the doubts that this is still the case that was given.
    Held(usize, Vec<String>),
    Discarded,
    /// The generators cannot give it, for this reason.
    Misfit(String),
    /// The law has no argument for it.
    Unclaimed,
}

/// Puts given cases to the law.
struct Givens<'a> {
    /// One executor for each clause that is not an example.
    executors: Vec<Executor<'a>>,
    is_stopped: bool,
    /// How many of the cases the law has been asked about.
    tried: u64,
}

/// Tries the saved cases and the seeds. Returns `Err` with the findings on the first that fails or is
/// unusable.
pub(super) fn try_all(
    clauses: &[Clause<'_>],
    options: &Options,
    setup: &Setup,
) -> Result<Findings, Box<Findings>> {
    if options.saved.is_empty() && options.seeds.is_empty() {
        return Ok(Findings::new(Verdict::Holds));
    }
    let mut givens = Givens::new(clauses, setup);
    let mut notes = saved::try_all(&mut givens, &options.saved)?;
    notes.extend(seeds::try_all(&mut givens, &options.seeds)?);
    // The notes are sent at once, because the output of a passing law may be hidden.
    for note in &notes {
        setup.tell(|| Event::Note(note.clone()));
    }
    let notes = if options.guide().is_some() { Vec::new() } else { notes };
    Ok(Findings { cases: givens.tried, notes, ..Findings::new(Verdict::Holds) })
}

/// Makes the starts of a guided search, anew for each clause.
pub(super) fn starts(
    clauses: &[Clause<'_>],
    options: &Options,
    setup: &Setup,
) -> impl Fn() -> Starts + use<> {
    let examples =
        if options.guide().is_some() { examples::all(clauses, setup) } else { Vec::new() };
    let seeds = options.seeds.clone();
    move || {
        let seeds = seeds.clone().into_iter().filter_map(|seed| seed.bindings().ok());
        Box::new(examples.clone().into_iter().chain(seeds).map(Reading::of))
    }
}

impl<'a> Givens<'a> {
    fn new(clauses: &'a [Clause<'a>], setup: &'a Setup) -> Self {
        let sampled = numbered(clauses).filter(|it| it.1.example.is_none());
        let mut executors: Vec<_> =
            sampled.map(|(index, it)| Executor::new(it, index, setup)).collect();
        for executor in &mut executors {
            executor.number = 1;
        }
        Self { executors, is_stopped: false, tried: 0 }
    }

    /// Asks every clause about every reading of a case. Clauses may have been added or moved since it
    /// was saved, and each must hold for whatever it can draw.
    fn put(&mut self, bindings: Vec<Binding>, place: &Place) -> Result<Application, Box<Findings>> {
        let (first, mut best) = (Reading::of(bindings), Application::Unclaimed);
        for executor in &mut self.executors {
            let mut reading = first.clone();
            while !self.is_stopped {
                let trial = run(executor, Origin::Reading(reading.into()), place)?;
                let ending = trial.ending().clone();
                self.is_stopped = trial.is_stopped();
                reading = trial.into_origin().into_reading();
                let application = application(&mut reading, &ending);
                // The first misfit is kept, since it comes from the reading with the fewest guesses.
                if !matches!(
                    (&best, &application),
                    (Application::Misfit(_), Application::Misfit(_))
                ) {
                    best = best.min(application);
                }
                if !reading.advance(!matches!(ending, Ending::Rejected)) {
                    break;
                }
            }
        }
        self.tried += u64::from(best <= Application::Discarded);
        Ok(if self.is_stopped { Application::Held(0, Vec::new()) } else { best })
    }
}

/// Runs a given case. Returns `Err` with the findings if it fails.
fn run(executor: &mut Executor<'_>, origin: Origin, place: &Place) -> Result<Trial, Box<Findings>> {
    executor.given = Some(place.clone());
    let mut trial = executor.run(origin, Detail::Ending.into());
    executor.excuse(&mut trial);
    if trial.failure().is_none() {
        return Ok(trial);
    }
    let base =
        Findings { place: Some(place.clone()), cases: 1, ..Findings::new(Verdict::Falsified) };
    Err(explain(executor, trial, base, Odometer::default()).into())
}

fn application(reading: &mut Reading, ending: &Ending) -> Application {
    let is_claimed = reading.finish();
    let Fit { misfit, doubts, .. } = reading.fit.clone();
    match (misfit, ending) {
        _ if !is_claimed => Application::Unclaimed,
        (Some(reason), _) => Application::Misfit(reason),
        (_, Ending::Held | Ending::Empty) => Application::Held(doubts.len(), doubts),
        (_, Ending::Rejected) => Application::Misfit("a generator rejects it".into()),
        _ => Application::Discarded,
    }
}
