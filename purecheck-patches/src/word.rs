//! Sequences of patches, each run forwards or backwards.

use crate::{InvPatch, Patch, Polar};

/// The direction in which a patch runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// Forwards, by [`Patch::action`].
    Positive,
    /// Backwards, by [`InvPatch::undo`].
    Negative,
}

impl Polar for Polarity {
    fn inv(&self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
        }
    }
}

/// A patch with a direction. It is [`Polar`] even where `P` has no opposites of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal<P>(pub Polarity, pub P);

impl<P: Clone> Polar for Literal<P> {
    fn inv(&self) -> Self {
        Self(self.0.inv(), self.1.clone())
    }
}

impl<S, P: InvPatch<S>> Patch<S> for Literal<P> {
    fn action(&self, state: S) -> Option<S> {
        match self.0 {
            Polarity::Positive => self.1.action(state),
            Polarity::Negative => self.1.undo(state),
        }
    }
}

/// Patches applied one after another. The default is the empty word, which changes nothing.
///
/// `==` compares spellings. To ask whether two words of edits do the same, compare their
/// [`semantics`](crate::semantics).
///
/// ```
/// use purecheck_patches::{Edit, InvPatch, Patch, Word};
///
/// let word: Word<Edit> = [Edit::delete(0, 'c'), Edit::insert(0, 'h')].into_iter().collect();
/// assert_eq!(word.action("cat".to_owned()).as_deref(), Some("hat"));
/// assert_eq!(word.undo("hat".to_owned()).as_deref(), Some("cat"));
/// assert_eq!(word.action("bat".to_owned()), None);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Word<P>(Vec<Literal<P>>);

impl<P> Word<P> {
    /// The word with these literals. To run every patch forwards, `collect` the patches instead.
    #[must_use]
    pub fn new(literals: Vec<Literal<P>>) -> Self {
        Self(literals)
    }

    /// The literals, in the order in which they apply.
    #[must_use]
    pub fn literals(&self) -> &[Literal<P>] {
        &self.0
    }

    /// This word followed by `next`.
    #[must_use]
    pub fn then(&self, next: &Self) -> Self
    where
        P: Clone,
    {
        Self([self.literals(), next.literals()].concat())
    }
}

impl<P> Default for Word<P> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<P> FromIterator<P> for Word<P> {
    fn from_iter<I: IntoIterator<Item = P>>(patches: I) -> Self {
        let forwards = |patch| Literal(Polarity::Positive, patch);
        Self(patches.into_iter().map(forwards).collect())
    }
}

impl<P: Clone> Polar for Word<P> {
    fn inv(&self) -> Self {
        Self(self.0.iter().rev().map(Literal::inv).collect())
    }
}

impl<S, P: InvPatch<S>> Patch<S> for Word<P> {
    fn action(&self, state: S) -> Option<S> {
        self.0.iter().try_fold(state, |state, literal| literal.action(state))
    }
}
