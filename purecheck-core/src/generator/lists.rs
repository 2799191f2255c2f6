//! Generators of lists and text.

use std::ops::{Bound, RangeBounds};

use super::{Generator, IntoGenerator, alphabet};
use crate::report::grouped;
use crate::source::{Contents, Draw, Site, Source, broken, settle, spelled};

/// The most elements that the least lengths of nested lists may demand together. As bytes, they take 256 MB.
const MOST_ELEMENTS: u64 = 1 << 28;

fn too_long(demanded: u128) -> String {
    let (demanded, limit) =
        (grouped(demanded.try_into().unwrap_or(u64::MAX)), grouped(MOST_ELEMENTS));
    format!("its least length asks for {demanded} elements, and the limit is {limit}")
}

/// The least and greatest length.
pub(crate) type Bounds = (usize, usize);

/// Any range of `usize`, as [`vec_of`] and the like take for their lengths.
#[diagnostic::on_unimplemented(
    message = "the lengths are a range of `usize`, and `{Self}` is not one",
    note = "for exactly `n`, write `n..=n`; for any length, `..`"
)]
pub trait LengthRange: RangeBounds<usize> {}

#[diagnostic::do_not_recommend]
impl<R: RangeBounds<usize>> LengthRange for R {}

/// The bounds of a range of lengths, unless it is empty.
#[derive(Clone, Copy)]
pub(crate) struct Lengths(Option<Bounds>, Site);

impl Lengths {
    #[track_caller]
    pub(crate) fn of(range: &impl RangeBounds<usize>) -> Self {
        let limit = |bound: Bound<&usize>, step: isize, last: usize| match bound {
            Bound::Included(&length) => Some(length),
            Bound::Excluded(&length) => length.checked_add_signed(step),
            Bound::Unbounded => Some(last),
        };
        let bounds = limit(range.start_bound(), 1, 0).zip(limit(range.end_bound(), -1, usize::MAX));
        // A bare range as the element generator has the caller's site too, so the lengths take a derived one.
        Self(bounds.filter(|(lo, hi)| lo <= hi), Site::here().part(0))
    }

    /// Records whether the element generator gave values. Passing empty lists could hide that it never does.
    pub(super) fn account_for<T>(
        self,
        source: &mut Source,
        count: usize,
        drawn: Draw<T>,
    ) -> Draw<T> {
        if count == 0 { drawn } else { source.log.account_for(self.1.part(1), drawn) }
    }

    /// Caps the lengths at `most`. Returns `None` if even the least length is greater.
    pub(super) fn up_to(self, most: usize) -> Option<Self> {
        match self.0 {
            Some((lo, _)) if lo > most => None,
            bounds => Some(Self(bounds.map(|(lo, hi)| (lo, hi.min(most))), self.1)),
        }
    }

    /// The bounds of the list that is drawn next.
    pub(crate) fn bounds(self, source: &mut Source) -> Draw<Bounds> {
        let bounds =
            settle(source, self.1, self.0.ok_or_else(|| "the range of lengths is empty".into()))?;
        let demanded = bounds.0 as u128 * source.budget.scope.copies as u128;
        if demanded > MOST_ELEMENTS as u128 {
            return Err(broken(source, too_long(demanded)));
        }
        source.state_lengths(self.1, bounds);
        Ok(bounds)
    }
}

/// The generator that [`vec_of`] gives.
#[derive(Clone, Copy)]
pub struct VecOf<G>(G, Lengths);

/// A `Vec` of values of `element`, with a length in `lengths`. For any length, pass `..`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, vec_of};
///
/// let lists = vec_of(0..10_u8, 2..=4).generate(100);
/// assert!(lists.iter().all(|xs| (2..=4).contains(&xs.len()) && xs.iter().all(|&x| x < 10)));
/// ```
#[track_caller]
pub fn vec_of<G: IntoGenerator>(element: G, lengths: impl LengthRange) -> VecOf<G::Generator> {
    VecOf(element.into_generator(), Lengths::of(&lengths))
}

impl<G: Generator> Generator for VecOf<G> {
    type Value = Vec<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        let bounds = self.1.bounds(source)?;
        let drawn = list(source, &self.0, bounds, Contents::Unknown);
        self.1.account_for(source, drawn.as_ref().map_or(1, Vec::len), drawn)
    }
}

pub(crate) fn list<G: Generator>(
    source: &mut Source,
    element: &G,
    bounds: Bounds,
    contents: Contents,
) -> Draw<Vec<G::Value>> {
    let (count, outer) = source.open_list(element.choices_name(), bounds, contents);
    let values = element.draw_many(source, count);
    source.close(outer);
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

/// The generator that [`string_of`] gives.
#[derive(Clone, Copy)]
pub struct StringOf<G>(G, Lengths);

/// A `String` of `characters`, whose length in characters is in `lengths`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, string_of};
///
/// let words = string_of('a'..='b', 1..=2).generate(10);
/// assert_eq!(words.len(), 6);
/// assert!(words.contains(&"ba".to_owned()));
/// ```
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
        let parse = |wanted: &String, is_exact| {
            alphabet::script(&|it, bounds| text(it, &self.0, bounds), wanted, bounds, is_exact)
        };
        spelled(source, &parse, &|source| text(source, &self.0, bounds))
    }
}

pub(crate) fn text<G: Generator<Value = char>>(
    source: &mut Source,
    characters: &G,
    bounds: Bounds,
) -> Draw<String> {
    Ok(joined(&list(source, characters, bounds, Contents::Text)?))
}

/// Unoptimised, `String::push` takes a quarter of a case's time. `from_utf16` comes optimised.
fn joined(mut characters: &[char]) -> String {
    let mut buffer = vec![0; 2 * characters.len()];
    let (units, mut end) = (buffer.as_mut_slice(), 0);
    while let [character, rest @ ..] = characters {
        let code = *character as u32;
        if code > 0xFFFF {
            (units[end], end) = (0xD7C0 + (code >> 10) as u16, end + 1);
        }
        units[end] = if code > 0xFFFF { 0xDC00 | code as u16 & 0x3FF } else { code as u16 };
        (characters, end) = (rest, end + 1);
    }
    String::from_utf16(&units[..end]).unwrap_or_default()
}
