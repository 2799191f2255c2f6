//! The search of one clause, which can be left and taken up again.

use super::evidence::Evidence;
use super::schedule::Schedule;
use super::{Cases, Options, PROVABLE, Starts, census};
use crate::case::{Detail, Executor, Goal, Mode, Trial};
use crate::explain::{audit, explain};
use crate::report::{Findings, Place, Verdict};
use crate::source::{Odometer, Origin, Source};
use crate::tape::mix;

/// After its early cases, the ordinary sample gets one case for this many guided ones. Some bugs need a
/// long or special value, to which coverage does not lead.
const SAMPLE_PERIOD: u64 = 32;
/// The first cases of the sample alternate with guided ones, which start from them.
const STARTING_CASES: u64 = 256;
/// Then a guided search gains so many cases for each of the sample's, as it finds most bugs sooner.
const GAIN: u64 = 6;
/// Once it leads by so many, they alternate again until the sample is complete.
pub const GUIDED_LEAD: u64 = 12_000;

/// How a turn came to its end.
#[allow(clippy::large_enum_variant, reason = "there is one for many cases")]
pub(super) enum Turn {
    Ended(Findings),
    /// The turn's cases are used up.
    Spent,
    /// The observer ended the search.
    Stopped,
}

/// Beside a guided search or a proof, the ordinary sample has a schedule of its own, so that its
/// cases are the very ones that `cargo test` tries.
struct Companion {
    schedule: Schedule,
    /// How many of its cases are to come early, and by how many the main schedule may lead them.
    early: u64,
    lead: u64,
}

impl Companion {
    fn new(seed: u64, early: u64, lead: u64) -> Self {
        Self { schedule: Schedule::ordinary(seed, false), early, lead }
    }

    /// Whether the next case is this one's.
    fn is_due(&self, main: &Schedule) -> bool {
        let cases = self.schedule.cases();
        let (early, late) = (cases.min(self.early), (cases + 1).saturating_sub(self.early));
        let lead = self.lead.min(early.saturating_sub(STARTING_CASES) * GAIN);
        let wait = early + lead + late * SAMPLE_PERIOD;
        wait <= main.cases() && (late == 0 || !main.is_exhaustive())
    }
}

pub(super) struct ClauseSearch<'a> {
    pub(super) executor: Executor<'a>,
    options: &'a Options,
    starts: &'a dyn Fn() -> Starts,
    evidence: Evidence,
    /// Made in the first turn.
    schedules: Option<(Schedule, Option<Companion>)>,
}

impl<'a> ClauseSearch<'a> {
    pub(super) fn new(
        executor: Executor<'a>,
        options: &'a Options,
        starts: &'a dyn Fn() -> Starts,
    ) -> Self {
        Self { executor, options, starts, evidence: Evidence::default(), schedules: None }
    }

    /// Tries one case, and reports it under this `number`.
    pub(super) fn try_one(&mut self, origin: Origin, number: u64) -> Findings {
        self.executor.number = number;
        let gate = &mut |source: &Source, _| !source.origin().is_short();
        let trial = self.executor.run(origin, Mode { detail: Detail::Ending, gate: Some(gate) });
        self.evidence.count(&trial);
        if trial.failure().is_some() {
            return self.explain(trial, Odometer::default());
        }
        let mut findings = self.evidence.of_one_case();
        if matches!(self.options.cases, Cases::One(..)) && self.options.goal >= Goal::Counterexample
        {
            let shown = self.executor.describe(trial.into_origin());
            findings.arguments.clone_from(&shown.details().description.arguments);
        }
        findings
    }

    /// Tries at most `cases` more cases, numbered from `spent + 1`. `parts` is the law's number of clauses.
    pub(super) fn take_turn(&mut self, spent: u64, cases: u64, parts: usize) -> Turn {
        self.executor.number = spent;
        let (mut main, mut companion) = self.schedules.take().unwrap_or_else(|| self.plan(parts));
        // Drops the coverage of seeds, examples and proofs, which would otherwise be credited to the
        // next case.
        if let Some(guide) = self.options.guide() {
            (guide.forget)();
        }
        let turn = loop {
            if main.has_proved()
                && let Some(findings) = self.prove(&mut main)
            {
                break Turn::Ended(findings);
            }
            if self.executor.number - spent == cases {
                break Turn::Spent;
            }
            self.executor.number += 1;
            let (executor, evidence) = (&mut self.executor, &mut self.evidence);
            let (last, schedule) = match &mut companion {
                Some(companion) if companion.is_due(&main) => {
                    let schedule = &mut companion.schedule;
                    // A proof counts only the cases that it consists of.
                    let evidence = (!main.is_exhaustive()).then_some(evidence);
                    (schedule.run_next(executor, evidence, Some(&mut main)), schedule)
                }
                _ => (main.run_next(executor, Some(evidence), None), &mut main),
            };
            match last {
                None => {}
                Some(trial) if trial.is_stopped() => break Turn::Stopped,
                Some(trial) => {
                    let odometer = schedule.odometer(&trial);
                    break Turn::Ended(self.explain(trial, odometer));
                }
            }
        };
        self.schedules = Some((main, companion));
        turn
    }

    /// If all the ways to draw the arguments fit in the confidence, they are tried instead of a
    /// sample. That keeps the search monotone: they include whatever a lower confidence would try.
    fn plan(&mut self, parts: usize) -> (Schedule, Option<Companion>) {
        let (executor, options) = (&self.executor, self.options);
        let seed = executor.clause.seed.unwrap_or(options.seed);
        let Cases::Guided { guide, sampled } = &options.cases else {
            // Under a time budget only small domains are enumerated. The census ignores the clock, and
            // an enumeration that is cut short has seen only small cases.
            let is_timed = options.deadline.is_some();
            let ways = census::ways(
                executor,
                if is_timed { options.confidence.min(PROVABLE) } else { options.confidence },
            );
            let early = ways.filter(|_| is_timed).map(|ways| ways.min(options.confidence - ways));
            let companion = early.map(|early| Companion::new(seed, early, 0));
            return (Schedule::ordinary(seed, ways.is_some()), companion);
        };
        let left = options.confidence - executor.number;
        let ways = if *sampled == 0 { None } else { census::ways(executor, left.min(PROVABLE)) };
        let (main, early) = match ways {
            Some(ways) if ways <= *sampled => return (Schedule::ordinary(seed, true), None),
            Some(ways) => (Schedule::ordinary(seed, true), (left - ways).min(*sampled)),
            None => (
                Schedule::guided(
                    (guide.strategy)(executor.index, parts, (self.starts)()),
                    mix(options.seed, 2),
                ),
                *sampled,
            ),
        };
        let room = if main.is_exhaustive() { 0 } else { left.saturating_sub(2 * early) };
        (main, Some(Companion::new(seed, early, room.min(GUIDED_LEAD))))
    }

    /// The findings once every case has been tried, unless the audit finds that some were missed.
    fn prove(&mut self, schedule: &mut Schedule) -> Option<Findings> {
        let findings = self.evidence.conclude(&self.executor, true, self.is_fair());
        if findings.verdict == Verdict::Proved && self.options.goal != Goal::Cases {
            self.evidence.unsteady =
                audit::unsteady_argument(self.executor.aside(), findings.cases);
        }
        if self.evidence.unsteady.is_none() {
            return Some(findings);
        }
        schedule.give_up_proof();
        None
    }

    /// Whether the cases are a fair sample, of which `cover!` can demand a share.
    fn is_fair(&self) -> bool {
        self.executor.clause.example.is_none() && self.options.guide().is_none()
    }

    pub(super) fn has_cases(&self) -> bool {
        self.evidence.cases > 0
    }

    /// The findings where no case has failed.
    pub(super) fn conclude(&self) -> Findings {
        self.evidence.conclude(&self.executor, false, self.is_fair())
    }

    fn explain(&mut self, trial: Trial, odometer: Odometer) -> Findings {
        let place = self.executor.given.clone().unwrap_or(Place::Case(self.executor.number));
        let counts = Findings { place: Some(place), ..self.evidence.findings(Verdict::Falsified) };
        explain(&mut self.executor, trial, counts, odometer)
    }
}
