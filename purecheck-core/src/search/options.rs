//! The settings of a search, and the way to follow one.

use std::rc::Rc;

use super::Saved;
use crate::choice::case::Case;
use crate::report::{Argument, Findings};
use crate::source::{Hint, Snapshot};

/// What to do with the next run of a law.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Run it.
    Run,
    /// Run it, and tell [`Observer::asking`].
    Describe,
    /// Leave it out.
    Skip,
    /// End the search, or the shrinking.
    Stop,
}

/// Follows a search, so that a runner can time it and find the case that killed it.
///
/// The runs of a search are the same each time, so their count identifies one.
pub trait Observer {
    /// Comes before each run. `case` counts the cases of the clause, and stands while shrinking.
    fn step(&self, case: u64) -> Step;

    /// Comes before each run too, if [`Options::snapshots`] asks for it.
    fn starting(&self, clause: usize, case: Snapshot);

    /// In a described run, the argument of this name is about to be drawn.
    fn drawing(&self, argument: &str);

    /// In a described run, law code is about to get these arguments.
    fn asking(&self, case: Case, arguments: &[Argument]);

    /// In a described run, an assumption has just failed.
    fn discarded(&self);

    /// The run that follows may be the one that is reported.
    fn showing(&self);

    /// The report is being written, which is not the law's time.
    fn reporting(&self) {}
    /// A case has failed, and is about to be shrunk; or it has been, and is about to be explained.
    fn failed(&self, findings: &Findings);
}

/// What a search is for. Each takes more work than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Goal {
    /// To go through the cases.
    Cases,
    /// A verdict, so a proof is audited.
    Verdict,
    /// A report, so a failure is shrunk.
    Counterexample,
    /// A report for a person, which says what else was found and what does not matter.
    Explanation,
}

/// The settings of a search.
#[derive(Clone)]
pub struct Options {
    /// The most cases a clause.
    pub confidence: u64,
    /// The seed of the clauses that have none.
    pub seed: u64,
    /// What the law's text holds.
    pub hints: &'static [Hint],
    /// How far it goes.
    pub goal: Goal,
    /// Whether a failing `assume!` unwinds, which ends the law from within any function.
    pub unwinds: bool,
    /// Whether the observer is given each case, since it could not run the search again.
    pub snapshots: bool,
    /// Who follows the search.
    pub observer: Option<Rc<dyn Observer>>,
    /// The cases that come before all others.
    pub saved: Vec<Saved>,
    /// Who sees into the code under test.
    #[cfg(purecheck_fuzz)]
    pub guide: Option<Rc<dyn super::guided::Guide>>,
}

impl Options {
    #[cfg_attr(not(purecheck_fuzz), allow(clippy::unused_self))]
    pub(super) fn is_guided(&self) -> bool {
        #[cfg(purecheck_fuzz)]
        return self.guide.is_some();
        #[cfg(not(purecheck_fuzz))]
        false
    }

    /// The defaults, at this confidence.
    pub fn new(confidence: u64) -> Self {
        Self {
            confidence,
            seed: 0,
            hints: &[],
            goal: Goal::Counterexample,
            unwinds: false,
            snapshots: false,
            observer: None,
            saved: Vec::new(),
            #[cfg(purecheck_fuzz)]
            guide: None,
        }
    }
}
