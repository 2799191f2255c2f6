//! Runs purecheck, proptest and quickcheck on the same laws, and counts in the same way.

pub mod challenges;
pub mod mutants;

use std::cell::Cell;
use std::fmt::{self, Debug, Display};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use purecheck::prelude::{Checkable, Sample, assume, foreach};

pub const FRAMEWORKS: [&str; 3] = ["purecheck", "quickcheck", "proptest"];

/// `None` discards the case. `Some(false)` and a panic are failures.
pub type Law<'a, T> = &'a dyn Fn(T) -> Option<bool>;

/// The number of seeds: the program's first argument, or `default`.
pub fn seeds(default: u64) -> u64 {
    // The peers' panics would bury the tables.
    panic::set_hook(Box::new(|_| {}));
    std::env::args().nth(1).map_or(default, |count| count.parse().expect("a number of seeds"))
}

pub fn fails<T>(law: Law<'_, T>, value: T) -> bool {
    panic::catch_unwind(AssertUnwindSafe(|| law(value)))
        .map_or(true, |answer| answer == Some(false))
}

pub fn proptest_runner(seed: u64) -> TestRunner {
    TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        cases: 1_000_000,
        max_global_rejects: 1_000_000,
        max_local_rejects: u32::MAX,
        ..Config::default()
    })
}

/// With quickcheck's default size.
pub fn quickcheck_source(seed: u64) -> quickcheck::Gen {
    quickcheck::Gen::from_size_and_seed(100, seed)
}

/// For each seed, the cases up to the first failure, discarded ones too, and the time.
pub struct Summary(Vec<Option<(u64, Duration)>>);

impl Summary {
    pub fn always_within(&self, budget: u64) -> bool {
        self.0.iter().all(|hunt| hunt.is_some_and(|(cases, _)| cases <= budget))
    }
}

impl Display for Summary {
    /// The medians, over the seeds that found the bug.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut cases, mut times): (Vec<u64>, Vec<Duration>) =
            self.0.iter().flatten().copied().unzip();
        cases.sort_unstable();
        times.sort_unstable();
        let (found, middle) = (cases.len(), cases.len() / 2);
        if found == 0 {
            return f.write_str("missed");
        }
        write!(f, "{}, {:.2} ms", cases[middle], times[middle].as_secs_f64() * 1e3)?;
        if found < self.0.len() {
            write!(f, " ({found} of {} seeds)", self.0.len())
        } else {
            Ok(())
        }
    }
}

fn summary(seeds: u64, hunt: impl Fn(u64) -> Option<u64>) -> Summary {
    let timed = |seed| {
        let start = Instant::now();
        hunt(seed).map(|cases| (cases, start.elapsed()))
    };
    Summary((0..seeds).map(timed).collect())
}

/// `perform` does not shrink. Every case reaches the law, so its calls count them.
pub fn purecheck_hunt<T: Sample + Debug>(law: Law<'_, T>, budget: u64, seeds: u64) -> Summary {
    summary(seeds, |seed| {
        let (calls, first) = (Cell::new(0), Cell::new(None));
        let check = foreach(|value: T| {
            calls.set(calls.get() + 1);
            let answer =
                panic::catch_unwind(AssertUnwindSafe(|| law(value))).unwrap_or(Some(false));
            assume!(answer.is_some());
            first.set(first.get().or((answer == Some(false)).then_some(calls.get())));
            answer == Some(true)
        });
        let _ = check.check().seed(seed).perform(budget);
        first.get()
    })
}

/// The most cases that proptest is given. It would take an hour over a million for every task.
pub const PROPTEST_BUDGET: u64 = 10_000;

/// In the order of [`FRAMEWORKS`].
pub fn hunt_with_defaults<T>(law: Law<'_, T>, budget: u64, seeds: u64) -> [Summary; 3]
where
    T: Sample + Debug + quickcheck::Arbitrary + proptest::arbitrary::Arbitrary,
{
    let quickcheck = summary(seeds, |seed| {
        let mut source = quickcheck_source(seed);
        (1..=budget).find(|_| fails(law, <T as quickcheck::Arbitrary>::arbitrary(&mut source)))
    });
    let proptest = summary(seeds, |seed| {
        let (strategy, mut runner) = (proptest::arbitrary::any::<T>(), proptest_runner(seed));
        (1..=budget.min(PROPTEST_BUDGET))
            .find(|_| fails(law, strategy.new_tree(&mut runner).expect("no filter").current()))
    });
    [purecheck_hunt(law, budget, seeds), quickcheck, proptest]
}
