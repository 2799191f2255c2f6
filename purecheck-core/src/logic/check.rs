//! A proposition made ready to be checked.

use std::rc::Rc;

use super::{Checkable, ask};
use crate::case::{notes, panics};
use crate::run::{Body, Conjunction, Outcome, Run};
use crate::source::{Draw, Hint};

/// One part of a conjunction, which is searched by itself.
#[derive(Clone)]
pub(crate) struct Clause<'a> {
    pub(crate) body: Rc<Body<'a>>,
    pub(crate) seed: Option<u64>,
    pub(crate) axiom: Option<&'static str>,
    pub(crate) hints: &'static [Hint],
    /// Its number among the pinned examples, if it is one.
    pub(crate) example: Option<usize>,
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

    /// The clauses, each with the number by which a [`Case`](crate::internal::Case) knows it.
    pub(crate) fn numbered(&self) -> impl Iterator<Item = (usize, &Clause<'a>)> {
        let mut next = [0, self.clauses.iter().filter(|it| it.example.is_none()).count()];
        self.clauses.iter().map(move |clause| {
            let number = &mut next[usize::from(clause.example.is_some())];
            *number += 1;
            (*number - 1, clause)
        })
    }

    pub(crate) fn clause(&self, number: usize) -> Option<&Clause<'a>> {
        self.numbered().find_map(|(other, clause)| (other == number).then_some(clause))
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

    fn evaluate(self, run: &mut Run) -> Outcome {
        let (name, count) = match &self.clauses[..] {
            [] => return Outcome::Held,
            [only] => return run.part(|run| run.evaluate(&*only.body, only.axiom)),
            all @ [first, ..] => (first.axiom.unwrap_or_default(), all.len()),
        };
        let mut all = Conjunction::new(run, name, count, true);
        for clause in &self.clauses {
            all.add(run, |run| run.evaluate(&*clause.body, clause.axiom));
        }
        all.outcome
    }

    fn placeholder() -> Self {
        Self::default()
    }
}

/// The check whose cases are drawn, and put to the law, by `body`.
pub fn law<'a>(body: impl Fn(&mut Run) -> Draw<Outcome> + 'a) -> Check<'a> {
    let body = Rc::new(body);
    Check { clauses: vec![Clause { body, seed: None, axiom: None, hints: &[], example: None }] }
}

/// The same check, with each case run by `host`, which may give it a setting.
pub fn hosted<'a>(mut check: Check<'a>, host: impl Fn(&mut dyn FnMut()) + Clone + 'a) -> Check<'a> {
    for clause in &mut check.clauses {
        let (body, host) = (Rc::clone(&clause.body), host.clone());
        clause.body = Rc::new(move |run| {
            let mut outcome = Ok(Outcome::Skipped);
            host(&mut || outcome = body(run));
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
/// If it quantifies, it is stated once, so that each of its clauses gets the whole confidence.
/// If stating it goes wrong, it is left to go wrong again in a case, which reports that.
pub fn nullary<'a, P: Checkable + 'a>(statement: impl Fn() -> P + 'a) -> Check<'a> {
    if P::QUANTIFIES {
        let _session = notes::Session::start(false);
        if let Ok(check) = panics::catch(|| statement().check())
            && notes::signals() == 0
        {
            return check;
        }
    }
    law(move |run| Ok(ask(run, &statement)))
}
