//! Generators made of a value, a function, or another generator.

use super::{Generator, IntoGenerator};
use crate::source::{Draw, Obstacle, Site, Source};

/// The generator that [`just`] gives.
#[derive(Clone, Copy)]
pub struct Just<T>(T);

/// A generator that always gives `value`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, just};
///
/// assert_eq!(just("only").generate(10), ["only"]);
/// ```
pub fn just<T: Clone>(value: T) -> Just<T> {
    Just(value)
}

impl<T: Clone> Generator for Just<T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        // Records a dummy choice. Otherwise this would rank as simpler than a number listed before it
        // in a `one_of`.
        source.alternative(1);
        Ok(self.0.clone())
    }
}

/// The generator that [`from_fn`] gives.
#[derive(Clone, Copy)]
pub struct FromFn<F>(F);

/// A generator written as a function, which must depend on nothing but its source.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, from_fn, range};
///
/// let intervals = from_fn(|source| {
///     let start: u8 = source.any()?;
///     Ok((start, source.draw(&range(start..))?))
/// });
/// assert!(intervals.generate(100).iter().all(|(start, end)| start <= end));
/// ```
pub fn from_fn<T, F: Fn(&mut Source) -> Draw<T>>(function: F) -> FromFn<F> {
    FromFn(function)
}

impl<T, F: Fn(&mut Source) -> Draw<T>> Generator for FromFn<F> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        (self.0)(source)
    }
}

/// The generator that [`Generator::map`] gives.
#[derive(Clone, Copy)]
pub struct Map<G, F>(pub(super) G, pub(super) F);

impl<T, G: Generator, F: Fn(G::Value) -> T> Generator for Map<G, F> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        self.0.draw(source).map(&self.1)
    }

    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<T>> {
        let mut values = Vec::with_capacity(count);
        for value in self.0.draw_many(source, count)? {
            values.push(self.1(value));
        }
        Ok(values)
    }

    fn choices_name(&self) -> &'static str {
        self.0.choices_name()
    }
}

/// The generator that [`Generator::filter`] gives.
#[derive(Clone, Copy)]
pub struct Filter<G, F>(pub(super) G, pub(super) F, pub(super) Site);

impl<G: Generator, F: Fn(&G::Value) -> bool> Generator for Filter<G, F> {
    type Value = G::Value;

    fn draw(&self, source: &mut Source) -> Draw<G::Value> {
        select(source, &self.0, self.2, |value| (self.1)(&value).then_some(value))
    }
}

/// The generator that [`Generator::filter_map`] gives.
#[derive(Clone, Copy)]
pub struct FilterMap<G, F>(pub(super) G, pub(super) F, pub(super) Site);

impl<T, G: Generator, F: Fn(G::Value) -> Option<T>> Generator for FilterMap<G, F> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        select(source, &self.0, self.2, &self.1)
    }
}

fn select<T, G: Generator>(
    source: &mut Source,
    generator: &G,
    site: Site,
    pick: impl Fn(G::Value) -> Option<T>,
) -> Draw<T> {
    let (mark, mut tries) = (source.recorder.mark(), 0);
    loop {
        if let Some(value) = pick(source.draw(generator)?) {
            source.log.gave(site);
            return Ok(value);
        }
        if !source.retry(mark, tries) {
            return Err(source.log.refuse(site, Obstacle::Filtered));
        }
        tries += 1;
    }
}

/// The generator that [`Generator::flat_map`] gives.
#[derive(Clone, Copy)]
pub struct FlatMap<G, F>(pub(super) G, pub(super) F);

impl<G: Generator, H: IntoGenerator, F: Fn(G::Value) -> H> Generator for FlatMap<G, F> {
    type Value = H::Value;

    fn draw(&self, source: &mut Source) -> Draw<H::Value> {
        let first = source.draw(&self.0)?;
        source.draw(&(self.1)(first).into_generator())
    }
}
