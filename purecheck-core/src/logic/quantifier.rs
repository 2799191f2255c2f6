//! Universal quantifiers. Nested ones draw from the same case, so they share one budget.

use std::fmt::Debug;
use std::marker::PhantomData;

use super::threads::ask_scheduled;
use super::{Check, Checkable, Meta, law};
use crate::case::{Evaluation, Outcome, Phase};
use crate::generator::{Generator, IntoGenerator};
use crate::sample::{Sample, Sampled, any};
use crate::source::Draw;

/// A quantifier with its generator and body, as [`foreach`] and [`foreach_in`] give it.
#[derive(Clone)]
pub struct For<G, F> {
    /// `None` only in the placeholder that `assume!` returns.
    #[doc(hidden)]
    pub parts: Option<(G, F)>,
    name: &'static str,
}

/// States that `body` holds of each value of `T`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, foreach, foreach_in};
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
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Verdict, foreach_in};
///
/// let law = foreach_in('a'..='z', |letter| letter.to_ascii_uppercase() < letter);
/// assert_eq!(law.check().report(100).verdict(), Verdict::Proved);
/// ```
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
    fn draw_and_ask(&self, case: &mut Evaluation<'_>) -> Draw<Outcome> {
        let Some((generator, body)) = &self.parts else { return Ok(Outcome::Discarded) };
        let value = case.argument(self.name, generator)?;
        if case.is_described() {
            case.disown();
        }
        Ok(ask(case, || body(value)))
    }
}

impl<G: Generator<Value: Debug>, P: Checkable, F: Fn(G::Value) -> P> Checkable for For<G, F> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        law(move |case| self.draw_and_ask(case))
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        case.part(|case| self.draw_and_ask(case).unwrap_or(Outcome::Discarded))
    }

    fn placeholder() -> Self {
        Self { parts: None, name: "" }
    }

    fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

impl Evaluation<'_> {
    /// Draws the argument with this name.
    ///
    /// # Errors
    /// If the generator gives no value.
    pub fn argument<G: Generator<Value: Debug>>(
        &mut self,
        name: &'static str,
        generator: &G,
    ) -> Draw<G::Value> {
        let source = self.source_for(name);
        if let Some(reading) = source.reading() {
            reading.offer_file(std::any::type_name::<G::Value>(), generator.choices_name());
        }
        let drawn = source.draw(generator);
        self.drawn(&drawn);
        drawn
    }
}

/// Puts the arguments to the law, if the engine has a use for its answer.
pub fn ask<P: Checkable>(case: &mut Evaluation<'_>, law: impl FnOnce() -> P) -> Outcome {
    if !P::QUANTIFIES && matches!(case.form.concurrency, Some(_)) {
        let mut law = Some(law);
        let answer = &mut |case: &mut Evaluation<'_>| match law.take() {
            Some(law) => Question(PhantomData).answer(case, law()),
            None => Outcome::Skipped,
        };
        return ask_scheduled(case, Question::<P>::PHASE, answer);
    }
    match Question::put(case) {
        Some(question) => question.answer(case, law()),
        None => Outcome::Skipped,
    }
}

/// The two halves of [`ask`]. They take no closure, so all laws that answer with `P` share them.
#[allow(missing_debug_implementations, reason = "it is public only for generated code")]
pub struct Question<P>(PhantomData<P>);

impl<P: Checkable> Question<P> {
    const PHASE: Phase = if P::ASSERTS { Phase::Asserting } else { Phase::Answering };

    /// Marks the start of law code. Returns `None` if the engine does not need this case's answer.
    #[inline(always)]
    pub fn put(case: &mut Evaluation<'_>) -> Option<Self> {
        Self::put_part(case, P::QUANTIFIES)
    }

    /// Like `put`, for a caller that knows whether `more` of the case may be drawn after this call.
    #[inline(always)]
    pub(super) fn put_part(case: &mut Evaluation<'_>, more: bool) -> Option<Self> {
        if case.admits(more, Self::PHASE) { Some(Self(PhantomData)) } else { None }
    }

    /// Takes control back from the law, and evaluates its answer.
    #[inline(always)]
    pub fn answer(self, case: &mut Evaluation<'_>, answer: P) -> Outcome {
        if case.answered() { answer.evaluate(case) } else { Outcome::Discarded }
    }
}
