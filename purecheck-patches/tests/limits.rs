//! Very long words and very distant positions.

use std::thread;

use purecheck_patches::{Def, Diff, Edit, Editor, Patch, Polar, Witness, Word, semantics};

#[test]
fn long_scattered_words_need_little_stack() {
    let work = || {
        let scatter = |n: usize| n.wrapping_mul(0x9e37_79b9).rotate_left(29);
        let word: Word<Edit> = (0..100_000).map(|n| Edit::insert(scatter(n), 'a')).collect();
        let editor = semantics(&word);
        assert_eq!(editor.to_word().literals().len(), 100_000);
        assert_eq!(editor.then(&editor.inv()).then(&editor), editor);
        assert_eq!(word.action(Editor::identity()), Some(editor));
    };
    thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
#[should_panic(expected = "the shortest witness has 1000000000 characters, over the limit")]
fn a_witness_that_is_too_long_is_not_reported_as_absent() {
    let insert = |letter| semantics(&Word::from_iter([Edit::insert(1_000_000_000, letter)]));
    Diff(insert('a'), insert('b')).witness();
}

#[test]
fn a_witness_length_does_not_wrap() {
    let editor = semantics(&Word::from_iter([Edit::delete(usize::MAX, 'a'); 2]));
    let message = Def(editor).try_witness().unwrap_err().to_string();
    assert!(message.contains(&(usize::MAX as u128 + 2).to_string()), "{message}");
}
