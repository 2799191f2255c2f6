//! Small steps from the cases with the highest scores.

use super::{Commons, Outlook, Strategy};
use crate::run::Run;
use crate::search::edit::{stride, tweak};
use crate::source::Origin;

pub(in crate::search) struct Climb;

impl Strategy for Climb {
    fn outlook(&self, _: &Run, commons: &Commons) -> Outlook {
        if commons.pool.has_champions() { Outlook::Good } else { Outlook::Idle }
    }

    fn propose(&mut self, _: &Run, Commons { pool, rng, .. }: &mut Commons) -> Option<Origin> {
        let mut tape = pool.champion(rng).clone();
        for _ in 0..rng.pick(&[1, 1, 1, 1, 2, 2, 3, 4]) {
            if rng.one_in(3) { tweak(&mut tape, rng) } else { stride(&mut tape, rng) }
        }
        Some(Origin::mutant(tape, rng.next()))
    }
}
