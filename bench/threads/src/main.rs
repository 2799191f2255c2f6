//! Prints shuttle's schedules a second, and how many it needs for the race on each of five seeds.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Instant;

use shuttle::scheduler::RandomScheduler;
use shuttle::{Config, FailurePersistence, Runner};

threads::scenarios!(shuttle);

fn runner(seed: u64, schedules: usize) -> Runner<RandomScheduler> {
    let mut config = Config::new();
    config.failure_persistence = FailurePersistence::None;
    Runner::new(RandomScheduler::new_from_seed(seed, schedules), config)
}

fn main() {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let start = Instant::now();
    runner(0, 100_000).run(|| assert!(adds()));
    println!("{:.0}", 100_000.0 / start.elapsed().as_secs_f64());
    for seed in 0..5 {
        let race = || {
            RUNS.fetch_add(1, Relaxed);
            assert!(loses_an_update());
        };
        let is_found = std::panic::catch_unwind(|| runner(seed, 10_000).run(race)).is_err();
        let runs = RUNS.swap(0, Relaxed);
        println!("{}", if is_found { runs.to_string() } else { "missed".into() });
    }
}
