//! `undo` takes back `action`, for every kind of patch.

use std::fmt::Debug;
use std::marker::PhantomData;

use purecheck::prelude::*;

use super::APPLYING;
use super::generators::{text_and_word, text_for};
use crate::sample::small_text;
use crate::{Edit, Editor, InvPatch, Literal, Patch, Polar, Polarity, Word};

/// The axiom of [`InvPatch`]: where a patch applies, undoing it restores the state.
///
/// It is vacuous unless the patch applies in a third of the cases. Where default samples fall short
/// of that, give `within` a generator of `(state, patch)` pairs.
///
/// ```
/// use purecheck::prelude::*;
/// use purecheck_patches::{Edit, PatchInvert};
///
/// let cases = (string_of(elements(['a', 'b']), 3..=8), any::<Edit>());
/// assert!(PatchInvert::default().within(cases).check().perform(1000));
/// ```
#[derive(Debug)]
pub struct PatchInvert<S, P>(PhantomData<fn(S, P)>);

impl<S, P> Default for PatchInvert<S, P> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

#[axiom]
impl<S, P> Axiom for PatchInvert<S, P>
where
    S: Sample + Clone + PartialEq + Debug,
    P: Sample + InvPatch<S> + Debug,
{
    fn law(&self, case: (S, P)) -> bool {
        let (state, patch) = case;
        let changed = patch.action(state.clone());
        cover!("applies", changed.is_some(), APPLYING);
        changed.is_none_or(|changed| patch.undo(changed) == Some(state))
    }
}

#[meta]
fn patch_invert_edit() -> impl Checkable {
    PatchInvert::default().within((small_text(), any::<Edit>()))
}

#[meta]
fn patch_invert_word() -> impl Checkable {
    PatchInvert::default().within(text_and_word())
}

#[meta]
fn patch_invert_editor() -> impl Checkable {
    let with_text = |editor: Editor| (text_for(&editor), just(editor));
    PatchInvert::default().within(any::<Editor>().flat_map(with_text))
}

/// A second instance of the theory. Its states are numbers, and its patches have no opposites.
#[derive(Clone, Copy, Debug, Sample)]
enum Arithmetic {
    Increment,
    Double,
}

impl Patch<u8> for Arithmetic {
    fn action(&self, n: u8) -> Option<u8> {
        match self {
            Self::Increment => n.checked_add(1),
            Self::Double => n.checked_mul(2),
        }
    }
}

impl InvPatch<u8> for Arithmetic {
    fn undo(&self, n: u8) -> Option<u8> {
        match self {
            Self::Increment => n.checked_sub(1),
            Self::Double => n.is_multiple_of(2).then_some(n / 2),
        }
    }
}

#[meta(types(Arithmetic, Literal<Arithmetic>, Word<Arithmetic>))]
fn patch_invert_numbers<P>() -> impl Checkable
where
    P: Sample + InvPatch<u8> + Debug,
{
    PatchInvert::<u8, P>::default()
}

#[meta]
fn words_act_from_left_to_right() -> bool {
    let word = Word::from_iter([Arithmetic::Increment, Arithmetic::Double]);
    let back = Word::new(vec![Literal(Polarity::Negative, Arithmetic::Increment)]);
    word.then(&back).action(3) == Some(7)
}

#[meta(types(Polarity, Edit, Literal<Edit>, Word<Edit>, Editor))]
fn inv_is_an_involution<P>(x: P) -> bool
where
    P: Sample + Polar + PartialEq + Debug,
{
    x.inv().inv() == x
}
