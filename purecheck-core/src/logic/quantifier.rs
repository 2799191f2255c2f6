//! Universal quantifiers. Nested ones draw from the same case, so they share one budget.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::{Check, Checkable, Meta, law};
use crate::generator::{Generator, IntoGenerator};
use crate::run::{Outcome, Phase, Run};
use crate::sample::{Sample, Sampled, any};
use crate::source::Draw;

/// A quantifier with its generator and body.
#[derive(Clone)]
pub struct For<G, F> {
    /// Only a placeholder has none.
    #[doc(hidden)]
    pub parts: Option<(G, F)>,
    name: &'static str,
}

/// States that `body` holds of each value of `T`.
///
/// ```
/// use purecheck_core::{Checkable, foreach, foreach_in};
///
/// let nested = foreach(|xs: Vec<u8>| foreach_in(0..xs.len(), move |i| xs.contains(&xs[i])));
/// assert!(nested.check().perform(1000));
/// ```
pub fn foreach<T, P, F>(body: F) -> Meta<For<Sampled<T>, F>>
where
    T: Sample + Debug,
    P: Checkable,
    F: Fn(T) -> P,
{
    foreach_in(any(), body)
}

/// States that `body` holds of each value of a generator or range.
#[track_caller]
pub fn foreach_in<G, P, F>(generator: G, body: F) -> Meta<For<G::Generator, F>>
where
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
    F: Fn(G::Value) -> P,
{
    Meta(For { parts: Some((generator.into_generator(), body)), name: "" })
}

impl<G: Generator<Value: Debug>, P: Checkable, F: Fn(G::Value) -> P> For<G, F> {
    #[inline(always)]
    fn case(&self, run: &mut Run) -> Draw<Outcome> {
        let Some((generator, body)) = &self.parts else { return Ok(Outcome::Discarded) };
        let value = run.argument(self.name, generator)?;
        if run.description.is_some() {
            run.disown();
        }
        Ok(ask(run, || body(value)))
    }
}

impl<G: Generator<Value: Debug>, P: Checkable, F: Fn(G::Value) -> P> Checkable for For<G, F> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        law(move |run| self.case(run))
    }

    fn evaluate(self, run: &mut Run) -> Outcome {
        run.part(|run| self.case(run).unwrap_or(Outcome::Discarded))
    }

    fn placeholder() -> Self {
        Self { parts: None, name: "" }
    }

    fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

/// Puts the arguments to the law, if the engine has a use for its answer.
pub fn ask<P: Checkable>(run: &mut Run, law: impl FnOnce() -> P) -> Outcome {
    match Question::put(run) {
        Some(question) => question.answer(run, law()),
        None => Outcome::Skipped,
    }
}

/// The two halves of [`ask`]. They take no closure, so all laws that answer with `P` share them.
pub struct Question<P>(PhantomData<P>);

impl<P: Checkable> Question<P> {
    /// Hands over to the law, if the engine has a use for its answer.
    #[inline(always)]
    pub fn put(run: &mut Run) -> Option<Self> {
        Self::put_part(run, P::QUANTIFIES)
    }

    /// The same, where the caller knows whether `more` of the case may follow.
    #[inline(always)]
    pub(super) fn put_part(run: &mut Run, more: bool) -> Option<Self> {
        let phase = if P::ASSERTS { Phase::Asserting } else { Phase::Answering };
        if run.admits(more, phase) { Some(Self(PhantomData)) } else { None }
    }

    /// Takes over from the law.
    #[inline(always)]
    pub fn answer(self, run: &mut Run, answer: P) -> Outcome {
        if run.answered() { answer.evaluate(run) } else { Outcome::Discarded }
    }
}
