//! Editors form an inverse monoid, which `semantics` respects. They do not form a group.

use purecheck::prelude::*;

use super::APPLYING;
use super::generators::text_for;
use crate::{Edit, Editor, Patch, Polar, Word, semantics};

#[meta]
fn semantics_preserves_identity() -> bool {
    semantics(&Word::default()) == Editor::identity()
}

#[meta]
fn semantics_preserves_then(v: Word<Edit>, w: Word<Edit>) -> bool {
    let whole = semantics(&v.then(&w));
    cover!("applies to some text", whole != Editor::FAIL, APPLYING);
    whole == semantics(&v).then(&semantics(&w))
}

#[meta]
fn semantics_preserves_inv(word: Word<Edit>) -> bool {
    let editor = semantics(&word);
    cover!("applies to some text", editor != Editor::FAIL, APPLYING);
    semantics(&word.inv()) == editor.inv()
}

#[meta]
fn then_composes_actions(
    a: Editor,
    b: Editor,
    #[within(text_for(&a.then(&b)))] text: String,
) -> bool {
    let result = a.action(text.clone()).and_then(|middle| b.action(middle));
    cover!("applies", result.is_some(), APPLYING);
    a.then(&b).action(text) == result
}

#[meta]
fn then_is_associative(a: Editor, b: Editor, c: Editor) -> bool {
    let left = a.then(&b).then(&c);
    cover!("applies to some text", left != Editor::FAIL, APPLYING);
    left == a.then(&b.then(&c))
}

#[meta]
fn identity_is_neutral(a: Editor) {
    assert_eq!(Editor::identity().then(&a), a);
    assert_eq!(a.then(&Editor::identity()), a);
}

#[meta]
fn fail_absorbs(a: Editor) {
    assert_eq!(Editor::FAIL.then(&a), Editor::FAIL);
    assert_eq!(a.then(&Editor::FAIL), Editor::FAIL);
}

#[meta]
fn inv_is_a_partial_inverse(a: Editor) -> bool {
    a.then(&a.inv()).then(&a) == a
}

#[meta]
fn inv_reverses_then(a: Editor, b: Editor) -> bool {
    let both = a.then(&b);
    cover!("applies to some text", both != Editor::FAIL, APPLYING);
    both.inv() == b.inv().then(&a.inv())
}

#[meta]
fn idempotents_commute(a: Editor, b: Editor) -> bool {
    let (e, f) = (a.then(&a.inv()), b.then(&b.inv()));
    let both = e.then(&f);
    cover!("applies to some text", both != Editor::FAIL, APPLYING);
    both == f.then(&e)
}

/// A word and its inverse cancel only on the texts that the word applies to.
#[meta(refuted)]
fn patches_form_a_group(word: Word<Edit>) -> bool {
    semantics(&word.then(&word.inv())) == Editor::identity()
}

#[meta(refuted)]
fn patches_commute(v: Word<Edit>, w: Word<Edit>) -> bool {
    semantics(&v.then(&w)) == semantics(&w.then(&v))
}
