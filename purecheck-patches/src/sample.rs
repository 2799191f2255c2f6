//! Default samples. Edits interact only where positions and characters coincide, so both mostly
//! come from a small set. No sample demands a text anywhere near the witness limit.

use purecheck::prelude::*;

use crate::leaf::Piece;
use crate::pattern::FILLER;
use crate::{Edit, Editor, Literal, Polarity, Word};

/// True about once in `times` draws. The simplest answer is false.
pub(crate) fn rarely(source: &mut Source, times: u8) -> Draw<bool> {
    Ok(source.draw(&range(1..=times))? == times)
}

pub(crate) fn letter() -> impl Generator<Value = char> {
    from_fn(|source| match source.draw(&range(0..8_u8))? {
        0..5 => source.draw(&elements(['a', 'b'])),
        5..7 => source.draw(&elements([FILLER, 'é', '🦀'])),
        _ => source.any(),
    })
}

pub(crate) fn small_text() -> impl Generator<Value = String> {
    string_of(letter(), 0..=10)
}

/// A position or a count.
fn small_number(source: &mut Source) -> Draw<usize> {
    let most = if rarely(source, 8)? { 40 } else { 3 };
    source.draw(&range(0..=most))
}

impl Sample for Polarity {
    fn sample(source: &mut Source) -> Draw<Self> {
        source.draw(&elements([Self::Positive, Self::Negative]))
    }
}

impl<P: Sample> Sample for Literal<P> {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self(source.any()?, source.any()?))
    }
}

impl<P: Sample> Sample for Word<P> {
    fn sample(source: &mut Source) -> Draw<Self> {
        let longest = if rarely(source, 8)? { 40 } else { 4 };
        source.draw(&vec_of(any(), 0..=longest)).map(Self::new)
    }
}

impl Sample for Edit {
    fn sample(source: &mut Source) -> Draw<Self> {
        let make = if source.any()? { Self::delete } else { Self::insert };
        Ok(make(small_number(source)?, source.draw(&letter())?))
    }
}

impl Sample for Piece {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(match source.draw(&range(0..3_u8))? {
            0 => Self::Keep(small_number(source)?),
            1 => Self::Put(source.draw(&letter())?),
            _ => Self::Take(source.draw(&letter())?),
        })
    }
}

/// Drawn piece by piece and not through [`semantics`](crate::semantics), so that laws also meet any
/// normal form that it might fail to reach.
impl Sample for Editor {
    fn sample(source: &mut Source) -> Draw<Self> {
        if rarely(source, 16)? {
            return Ok(Self::FAIL);
        }
        pieces(source).map(Self::from_pieces)
    }
}

fn pieces(source: &mut Source) -> Draw<Vec<Piece>> {
    if rarely(source, 16)? { source.any() } else { source.draw(&vec_of(any(), 0..=6)) }
}

/// Mostly two editors that are one small change apart, as those are the hardest to tell apart.
pub(crate) fn related_editors() -> impl Generator<Value = (Editor, Editor)> {
    from_fn(|source| {
        if rarely(source, 4)? {
            return source.any();
        }
        let (before, after) = (pieces(source)?, pieces(source)?);
        let (x, y): (Piece, Piece) = source.any()?;
        let around = |middle: &[Piece]| Editor::from_pieces([&before, middle, &after].concat());
        Ok(match source.draw(&range(0..4_u8))? {
            0 => (around(&[x]), around(&[y])),
            1 => (around(&[x, y]), around(&[y, x])),
            2 => (around(&[x]), around(&[])),
            _ => (around(&[]), around(&[x])),
        })
    })
}
