//! A proposition made ready to be checked.

use std::rc::Rc;

use super::{Checkable, ask};
use crate::case::{Clause, Conjunction, Evaluation, Goal, Outcome};
use crate::case::{notes, panics};
use crate::report::{Findings, Report};
use crate::search::{Cases, Options};
use crate::source::Draw;

/// A proposition that can be checked at any confidence. [`Checkable::check`] makes one.
///
/// Checks form a monoid under [`and`](Self::and), with the true `Check::default()` as its unit.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Verdict, foreach};
///
/// let check = foreach(|(a, b): (u8, u8)| a.max(b) >= a).check();
/// debug_assert!(check.perform(100));
/// assert_eq!(check.seed(7).report(100_000).verdict(), Verdict::Proved);
/// ```
#[derive(Clone, Default)]
#[must_use = "a check does nothing until it is performed"]
pub struct Check<'a> {
    pub(crate) clauses: Vec<Clause<'a>>,
}

impl<'a> Check<'a> {
    /// The conjunction of this check and `other`. Each clause gets the whole confidence, and keeps its seed.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Checkable, foreach};
    ///
    /// let check = foreach(|n: u8| n / 2 <= n).check();
    /// assert!(check.perform(100));
    /// assert!(!check.and(foreach(|n: u8| n / 2 < n)).perform(100));
    /// ```
    pub fn and(mut self, other: impl Checkable + 'a) -> Self {
        self.clauses.extend(other.check().clauses);
        self
    }

    /// The same check on another sample. The default seed is 0.
    pub fn seed(&self, seed: u64) -> Self {
        let seeded = |clause: &Clause<'a>| Clause { seed: Some(seed), ..clause.clone() };
        Self { clauses: self.clauses.iter().map(seeded).collect() }
    }

    /// Whether the check passes on at most `confidence` cases of each clause. Nothing is shrunk.
    #[must_use]
    pub fn perform(&self, confidence: u64) -> bool {
        search(self, &Options { goal: Goal::Verdict, ..Options::new(confidence) }).verdict.passes()
    }

    /// Tries at most `confidence` cases a clause, and shrinks the first that fails.
    #[must_use]
    pub fn report(&self, confidence: u64) -> Report {
        Report(search(self, &Options::new(confidence)))
    }

    /// Runs [`report`](Self::report) and asserts that the check passes. The report also marks the
    /// arguments that do not matter.
    ///
    /// ```should_panic
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Checkable, foreach};
    ///
    /// foreach(|n: u16| n < 777).check().assert(10_000);
    /// ```
    ///
    /// # Panics
    /// If the check does not pass. The payload is the report, as a `String`.
    #[track_caller]
    pub fn assert(&self, confidence: u64) {
        let report =
            Report(search(self, &Options { goal: Goal::Explanation, ..Options::new(confidence) }));
        assert!(report.verdict().passes(), "{report}");
    }

    /// Tries the one case that a fuzzer's `input` encodes, and shrinks it if it fails.
    ///
    /// An input that is too short for a case, or whose case is discarded, gives `Vacuous`.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Checkable, foreach};
    ///
    /// let check = foreach(|n: u8| n < 100).check();
    /// assert!(check.report_bytes(&[7]).verdict().passes());
    /// assert_eq!(check.report_bytes(&[200]).counterexample()[0].value, "100");
    /// ```
    #[must_use]
    pub fn report_bytes(&self, input: &[u8]) -> Report {
        Report(search(self, &Options { cases: Cases::Input(input.into()), ..Options::new(1) }))
    }
}

/// Looks for a failing case of the check, and reaches a verdict.
pub fn search(check: &Check<'_>, options: &Options) -> Findings {
    crate::search::search(&check.clauses, options)
}

impl Checkable for Check<'_> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        self
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        let (name, count) = match &self.clauses[..] {
            [] => return Outcome::Held,
            [only] => return case.part(|case| case.evaluate(&*only.body, only.axiom)),
            all @ [first, ..] => (first.axiom.unwrap_or_default(), all.len()),
        };
        let mut all = Conjunction::new(case, name, count, true);
        for clause in &self.clauses {
            all.add(case, |case| case.evaluate(&*clause.body, clause.axiom));
        }
        all.outcome
    }

    fn placeholder() -> Self {
        Self::default()
    }
}

/// The check whose cases are drawn, and put to the law, by `body`.
pub fn law<'a>(body: impl Fn(&mut Evaluation<'_>) -> Draw<Outcome> + 'a) -> Check<'a> {
    Check { clauses: vec![Clause::of(body)] }
}

/// Wraps each case of the check in `host`, which can set up a context such as an async runtime.
pub fn hosted<'a>(mut check: Check<'a>, host: impl Fn(&mut dyn FnMut()) + Clone + 'a) -> Check<'a> {
    for clause in &mut check.clauses {
        let (body, host) = (Rc::clone(&clause.body), host.clone());
        clause.body = Rc::new(move |case| {
            let mut outcome = Ok(Outcome::Skipped);
            host(&mut || outcome = body(case));
            outcome
        });
    }
    check
}

/// Marks a check as the pinned example with this number.
pub fn example(number: usize, mut check: Check<'_>) -> Check<'_> {
    for clause in &mut check.clauses {
        clause.example = Some(number);
    }
    check
}

/// The check of a law without arguments.
///
/// A quantified statement is evaluated once, so that each of its clauses gets the whole confidence. If
/// that panics or discards, it is evaluated again inside a case, where the problem is reported.
pub fn nullary<'a, P: Checkable + 'a>(statement: impl Fn() -> P + 'a) -> Check<'a> {
    if P::QUANTIFIES {
        let _session = notes::Session::start(false);
        if let Ok(check) = panics::catch(|| statement().check())
            && notes::signals() == 0
        {
            return check;
        }
    }
    law(move |case| Ok(ask(case, &statement)))
}
