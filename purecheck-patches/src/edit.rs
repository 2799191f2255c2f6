//! Single-character edits, and what they do to a string.

use std::fmt;

use crate::{Patch, Polar, Polarity};

/// The insertion or deletion of one character. Positions count code points from 0.
///
/// A deletion names the character that it expects, which is what makes it invertible.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edit {
    polarity: Polarity,
    position: usize,
    character: char,
}

impl Edit {
    /// Puts `character` at `position`. Applies to texts of at least `position` characters.
    #[must_use]
    pub const fn insert(position: usize, character: char) -> Self {
        Self { polarity: Polarity::Positive, position, character }
    }

    /// Removes `character` from `position`. Applies to texts that have it there.
    #[must_use]
    pub const fn delete(position: usize, character: char) -> Self {
        Self { polarity: Polarity::Negative, position, character }
    }

    /// Whether this is an insertion rather than a deletion.
    #[must_use]
    pub const fn is_insert(&self) -> bool {
        matches!(self.polarity, Polarity::Positive)
    }

    /// The number of characters before the edited one.
    #[must_use]
    pub const fn position(&self) -> usize {
        self.position
    }

    /// The character that is inserted or deleted.
    #[must_use]
    pub const fn character(&self) -> char {
        self.character
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.is_insert() { "insert" } else { "delete" };
        write!(f, "{verb}({}, {:?})", self.position, self.character)
    }
}

impl Polar for Edit {
    fn inv(&self) -> Self {
        Self { polarity: self.polarity.inv(), ..*self }
    }
}

/// A state that [`Edit`]s, and so words of them, act on.
// A by-value method named `insert` would capture every `String::insert` call in its scope.
pub trait Editable: Sized {
    /// The state with `character` at `position`, or `None` if it ends before `position`.
    fn inserted(self, position: usize, character: char) -> Option<Self>;

    /// The state without the `character` at `position`, or `None` if that is not there.
    fn deleted(self, position: usize, character: char) -> Option<Self>;
}

impl<S: Editable> Patch<S> for Edit {
    fn action(&self, state: S) -> Option<S> {
        if self.is_insert() {
            state.inserted(self.position, self.character)
        } else {
            state.deleted(self.position, self.character)
        }
    }
}

/// Each edit takes time linear in the text. For a long word, apply its
/// [`semantics`](crate::semantics) instead.
impl Editable for String {
    fn inserted(mut self, position: usize, character: char) -> Option<Self> {
        let offset = byte_offset(&self, position)?;
        self.insert(offset, character);
        Some(self)
    }

    fn deleted(mut self, position: usize, character: char) -> Option<Self> {
        let offset = byte_offset(&self, position)?;
        self[offset..].starts_with(character).then(|| {
            self.remove(offset);
            self
        })
    }
}

/// Where the first `count` characters of `text` end, if it has that many.
pub(crate) fn byte_offset(text: &str, count: usize) -> Option<usize> {
    let mut rest = text.chars();
    if let Some(last) = count.checked_sub(1) {
        rest.nth(last)?;
    }
    Some(text.len() - rest.as_str().len())
}
