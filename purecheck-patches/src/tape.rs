//! The store behind an editor: a B-tree of pieces, indexed by position in the output.
//!
//! An edit keeps more input characters only when it reaches past the tape's end, and then only up
//! to its own position. So the total kept always fits a `usize`. Widths also count inserted
//! characters, which may take them further, and are `u128`.

use std::iter::Peekable;

use crate::Edit;
use crate::leaf::{Cursor, Piece};

/// A leaf with more pieces than this is split.
pub(crate) const MAX_PIECES: usize = 64;
/// A branch with more children than this is split.
pub(crate) const MAX_CHILDREN: usize = 24;

/// A sequence of pieces. Many tapes spell one editor; [`crate::step`] gives their normal form.
///
/// Nodes split but never merge, so the depth is logarithmic in the number of edits ever made.
#[derive(Clone)]
pub(crate) struct Tape {
    /// How many characters the pieces write.
    width: u128,
    pub(crate) node: Node,
}

#[derive(Clone)]
pub(crate) enum Node {
    Leaf(Vec<Piece>),
    Branch(Vec<Tape>),
}

impl Tape {
    pub(crate) fn new(node: Node) -> Self {
        let width = match &node {
            Node::Leaf(pieces) => pieces.iter().map(|piece| piece.width() as u128).sum(),
            Node::Branch(children) => children.iter().map(|child| child.width).sum(),
        };
        Self { width, node }
    }

    /// Visits the pieces from left to right.
    pub(crate) fn for_each(&self, visit: &mut impl FnMut(Piece)) {
        match &self.node {
            Node::Leaf(pieces) => pieces.iter().copied().for_each(visit),
            Node::Branch(children) => children.iter().for_each(|child| child.for_each(visit)),
        }
    }

    /// The tape that reads what this one writes, and writes what it reads.
    pub(crate) fn mirrored(&self) -> Self {
        Self::new(match &self.node {
            Node::Leaf(pieces) => Node::Leaf(pieces.iter().map(|p| p.mirrored()).collect()),
            Node::Branch(children) => Node::Branch(children.iter().map(Self::mirrored).collect()),
        })
    }

    /// The tape with `edits` made to its output, or `None` if one of them deletes a character
    /// where the tape writes a different one.
    pub(crate) fn edited(mut self, edits: impl Iterator<Item = Edit>) -> Option<Self> {
        let mut edits = edits.peekable();
        while let Some(first) = edits.next() {
            self.splice(first.position(), first, &mut edits)?;
            if let Some(right) = self.split_if_overfull() {
                self = Self::new(Node::Branch(vec![self, right]));
            }
        }
        Some(self)
    }

    /// Makes `edit` at offset `at` of this subtree. People type in bursts, so the same descent
    /// also serves the edits at the front of `more` for as long as they fit the same leaf.
    fn splice(
        &mut self,
        mut at: usize,
        edit: Edit,
        more: &mut Peekable<impl Iterator<Item = Edit>>,
    ) -> Option<()> {
        let children = match &mut self.node {
            Node::Leaf(pieces) => return splice_leaf(pieces, &mut self.width, at, edit, more),
            Node::Branch(children) => children,
        };
        // The last child also answers for every position past the end.
        let mut index = 0;
        for child in &children[..children.len() - 1] {
            let Some(rest) = child.offset_past(at) else { break };
            at = rest;
            index += 1;
        }
        let child = &mut children[index];
        self.width -= child.width;
        child.splice(at, edit, more)?;
        self.width += child.width;
        if let Some(right) = child.split_if_overfull() {
            children.insert(index + 1, right);
        }
        Some(())
    }

    /// How far `at` lies beyond this subtree, if it does.
    fn offset_past(&self, at: usize) -> Option<usize> {
        at.checked_sub(usize::try_from(self.width).ok()?)
    }

    fn split_if_overfull(&mut self) -> Option<Self> {
        let right = Self::new(match &mut self.node {
            Node::Leaf(pieces) => Node::Leaf(upper_half_if_over(MAX_PIECES, pieces)?),
            Node::Branch(children) => Node::Branch(upper_half_if_over(MAX_CHILDREN, children)?),
        });
        self.width -= right.width;
        Some(right)
    }
}

fn upper_half_if_over<T>(limit: usize, items: &mut Vec<T>) -> Option<Vec<T>> {
    (items.len() > limit).then(|| {
        let mut upper = Vec::with_capacity(items.len());
        upper.extend(items.drain(items.len() / 2..));
        upper
    })
}

fn splice_leaf(
    pieces: &mut Vec<Piece>,
    width: &mut u128,
    mut at: usize,
    mut edit: Edit,
    more: &mut Peekable<impl Iterator<Item = Edit>>,
) -> Option<()> {
    let start = edit.position() - at;
    let mut cursor = Cursor::new(pieces);
    loop {
        cursor.edit(at, edit)?;
        *width = if edit.is_insert() {
            (at as u128).max(*width) + 1
        } else {
            (at as u128).max(width.saturating_sub(1))
        };
        let fits = |next: &Edit| {
            let Some(at) = next.position().checked_sub(start) else { return false };
            let end = at as u128 + u128::from(!next.is_insert());
            end <= *width && cursor.pieces.len() <= MAX_PIECES
        };
        let Some(next) = more.next_if(fits) else { return Some(()) };
        (at, edit) = (next.position() - start, next);
    }
}
