//! Generators of lists and text.

use std::ops::{Bound, RangeBounds};

use super::{Generator, IntoGenerator, drawn};
use crate::source::{Draw, Elements, Source, invalid};

/// The least and greatest length, unless the range is empty.
#[derive(Clone, Copy)]
struct Lengths(Option<(usize, usize)>);

impl Lengths {
    fn of(range: &impl RangeBounds<usize>) -> Self {
        let lo = match range.start_bound() {
            Bound::Included(&start) => Some(start),
            Bound::Excluded(&start) => start.checked_add(1),
            Bound::Unbounded => Some(0),
        };
        let hi = match range.end_bound() {
            Bound::Included(&end) => Some(end),
            Bound::Excluded(&end) => end.checked_sub(1),
            Bound::Unbounded => Some(usize::MAX),
        };
        Self(lo.zip(hi).filter(|(lo, hi)| lo <= hi))
    }

    fn bounds(self, source: &mut Source) -> Draw<(usize, usize)> {
        self.0.ok_or_else(|| invalid(source, "the range of lengths is empty".into()))
    }
}

#[derive(Clone, Copy)]
pub struct VecOf<G>(G, Lengths);

/// A `Vec` of values of `element`, with a length in `lengths`. For any length, pass `..`.
pub fn vec_of<G: IntoGenerator>(
    element: G,
    lengths: impl RangeBounds<usize>,
) -> VecOf<G::Generator> {
    VecOf(element.into_generator(), Lengths::of(&lengths))
}

impl<G: Generator> Generator for VecOf<G> {
    type Value = Vec<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let bounds = self.1.bounds(source)?;
        list(source, &self.0, bounds, Elements::Unknown)
    }
}

pub(crate) fn list<G: Generator>(
    source: &mut Source,
    element: &G,
    bounds: (usize, usize),
    elements: Elements,
) -> Draw<Vec<G::Value>> {
    let (count, outer) = source.enter_list(element.choices_name(), bounds, elements);
    let values = element.draw_many(source, count);
    source.leave(outer);
    values
}

/// Draws `count` values, one by one.
pub(crate) fn each<G: Generator + ?Sized>(
    source: &mut Source,
    element: &G,
    mut count: usize,
) -> Draw<Vec<G::Value>> {
    let mut values = Vec::with_capacity(count);
    while count > 0 {
        values.push(drawn!(source.draw(element)));
        count -= 1;
    }
    Ok(values)
}

#[derive(Clone, Copy)]
pub struct StringOf<G>(G, Lengths);

/// A `String` of `characters`, with a count of them in `lengths`.
pub fn string_of<G: IntoGenerator<Value = char>>(
    characters: G,
    lengths: impl RangeBounds<usize>,
) -> StringOf<G::Generator> {
    StringOf(characters.into_generator(), Lengths::of(&lengths))
}

impl<G: Generator<Value = char>> Generator for StringOf<G> {
    type Value = String;

    fn draw(&self, source: &mut Source) -> Draw<String> {
        let bounds = self.1.bounds(source)?;
        text(source, &self.0, bounds)
    }
}

pub(crate) fn text<G: Generator<Value = char>>(
    source: &mut Source,
    characters: &G,
    bounds: (usize, usize),
) -> Draw<String> {
    let (mut left, outer) = source.enter_list(characters.choices_name(), bounds, Elements::Text);
    let mut text = String::with_capacity(2 * left);
    let outcome = loop {
        if left == 0 {
            break Ok(text);
        }
        match source.draw(characters) {
            Ok(character) => text.push(character),
            Err(none) => break Err(none),
        }
        left -= 1;
    };
    source.leave(outer);
    outcome
}
