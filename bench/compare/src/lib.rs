//! Runs purecheck and its peers on the same laws, and counts in the same way.

pub mod challenges;
#[cfg(feature = "hegel")]
pub mod hegeltest;
pub mod mutants;

use std::cell::Cell;
use std::fmt::{self, Debug, Display};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use purecheck::prelude::{Checkable, Sample, assume, foreach};

pub const FRAMEWORKS: [&str; 4] = ["purecheck", "quickcheck", "proptest", "hegeltest"];

/// `None` discards the case. `Some(false)` and a panic are failures.
pub type Law<'a, T> = &'a dyn Fn(T) -> Option<bool>;

/// The number of seeds: the program's first argument, or `default`.
pub fn seeds(default: u64) -> u64 {
    let seeds = number(1, default);
    // The peers' panics would bury the tables.
    panic::set_hook(Box::new(|_| {}));
    seeds
}

/// Whether the last argument is `alone`, which leaves the peers out.
pub fn alone() -> bool {
    std::env::args().next_back().is_some_and(|argument| argument == "alone")
}

/// Prints the head of a table, and returns how many of the columns are to be run.
pub fn head(title: &str, names: &[&str]) -> usize {
    let columns = if alone() { 1 } else { names.len() };
    println!("| {title} | {} |\n|---|{}", names[..columns].join(" | "), "---|".repeat(columns));
    columns
}

/// The program's argument at `position`, or `default`.
pub fn number(position: usize, default: u64) -> u64 {
    let argument = std::env::args().nth(position).filter(|argument| argument != "alone");
    argument.map_or(default, |number| number.parse().expect("a number, or `alone`"))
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
        // Shrinking a `prop_flat_map` retries `cases` times, which by default would be 256.
        max_flat_map_regens: 256,
        max_local_rejects: u32::MAX,
        ..Config::default()
    })
}

/// With quickcheck's default size.
pub fn quickcheck_source(seed: u64) -> quickcheck::Gen {
    quickcheck::Gen::from_size_and_seed(100, seed)
}

/// From a law, a budget and a seed to the cases up to the first failure, discarded ones too.
pub type Hunt<T> = fn(Law<'_, T>, u64, u64) -> Option<u64>;

/// For each seed, the cases up to the first failure, and the time.
pub struct Summary(Vec<Option<(u64, Duration)>>);

impl Summary {
    pub fn of<T>(hunt: Hunt<T>, law: Law<'_, T>, budget: u64, seeds: u64) -> Self {
        let timed = |seed| {
            let start = Instant::now();
            hunt(law, budget, seed).map(|cases| (cases, start.elapsed()))
        };
        Self((0..seeds).map(timed).collect())
    }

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

/// `perform` does not shrink. Every case reaches the law, so its calls count them.
pub fn purecheck_hunt<T: Sample + Debug>(law: Law<'_, T>, budget: u64, seed: u64) -> Option<u64> {
    let (calls, first) = (Cell::new(0), Cell::new(None));
    let check = foreach(|value: T| {
        calls.set(calls.get() + 1);
        let answer = panic::catch_unwind(AssertUnwindSafe(|| law(value))).unwrap_or(Some(false));
        assume!(answer.is_some());
        first.set(first.get().or((answer == Some(false)).then_some(calls.get())));
        answer == Some(true)
    });
    let _ = check.check().seed(seed).perform(budget);
    first.get()
}

pub fn quickcheck_hunt<T: quickcheck::Arbitrary>(
    law: Law<'_, T>,
    budget: u64,
    seed: u64,
) -> Option<u64> {
    let mut source = quickcheck_source(seed);
    (1..=budget).find(|_| fails(law, T::arbitrary(&mut source)))
}

pub fn proptest_hunt<T: proptest::arbitrary::Arbitrary>(
    law: Law<'_, T>,
    budget: u64,
    seed: u64,
) -> Option<u64> {
    let (strategy, mut runner) = (T::arbitrary(), proptest_runner(seed));
    (1..=budget).find(|_| fails(law, strategy.new_tree(&mut runner).expect("no filter").current()))
}
