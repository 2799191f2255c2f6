//! The result of a check, as users see it.

mod findings;

use std::fmt::{self, Display};

pub use findings::{Bug, Comparison, Findings, Moment, Place, Shrinking, Symptom};

use crate::codec;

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

codec!(enum Verdict { 0 => Proved, 1 => Holds, 2 => Falsified, 3 => Undecided, 4 => Unstated, 5 => Vacuous });
codec!(struct Argument { name, value, remarks, is_free, expression, with_literals });
codec!(struct Label { name, count, demand });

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
