//! Everything that can be seen of an editor goes through its normal form.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use purecheck::prelude::*;

use crate::sample::related_editors;
use crate::{Edit, Editor, Step, Word, semantics};

#[meta]
fn steps_are_in_normal_form(editor: Editor) {
    use Step::{Del, Ins, Return, Skip};

    assume!(editor != Editor::FAIL);
    let steps = editor.steps().unwrap_or_default();
    assert_eq!(steps.last(), Some(&Return));
    for pair in steps.windows(2) {
        match pair {
            [Ins(text), Del(_) | Skip(_) | Return] | [Del(text), Skip(_) | Return] => {
                assert_ne!(text, "");
            }
            [Skip(count), Ins(_) | Del(_) | Return] => assert_ne!(*count, 0),
            _ => panic!("{pair:?} may not be neighbours"),
        }
    }
}

#[meta]
fn views_agree_with_equality(#[within(related_editors())] pair: (Editor, Editor)) {
    let (a, b) = pair;
    let equal = a == b;
    cover!("equal", equal, 0.05);
    cover!("different", !equal, 0.5);
    let hash = |editor: &Editor| BuildHasherDefault::<DefaultHasher>::new().hash_one(editor);
    assert_eq!(hash(&a) == hash(&b), equal);
    assert_eq!(a.to_string() == b.to_string(), equal);
    assert_eq!(a.to_word() == b.to_word(), equal);
}

#[meta]
fn notation() {
    let edits = [Edit::delete(2, '\n'), Edit::insert(2, 'é')];
    assert_eq!(format!("{edits:?}"), r"[delete(2, '\n'), insert(2, 'é')]");
    let editor = semantics(&Word::from_iter(edits));
    assert_eq!(editor.to_string(), r#"skip 2, ins "é", del "\n", return"#);
    assert_eq!(format!("{:?}", Editor::FAIL), "Editor(fail)");
}
