//! Before a proof is believed, checks that the same choices give the same values.
//!
//! A generator that reads a `HashMap` numbers its values anew for each case, and an enumeration of
//! the numbers then misses some of the values.

use std::rc::Rc;

use super::executor::Executor;
use crate::run::{Description, Ending, Gate};
use crate::source::Origin;
use crate::source::small::{Odometer, Small};

/// The first case, and the first of each generator, is drawn so often. Two keys of a map change
/// places only every other time.
const THOROUGH: u32 = 32;

/// An argument whose generator is not steady. Every case is drawn again, but no claim is tried.
pub(super) fn unsteady_argument(executor: &mut Executor<'_>) -> Option<&'static str> {
    let odometer = Odometer::new(Small::single_pass().into());
    executor.run.source.forget();
    executor.run.source.load(Origin::Small(Rc::clone(&odometer)));
    executor.run.gate = Gate::Outer;
    let mut generators = None;
    for _ in 0..executor.case {
        let first = draw(executor)?;
        let met = Some(executor.run.source.accounts().len());
        let is_new = std::mem::replace(&mut generators, met) != met;
        for _ in 0..if is_new { THOROUGH } else { 1 } {
            let again = draw(executor)?;
            if again.digests.len() != first.digests.len() {
                return Some(executor.run.argument);
            }
            if let Some(argument) = first.difference(&again) {
                return Some(argument);
            }
        }
        if !odometer.borrow_mut().advance() {
            return None;
        }
    }
    // There are more cases than there were.
    Some(executor.run.argument)
}

fn draw(executor: &mut Executor<'_>) -> Option<Description> {
    executor.run.description = Some(Description { only_digests: true, ..Description::default() });
    let ending = executor.try_again(false);
    executor.run.description.take().filter(|_| ending != Ending::Stopped)
}
