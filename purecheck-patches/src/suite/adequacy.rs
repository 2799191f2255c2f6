//! Editors say what words do, and nothing more.

use purecheck::prelude::*;

use super::APPLYING;
use super::generators::{text_and_word, text_for};
use crate::sample::{related_editors, small_text};
use crate::{Diff, Edit, Editor, Patch, Word, semantics};

/// The two patches do the same to every one of `texts`.
#[meta(tactic)]
fn patch_eq(
    texts: impl Generator<Value = String>,
    a: impl Patch<String>,
    b: impl Patch<String>,
) -> Meta<impl Checkable> {
    foreach_in(texts, move |text: String| {
        let result = a.action(text.clone());
        cover!("applies", result.is_some(), APPLYING);
        result == b.action(text)
    })
}

/// The values are equal, or there is a witness that they are not.
#[meta(tactic)]
fn cons_eq(a: Editor, b: Editor) -> Meta<bool> {
    Meta(a == b || exists_some(Diff(a, b)))
}

/// The ground truth for all other laws: what an edit does to a list of characters.
#[meta]
fn edits_count_code_points(#[within(small_text())] text: String, edit: Edit) -> bool {
    let (position, character) = (edit.position(), edit.character());
    let characters: Vec<char> = text.chars().collect();
    let expected = characters.split_at_checked(position).and_then(|(before, after)| {
        if edit == Edit::insert(position, character) {
            Some([before, &[character], after].concat())
        } else {
            Some([before, after.strip_prefix(&[character])?].concat())
        }
    });
    cover!("applies", expected.is_some(), APPLYING);
    edit.action(text) == expected.map(String::from_iter)
}

#[meta]
fn semantics_sound(#[within(text_and_word())] case: (String, Word<Edit>)) -> bool {
    let (text, word) = case;
    let result = word.action(text.clone());
    cover!("applies", result.is_some(), APPLYING);
    cover!("is rejected", result.is_none(), 0.05);
    semantics(&word).action(text) == result
}

/// Soundness from the other side, on the texts that the editor claims to accept.
#[meta]
fn semantics_accepts_no_more(word: Word<Edit>) -> impl Checkable {
    let editor = semantics(&word);
    patch_eq(text_for(&editor), editor, word)
}

#[meta]
fn semantics_abstract(#[within(related_editors())] pair: (Editor, Editor)) -> impl Checkable {
    cons_eq(pair.0, pair.1)
}

/// The converse of `semantics_abstract`: `==` does not confuse editors that act differently.
#[meta]
fn equal_editors_act_alike(
    #[within(related_editors())] pair: (Editor, Editor),
    #[within(text_for(&pair.0))] text: String,
) -> bool {
    let (a, b) = pair;
    let result = a.action(text.clone());
    cover!("applies", result.is_some(), APPLYING);
    cover!("equal", a == b, 0.05);
    a != b || result == b.action(text)
}

#[meta]
fn every_editor_has_a_word(editor: Editor) -> bool {
    semantics(&editor.to_word()) == editor
}

/// Edit by edit, through `Editable`, a word builds the same editor as in one go.
#[meta]
fn words_act_on_editors(editor: Editor, word: Word<Edit>) -> bool {
    assume!(!word.literals().is_empty());
    let expected = Some(editor.then(&semantics(&word))).filter(|result| *result != Editor::FAIL);
    cover!("applies", expected.is_some(), APPLYING);
    word.action(editor) == expected
}

#[meta]
fn worked_example() -> bool {
    let insert_first = Word::from_iter([Edit::insert(2, 'a'), Edit::delete(3, 'b')]);
    let delete_first = Word::from_iter([Edit::delete(2, 'b'), Edit::insert(2, 'a')]);
    semantics(&insert_first) == semantics(&delete_first)
}
