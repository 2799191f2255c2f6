//! Passes that remove and move whole groups.

use super::{Shrinker, lists};
use crate::tape::{Tape, Token, are_simplest};

/// With fewer than `FEW_GROUPS` groups, each may swap with this many later ones of its label. With
/// more, it may swap only with the next.
pub(super) const REACH: usize = 8;
pub(super) const FEW_GROUPS: usize = 128;
/// A group of more choices has too many parts to try them all in its place.
const MOST_HOISTED: usize = 64;
/// A longer list is not sorted, since its order is most likely what makes it fail.
const MOST_SORTED: usize = 1 << 12;

/// From the outside in: empties each group, shortens it, or puts a part in its place.
pub(super) fn cut(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| {
        let base = shrinker.base();
        let span = base.spans[index];
        let is_wrapper = span.parent.is_some_and(|at| base.spans[at].choices == span.choices);
        if span.choices > 1 && !is_wrapper && !are_simplest(base.group(span)) {
            shrinker.keeps(base.tape.spliced(span.inside(), &[]));
        }
        if span.is_list {
            lists::shorten(shrinker, index);
        }
        while hoist(shrinker, index, false) {}
    });
}

/// Replaces a group by a descendant with the same label: an outermost one, or any if `deep`.
fn hoist(shrinker: &mut Shrinker<'_>, index: usize, deep: bool) -> bool {
    let (Some(span), base) = (shrinker.span(index), shrinker.base()) else { return false };
    let mut at = index + 1;
    while at < span.next && !shrinker.stopped {
        let part = base.spans[at];
        let is_like = part.label == span.label;
        if is_like && shrinker.keeps(base.tape.spliced(span.whole(), base.group(part))) {
            return true;
        }
        at = if is_like && !deep { part.next } else { at + 1 };
    }
    false
}

/// Replaces a tree by any of its subtrees, also where those in between do not fail.
pub(super) fn hoist_deep(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| {
        while shrinker.span(index).is_some_and(|it| it.choices <= MOST_HOISTED)
            && hoist(shrinker, index, true)
        {}
    });
}

/// Sorts each list, and swaps groups of the same label that are out of order.
pub(super) fn reorder(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| {
        sort(shrinker, index);
        let (Some(span), base) = (shrinker.span(index), shrinker.base()) else { return };
        let reach = if base.spans.len() < FEW_GROUPS { REACH } else { 1 };
        let later = base.spans[span.next..].iter().filter(|other| other.label == span.label);
        for &other in later.take(reach) {
            let (own, theirs) = (base.group(span), base.group(other));
            if own != theirs && ranks_before(theirs, own) {
                let swapped = [theirs, &base.tape.tokens[span.end..other.start], own].concat();
                if shrinker.keeps(base.tape.spliced(span.start..other.end, &swapped)) {
                    return;
                }
            }
        }
    });
}

/// Whether a tape is simpler with `one` before `other` than the other way round.
fn ranks_before(one: &[Token], other: &[Token]) -> bool {
    Tape::of(&[one, other].concat()).is_simpler_than(&Tape::of(&[other, one].concat()))
}

fn sort(shrinker: &mut Shrinker<'_>, index: usize) {
    let base = shrinker.base();
    let Some(list) = base.list(index).filter(|it| (2..=MOST_SORTED).contains(&it.len())) else {
        return;
    };
    let mut sorted: Vec<Tape> = Vec::new();
    for at in 0..list.len() {
        let element = Tape::from(list.part(at..at + 1));
        sorted.insert(sorted.partition_point(|other| !element.is_simpler_than(other)), element);
    }
    let elements: Vec<Token> = sorted.into_iter().flat_map(|element| element.tokens).collect();
    shrinker.keeps(list.replaced(0..list.len(), &elements));
}

#[cfg(test)]
mod tests {
    use super::super::example::{shrunk, shrunk_in};
    use super::*;
    use crate::{Boxed, Generator, any, recursive};

    /// A digit, or a text between brackets.
    fn nests() -> Boxed<'static, String> {
        recursive(any::<u8>().map(|it| it.to_string()), |inner| inner.map(|it| format!("[{it}]")))
    }

    const THREE_DEEP: &str = "((v1 (v1 (v1 (v0 7)))))";

    #[test]
    fn a_value_that_does_not_matter_is_emptied_at_once() {
        let fails = |it: &((u8, u8), u8)| it.1 == 9;
        assert_eq!(shrunk(cut, "(((5) (6)) (9))", fails), ((0, 0), 9));
    }

    #[test]
    fn a_tree_is_replaced_by_its_branch() {
        assert_eq!(shrunk_in(cut, &nests(), THREE_DEEP, |it| it.contains('7')), "7");
    }

    #[test]
    fn a_deeper_subtree_is_tried_where_the_nearest_passes() {
        let fails = |it: &String| it == "[[[7]]]" || it == "7";
        assert_eq!(shrunk_in(cut, &nests(), THREE_DEEP, fails), "[[[7]]]");
        assert_eq!(shrunk_in(hoist_deep, &nests(), THREE_DEEP, fails), "7");
    }

    #[test]
    fn a_list_is_sorted_and_like_values_are_swapped() {
        assert_eq!(shrunk(reorder, "(<3 1 2>)", |_: &Vec<u8>| true), [1, 2, 3]);
        let fails = |(a, b): &(String, String)| a != b;
        assert_eq!(shrunk(reorder, r#"(("b") ("a"))"#, fails), ("a".into(), "b".into()));
    }
}
