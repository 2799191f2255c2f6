//! The laws again, for words long enough to grow the tree and for positions far beyond any text.

use purecheck::prelude::*;

use super::generators::session;
use crate::leaf::Piece;
use crate::sample::{letter, small_text};
use crate::tape::{MAX_CHILDREN, MAX_PIECES, Node, Tape};
use crate::{Def, Diff, Edit, Editor, Literal, Patch, Polar, Step, WITNESS_LIMIT, Word, semantics};

fn long_session() -> impl Generator<Value = (String, Word<Edit>)> {
    one_of((session(small_text(), 100..=500), session(string_of(letter(), 400..=400), 3000..=3000)))
}

/// The height of `tape`, having checked the bounds that keep it logarithmic.
fn checked_height(tape: &Tape, fewest_children: usize) -> usize {
    match &tape.node {
        Node::Leaf(pieces) => {
            assert!(pieces.len() <= MAX_PIECES);
            1
        }
        Node::Branch(children) => {
            assert!((fewest_children..=MAX_CHILDREN).contains(&children.len()));
            let height = |child: &Tape| checked_height(child, MAX_CHILDREN / 2);
            let first = height(&children[0]);
            assert!(children.iter().all(|child| height(child) == first));
            first + 1
        }
    }
}

#[meta(confidence = 60)]
fn long_words_are_sound(#[within(long_session())] case: (String, Word<Edit>)) {
    let (start, word) = case;
    let end = word.action(start.clone()).expect("a session applies");
    let editor = semantics(&word);
    assert_eq!(editor.action(start.clone()).as_ref(), Some(&end));
    assert_eq!(editor.inv().action(end), Some(start));
    assert_eq!(word.action(Editor::identity()).as_ref(), Some(&editor));
    assert_eq!(editor.inv().then(&editor), semantics(&word.inv().then(&word)));
}

#[meta(confidence = 60)]
fn the_tree_stays_balanced(#[within(long_session())] case: (String, Word<Edit>)) {
    let tape = semantics(&case.1).0.expect("a session applies");
    let height = checked_height(&tape, 2);
    cover!("three levels", height >= 3, 0.03);
}

fn shifted(word: &Word<Edit>, distance: usize) -> Word<Edit> {
    let shift = |&Literal(polarity, edit): &Literal<Edit>| {
        let make = if edit.is_insert() { Edit::insert } else { Edit::delete };
        Literal(polarity, make(edit.position() + distance, edit.character()))
    };
    Word::new(word.literals().iter().map(shift).collect())
}

/// Moving every edit further along, up to the last position there is, only lengthens a skip.
#[meta]
fn distance_only_adds_a_skip(word: Word<Edit>, headroom: usize) -> bool {
    let positions = word.literals().iter().map(|literal| literal.1.position());
    let Some(furthest) = positions.max() else { return true };
    let distance = (usize::MAX - furthest).saturating_sub(headroom);
    label!("reaches usize::MAX", headroom == 0);
    let expected = semantics(&word).0.map_or(Editor::FAIL, |tape| {
        let mut pieces = vec![Piece::Keep(distance)];
        tape.for_each(&mut |piece| pieces.push(piece));
        Editor::from_pieces(pieces)
    });
    semantics(&shifted(&word, distance)) == expected
}

/// Insertions push what the editor writes past `usize::MAX`, and nothing wraps around.
#[meta(confidence = 300)]
fn positions_never_overflow(#[within(vec_of(any(), 100..=300))] offsets: Vec<(bool, u8)>) {
    let positions = offsets.into_iter().map(|(far, offset)| {
        if far { usize::MAX - usize::from(offset) } else { usize::from(offset) }
    });
    let last = Edit::insert(usize::MAX, 'z');
    let insertions = positions.zip('a'..).map(|(position, c)| Edit::insert(position, c));
    let word: Word<Edit> = [last].into_iter().chain(insertions).collect();
    let editor = semantics(&word);
    assert_eq!(semantics(&editor.to_word()), editor);
    assert_eq!(semantics(&word.inv()), editor.inv());
    let round_trip = semantics(&word.then(&word.inv()));
    assert_eq!(round_trip.steps(), Some(vec![Step::Skip(usize::MAX), Step::Return]));
}

#[meta]
fn witnesses_stop_at_the_limit() {
    let insert_at = |position| semantics(&Word::from_iter([Edit::insert(position, 'a')]));
    let longest = Def(insert_at(WITNESS_LIMIT)).witness();
    assert_eq!(longest.map(|text| text.len()), Some(WITNESS_LIMIT));
    let error = Def(insert_at(WITNESS_LIMIT + 1)).try_witness().expect_err("it is too long");
    assert_eq!(
        error.to_string(),
        "the shortest witness has 67108865 characters, over the limit of 67108864"
    );
    assert_eq!(Diff(insert_at(usize::MAX), insert_at(1)).witness().as_deref(), Some("_"));
}
