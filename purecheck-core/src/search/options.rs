//! The settings of a search.

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use super::strategy::Strategy;
use super::{Saved, Seed, Starts};
use crate::case::{Goal, Observer, Snapshot};
use crate::report::Bug;
use crate::source::Hint;

/// A guided search enumerates a domain of at most this many cases.
pub const PROVABLE: u64 = 1 << 17;

/// The source of coverage for a guided search. Only an instrumented build can make one.
#[derive(Clone)]
pub struct Guide {
    /// Is set while law code runs.
    pub(crate) in_law: &'static AtomicBool,
    /// Discards the coverage that has been collected so far.
    pub(crate) forget: Rc<dyn Fn()>,
    /// Makes the strategy for a clause, given its index, the number of clauses and the starting cases.
    pub(crate) strategy: Rc<dyn Fn(usize, usize, Starts) -> Box<dyn Strategy>>,
}

/// Which cases a search tries.
#[derive(Clone)]
pub enum Cases {
    /// The ordinary sample, in which each clause has the whole confidence.
    Sample,
    /// Only the saved cases and the seeds.
    Given,
    /// On each clause, the one that another fuzzer's input encodes.
    Input(Vec<u8>),
    /// Only this case, reported under this number. The verdict is `Vacuous` if it is discarded.
    One(Snapshot, u64),
    /// The cases that coverage leads to. The clauses take turns, and share the confidence. `cover!`
    /// demands nothing, since these cases are not a fair sample.
    Guided {
        /// The source of coverage.
        guide: Guide,
        /// This many cases of the ordinary sample come early among the guided ones. With none,
        /// no proof is tried either, which would come to the same cases in every search.
        sampled: u64,
    },
}

/// The settings of a search.
#[derive(Clone)]
pub struct Options {
    /// Which cases it tries.
    pub cases: Cases,
    /// The most cases that it tries.
    pub confidence: u64,
    /// The seed of the clauses that have none.
    pub seed: u64,
    /// The literals and labels in the law's source.
    pub hints: &'static [Hint],
    /// How much work is done on a failure.
    pub goal: Goal,
    /// Whether a failing `assume!` unwinds, which ends the law from within any function.
    pub unwinds: bool,
    /// The observer that is told of each run.
    pub observer: Option<Rc<dyn Observer>>,
    /// Set while law code runs. A guided search uses its guide's flag instead.
    pub in_law: Option<&'static AtomicBool>,
    /// Says whether the time for the sample is up. The clauses then take turns, so that the order
    /// of their cases does not depend on the clock.
    pub deadline: Option<Rc<dyn Fn() -> bool>>,
    /// The cases that come before all others.
    pub saved: Vec<Saved>,
    /// The files that come next, and from which a guided search starts.
    pub seeds: Vec<Seed>,
    /// The bugs that are known already, and do not end the search.
    pub known: Vec<Bug>,
}

impl Options {
    /// The defaults, at this confidence.
    pub fn new(confidence: u64) -> Self {
        Self {
            cases: Cases::Sample,
            confidence,
            seed: 0,
            hints: &[],
            goal: Goal::Counterexample,
            unwinds: false,
            observer: None,
            in_law: None,
            deadline: None,
            saved: Vec::new(),
            seeds: Vec::new(),
            known: Vec::new(),
        }
    }

    pub(super) fn guide(&self) -> Option<&Guide> {
        if let Cases::Guided { guide, .. } = &self.cases { Some(guide) } else { None }
    }
}
