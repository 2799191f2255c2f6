//! Sets a search aside when it has stalled, and makes a short one from nothing.
//!
//! What a search finds early decides what it tries later, so a bug that one start finds at once
//! can elude another for good. Restarts take at most about half of the cases.

use super::corpus::Corpus;
use super::hints::Hints;

/// The cases without a new edge after which the main search has stalled, and a restart has.
const MAIN_STALL: u64 = 30_000;
const RESTART_STALL: u64 = 10_000;

#[derive(Default)]
pub(super) struct Restarts {
    /// The main search, during a restart.
    main: Option<(Corpus, Hints)>,
    /// The case at which the latest restart began, and the first at which another may.
    pub(super) began: u64,
    due: u64,
}

impl Restarts {
    /// Begins or ends a restart if it is time, and says whether one has begun.
    pub(super) fn switch(&mut self, case: u64, corpus: &mut Corpus, hints: &mut Hints) -> bool {
        if let Some((main, known)) = self.main.take_if(|_| corpus.stall > RESTART_STALL) {
            let restart = std::mem::replace(corpus, main);
            corpus.take_in(&restart);
            (*hints, self.due) = (known, 2 * case - self.began);
        } else if self.main.is_none() && corpus.stall > MAIN_STALL && case >= self.due {
            self.main = Some((corpus.set_aside(), std::mem::take(hints)));
            self.began = case;
            return true;
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::rc::Rc;

    use super::super::{Guide, Trace};
    use super::*;

    /// Holds one stored entry, and counts how often it is given a corpus.
    #[derive(Default)]
    struct Shelf(Cell<u32>);

    impl Guide for Shelf {
        fn starting(&self, _: &dyn Fn(&mut Vec<u8>)) {}
        fn compare_next(&self) {}
        fn collect(&self, _: &mut Trace) {}
        fn kept(&self, _: usize, _: usize) {}
        fn begin(&self, _: usize) {}

        fn is_due(&self) -> bool {
            false
        }

        fn exchange(&self, _: &[&[u8]], _: &[&[u8]]) -> Vec<Vec<u8>> {
            if self.0.replace(self.0.get() + 1) == 0 { vec![vec![7]] } else { Vec::new() }
        }
    }

    #[test]
    fn a_restart_begins_empty_spares_the_stored_corpus_and_leaves_half_of_the_cases() {
        let (shelf, mut restarts) = (Rc::new(Shelf::default()), Restarts::default());
        let (corpus, hints) = (&mut Corpus::new(shelf.clone(), 0), &mut Hints::default());
        assert!(!restarts.switch(40_000, corpus, hints));

        corpus.stall = MAIN_STALL + 1;
        assert!(restarts.switch(50_000, corpus, hints));
        assert!(!corpus.has_stored());

        let exchanges = shelf.0.get();
        corpus.stall = RESTART_STALL + 1;
        assert!(!restarts.switch(70_000, corpus, hints));
        assert!(corpus.has_stored());
        assert_eq!(shelf.0.get(), exchanges);

        assert!(!restarts.switch(89_999, corpus, hints));
        assert!(restarts.switch(90_000, corpus, hints));
    }
}
