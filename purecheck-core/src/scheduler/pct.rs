//! Probabilistic concurrency testing (Burckhardt, Kothari, Musuvathi and Nagarakatte, ASPLOS 2010).
//! The thread of the highest priority runs, and at a few random points it falls to the lowest.

use super::{MOST_THREADS, Picker, ThreadState, members};
use crate::rng::Rng;

/// The most priority change points in a run. A race of depth d needs d - 1 of them.
const MOST_POINTS: usize = 5;

struct Priorities {
    of_threads: [i64; MOST_THREADS],
    lowest: i64,
    /// The scheduling choices at which the running thread is demoted, and the count of choices so far.
    points: [usize; MOST_POINTS],
    choice: usize,
}

pub(super) fn start(usual_choices: u32, rng: &mut Rng) -> Box<dyn Picker> {
    let (count, span) = (1 + rng.below(MOST_POINTS), usual_choices as usize + 4);
    let points = std::array::from_fn(|at| if at < count { 1 + rng.below(span) } else { 0 });
    let of_threads = std::array::from_fn(|_| (rng.next() >> 1) as i64);
    Box::new(Priorities { of_threads, lowest: 0, points, choice: 0 })
}

impl Picker for Priorities {
    fn pick(&mut self, _: &[ThreadState], current: usize, candidates: u64, _: &mut Rng) -> usize {
        self.choice += 1;
        if self.points.contains(&self.choice) {
            self.demote(current);
        }
        members(candidates).max_by_key(|&at| self.of_threads[at]).unwrap_or(current)
    }

    fn demote(&mut self, thread: usize) {
        self.lowest -= 1;
        self.of_threads[thread] = self.lowest;
    }
}
