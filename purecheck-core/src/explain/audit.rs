//! Before a proof is believed, checks that the same choices give the same values.
//!
//! A generator that reads a `HashMap` numbers its values anew for each case, and an enumeration of
//! the numbers then misses some of the values.

use crate::case::{Detail, Executor, Gate, Mode, Trial};
use crate::source::{Odometer, Origin};

/// How often to redraw the first case, and each that reaches a new generator. One redraw is too few,
/// since two keys of a hash map swap places only half of the time.
const THOROUGH: u32 = 32;

/// Finds an argument whose generator gives different values for the same choices. All `cases` are drawn
/// again, but the law's claim is not checked.
pub(crate) fn unsteady_argument(mut executor: Executor<'_>, cases: u64) -> Option<&'static str> {
    let (mut odometer, mut generators, mut argument) = (Odometer::single_pass(), None, "");
    for _ in 0..cases {
        let first = draw(&mut executor, Origin::Enumerated(odometer))?;
        let (shown, met) = (&first.details().description, Some(executor.accounts().len()));
        let is_new = std::mem::replace(&mut generators, met) != met;
        for _ in 0..if is_new { THOROUGH } else { 1 } {
            let again = draw(&mut executor, first.origin().clone())?;
            let again = again.details();
            argument = again.argument;
            if again.description.digests != shown.digests {
                let has_count = again.description.digests.len() == shown.digests.len();
                return shown
                    .difference(&again.description)
                    .filter(|_| has_count)
                    .or(Some(argument));
            }
        }
        odometer = first.into_origin().into_odometer();
        if !odometer.advance() {
            return None;
        }
    }
    // The enumeration is longer than it was in the search, so some generator has changed.
    Some(argument)
}

fn draw(executor: &mut Executor<'_>, origin: Origin) -> Option<Trial> {
    let gate: Gate<'_> = &mut |_, more| more;
    let mode = Mode { detail: Detail::Digests, gate: Some(gate) };
    Some(executor.run(origin, mode)).filter(|trial| !trial.is_stopped())
}
