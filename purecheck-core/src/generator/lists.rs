//! Generators of lists and text.

use std::ops::{Bound, RangeBounds};

use super::{Generator, IntoGenerator};
use crate::source::{Draw, Elements, Site, Source, settle};

/// The least and greatest length.
pub(super) type Bounds = (usize, usize);

/// Any range of `usize`.
#[diagnostic::on_unimplemented(
    message = "the lengths are a range of `usize`, and `{Self}` is not one",
    note = "for exactly `n`, write `n..=n`; for any length, `..`"
)]
pub trait LengthRange: RangeBounds<usize> {}

#[diagnostic::do_not_recommend]
impl<R: RangeBounds<usize>> LengthRange for R {}

/// The bounds of a range of lengths, unless it is empty.
#[derive(Clone, Copy)]
pub(super) struct Lengths(Option<Bounds>, Site);

impl Lengths {
    #[track_caller]
    pub(super) fn of(range: &impl RangeBounds<usize>) -> Self {
        let limit = |bound: Bound<&usize>, step: isize, last: usize| match bound {
            Bound::Included(&length) => Some(length),
            Bound::Excluded(&length) => length.checked_add_signed(step),
            Bound::Unbounded => Some(last),
        };
        let bounds = limit(range.start_bound(), 1, 0).zip(limit(range.end_bound(), -1, usize::MAX));
        // The elements may be a bare range, which has the caller's site.
        Self(bounds.filter(|(lo, hi)| lo <= hi), Site::here().part(0))
    }

    /// Notes whether `count` elements were given. The empty list could hide that none ever is.
    pub(super) fn account_for<T>(
        self,
        source: &mut Source,
        count: usize,
        drawn: Draw<T>,
    ) -> Draw<T> {
        if count == 0 { drawn } else { source.account_for(self.1.part(1), drawn) }
    }

    /// Those of them that are at most `most`, unless they are all greater.
    pub(super) fn up_to(self, most: usize) -> Option<Self> {
        match self.0 {
            Some((lo, _)) if lo > most => None,
            bounds => Some(Self(bounds.map(|(lo, hi)| (lo, hi.min(most))), self.1)),
        }
    }

    /// The bounds of the list that is drawn next.
    pub(super) fn bounds(self, source: &mut Source) -> Draw<Bounds> {
        let bounds =
            settle(source, self.1, self.0.ok_or_else(|| "the range of lengths is empty".into()))?;
        source.state_lengths(self.1, bounds);
        Ok(bounds)
    }
}

#[derive(Clone, Copy)]
pub struct VecOf<G>(G, Lengths);

/// A `Vec` of values of `element`, with a length in `lengths`. For any length, pass `..`.
#[track_caller]
pub fn vec_of<G: IntoGenerator>(element: G, lengths: impl LengthRange) -> VecOf<G::Generator> {
    VecOf(element.into_generator(), Lengths::of(&lengths))
}

impl<G: Generator> Generator for VecOf<G> {
    type Value = Vec<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let bounds = self.1.bounds(source)?;
        let drawn = list(source, &self.0, bounds, Elements::Unknown);
        self.1.account_for(source, drawn.as_ref().map_or(1, Vec::len), drawn)
    }
}

pub(crate) fn list<G: Generator>(
    source: &mut Source,
    element: &G,
    bounds: Bounds,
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
    count: usize,
) -> Draw<Vec<G::Value>> {
    let mut values = Vec::with_capacity(count);
    for _ in 0..count {
        values.push(source.draw(element)?);
    }
    Ok(values)
}

#[derive(Clone, Copy)]
pub struct StringOf<G>(G, Lengths);

/// A `String` of `characters`, with a count of them in `lengths`.
#[track_caller]
pub fn string_of<G: IntoGenerator<Value = char>>(
    characters: G,
    lengths: impl LengthRange,
) -> StringOf<G::Generator> {
    StringOf(characters.into_generator(), Lengths::of(&lengths))
}

impl<G: Generator<Value = char>> Generator for StringOf<G> {
    type Value = String;

    fn draw(&self, source: &mut Source) -> Draw<String> {
        let bounds = self.1.bounds(source)?;
        text(source, self.0.choices_name(), bounds, |source| source.draw(&self.0))
    }
}

/// A text of the characters that `next` draws from the generator of this `name`.
pub(crate) fn text(
    source: &mut Source,
    name: &'static str,
    bounds: Bounds,
    next: impl Fn(&mut Source) -> Draw<char>,
) -> Draw<String> {
    let (mut left, outer) = source.enter_list(name, bounds, Elements::Text);
    // Unoptimised, `String::push` takes a quarter of the time. `from_utf16` comes optimised.
    let mut buffer = vec![0; 2 * left];
    let (units, mut end) = (buffer.as_mut_slice(), 0);
    while left > 0 {
        match next(source) {
            Ok(narrow @ ..='\u{FFFF}') => (units[end], end) = (narrow as u16, end + 1),
            Ok(wide) => end += wide.encode_utf16(&mut units[end..]).len(),
            Err(none) => {
                source.leave(outer);
                return Err(none);
            }
        }
        left -= 1;
    }
    source.leave(outer);
    Ok(String::from_utf16(&units[..end]).unwrap_or_default())
}
