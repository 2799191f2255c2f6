//! Edits within one short run of pieces.

use crate::Edit;

/// One move of a left-to-right pass over the input.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece {
    /// Copy this many characters, whatever they are.
    Keep(usize),
    /// Write this character.
    Put(char),
    /// Read this character and drop it.
    Take(char),
}

impl Piece {
    /// How many characters it writes.
    pub(crate) fn width(self) -> usize {
        match self {
            Self::Keep(count) => count,
            Self::Put(_) => 1,
            Self::Take(_) => 0,
        }
    }

    /// The piece with reading and writing exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Keep(_) => self,
            Self::Put(character) => Self::Take(character),
            Self::Take(character) => Self::Put(character),
        }
    }
}

/// A place in a leaf, kept between edits so that an edit next to the last one needs no scan.
pub(crate) struct Cursor<'a> {
    pub(crate) pieces: &'a mut Vec<Piece>,
    index: usize,
    /// The width of `pieces[..index]`.
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(pieces: &'a mut Vec<Piece>) -> Self {
        Self { pieces, index: 0, offset: 0 }
    }

    /// Makes `edit` at offset `at` of the leaf's output, unless it deletes a character where the
    /// leaf writes a different one.
    #[inline]
    pub(crate) fn edit(&mut self, at: usize, edit: Edit) -> Option<()> {
        self.seek(at);
        let character = edit.character();
        if edit.is_insert() {
            self.pieces.insert(self.index, Piece::Put(character));
            return Some(());
        }
        match self.pieces.get_mut(self.index) {
            Some(Piece::Put(written)) if *written != character => return None,
            Some(Piece::Put(_)) => _ = self.pieces.remove(self.index),
            Some(Piece::Keep(count)) => {
                *count -= 1;
                self.pieces.insert(self.index, Piece::Take(character));
            }
            _ => self.pieces.push(Piece::Take(character)),
        }
        Some(())
    }

    /// Moves to the piece that writes offset `at`, or to the end if none does. A `Keep` is cut, or
    /// added at the end, so that the pieces before the cursor write exactly `at` characters.
    #[inline]
    fn seek(&mut self, at: usize) {
        let mut ahead = loop {
            if let Some(ahead) = at.checked_sub(self.offset) {
                break ahead;
            }
            self.index -= 1;
            self.offset -= self.pieces[self.index].width();
        };
        for piece in &self.pieces[self.index..] {
            let Some(rest) = ahead.checked_sub(piece.width()) else { break };
            ahead = rest;
            self.index += 1;
        }
        if ahead != 0 {
            // Only a `Keep` is wide enough to have an inside.
            if let Some(Piece::Keep(count)) = self.pieces.get_mut(self.index) {
                *count -= ahead;
            }
            self.pieces.insert(self.index, Piece::Keep(ahead));
            self.index += 1;
        }
        self.offset = at;
    }
}
