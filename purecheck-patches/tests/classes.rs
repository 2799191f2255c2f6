//! Editors against brute force: they sort short words into the same classes as their actions do.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use purecheck_patches::{Edit, Editor, Patch, Word, semantics};

const LETTERS: [char; 2] = ['a', 'b'];

/// Every sequence of at most `longest` items, shortest first.
fn sequences<T: Clone>(items: &[T], longest: usize) -> Vec<Vec<T>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all[next].len() < longest {
        for item in items {
            all.push([&all[next], std::slice::from_ref(item)].concat());
        }
        next += 1;
    }
    all
}

/// Numbers each distinct key in order of first appearance.
fn class_of<K: Eq + Hash>(classes: &mut HashMap<K, usize>, key: K) -> usize {
    let fresh = classes.len();
    *classes.entry(key).or_insert(fresh)
}

#[test]
fn editors_are_equal_exactly_when_words_act_alike() {
    let edits: Vec<Edit> = (0..=2)
        .flat_map(|position| LETTERS.map(|letter| (position, letter)))
        .flat_map(|(at, letter)| [Edit::insert(at, letter), Edit::delete(at, letter)])
        .collect();
    // Four deletions at position 2 look no further than the sixth character.
    let texts: Vec<String> = sequences(&LETTERS, 6).into_iter().map(String::from_iter).collect();

    let mut by_action: HashMap<Vec<Option<String>>, usize> = HashMap::new();
    let mut by_editor: HashMap<Editor, usize> = HashMap::new();
    let mut classified: Vec<(usize, usize)> = Vec::new();
    for edits in sequences(&edits, 4) {
        let word: Word<Edit> = edits.iter().copied().collect();
        let results = texts.iter().map(|text| word.action(text.clone())).collect();
        let class = class_of(&mut by_action, results);
        assert_eq!(class_of(&mut by_editor, semantics(&word)), class, "{edits:?}");
        classified.push((edits.len(), class));
    }

    let counts = [1, 2, 3, 4].map(|longest| {
        let words = classified.iter().filter(|(length, _)| *length <= longest);
        let classes: HashSet<usize> = words.clone().map(|(_, class)| *class).collect();
        (words.count(), classes.len())
    });
    assert_eq!(counts, [(13, 13), (157, 100), (1885, 560), (22_621, 2628)]);
}
