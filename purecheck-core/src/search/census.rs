//! Counts the ways to draw a law's arguments, without asking the law.

use super::examiner::{Ending, Examiner};
use crate::source::Mode;
use crate::source::run::Gate;
use crate::source::small::Small;

/// Whether all the ways fit in `confidence` cases.
///
/// They are then tried instead of a sample, which keeps the search monotone: they include whatever
/// a lower confidence would try.
pub(super) fn fits(examiner: &mut Examiner<'_>, confidence: u64) -> bool {
    (examiner.source.mode, examiner.source.run.gate) = (Mode::Small, Gate::Closed);
    // The rough count is a lower bound, and settles most large domains in a few draws.
    let fits = counts_to_at_most(examiner, confidence, true)
        && counts_to_at_most(examiner, confidence, false);
    // How far the census got depends on the confidence, so the search must not learn from it.
    (examiner.source.boundless, examiner.source.run.nests) = (false, false);
    fits
}

fn counts_to_at_most(examiner: &mut Examiner<'_>, most: u64, rough: bool) -> bool {
    examiner.source.small = Small::single_pass();
    let mut ways = 0_u64;
    loop {
        let ending = examiner.run(false);
        let source = &mut examiner.source;
        ways =
            ways.saturating_add(1).saturating_add(if rough { source.small.skip_last() } else { 0 });
        let uncountable = source.boundless || source.run.nests || ending == Ending::Stopped;
        if uncountable || ways.saturating_add(source.small.ahead()) > most.min(u64::MAX - 1) {
            return false;
        }
        if !source.small.advance() {
            return true;
        }
    }
}
