//! How a run can end.

use crate::case::panics::Panic;
use crate::report::Verdict;

/// How one case came out, short of a panic. A conjunction has the greatest of its clauses'.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The law claimed nothing of it.
    Empty,
    /// It does not meet the assumptions.
    Discarded,
    /// The law is true of it.
    Held,
    /// The engine had no need to ask.
    Skipped,
    /// The law gave `false`.
    False,
    /// The law gave `Err`.
    Error,
}

impl Outcome {
    pub(crate) fn fails(self) -> bool {
        matches!(self, Self::False | Self::Error)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Held,
    Empty,
    Discarded,
    /// Discarded by a generator, before any law code ran.
    Rejected,
    Skipped,
    /// [`Run::failure`](super::Run::failure) says how.
    Failed,
    /// By the observer.
    Stopped,
}

/// The way in which a case failed.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) verdict: Verdict,
    pub(crate) outcome: Outcome,
    /// Stands for the kind of error that was returned.
    pub(crate) error: u64,
    pub(crate) panic: Option<Panic>,
    pub(crate) axiom: Option<&'static str>,
    /// The argument whose generator panicked or is broken, and in the latter case how.
    pub(crate) argument: Option<&'static str>,
    pub(crate) breakage: Option<String>,
}

impl Failure {
    pub(super) const FALSE: Self = Self {
        verdict: Verdict::Falsified,
        outcome: Outcome::False,
        error: 0,
        panic: None,
        axiom: None,
        argument: None,
        breakage: None,
    };

    /// Whether both look like one bug. Messages hold values, so only places are compared, and one
    /// that is not known may be any.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let same_place = match (&self.panic, &other.panic) {
            (
                Some(Panic { location: Some(one), .. }),
                Some(Panic { location: Some(other), .. }),
            ) => one == other,
            (one, other) => one.is_some() == other.is_some(),
        };
        same_place
            && (self.verdict, self.outcome, self.error, self.axiom)
                == (other.verdict, other.outcome, other.error, other.axiom)
    }
}
