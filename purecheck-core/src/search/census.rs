//! Counts the ways to draw a law's arguments, without asking the law.

use crate::case::{Detail, Executor, Gate, Mode};
use crate::source::{Odometer, Origin};

/// The number of ways to draw the arguments, or `None` if that is more than `most` or cannot be counted.
pub(super) fn ways(executor: &Executor<'_>, most: u64) -> Option<u64> {
    // How far the census gets depends on the confidence, so the search must not learn from it.
    let executor = &mut executor.aside();
    // The rough count is a lower bound, and settles most large domains in a few draws.
    count(executor, most, true).and_then(|_| count(executor, most, false))
}

fn count(executor: &mut Executor<'_>, most: u64, is_rough: bool) -> Option<u64> {
    let (mut odometer, mut ways) = (Odometer::single_pass(), 0_u64);
    loop {
        let gate: Gate<'_> = &mut |_, _| false;
        let mode = Mode { detail: Detail::Ending, gate: Some(gate) };
        let trial = executor.run(Origin::Enumerated(odometer), mode);
        if trial.traits().is_boundless || trial.nests() || trial.is_stopped() {
            return None;
        }
        odometer = trial.into_origin().into_odometer();
        ways =
            ways.saturating_add(1).saturating_add(if is_rough { odometer.skip_last() } else { 0 });
        if ways.saturating_add(odometer.ahead()) > most.min(u64::MAX - 1) {
            return None;
        }
        if !odometer.advance() {
            return Some(ways);
        }
    }
}
