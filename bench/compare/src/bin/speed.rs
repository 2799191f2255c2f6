//! The time for each generated element, through each framework's own loop, on a law that holds.

use std::fmt::Debug;
use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use proptest::test_runner::{Config, TestRunner};
use purecheck::prelude::{Checkable, Sample, foreach};

/// purecheck's default confidence.
const CASES: u64 = 10_000;
const ROUNDS: u64 = 15;

// quickcheck takes only plain functions, so all laws count here.
static ELEMENTS: AtomicU64 = AtomicU64::new(0);
static GREATEST: AtomicU64 = AtomicU64::new(0);

trait Value:
    Sample
    + Debug
    + quickcheck::Arbitrary
    + proptest::arbitrary::Arbitrary
    + bolero::TypeGenerator
    + std::panic::RefUnwindSafe
{
    fn elements(&self) -> usize;
}

impl Value for (u64, u64, u64) {
    fn elements(&self) -> usize {
        3
    }
}

impl Value for Vec<i32> {
    fn elements(&self) -> usize {
        self.len()
    }
}

impl Value for String {
    fn elements(&self) -> usize {
        self.chars().count()
    }
}

fn count<T: Value>(value: &T) {
    let elements = black_box(value).elements() as u64;
    ELEMENTS.store(ELEMENTS.load(Relaxed) + elements, Relaxed);
    GREATEST.store(GREATEST.load(Relaxed).max(elements), Relaxed);
}

fn timed_law<T: Value>(value: T) -> bool {
    black_box(&value);
    true
}

fn counting_law<T: Value>(value: T) -> bool {
    count(&value);
    true
}

fn run<T: Value>(framework: usize, seed: u64, law: fn(T) -> bool) {
    match framework {
        0 => assert!(foreach(law).check().seed(seed).perform(CASES)),
        1 => {
            let mut runner = quickcheck::QuickCheck::new()
                .rng(compare::quickcheck_source(seed))
                .tests(CASES)
                .max_tests(CASES);
            assert!(runner.quicktest(law).is_ok());
        }
        2 => {
            let config =
                Config { cases: CASES as u32, ..compare::proptest_runner(seed).config().clone() };
            let outcome = TestRunner::new(config)
                .run(&proptest::arbitrary::any::<T>(), |value| Ok(assert!(law(value))));
            assert!(outcome.is_ok());
        }
        _ => {
            bolero::check!().with_iterations(CASES as usize).with_type::<T>().cloned().for_each(law)
        }
    }
}

/// The frameworks take turns, and each is given its best round.
fn row<T: Value>(name: &str) {
    let mut best = [(f64::MAX, 0.0, 0); 4];
    for round in 0..ROUNDS {
        for (framework, best) in best.iter_mut().enumerate().filter(|(at, _)| *at < 2 || round < 1)
        {
            ELEMENTS.store(0, Relaxed);
            GREATEST.store(0, Relaxed);
            run::<T>(framework, round, counting_law);
            let (elements, start) = (ELEMENTS.load(Relaxed) as f64, Instant::now());
            run::<T>(framework, round, timed_law);
            let time = start.elapsed().as_secs_f64() * 1e9 / elements;
            if time < best.0 {
                *best = (time, elements / CASES as f64, GREATEST.load(Relaxed));
            }
        }
    }
    let cells = best.map(|(time, mean, greatest)| format!("{time:.1} ({mean:.0}, {greatest})"));
    let build = if cfg!(debug_assertions) { "debug" } else { "release" };
    println!("| {build}, {name} | {} | {:.2} |", cells.join(" | "), best[0].0 / best[1].0);
}

fn main() {
    row::<(u64, u64, u64)>("3 × `u64`");
    row::<Vec<i32>>("`Vec<i32>`");
    row::<String>("`String`");
}
