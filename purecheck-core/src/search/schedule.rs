//! Decides which strategy proposes the next case.
//!
//! Nothing here knows the confidence, so a longer search only adds cases to a shorter one.

use super::evidence::Evidence;
use super::strategy::{
    Context, Outlook, Strategy, breeding, climbing, enumeration, even, lengths, random, twins,
};
use crate::case::{Detail, Ending, Executor, Mode, Trial};
use crate::rng::Rng;
use crate::source::{Odometer, Origin, Source};
use crate::tape::mix;

/// A strategy that proposes this many repeats in a row passes its turn on.
const PATIENCE: u32 = 32;
/// After this many redraws for one case, a repeat is accepted.
const MOST_REDRAWS: u32 = 3 * PATIENCE;
/// After this many repeated cases in a row, the generators are taken to have no new ones.
const STALE: u32 = 256;

/// The enumeration gets one case in this many. The share falls, because later enumerated cases add
/// less, and each pass draws the earlier ones again.
fn tapering(case: u64) -> u64 {
    match case {
        ..=2 => 1,
        3..=64 => 2,
        65..=1024 => 4,
        1025..=4096 => 8,
        _ => 32,
    }
}

/// A strategy's share of the cases that earlier rows of the table have not taken.
#[derive(Clone, Copy)]
enum Share {
    All,
    /// Every nth case. The period is a power of two, and may depend on the number of the case.
    Period(fn(u64) -> u64),
    /// At random, one case in this many.
    OneIn(usize),
    AllButOneIn(usize),
}

impl Share {
    #[inline(always)]
    fn includes(&self, case: u64, rng: &mut Rng) -> bool {
        match *self {
            Self::All => true,
            Self::Period(period) => case & (period(case) - 1) == 0,
            Self::OneIn(chances) => rng.one_in(chances),
            Self::AllButOneIn(chances) => !rng.one_in(chances),
        }
    }
}

/// A strategy, with its shares while its outlook is fair and while it is good.
type Row = (Box<dyn Strategy>, Share, Share);

#[derive(Clone, Copy, PartialEq)]
enum Course {
    Sample,
    /// All cases are enumerated.
    Exhaustive,
    Guided,
}

pub(super) struct Schedule {
    /// The last strategy must always have a case.
    table: Vec<Row>,
    context: Context,
    course: Course,
    /// How many cases in a row have been let through unchecked.
    stale: u32,
}

impl Schedule {
    pub(super) fn ordinary(seed: u64, is_exhaustive: bool) -> Self {
        use Share::{All, AllButOneIn, OneIn, Period};
        let seed = Rng(mix(seed, 1)).next();
        let (course, early) = if is_exhaustive {
            (Course::Exhaustive, All)
        } else {
            (Course::Sample, Period(tapering))
        };
        // The mutating strategies leave a share to random cases, which find what no edit of a kept case
        // leads to.
        let table: Vec<Row> = vec![
            (Box::new(enumeration::Enumeration::new(is_exhaustive)), early, Period(|_| 2)),
            (Box::new(lengths::StatedLengths::default()), All, All),
            (Box::new(even::EvenLengths::default()), All, All),
            (Box::new(twins::Twins::default()), All, All),
            (Box::new(climbing::Climbing::default()), AllButOneIn(4), AllButOneIn(4)),
            (Box::new(breeding::Breeding::default()), OneIn(5), AllButOneIn(8)),
            (Box::new(random::Random::new(seed)), All, All),
        ];
        let odometer = if is_exhaustive { Odometer::single_pass() } else { Odometer::default() };
        let context = Context { rng: Rng(!seed), study_period: 2, odometer, ..Context::default() };
        Self { table, context, course, stale: 0 }
    }

    pub(super) fn guided(strategy: Box<dyn Strategy>, seed: u64) -> Self {
        let context = Context { rng: Rng(seed), study_period: 2, ..Context::default() };
        Self {
            table: vec![(strategy, Share::All, Share::All)],
            context,
            course: Course::Guided,
            stale: 0,
        }
    }

    pub(super) fn cases(&self) -> u64 {
        self.context.case
    }

    #[inline(always)]
    pub(super) fn is_exhaustive(&self) -> bool {
        matches!(self.course, Course::Exhaustive)
    }

    /// Whether the enumeration has tried every case. A proof must not rest on digests, since a
    /// collision could have left a case out.
    #[inline(always)]
    pub(super) fn has_proved(&self) -> bool {
        let context = &self.context;
        context.is_exhausted
            && !context.traits.is_boundless
            && (self.is_exhaustive() || context.nests)
    }

    /// Leaves the rest of the confidence to a sample.
    pub(super) fn give_up_proof(&mut self) {
        self.context.traits.is_boundless = true;
    }

    /// Where the enumeration stood when this case ended the search.
    pub(super) fn odometer(&self, last: &Trial) -> Odometer {
        if let Origin::Enumerated(own) = last.origin() {
            own.clone()
        } else {
            self.context.odometer.clone()
        }
    }

    /// Runs the next case that is not a repeat, and returns it if it failed or was stopped. If the
    /// `onlooker` is a guided schedule, it studies the case too.
    pub(super) fn run_next(
        &mut self,
        executor: &mut Executor<'_>,
        mut evidence: Option<&mut Evidence>,
        mut onlooker: Option<&mut Self>,
    ) -> Option<Trial> {
        (self.context.case, self.context.redraws) = (self.context.case + 1, 0);
        let most_redraws = match self.stale {
            _ if self.is_exhaustive() && !self.context.is_exhausted => 0,
            // Without its repeats, a sample would not have the shares that were stated.
            _ if self.context.has_labels
                && self.context.traits.has_weights
                && !self.context.nests =>
            {
                0
            }
            ..STALE => MOST_REDRAWS,
            _ => 1,
        };
        let is_watched = matches!(onlooker, Some(Self { course: Course::Guided, .. }));
        let mut row = 0;
        loop {
            let origin = self.propose(&mut row);
            let may_redraw = self.context.redraws < most_redraws;
            let is_studied =
                matches!(self.course, Course::Guided) || self.context.wants_tape(&origin);
            let mut trial = self.run(executor, origin, is_studied || is_watched, may_redraw);
            if let Ending::Failed(_) = trial.ending() {
                executor.excuse(&mut trial);
            }
            let is_repeat = may_redraw
                && match trial.ending() {
                    Ending::Skipped => !trial.was_asked(),
                    Ending::Rejected => trial.origin().is_repeat(),
                    _ => false,
                };
            if !is_repeat && let Some(evidence) = &mut evidence {
                evidence.count(&trial);
            }
            if let Ending::Failed(_) | Ending::Stopped = trial.ending() {
                return Some(trial);
            }
            if is_watched && let Some(onlooker) = &mut onlooker {
                onlooker.study(&trial);
                // The tape was recorded only for the onlooker, and must not affect this schedule's
                // later cases.
                if !is_studied {
                    trial.take_tape();
                }
            }
            self.context.traits.merge(trial.traits());
            self.context.nests |= trial.nests();
            if is_studied || matches!(trial.any_details(), Some(_)) {
                self.study(&trial);
            }
            self.table.as_mut_slice()[row].0.hear(trial, &mut self.context);
            if !may_redraw {
                self.stale += u32::from(most_redraws == MOST_REDRAWS);
                return None;
            }
            if !is_repeat || self.has_proved() {
                self.stale = 0;
                return None;
            }
            self.context.redraws += 1;
            if self.context.redraws.is_multiple_of(PATIENCE) {
                row = (row + 1) % self.table.len();
            }
        }
    }

    /// The case of the first strategy from `row` on that has the turn and takes it.
    #[inline(always)]
    fn propose(&mut self, row: &mut usize) -> Origin {
        let (table, context) = (self.table.as_mut_slice(), &mut self.context);
        loop {
            let (strategy, fair, good) = &mut table[*row];
            let has_turn = match strategy.outlook(context) {
                Outlook::Idle => false,
                _ if context.redraws > 0 => true,
                Outlook::Poor => false,
                Outlook::Fair => fair.includes(context.case, &mut context.rng),
                Outlook::Good => good.includes(context.case, &mut context.rng),
            };
            if has_turn && let Some(origin) = strategy.propose(context) {
                return origin;
            }
            *row += 1;
        }
    }

    #[inline(always)]
    fn run(
        &mut self,
        executor: &mut Executor<'_>,
        origin: Origin,
        is_recorded: bool,
        skips_repeats: bool,
    ) -> Trial {
        // Under a nested quantifier, the choices so far are only a part of the case. A plain
        // replay is meant to be a repeat.
        let mut is_open = self.context.nests || (origin.is_replay() && !origin.is_mutant());
        let seen = &mut self.context.seen;
        let is_fresh = &mut |source: &Source, more: bool| {
            is_open |= more;
            is_open
                || (!source.origin().is_repeat()
                    && match source.recorder.digest.value() {
                        Some(digest) => seen.insert(digest),
                        None => true,
                    })
        };
        let detail = if is_recorded { Detail::ShortTape } else { Detail::Ending };
        executor
            .run(origin, Mode { detail, gate: if skips_repeats { Some(is_fresh) } else { None } })
    }

    fn study(&mut self, trial: &Trial) {
        self.context.has_labels |= self.course != Course::Guided
            && trial.any_details().is_some_and(|it| !it.notes.labels.is_empty());
        for (strategy, ..) in &mut self.table {
            strategy.study(trial, &mut self.context);
        }
    }
}
