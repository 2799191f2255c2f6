//! The meaning of a word of edits, as a value that can be compared.

use std::hash::{Hash, Hasher};
use std::{fmt, iter};

use crate::edit::byte_offset;
use crate::leaf::Piece;
use crate::step::normalize;
use crate::tape::{Node, Tape};
use crate::{Edit, Editable, Literal, Patch, Polar, Polarity, Step, Word};

/// The editor that does what `word` does. Two words act alike on every text exactly when their
/// editors are equal.
///
/// For n edits this takes O(n log n) time and O(n) memory, wherever they fall. It is exact for
/// every position up to `usize::MAX`.
///
/// ```
/// use purecheck_patches::{Edit, Word, semantics};
///
/// let one = Word::from_iter([Edit::insert(2, 'a'), Edit::delete(3, 'b')]);
/// let other = Word::from_iter([Edit::delete(2, 'b'), Edit::insert(2, 'a')]);
/// assert_eq!(semantics(&one), semantics(&other));
/// assert_eq!(semantics(&one).to_string(), r#"skip 2, ins "a", del "b", return"#);
/// ```
#[must_use]
pub fn semantics(word: &Word<Edit>) -> Editor {
    Editor::identity().followed_by(word)
}

/// What some word of edits does to texts, without its spelling. [`semantics`] makes one.
///
/// Editors are equal exactly when they accept the same texts and give the same result on each.
/// Under [`then`](Self::then) and [`inv`](Polar::inv) they form an inverse monoid.
#[derive(Clone)]
pub struct Editor(pub(crate) Option<Tape>);

impl Editor {
    /// The editor that rejects every text, as a word does when it contradicts itself.
    pub const FAIL: Self = Self(None);

    /// The editor that accepts every text and changes nothing.
    #[must_use]
    pub fn identity() -> Self {
        Self::from_pieces(Vec::new())
    }

    pub(crate) fn from_pieces(pieces: Vec<Piece>) -> Self {
        Self(Some(Tape::new(Node::Leaf(pieces))))
    }

    /// The editor that runs this one, and `next` on the result.
    ///
    /// This copies `self`. To add many small changes to a large editor, let them act on it:
    /// `word.action(editor)` takes O(log n) time an edit.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        self.clone().followed_by(&next.to_word())
    }

    /// Whether it accepts every text.
    #[must_use]
    pub fn is_total(&self) -> bool {
        // Whatever an editor demands of its input, the empty text lacks it.
        self.action(String::new()).is_some()
    }

    /// The normal form, or `None` for [`FAIL`](Self::FAIL).
    #[must_use]
    pub fn steps(&self) -> Option<Vec<Step>> {
        self.0.as_ref().map(normalize)
    }

    /// A word whose [`semantics`] is this editor. Equal editors give equal words.
    #[must_use]
    pub fn to_word(&self) -> Word<Edit> {
        let Some(steps) = self.steps() else {
            return Word::from_iter([Edit::insert(0, 'a'), Edit::delete(0, 'b')]);
        };
        // With the deletions made from the left and then the insertions from the right, only
        // kept characters precede an edit, and so its position fits a `usize`.
        let (mut edits, mut insertions) = (Vec::new(), Vec::new());
        let mut kept: usize = 0;
        for step in &steps {
            match step {
                Step::Ins(text) => insertions.extend(text.chars().map(|c| Edit::insert(kept, c))),
                Step::Skip(count) => kept += count,
                Step::Del(text) => edits.extend(text.chars().map(|c| Edit::delete(kept, c))),
                Step::Return => {}
            }
        }
        // A final skip changes nothing but still demands that the text reach that far.
        if let [.., Step::Skip(_), Step::Return] = steps[..] {
            edits.extend([Edit::insert(kept, 'a'), Edit::delete(kept, 'a')]);
        }
        edits.into_iter().chain(insertions.into_iter().rev()).collect()
    }

    fn followed_by(self, word: &Word<Edit>) -> Self {
        let edits = word.literals().iter().map(|&Literal(polarity, edit)| match polarity {
            Polarity::Positive => edit,
            Polarity::Negative => edit.inv(),
        });
        Self(self.0.and_then(|tape| tape.edited(edits)))
    }

    fn edited(self, edit: Edit) -> Option<Self> {
        Some(Self(Some(self.0?.edited(iter::once(edit))?)))
    }
}

/// Runs in time linear in the editor and the text.
impl Patch<String> for Editor {
    fn action(&self, text: String) -> Option<String> {
        let mut input = text.as_str();
        let mut output = String::with_capacity(text.len());
        for step in self.steps()? {
            match step {
                Step::Ins(inserted) => output.push_str(&inserted),
                Step::Skip(count) => {
                    let (kept, rest) = input.split_at(byte_offset(input, count)?);
                    output.push_str(kept);
                    input = rest;
                }
                Step::Del(deleted) => input = input.strip_prefix(&deleted)?,
                Step::Return => output.push_str(input),
            }
        }
        Some(output)
    }
}

/// Appends an edit to the editor in O(log n) time, or gives `None` if the result would be
/// [`Editor::FAIL`].
///
/// Undoing an edit appends its inverse. The editor goes on demanding what the edit needed of the
/// text, so unlike a string it may not return to its former value.
impl Editable for Editor {
    fn inserted(self, position: usize, character: char) -> Option<Self> {
        self.edited(Edit::insert(position, character))
    }

    fn deleted(self, position: usize, character: char) -> Option<Self> {
        self.edited(Edit::delete(position, character))
    }
}

impl Polar for Editor {
    fn inv(&self) -> Self {
        Self(self.0.as_ref().map(Tape::mirrored))
    }
}

impl PartialEq for Editor {
    fn eq(&self, other: &Self) -> bool {
        self.steps() == other.steps()
    }
}

impl Eq for Editor {}

impl Hash for Editor {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.steps().hash(state);
    }
}

/// The steps, as in `skip 2, ins "a", del "b", return`, or `fail`.
impl fmt::Display for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(steps) = self.steps() else {
            return f.write_str("fail");
        };
        let steps: Vec<String> = steps.iter().map(Step::to_string).collect();
        f.write_str(&steps.join(", "))
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Editor({self})")
    }
}
