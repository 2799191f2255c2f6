//! How a run can end.

use crate::case::panics::Panic;
use crate::report::Verdict;

/// How one case came out, short of a panic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// The law is true of it.
    Held,
    /// It does not meet the assumptions.
    Discarded,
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

    /// A conjunction fails with its first failure, and holds if any clause has given evidence.
    pub(crate) fn all(outcomes: &mut dyn Iterator<Item = Self>) -> Self {
        let mut all = None;
        for outcome in outcomes {
            match outcome {
                Self::False | Self::Error => return outcome,
                Self::Discarded if all.is_some() => {}
                _ => all = Some(outcome),
            }
        }
        all.unwrap_or(Self::Held)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Held,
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
    pub(crate) panic: Option<Panic>,
    pub(crate) axiom: Option<&'static str>,
    /// The argument whose generator panicked.
    pub(crate) argument: Option<&'static str>,
}

impl Failure {
    pub(super) const FALSE: Self = Self {
        verdict: Verdict::Falsified,
        outcome: Outcome::False,
        panic: None,
        axiom: None,
        argument: None,
    };

    /// Whether both look like one bug. Messages hold values, so only places are compared.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let place = |failure: &Self| failure.panic.as_ref().map(|panic| panic.location.clone());
        (self.verdict, self.outcome, self.axiom) == (other.verdict, other.outcome, other.axiom)
            && place(self) == place(other)
    }
}
