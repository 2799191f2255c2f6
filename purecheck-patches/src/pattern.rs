//! The set of texts that an editor accepts, and how to write one down.

use std::error::Error;
use std::fmt;

use crate::{Editor, Step};

/// The most characters that a witness may have.
pub const WITNESS_LIMIT: usize = 1 << 26;

/// What a witness has where any character would do.
pub(crate) const FILLER: char = '_';
/// Takes the place of [`FILLER`] when that is the very character to avoid.
const OTHER_FILLER: char = '-';

/// A witness exists, but even the shortest has more than [`WITNESS_LIMIT`] characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessTooLong {
    length: u128,
}

impl fmt::Display for WitnessTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = self.length;
        write!(f, "the shortest witness has {length} characters, over the limit of {WITNESS_LIMIT}")
    }
}

impl Error for WitnessTooLong {}

/// The texts of at least `length` characters that have the `fixed` ones.
pub(crate) struct Pattern {
    length: u128,
    /// Sorted by position.
    fixed: Vec<(u128, char)>,
}

impl Pattern {
    /// What `editor` accepts, if anything.
    pub(crate) fn of(editor: &Editor) -> Option<Self> {
        let (mut length, mut fixed) = (0, Vec::new());
        for step in editor.steps()? {
            match step {
                Step::Skip(count) => length += count as u128,
                Step::Del(text) => {
                    for character in text.chars() {
                        fixed.push((length, character));
                        length += 1;
                    }
                }
                Step::Ins(_) | Step::Return => {}
            }
        }
        Some(Self { length, fixed })
    }

    /// Of two different patterns, the one that is no stricter has a text that the other lacks.
    pub(crate) fn strictness(&self) -> (u128, usize) {
        (self.length, self.fixed.len())
    }

    /// A filler with which [`text`](Self::text) does not match `other`. There is none only when
    /// `other` matches every text that this pattern does.
    pub(crate) fn filler_against(&self, other: &Self) -> Option<char> {
        if self.length < other.length {
            return Some(FILLER);
        }
        let unmet = |demand: &&(u128, char)| self.fixed.binary_search(demand).is_err();
        let &(_, demanded) = other.fixed.iter().find(unmet)?;
        Some(if demanded == FILLER { OTHER_FILLER } else { FILLER })
    }

    /// The shortest matching text that has `filler` at every free position.
    pub(crate) fn text(&self, filler: char) -> Result<String, WitnessTooLong> {
        if self.length > WITNESS_LIMIT as u128 {
            return Err(WitnessTooLong { length: self.length });
        }
        let filler = filler.to_string();
        let gap = |count: u128| filler.repeat(count.try_into().expect("within the limit"));
        let (mut text, mut written) = (String::new(), 0);
        for &(position, character) in &self.fixed {
            text.push_str(&gap(position - written));
            text.push(character);
            written = position + 1;
        }
        Ok(text + &gap(self.length - written))
    }
}
