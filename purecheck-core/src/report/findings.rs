//! All that the engine tells the runner about a check. A [`Report`](super::Report) shows users a part of it.

use std::fmt::{self, Display};

use super::{Argument, Label, Verdict, grouped};
use crate::codec;
use crate::term::Case;

/// The comparison that made a law false.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// Its source text.
    pub text: String,
    /// The left side, if it is `Debug`.
    pub left: Option<String>,
    /// The right side, if it is `Debug`.
    pub right: Option<String>,
}

/// The work that shrinking took.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Shrinking {
    /// The candidates put to the law.
    pub calls: u64,
    /// The candidates that were skipped, because they had been tried before.
    pub repeats: u64,
    /// Whether it ended at a bound, and not for want of candidates.
    pub stopped: bool,
}

/// What one thread did, in the account of a case.
#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    /// The threads are numbered as they start, and the law's own is 0.
    pub thread: usize,
    /// What it did, and where.
    pub lines: Vec<String>,
}

/// Which case failed.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// The generated case with this number.
    Case(u64),
    /// The pinned example of this number.
    Example(usize),
    /// The saved case of this name.
    Saved(String),
    /// The seed file of this name.
    Seed(String),
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Case(number) => write!(f, "case {number}"),
            Self::Example(number) => write!(f, "example {number}"),
            Self::Saved(name) => write!(f, "the saved case {name}"),
            Self::Seed(name) => write!(f, "the seed {name}"),
        }
    }
}

/// How a case failed. Messages are left out, because they hold values that change during shrinking.
#[derive(Clone, Debug, PartialEq)]
pub enum Symptom {
    /// The clause with this number returned `false`, or its generator is broken.
    Denial(usize),
    /// A clause returned an error. The fields are its number and a hash of the error's variant.
    Error(usize, u64),
    /// A panic, with its place if that is known.
    Panic(Option<String>),
}

/// What the failing cases of one bug have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Bug {
    /// The verdict that such a case gives the law.
    pub verdict: Verdict,
    /// How it fails.
    pub symptom: Symptom,
    /// The path of the axiom that it breaks.
    pub axiom: Option<String>,
}

impl Bug {
    /// Whether both look like one bug. A place that is not known may be any.
    pub fn is_like(&self, other: &Self) -> bool {
        let is_alike = match (&self.symptom, &other.symptom) {
            (Symptom::Panic(None), Symptom::Panic(_))
            | (Symptom::Panic(_), Symptom::Panic(None)) => true,
            (one, other) => one == other,
        };
        is_alike && (self.verdict, &self.axiom) == (other.verdict, &other.axiom)
    }
}

/// The data of a [`Report`](super::Report). A field without docs is described by its method of the same name.
#[allow(missing_docs)]
#[derive(Clone, Debug, PartialEq)]
pub struct Findings {
    pub verdict: Verdict,
    pub cases: u64,
    pub discards: u64,
    pub labels: Vec<Label>,
    /// The paths of the axioms that were stated.
    pub axioms: Vec<String>,
    pub place: Option<Place>,
    /// The path of the axiom that failed.
    pub axiom: Option<String>,
    pub arguments: Vec<Argument>,
    /// The case from which `arguments` were drawn.
    pub case: Option<Case>,
    /// The number of the clause that failed, such as "2", or "1.2" within the first.
    pub clause: Option<String>,
    pub backtrace: Option<String>,
    /// What the threads of the case did, in order.
    pub interleaving: Vec<Moment>,
    /// The comparison that was false.
    pub comparison: Option<Comparison>,
    /// Any other cause: an error, a panic, or why there is no evidence.
    pub cause: Option<String>,
    /// Whether `cause` describes a panic.
    pub is_panic: bool,
    /// What tells the failure from others, unless the law hung or ended its process.
    pub bug: Option<Bug>,
    /// What else the reader should know.
    pub notes: Vec<String>,
    /// The work that shrinking took.
    pub shrinking: Shrinking,
}

codec!(enum Place { 0 => Case(number), 1 => Example(number), 2 => Saved(name), 3 => Seed(name) });
codec!(enum Symptom { 0 => Denial(clause), 1 => Error(clause, kind), 2 => Panic(place) });
codec!(struct Bug { verdict, symptom, axiom });
codec!(struct Moment { thread, lines });
codec!(struct Comparison { text, left, right });
codec!(struct Shrinking { calls, repeats, stopped });
codec!(struct Findings {
    verdict, cases, discards, labels, axioms, place, axiom, arguments, case, clause, backtrace,
    interleaving, comparison, cause, is_panic, bug, notes, shrinking,
});

impl Findings {
    /// A verdict and nothing else.
    pub fn new(verdict: Verdict) -> Self {
        Self {
            verdict,
            cases: 0,
            discards: 0,
            labels: Vec::new(),
            axioms: Vec::new(),
            place: None,
            axiom: None,
            arguments: Vec::new(),
            case: None,
            clause: None,
            backtrace: None,
            interleaving: Vec::new(),
            comparison: None,
            cause: None,
            is_panic: false,
            bug: None,
            notes: Vec::new(),
            shrinking: Shrinking::default(),
        }
    }

    /// A verdict and its cause.
    pub fn because(verdict: Verdict, cause: String) -> Self {
        Self { cause: Some(cause), ..Self::new(verdict) }
    }

    /// Whether some case failed. A law that only lacks evidence does not pass, but has no failing case.
    pub fn has_failed(&self) -> bool {
        self.place.is_some()
    }

    /// As in "10,000 cases, 12 discarded".
    pub fn counts(&self) -> String {
        let cases =
            format!("{} case{}", grouped(self.cases), if self.cases == 1 { "" } else { "s" });
        match self.discards {
            0 => cases,
            discards => format!("{cases}, {} discarded", grouped(discards)),
        }
    }

    /// Whether the law gave no answer because it panicked.
    pub fn has_panicked(&self) -> bool {
        self.verdict == Verdict::Undecided && self.is_panic
    }

    /// The verdict as shown to users. A panic is called one, since "undecided" would sound harmless.
    pub fn outcome(&self) -> String {
        if self.has_panicked() { "panicked".into() } else { self.verdict.to_string() }
    }

    /// As in "falsified at case 7".
    pub fn headline(&self) -> String {
        let verdict = self.outcome();
        match (&self.place, &self.axiom) {
            (Some(place), Some(axiom)) => {
                let name = axiom.rsplit("::").next().unwrap_or(axiom);
                format!("{verdict} at {place} of axiom {name}")
            }
            (Some(place), None) => format!("{verdict} at {place}"),
            (None, _) if self.cases == 0 => verdict,
            (None, _) => format!("{verdict} after {}", self.counts()),
        }
    }
}
