//! Counts the ways to draw a law's arguments, without asking the law.

use std::rc::Rc;

use super::executor::Executor;
use crate::run::{Ending, Gate};
use crate::source::Origin;
use crate::source::small::{Odometer, Small};

/// Whether all the ways fit in `confidence` cases.
///
/// They are then tried instead of a sample, which keeps the search monotone: they include whatever
/// a lower confidence would try.
pub(super) fn fits(executor: &mut Executor<'_>, confidence: u64) -> bool {
    executor.run.gate = Gate::Closed;
    // The rough count is a lower bound, and settles most large domains in a few draws.
    let fits = counts_to_at_most(executor, confidence, true)
        && counts_to_at_most(executor, confidence, false);
    // How far the census got depends on the confidence, so the search must not learn from it.
    executor.run.source.forget();
    executor.run.form.nests = false;
    fits
}

fn counts_to_at_most(executor: &mut Executor<'_>, most: u64, rough: bool) -> bool {
    let odometer = Odometer::new(Small::single_pass().into());
    executor.run.source.load(Origin::Small(Rc::clone(&odometer)));
    let mut ways = 0_u64;
    loop {
        let ending = executor.try_again(false);
        let (run, mut small) = (&executor.run, odometer.borrow_mut());
        ways = ways.saturating_add(1).saturating_add(if rough { small.skip_last() } else { 0 });
        let uncountable = run.source.is_boundless() || run.form.nests || ending == Ending::Stopped;
        if uncountable || ways.saturating_add(small.ahead()) > most.min(u64::MAX - 1) {
            return false;
        }
        if !small.advance() {
            return true;
        }
    }
}
