//! Small steps from the cases with the highest scores.

use super::{Commons, Outlook, Strategy};
use crate::run::Run;
use crate::search::edit::{insert, stride, tweak};
use crate::source::Origin;
use crate::source::rng::Rng;

pub(in crate::search) struct Climb;

impl Strategy for Climb {
    fn outlook(&self, _: &Run, commons: &Commons) -> Outlook {
        if commons.pool.has_champions() { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, _: &Run, Commons { pool, rng, .. }: &mut Commons) -> Option<Origin> {
        let mut tape = pool.champion(rng).clone();
        let edits = rng.pick(&[1, 1, 1, 1, 2, 2, 3, 4]);
        // A worst case is often one trick, done again and again.
        let rounds = if rng.one_in(4) { 2 << rng.below(5) } else { 1 };
        let seed = rng.next();
        for _ in 0..rounds {
            let rng = &mut Rng(seed);
            for _ in 0..edits {
                match rng.below(4) {
                    0 => tweak(&mut tape, rng),
                    1 | 2 if insert(&mut tape, rng) => {}
                    _ => stride(&mut tape, rng),
                }
            }
        }
        Some(Origin::mutant(tape, rng.next()))
    }
}
