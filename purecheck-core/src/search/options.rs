//! The settings of a search, and the way to follow one.

use std::rc::Rc;

use crate::choice::tape::Tape;
use crate::report::{Argument, Findings};
use crate::source::Hint;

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

/// A case that can be drawn again.
#[derive(Clone, Debug)]
pub struct Case {
    /// The position of its clause in the check.
    pub clause: usize,
    /// Its choices.
    pub tape: Tape,
}

/// Follows a search, so that a runner can time it and find the case that killed it.
///
/// The runs of a search are the same each time, so their count identifies one.
pub trait Observer {
    /// Comes before each run. `case` counts the cases of the clause, and stands while shrinking.
    fn step(&self, case: u64) -> Step;

    /// Law code is about to get these arguments.
    fn asking(&self, case: Case, arguments: &[Argument]);

    /// The run that follows may be the one that is reported.
    fn showing(&self);

    /// A case has failed, and is about to be shrunk.
    fn failed(&self, findings: &Findings);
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
    /// Whether a failure is shrunk.
    pub shrinks: bool,
    /// Who follows the search.
    pub observer: Option<Rc<dyn Observer>>,
}

impl Options {
    /// The defaults, at this confidence.
    pub fn new(confidence: u64) -> Self {
        Self { confidence, seed: 0, hints: &[], shrinks: true, observer: None }
    }
}
