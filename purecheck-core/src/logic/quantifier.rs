//! Universal quantifiers. Nested ones draw from the same case, so they share one budget.

use std::fmt::Debug;

use super::{Check, Checkable, Meta, Outcome, law};
use crate::case::panics;
use crate::generator::{Generator, IntoGenerator, drawn, vec_of};
use crate::report::Argument;
use crate::sample::{Sample, Sampled, any};
use crate::source::run::Phase;
use crate::source::{Draw, Source};

/// A quantifier with its generator and body.
#[derive(Clone)]
pub struct For<G, F> {
    /// Only a placeholder has none.
    parts: Option<(G, F)>,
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
    fn case(&self, source: &mut Source) -> Draw<Outcome> {
        let Some((generator, body)) = &self.parts else { return Ok(Outcome::Discarded) };
        let value = drawn!(argument(source, self.name, generator));
        Ok(ask(source, || body(value)))
    }
}

impl<G: Generator<Value: Debug>, P: Checkable, F: Fn(G::Value) -> P> Checkable for For<G, F> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        law(move |source| self.case(source))
    }

    fn evaluate(self, source: &mut Source) -> Outcome {
        source.part(|source| self.case(source).unwrap_or(Outcome::Discarded))
    }

    fn placeholder() -> Self {
        Self { parts: None, name: "" }
    }

    fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }
}

/// Turns two nested quantifiers into one over pairs. See `purecheck::tactics::merge`.
pub fn merge<'a, G, F, H, K, P>(nested: Meta<For<G, F>>) -> Check<'a>
where
    G: Generator<Value: Clone + Debug> + 'a,
    F: Fn(G::Value) -> Meta<For<H, K>> + 'a,
    H: Generator<Value: Debug>,
    K: Fn(H::Value) -> P,
    P: Checkable,
{
    law(move |source| {
        let Some((outer, open)) = &nested.0.parts else { return Ok(Outcome::Discarded) };
        let first = source.draw(outer)?;
        let inner = open(first.clone()).0.parts.filter(|_| source.answered());
        let Some((inner, body)) = inner else { return Ok(Outcome::Discarded) };
        let second = source.draw(&inner)?;
        source.show("", &(&first, &second));
        Ok(ask(source, || body(second)))
    })
}

/// Turns a quantifier over elements into one over lists. See `purecheck::tactics::lift`.
pub fn lift<'a, G, F, P>(quantified: Meta<For<G, F>>) -> Check<'a>
where
    G: Generator<Value: Debug> + 'a,
    F: Fn(G::Value) -> P + 'a,
    P: Checkable,
{
    law(move |source| {
        let Some((element, body)) = &quantified.0.parts else { return Ok(Outcome::Discarded) };
        // The empty list would pass, and so hide that no element meets the assumptions.
        let list = argument(source, "", &vec_of(element, 1..))?;
        Ok(ask(source, || list.into_iter().map(body).collect::<Vec<P>>()))
    })
}

/// Draws the argument with this name.
///
/// # Errors
/// If the generator gives no value.
#[inline]
pub fn argument<G>(source: &mut Source, name: &'static str, generator: &G) -> Draw<G::Value>
where
    G: Generator<Value: Debug>,
{
    source.run.argument = name;
    match source.run.description {
        None => source.draw(generator),
        Some(_) => shown(source, name, generator),
    }
}

#[cold]
fn shown<G: Generator<Value: Debug>>(
    source: &mut Source,
    name: &str,
    generator: &G,
) -> Draw<G::Value> {
    let value = drawn!(source.draw(generator));
    source.show(name, &value);
    Ok(value)
}

/// Puts the arguments to the law, if the engine has a use for its answer.
#[inline]
pub fn ask<P: Checkable>(source: &mut Source, law: impl FnOnce() -> P) -> Outcome {
    ask_part(source, P::QUANTIFIES, law)
}

/// [`ask`], where the caller knows whether `more` of the case may follow.
#[inline(always)]
pub(super) fn ask_part<P: Checkable>(
    source: &mut Source,
    more: bool,
    law: impl FnOnce() -> P,
) -> Outcome {
    if !source.admits(more, if P::ASSERTS { Phase::Asserting } else { Phase::Answering }) {
        return Outcome::Skipped;
    }
    let answer = law();
    if source.answered() { answer.evaluate(source) } else { Outcome::Discarded }
}

impl Source {
    /// Adds an argument to the description of this run, if it has one.
    pub(super) fn show(&mut self, name: &str, value: &dyn Debug) {
        if let Some(description) = &mut self.run.description {
            let name = match name {
                "" => format!("x{}", description.arguments.len() + 1),
                name => name.into(),
            };
            description.arguments.push(Argument::new(name, panics::show(value)));
        }
    }

    pub(super) fn shown(&self) -> usize {
        self.run.description.as_ref().map_or(0, |description| description.arguments.len())
    }

    pub(super) fn show_only(&mut self, first: usize) {
        if let Some(description) = &mut self.run.description {
            description.arguments.truncate(first);
        }
    }

    /// Evaluates a part of a case, whose arguments are shown only if it fails.
    pub(super) fn part(&mut self, evaluate: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let shown = self.shown();
        let outcome = evaluate(self);
        if !matches!(outcome, Outcome::False | Outcome::Error) {
            self.show_only(shown);
        }
        outcome
    }
}
