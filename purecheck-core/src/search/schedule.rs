//! Decides which strategy proposes the next case.
//!
//! Nothing here knows the confidence, so a longer search only adds cases to a shorter one.

use super::executor::Executor;
use super::feedback::{Acceptance, Feedback};
use super::strategy::{Commons, Outlook, Strategy, Trial, bred, small, twins, wide};
use crate::choice::tape::mix;
use crate::run::{Ending, Gate, Run};
use crate::source::rng::Rng;
use crate::source::small::Odometer;

/// Where nearly all that a strategy proposes are repeats, one is let through after so many.
const MOST_REDRAWS: u32 = 32;

/// The small cases have less and less to add, and cost more than they seem to.
fn tapering(case: u64) -> u64 {
    match case {
        ..=32 => 1,
        33..=1024 => 4,
        1025..=4096 => 8,
        _ => 32,
    }
}

/// Which of the cases that the strategies before it have left are offered to a strategy.
#[derive(Clone, Copy)]
enum Share {
    All,
    /// In turn, one in a power of two, which may depend on the number of the case.
    Period(fn(u64) -> u64),
    /// At random, one in so many.
    OneIn(usize),
    AllButOneIn(usize),
}

/// A strategy, with its shares while its outlook is fair and while it is good. The last one must
/// always have a case.
type Row = (Box<dyn Strategy>, Share, Share);

fn table(odometer: &Odometer, seed: u64, exhaustive: bool) -> Box<[Row]> {
    use Share::{All, AllButOneIn, OneIn, Period};
    let early = if exhaustive { All } else { Period(tapering) };
    Box::new([
        (Box::new(small::Small::new(odometer, exhaustive)), early, Period(|_| 2)),
        (Box::new(twins::Twins::default()), All, All),
        (Box::new(bred::Bred::default()), OneIn(5), AllButOneIn(5)),
        (Box::new(wide::Wide { seed }), All, All),
    ])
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
    table: Box<[Row]>,
    feedbacks: [Box<dyn Feedback>; 1],
    commons: Commons,
}

impl Schedule {
    /// If the search is `exhaustive`, all cases are small ones.
    pub(super) fn new(odometer: &Odometer, seed: u64, exhaustive: bool) -> Self {
        let seed = Rng(mix(seed, 1)).next();
        Self {
            table: table(odometer, seed, exhaustive),
            feedbacks: [Box::new(Acceptance)],
            commons: Commons { rng: Rng(!seed), study_period: 2, ..Commons::default() },
        }
    }

    pub(super) fn has_proved(&self, run: &Run) -> bool {
        self.commons.exhausted && !run.source.is_boundless()
    }

    pub(super) fn run_next(&mut self, executor: &mut Executor<'_>) -> Ending {
        let (mut row, mut redraws) = (0, 0);
        loop {
            let ((strategy, fair, good), commons) = (&mut self.table[row], &mut self.commons);
            let has_turn = match strategy.outlook(commons) {
                Outlook::Idle => false,
                _ if redraws > 0 => true,
                Outlook::Fair => fair.includes(executor.case, &mut commons.rng),
                Outlook::Good => good.includes(executor.case, &mut commons.rng),
            };
            if !has_turn {
                row += 1;
                continue;
            }
            let Some(origin) = strategy.propose(commons) else {
                row += 1;
                continue;
            };
            let may_redraw = redraws < MOST_REDRAWS;
            executor.run.gate = if may_redraw { Gate::Fresh } else { Gate::Open };
            let recording = commons.records(&origin);
            let ending = executor.try_case(origin, recording);
            let is_repeat = matches!(ending, Ending::Skipped | Ending::Rejected)
                && !executor.run.asked
                && executor.run.source.origin().is_repeat();
            let trial = Trial { ending, run: &executor.run, case: executor.case };
            strategy.hear(&trial, commons);
            self.learn(&trial, recording);
            if !is_repeat || !may_redraw || self.commons.exhausted {
                return ending;
            }
            redraws += 1;
        }
    }

    #[inline(always)]
    fn learn(&mut self, trial: &Trial<'_>, recorded: bool) {
        let (commons, source, mut is_new) = (&mut self.commons, &trial.run.source, false);
        let mut feedbacks: &mut [_] = &mut self.feedbacks;
        commons.breeds = false;
        while let [feedback, rest @ ..] = feedbacks {
            if let Some(novelty) = feedback.is_new(trial, commons) {
                (commons.breeds, is_new) = (true, is_new || novelty);
            }
            feedbacks = rest;
        }
        if recorded {
            self.table.iter_mut().for_each(|(strategy, ..)| strategy.study(source, commons));
            if is_new {
                commons.pool.admit(source.tape(), &mut commons.rng);
            }
        }
    }
}
