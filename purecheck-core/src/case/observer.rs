//! How a runner follows a search, to time it and to find the case that killed it.

use crate::codec;
use crate::codec::Codec;
use crate::report::{Argument, Findings, Place};
use crate::source::Origin;
use crate::term::Case;

/// Follows a search. An unguided search makes the same runs every time, so a count of runs identifies one.
pub trait Observer {
    /// Comes before each run of the law.
    fn step(&self, next: &Upcoming<'_>) -> Step;

    /// Hears what happens within and between the runs.
    fn hear(&self, event: Event);
}

/// What to do with the next run of a law.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Run it.
    Run,
    /// Run it, and announce what it draws.
    Describe,
    /// Leave it out.
    Skip,
    /// End the search, or the shrinking.
    Stop,
}

/// What an [`Observer`] hears.
#[derive(Clone)]
pub enum Event {
    /// In an announced run, the argument of this name is about to be drawn.
    Drawing(String),
    /// In an announced run, law code is about to get these arguments.
    Asking(Case, Vec<Argument>),
    /// In an announced run, an assumption has just failed.
    Discarded,
    /// The run that follows may be the one that is reported.
    Showing,
    /// The law will not run again.
    Reporting,
    /// A case has failed, and is about to be shrunk.
    Failed(Findings),
    /// The failing case has been shrunk, and is about to be explained.
    Shrunk(Findings),
    /// Something that the user should know at once.
    Note(String),
    /// How far a guided search has come.
    Coverage {
        /// The cases in its corpus.
        entries: u64,
        /// The edges that the corpus covers.
        edges: u64,
        /// The length of the longest list that the law has been given.
        longest: u64,
    },
}

codec!(enum Event {
    0 => Drawing(name), 1 => Asking(case, arguments), 2 => Discarded, 3 => Showing, 4 => Reporting,
    5 => Failed(findings), 6 => Shrunk(findings), 7 => Note(text),
    8 => Coverage { entries, edges, longest },
});

/// The case that is about to run.
pub struct Upcoming<'a> {
    /// Counts the cases of the clause, or of all clauses in a guided search. It stays fixed during shrinking.
    pub number: u64,
    pub(super) clause: usize,
    pub(super) origin: &'a Origin,
    pub(super) given: &'a Option<Place>,
}

impl Upcoming<'_> {
    /// A copy that outlives the run.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { clause: self.clause, origin: self.origin.clone(), given: self.given.clone() }
    }

    /// Adds the bytes of the snapshot, without making one.
    pub fn encode(&self, bytes: &mut Vec<u8>) {
        self.clause.encode(bytes);
        self.origin.encode(bytes);
        self.given.encode(bytes);
    }
}

/// All that it takes to draw one case again, on another thread or in another process.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) clause: usize,
    pub(crate) origin: Origin,
    /// Set if the case is an example, a saved case or a seed.
    pub given: Option<Place>,
}

codec!(struct Snapshot { clause, origin, given });

impl From<Case> for Snapshot {
    fn from(Case { clause, tape, .. }: Case) -> Self {
        Self { clause, origin: Origin::replay(tape), given: None }
    }
}
