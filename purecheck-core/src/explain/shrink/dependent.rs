//! Shortens the lists that are tied to a number, or to another list.

use std::ops::Range;

use super::Shrinker;
use super::lists::{LONG, both, for_each_block, next_alike};
use crate::tape::{Kind, List};

/// A length is looked for in the nearest few numbers before a list, and in any that equal it.
const NEAREST: usize = 3;
const MOST_SUSPECTS: usize = 8;
/// When a length is lowered by one, up to this many elements are tried as the one to drop.
const MOST_DROPPED: usize = 256;

pub(super) fn cut(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| {
        while lower_length(shrinker, index) {}
        if shrinker.best.list(index).is_some_and(|list| list.len() > list.least) {
            for_each_block(shrinker, index, &delete_counted);
            if next_alike(shrinker, index).is_some() {
                for_each_block(shrinker, index, &|it, list, block| {
                    delete_in_step(it, index, list, block)
                });
            }
        }
    });
}

/// Lowers an earlier number that may have set the list's length. A replay would cut the list's end, so
/// this tries dropping other elements.
fn lower_length(shrinker: &mut Shrinker<'_>, index: usize) -> bool {
    let base = shrinker.base();
    let Some(list) = base.list(index).filter(|it| it.least > 0 && it.len() == it.least) else {
        return false;
    };
    let mut earlier = shrinker.choices(&[Kind::Integer]);
    earlier.retain(|(at, choice)| at.token < list.span.start && choice.value > choice.lo.max(0));
    let (length, far) = (list.len() as i128, earlier.len().saturating_sub(NEAREST));
    let suspects =
        earlier.iter().enumerate().filter(|(nth, it)| *nth >= far || it.1.value == length);
    suspects.take(MOST_SUSPECTS).any(|(_, &(at, choice))| {
        // The list may have several elements for each unit, as a matrix has for each row.
        let unit = if length % choice.value == 0 { length / choice.value } else { 1 };
        let without_start = |n: u128| {
            let value = choice.at_distance(n);
            let dropped = (choice.value - value).saturating_mul(unit).min(length) as usize;
            list.replaced(0..dropped, &[]).with(at, value)
        };
        let without = |nth: usize| list.replaced(nth..nth + 1, &[]).with(at, choice.value - 1);
        shrinker.minimise(choice.distance(), &without_start)
            || (0..list.len().min(MOST_DROPPED)).any(|nth| shrinker.keeps(without(nth)))
    })
}

/// Deletes a block, and lowers each number that may be the list's length or an index past the block.
fn delete_counted(shrinker: &mut Shrinker<'_>, list: &List<'_>, block: Range<usize>) -> bool {
    let is_end = block.end == list.len();
    if !is_end && (list.len() > LONG || list.repeats(block.clone(), block.len())) {
        return false;
    }
    let (mut lowered, index) = (
        (*shrinker.best).clone(),
        shrinker.best.spans.partition_point(|it| it.start < list.span.start),
    );
    let counts = block.end as i128 - i128::from(is_end)..=list.len() as i128 + 1;
    for (at, choice) in shrinker.choices(&[Kind::Integer]) {
        if counts.contains(&choice.value) {
            lowered.tape.set(at, choice.value - block.len() as i128);
        }
    }
    lowered.list(index).is_some_and(|list| shrinker.keeps(list.replaced(block, &[])))
}

/// Deletes a block from this list and from the next list of its type, aligned at either end.
fn delete_in_step(
    shrinker: &mut Shrinker<'_>,
    index: usize,
    list: &List<'_>,
    block: Range<usize>,
) -> bool {
    let base = shrinker.base();
    let Some(next) = next_alike(shrinker, index).and_then(|at| base.list(at)) else { return false };
    let starts = [Some(block.start), (next.len() + block.start).checked_sub(list.len())];
    starts.into_iter().flatten().filter(|start| start + block.len() <= next.len()).any(|start| {
        let (early, late) =
            (list.replaced(block.clone(), &[]), next.replaced(start..start + block.len(), &[]));
        shrinker.keeps(both(&base.tape, list, &early, &late))
    })
}

#[cfg(test)]
mod tests {
    use super::super::example::{shrunk, shrunk_in};
    use super::cut;
    use crate::{Generator, any, range, vec_of};

    #[test]
    fn a_drawn_length_falls_with_the_elements_that_go() {
        let lists = range(1..9_usize).flat_map(|n| vec_of(any::<u8>(), n..=n));
        assert_eq!(shrunk_in(cut, &lists, "((4) (<1 2 7 3>))", |it| it.contains(&7)), [7]);
    }

    #[test]
    fn a_position_follows_its_element() {
        let fails = |(list, at): &(Vec<u8>, usize)| list.get(*at) == Some(&77);
        assert_eq!(shrunk(cut, "((<50 60 77>) (2))", fails), (vec![77], 0));
    }

    #[test]
    fn two_lists_are_shortened_in_step() {
        let fails = |(a, b): &(Vec<u8>, Vec<u8>)| a.len() == b.len() && a.contains(&70);
        assert_eq!(shrunk(cut, "((<50 70>) (<80 90>))", fails), (vec![70], vec![90]));
    }
}
