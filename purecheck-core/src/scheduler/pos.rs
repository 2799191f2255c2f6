//! Partial order sampling (Yuan, Yang and Gu, CAV 2018). Each waiting step has a random priority,
//! which is drawn again when another thread uses the same address.

use super::{MOST_THREADS, Pause, Picker, ThreadState, members};
use crate::rng::Rng;

/// The priority of each thread's next step, or 0 if that is still to be drawn.
struct Steps([u64; MOST_THREADS]);

pub(super) fn start(_: u32, _: &mut Rng) -> Box<dyn Picker> {
    Box::new(Steps([0; MOST_THREADS]))
}

impl Picker for Steps {
    fn pick(
        &mut self,
        threads: &[ThreadState],
        current: usize,
        candidates: u64,
        rng: &mut Rng,
    ) -> usize {
        for at in members(candidates) {
            if self.0[at] == 0 {
                self.0[at] = rng.next();
            }
        }
        let next = members(candidates).max_by_key(|&at| self.0[at]).unwrap_or(current);
        let step = threads[next].pause;
        for at in members(candidates)
            .filter(|&at| at == next || (step != Pause::After && threads[at].pause == step))
        {
            self.0[at] = 0;
        }
        next
    }

    fn demote(&mut self, _: usize) {}
}
