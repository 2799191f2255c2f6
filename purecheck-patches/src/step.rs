//! The normal form of an editor.

use std::{fmt, mem};

use crate::leaf::Piece;
use crate::tape::Tape;

/// One instruction of an [`Editor`](crate::Editor), which reads its input from left to right.
///
/// In the normal form no step is empty, no two neighbours are of one kind, an `Ins` never comes
/// directly after a `Del`, and `Return` is the last step and no other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Write this text.
    Ins(String),
    /// Copy this many characters. Rejects an input that has fewer left.
    Skip(usize),
    /// Drop this text. Rejects an input that goes on differently.
    Del(String),
    /// Copy the rest of the input.
    Return,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ins(text) => write!(f, "ins {text:?}"),
            Self::Skip(count) => write!(f, "skip {count}"),
            Self::Del(text) => write!(f, "del {text:?}"),
            Self::Return => f.write_str("return"),
        }
    }
}

/// The steps that `tape` spells.
pub(crate) fn normalize(tape: &Tape) -> Vec<Step> {
    let mut builder = Builder::default();
    tape.for_each(&mut |piece| builder.push(piece));
    builder.flush();
    builder.steps.push(Step::Return);
    builder.steps
}

/// Between two copied characters the order of reading and writing cannot be observed, so each kind
/// is gathered until the next copy.
#[derive(Default)]
struct Builder {
    steps: Vec<Step>,
    inserted: String,
    deleted: String,
}

impl Builder {
    fn push(&mut self, piece: Piece) {
        match piece {
            Piece::Put(character) => self.inserted.push(character),
            Piece::Take(character) => self.deleted.push(character),
            Piece::Keep(0) => {}
            Piece::Keep(count) => {
                self.flush();
                match self.steps.last_mut() {
                    Some(Step::Skip(skipped)) => *skipped += count,
                    _ => self.steps.push(Step::Skip(count)),
                }
            }
        }
    }

    fn flush(&mut self) {
        if !self.inserted.is_empty() {
            self.steps.push(Step::Ins(mem::take(&mut self.inserted)));
        }
        if !self.deleted.is_empty() {
            self.steps.push(Step::Del(mem::take(&mut self.deleted)));
        }
    }
}
