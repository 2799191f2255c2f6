//! What was learnt from one case.

use super::notes::{Notes, Score};
use super::panics::Panic;
use super::{Description, Outcome, SCHEDULE};
use crate::report::{Bug, Symptom, Verdict};
use crate::source::{Obstacle, Origin, Traits};
use crate::tape::Tape;

#[derive(Clone)]
pub(crate) enum Ending {
    Held,
    /// The law claimed nothing about the case.
    Empty,
    Discarded,
    /// Discarded by a generator, before any law code ran.
    Rejected,
    /// The gate or the observer kept the case from the law.
    Skipped,
    Failed(Box<Failure>),
    /// The observer ended the search.
    Stopped,
}

/// The way in which a case failed.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) verdict: Verdict,
    pub(super) outcome: Outcome,
    /// A hash of the kind of error that was returned.
    pub(super) error: u64,
    pub(crate) panic: Option<Panic>,
    pub(crate) axiom: Option<&'static str>,
    /// The argument whose generator panicked or is broken, and in the latter case how.
    pub(crate) argument: Option<&'static str>,
    pub(super) breakage: Option<String>,
}

/// As in "the generator of `xs`".
pub fn generator_of(argument: &str) -> String {
    match argument {
        "" => "a generator".into(),
        _ => format!("the generator of `{argument}`"),
    }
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

    /// The bug that it shows, in the clause of this number.
    pub(crate) fn bug(&self, clause: usize) -> Bug {
        let symptom = match (&self.panic, self.outcome) {
            (Some(panic), _) => Symptom::Panic(panic.location.clone()),
            (None, Outcome::Error) => Symptom::Error(clause, self.error),
            (None, _) => Symptom::Denial(clause),
        };
        Bug { verdict: self.verdict, symptom, axiom: self.axiom.map(String::from) }
    }

    /// What went wrong, unless the law just returned `false` or `Err`.
    pub(crate) fn cause(&self) -> Option<String> {
        let generator = self.argument.map(generator_of);
        Some(match (&self.breakage, &self.panic, generator) {
            (Some(reason), ..) if self.argument == Some(SCHEDULE) => reason.clone(),
            (Some(reason), _, generator) => format!("{} is broken: {reason}", generator?),
            (_, Some(panic), Some(_)) if panic.is_the_engines() => panic.of_the_engine(),
            (_, Some(panic), Some(generator)) => format!("{generator} {}", panic.text()),
            (_, Some(panic), None) if panic.in_tactic => format!("a tactic {}", panic.text()),
            (_, panic, _) => panic.as_ref()?.text(),
        })
    }
}

/// The parts of a trial that most cases lack. They are boxed, to keep the common trial small.
#[derive(Default)]
pub(crate) struct Details {
    pub(super) tape: Option<Tape>,
    pub(crate) notes: Notes,
    pub(crate) description: Description,
    /// The argument that was drawn last, and why a generator gave no value if one did not.
    pub(crate) argument: &'static str,
    pub(crate) obstacle: Option<Obstacle>,
}

pub(crate) struct Trial {
    pub(super) origin: Origin,
    pub(super) ending: Ending,
    pub(super) was_asked: bool,
    pub(super) nests: bool,
    pub(super) traits: Traits,
    pub(super) details: Option<Box<Details>>,
}

impl Trial {
    pub(super) fn unrun(origin: Origin, ending: Ending) -> Self {
        let details = Some(Box::default());
        Self { origin, ending, was_asked: false, nests: false, traits: Traits::NONE, details }
    }

    #[inline(always)]
    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn into_origin(self) -> Origin {
        self.origin
    }

    #[inline(always)]
    pub(crate) fn ending(&self) -> &Ending {
        &self.ending
    }

    pub(crate) fn failure(&self) -> Option<&Failure> {
        if let Ending::Failed(failure) = &self.ending { Some(failure) } else { None }
    }

    /// Whether this trial shows the same bug as `other`, which must come from the same clause.
    pub(crate) fn fails_like(&self, other: &Failure) -> bool {
        self.failure().is_some_and(|own| own.bug(0).is_like(&other.bug(0)))
    }

    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.ending, Ending::Stopped)
    }

    /// Whether law code was reached.
    #[inline(always)]
    pub(crate) fn was_asked(&self) -> bool {
        self.was_asked
    }

    /// Whether the law's answer was itself quantified.
    #[inline(always)]
    pub(crate) fn nests(&self) -> bool {
        self.nests
    }

    #[inline(always)]
    pub(crate) fn traits(&self) -> &Traits {
        &self.traits
    }

    /// The details, which exist if the case was recorded or described, or if a generator or the law
    /// left a note.
    #[inline(always)]
    pub(crate) fn any_details(&self) -> Option<&Details> {
        if let Some(details) = &self.details { Some(details) } else { None }
    }

    /// The details of a case that was described.
    pub(crate) fn details(&self) -> &Details {
        self.any_details().expect("a described case has details")
    }

    pub(crate) fn tape(&self) -> Option<&Tape> {
        self.any_details()?.tape.as_ref()
    }

    pub(crate) fn take_tape(&mut self) -> Option<Tape> {
        self.details.as_mut()?.tape.take()
    }

    /// What `maximize!` was given, if the case was accepted.
    pub(crate) fn scores(&self) -> &[Score] {
        match (&self.details, &self.ending) {
            (Some(details), Ending::Held | Ending::Empty) => &details.notes.scores,
            _ => &[],
        }
    }

    /// Whether a described case has a generated function.
    pub(crate) fn has_functions(&self) -> bool {
        !self.details().notes.call_logs.is_empty()
    }
}
