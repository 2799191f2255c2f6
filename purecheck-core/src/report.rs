//! The result of a check, as data.

use std::fmt::{self, Display};

use crate::codec;
use crate::term::Case;

/// Labels beyond this many are counted together, which bounds the memory.
const MOST_LABELS: usize = 256;

/// What a check found.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Verdict, foreach};
///
/// assert_eq!(foreach(|n: u8| n / 2 <= n).check().report(256).verdict(), Verdict::Proved);
/// assert_eq!(foreach(|n: u64| n / 2 <= n).check().report(256).verdict(), Verdict::Holds);
///
/// let verdict = foreach(|n: u64| n / 2 < n).check().report(256).verdict();
/// assert_eq!(verdict, Verdict::Falsified);
/// assert!(!verdict.passes());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// Every value that the generators can give was tried, and the law held.
    Proved,
    /// The law held on the whole sample.
    Holds,
    /// The law gave `false` or `Err`, or it can only answer by asserting and it panicked.
    Falsified,
    /// Any other law panicked; or a law hung, killed its process, or changed its answer.
    Undecided,
    /// A generator or a tactic failed before the law could be asked.
    Unstated,
    /// No case met the assumptions, nothing was claimed, or a `cover!` demand was missed.
    Vacuous,
}

impl Verdict {
    /// Whether this is `Proved` or `Holds`.
    pub fn passes(self) -> bool {
        matches!(self, Self::Proved | Self::Holds)
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_ascii_lowercase())
    }
}

/// One argument of a counterexample.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, foreach};
///
/// let report = foreach(|xs: Vec<u8>| xs.len() < 2).check().report(100);
/// let argument = &report.counterexample()[0];
/// assert_eq!((argument.name.as_str(), argument.value.as_str()), ("x1", "[0, 0]"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argument {
    /// The name of the parameter. The arguments of closures are called `x1`, `x2` and so on.
    pub name: String,
    /// The value, as `{:?}` prints it.
    pub value: String,
    /// What that text hides, such as the sign of a NaN.
    #[doc(hidden)]
    pub remarks: Vec<String>,
    /// Whether the law failed alike for each other value that was tried.
    #[doc(hidden)]
    pub is_free: bool,
    /// The value as an argument of `example(..)`, if it can be one.
    #[doc(hidden)]
    pub expression: Option<String>,
    /// The value with `b".."` for its bytes that are mostly text, if it has any.
    pub(crate) with_literals: Option<String>,
}

impl Argument {
    #[doc(hidden)]
    pub fn new(name: String, value: String) -> Self {
        Self {
            name,
            value,
            remarks: Vec::new(),
            is_free: false,
            expression: None,
            with_literals: None,
        }
    }

    /// The value as a report shows it.
    #[doc(hidden)]
    pub fn shown(&self) -> &str {
        self.with_literals.as_ref().unwrap_or(&self.value)
    }

    /// What follows the value on its line.
    #[doc(hidden)]
    pub fn asides(&self) -> String {
        let free = self.is_free.then_some("or any other tried");
        let asides: Vec<&str> = self.remarks.iter().map(String::as_str).chain(free).collect();
        if asides.is_empty() { String::new() } else { format!("     ({})", asides.join("; ")) }
    }
}

/// A kind of case that `label!` or `cover!` has counted.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, foreach};
///
/// # macro_rules! label { ($name:expr, $holds:expr) => { purecheck::internal::mark($name, $holds, None) } }
/// let report = foreach(|n: u8| label!("small", n < 16)).check().report(256);
/// let small = &report.labels()[0];
/// assert_eq!((small.name.as_str(), small.count, small.demand), ("small", 16, None));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The name given to the macro.
    pub name: String,
    /// How many of the cases that were not discarded are of this kind.
    pub count: u64,
    /// The share of the accepted cases that `cover!` demands.
    pub demand: Option<f64>,
}

impl Label {
    #[doc(hidden)]
    pub fn new(name: String, count: u64, demand: Option<f64>) -> Self {
        Self { name, count, demand }
    }

    /// Finds or adds the label with this name, and keeps the highest `demand` seen for it.
    pub(crate) fn among<'a>(
        labels: &'a mut Vec<Self>,
        name: &str,
        demand: Option<f64>,
    ) -> &'a mut Self {
        let find = |name: &str| labels.iter().position(|it| it.name == name);
        let is_crowded = labels.len() >= MOST_LABELS && demand.is_none() && find(name).is_none();
        let name = if is_crowded { "(other labels)" } else { name };
        let at = find(name).unwrap_or_else(|| {
            labels.push(Self::new(name.into(), 0, None));
            labels.len() - 1
        });
        if demand > labels[at].demand {
            labels[at].demand = demand;
        }
        &mut labels[at]
    }
}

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

/// The data of a [`Report`]. A field without docs is described by the `Report` method of the same name.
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

codec!(enum Verdict { 0 => Proved, 1 => Holds, 2 => Falsified, 3 => Undecided, 4 => Unstated, 5 => Vacuous });
codec!(enum Place { 0 => Case(number), 1 => Example(number), 2 => Saved(name), 3 => Seed(name) });
codec!(enum Symptom { 0 => Denial(clause), 1 => Error(clause, kind), 2 => Panic(place) });
codec!(struct Bug { verdict, symptom, axiom });
codec!(struct Argument { name, value, remarks, is_free, expression, with_literals });
codec!(struct Moment { thread, lines });
codec!(struct Label { name, count, demand });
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

/// `number` with commas between the thousands.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A verdict and its evidence. `Display` gives an account for people.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Generator, Verdict, foreach, foreach_in, range};
///
/// let odd = range(0..10).filter(|n| n % 2 == 1);
/// let report = foreach_in(odd, |n| n > 0).check().report(100);
/// assert_eq!((report.verdict(), report.cases(), report.discards()), (Verdict::Proved, 10, 5));
///
/// let report = foreach(|n: u32| n < 1000).check().report(1000);
/// assert_eq!(report.counterexample()[0].value, "1000");
/// assert!(report.to_string().starts_with("falsified"));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Report(pub(crate) Findings);

impl Report {
    /// What the check found.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict
    }

    /// How many cases were tried before any shrinking: discarded ones too, and of all clauses.
    pub fn cases(&self) -> u64 {
        self.0.cases
    }

    /// How many of the cases an assumption or a filter discarded.
    pub fn discards(&self) -> u64 {
        self.0.discards
    }

    /// What `label!` and `cover!` counted.
    pub fn labels(&self) -> &[Label] {
        &self.0.labels
    }

    /// The arguments of the smallest failing case found. It is empty if no case failed.
    pub fn counterexample(&self) -> &[Argument] {
        &self.0.arguments
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = &self.0;
        f.write_str(&findings.headline())?;
        for argument in &findings.arguments {
            write!(f, "\n    {} = {}{}", argument.name, argument.shown(), argument.asides())?;
        }
        if let Some(number) = &findings.clause {
            write!(f, "\nin clause {number}")?;
        }
        if let Some(cause) = &findings.cause {
            write!(f, "\n{cause}")?;
        }
        for note in &findings.notes {
            write!(f, "\nnote: {note}")?;
        }
        if let Some(frames) = &findings.backtrace {
            write!(f, "\nbacktrace:\n{frames}")?;
        }
        if findings.shrinking.stopped {
            f.write_str("\nshrinking stopped at its bound, so a smaller case may fail too")?;
        }
        Ok(())
    }
}
