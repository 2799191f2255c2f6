//! Decides which strategy proposes the next case.
//!
//! Nothing here knows the confidence, so a longer search only adds cases to a shorter one.

use super::executor::Executor;
use super::feedback::{Acceptance, Feedback, Merit, Scores};
use super::strategy::{Commons, Outlook, Strategy, Trial, bred, climb, small, stated, twins, wide};
use crate::choice::tape::mix;
use crate::run::{Ending, Gate, Run};
use crate::source::rng::Rng;
use crate::source::small::Odometer;

/// A strategy that proposes so many repeats in a row passes its turn on.
const PATIENCE: u32 = 32;
/// After so many in all, a repeat is let through.
const MOST_REDRAWS: u32 = 3 * PATIENCE;
/// Once so many cases in a row have been repeats, new ones are taken to have run out.
const STALE: u32 = 256;

/// The small cases have less and less to add, and cost more than they seem to.
fn tapering(case: u64) -> u64 {
    match case {
        ..=2 => 1,
        3..=64 => 2,
        65..=1024 => 4,
        1025..=4096 => 8,
        _ => 32,
    }
}

/// Which of the cases that the strategies before it have left are offered to a strategy.
#[derive(Clone, Copy)]
pub(super) enum Share {
    All,
    /// In turn, one in a power of two, which may depend on the number of the case.
    Period(fn(u64) -> u64),
    /// At random, one in so many.
    OneIn(usize),
    AllButOneIn(usize),
}

/// A strategy, with its shares while its outlook is fair and while it is good. The last one must
/// always have a case.
pub(super) type Row = (Box<dyn Strategy>, Share, Share);

fn table(odometer: &Odometer, seed: u64, exhaustive: bool) -> Vec<Row> {
    use Share::{All, AllButOneIn, OneIn, Period};
    let early = if exhaustive { All } else { Period(tapering) };
    vec![
        (Box::new(small::Small::new(odometer, exhaustive)), early, Period(|_| 2)),
        (Box::new(stated::Stated::default()), All, All),
        (Box::new(twins::Twins::default()), All, All),
        (Box::new(climb::Climb), AllButOneIn(4), AllButOneIn(4)),
        (Box::new(bred::Bred::default()), OneIn(5), AllButOneIn(8)),
        (Box::new(wide::Wide::new(seed)), All, All),
    ]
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

pub(super) struct Schedule {
    table: Vec<Row>,
    feedbacks: Vec<Box<dyn Feedback>>,
    commons: Commons,
    is_exhaustive: bool,
    /// How many cases in a row have been let through unchecked.
    stale: u32,
}

impl Schedule {
    /// If the search is `exhaustive`, all cases are small ones.
    pub(super) fn new(odometer: &Odometer, seed: u64, exhaustive: bool) -> Self {
        let seed = Rng(mix(seed, 1)).next();
        Self {
            table: table(odometer, seed, exhaustive),
            feedbacks: vec![Box::new(Acceptance), Box::new(Scores::default())],
            is_exhaustive: exhaustive,
            stale: 0,
            commons: Commons { rng: Rng(!seed), study_period: 2, ..Commons::default() },
        }
    }

    /// Adds a feedback, and a strategy that comes before all others unless the search is exhaustive.
    #[cfg(purecheck_fuzz)]
    pub(super) fn add(&mut self, feedback: Box<dyn Feedback>, row: Row) {
        self.table.insert(usize::from(self.is_exhaustive), row);
        self.feedbacks.push(feedback);
        (self.commons.breeds, self.commons.is_guided) = (true, true);
    }

    /// A proof never rests on a digest, by which a case may have been left out.
    pub(super) fn has_proved(&self, run: &Run) -> bool {
        self.commons.exhausted
            && !run.source.is_boundless()
            && (self.is_exhaustive || run.form.nests)
    }

    pub(super) fn run_next(&mut self, executor: &mut Executor<'_>) -> Ending {
        (self.commons.case, self.commons.redraws) = (executor.case, 0);
        #[cfg(purecheck_fuzz)]
        if std::mem::take(&mut self.commons.forgets) {
            executor.run.forget_cases();
        }
        let most_redraws = match self.stale {
            _ if self.is_exhaustive && !self.commons.exhausted => 0,
            ..STALE => MOST_REDRAWS,
            _ => 1,
        };
        let mut row = 0;
        loop {
            let ((strategy, fair, good), commons) =
                (&mut self.table.as_mut_slice()[row], &mut self.commons);
            let has_turn = match strategy.outlook(&executor.run, commons) {
                Outlook::Idle => false,
                _ if commons.redraws > 0 => true,
                Outlook::Poor => false,
                Outlook::Fair => fair.includes(executor.case, &mut commons.rng),
                Outlook::Good => good.includes(executor.case, &mut commons.rng),
            };
            let proposal = if has_turn { strategy.propose(&executor.run, commons) } else { None };
            let Some(origin) = proposal else {
                row += 1;
                continue;
            };
            let may_redraw = commons.redraws < most_redraws;
            executor.run.gate = if may_redraw { Gate::Fresh } else { Gate::Open };
            let is_recorded = commons.records(&origin);
            let ending = executor.try_case(origin, is_recorded);
            let run = &executor.run;
            let is_repeat = match ending {
                Ending::Skipped => !run.asked,
                Ending::Rejected => run.source.origin().is_repeat(),
                _ => false,
            };
            let trial = Trial { ending, run, is_recorded };
            strategy.hear(&trial, commons);
            self.learn(&trial);
            if !may_redraw {
                self.stale += u32::from(most_redraws == MOST_REDRAWS);
                return ending;
            }
            if !is_repeat || self.has_proved(run) {
                self.stale = 0;
                return ending;
            }
            self.commons.redraws += 1;
            if self.commons.redraws.is_multiple_of(PATIENCE) {
                row = (row + 1) % self.table.len();
            }
        }
    }

    #[inline(always)]
    fn learn(&mut self, trial: &Trial<'_>) {
        let (commons, source) = (&mut self.commons, &trial.run.source);
        let mut feedbacks = self.feedbacks.as_mut_slice();
        commons.breeds = false;
        while let [feedback, rest @ ..] = feedbacks {
            let merit = feedback.judge(trial, commons);
            commons.breeds |= !matches!(merit, Merit::Unwanted);
            match merit {
                Merit::New if trial.is_recorded => {
                    commons.pool.admit(source.tape(), &mut commons.rng);
                }
                Merit::Best(measure) => commons.pool.crown(measure, source.tape()),
                _ => {}
            }
            feedbacks = rest;
        }
        if trial.is_recorded {
            self.table.iter_mut().for_each(|(strategy, ..)| strategy.study(source, commons));
        }
    }
}
