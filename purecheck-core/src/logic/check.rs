//! A proposition made ready to be checked.

use std::rc::Rc;

use super::checkable::note_conjunct;
use super::{Checkable, Outcome, ask};
use crate::case::{notes, panics};
use crate::source::{Draw, Hint, NoValue, Source};

/// Draws a case, and asks the law.
type Body<'a> = dyn Fn(&mut Source) -> Draw<Outcome> + 'a;

/// One part of a conjunction, which is searched by itself.
#[derive(Clone)]
pub(crate) struct Clause<'a> {
    body: Rc<Body<'a>>,
    pub(crate) seed: Option<u64>,
    pub(crate) axiom: Option<&'static str>,
    pub(crate) hints: &'static [Hint],
    /// Its number among the pinned examples, if it is one.
    pub(crate) example: Option<usize>,
}

impl Clause<'_> {
    /// Draws one case and asks the law.
    #[inline(always)]
    pub(crate) fn evaluate(&self, source: &mut Source) -> Outcome {
        match self.axiom {
            None => self.outcome(source),
            Some(axiom) => self.evaluate_axiom(axiom, source),
        }
    }

    #[inline(always)]
    fn outcome(&self, source: &mut Source) -> Outcome {
        match (self.body)(source) {
            Ok(outcome) => outcome,
            Err(NoValue { .. }) => Outcome::Discarded,
        }
    }

    /// Leaves the axiom's name in the run if it fails or panics.
    fn evaluate_axiom(&self, axiom: &'static str, source: &mut Source) -> Outcome {
        let outer = source.run.axiom.replace(axiom);
        if !source.run.axioms.contains(&axiom) {
            source.run.axioms.push(axiom);
        }
        let outcome = self.outcome(source);
        if !matches!(outcome, Outcome::False | Outcome::Error) {
            source.run.axiom = outer;
        }
        outcome
    }
}

/// A proposition that can be checked at any confidence. [`Checkable::check`] makes one.
///
/// Checks form a monoid under [`and`](Self::and), with the true `Check::default()` as its unit.
///
/// ```
/// use purecheck_core::{Checkable, Verdict, foreach};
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
    /// The conjunction of both. Each clause gets the whole confidence, and keeps its seed.
    pub fn and(mut self, other: impl Checkable + 'a) -> Self {
        self.clauses.extend(other.check().clauses);
        self
    }

    /// The same check on another sample. The default seed is 0.
    pub fn seed(&self, seed: u64) -> Self {
        let seeded = |clause: &Clause<'a>| Clause { seed: Some(seed), ..clause.clone() };
        Self { clauses: self.clauses.iter().map(seeded).collect() }
    }
}

impl Checkable for Check<'_> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        self
    }

    fn evaluate(self, source: &mut Source) -> Outcome {
        Outcome::all(&mut self.clauses.iter().enumerate().map(|(index, clause)| {
            let outcome = source.part(|source| clause.evaluate(source));
            if self.clauses.len() > 1 {
                note_conjunct(source, clause.axiom.unwrap_or_default(), index, outcome);
            }
            outcome
        }))
    }

    fn placeholder() -> Self {
        Self::default()
    }
}

/// The check whose cases are drawn, and put to the law, by `body`.
pub fn law<'a>(body: impl Fn(&mut Source) -> Draw<Outcome> + 'a) -> Check<'a> {
    shared(Rc::new(body))
}

fn shared(body: Rc<Body<'_>>) -> Check<'_> {
    Check { clauses: vec![Clause { body, seed: None, axiom: None, hints: &[], example: None }] }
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
/// If it quantifies, it is stated once, so that each of its clauses gets the whole confidence.
/// If stating it goes wrong, it is left to go wrong again in a case, which reports that.
pub fn nullary<'a, P: Checkable + 'a>(statement: impl Fn() -> P + 'a) -> Check<'a> {
    if P::QUANTIFIES {
        let _session = notes::Session::start();
        if let Ok(check) = panics::catch(|| statement().check())
            && notes::signals() == 0
        {
            return check;
        }
    }
    law(move |source| Ok(ask(source, &statement)))
}
