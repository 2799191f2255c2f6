//! Passes that shorten lists. A block is some elements in a row.

use std::ops::Range;

use super::{Shrinker, greatest};
use crate::tape::{Kind, List, Run, Tape, Token, are_simplest, scalar};

/// A list of more elements is long: it is worth some calls to change it all at once.
pub(super) const LONG: usize = 32;
/// A shorter block that cannot be deleted is left to the passes that lower single choices.
const LEAST_BLANKED: usize = 4;

/// Tries to remove a block from a list, and says whether that was kept.
pub(super) type Removal<'a> = dyn Fn(&mut Shrinker<'_>, &List<'_>, Range<usize>) -> bool + 'a;

/// Offers each block of the list at `index` to `remove`, from long blocks down to single elements. The
/// end of the list goes first, because a law that stops at its failure never reads it.
pub(super) fn for_each_block(shrinker: &mut Shrinker<'_>, index: usize, remove: &Removal<'_>) {
    let (mut size, mut end) = (usize::MAX, usize::MAX);
    loop {
        let base = shrinker.base();
        let Some(list) = base.list(index) else { return };
        loop {
            (size, end) = (size.min(list.len()), end.min(list.len()));
            if shrinker.stopped || size == 0 || (end == 0 && size == 1) {
                return;
            } else if end == 0 {
                (size, end) = (size.div_ceil(2), list.len());
            }
            let block = end.saturating_sub(size)..end;
            end = block.start;
            if remove(shrinker, &list, block) {
                break;
            }
            // Of many equal blocks in a row, only the first and the last are tried.
            if list.len() > LONG {
                let equal =
                    greatest(end / size, &|count| list.repeats(end - count * size..end, size));
                end -= equal.saturating_sub(1) * size;
            }
        }
    }
}

/// Deletes blocks. A block that cannot be deleted has its elements replaced by the simplest ones.
pub(super) fn shorten(shrinker: &mut Shrinker<'_>, index: usize) {
    level(shrinker, index, LONG);
    for_each_block(shrinker, index, &|shrinker, list, block| {
        if list.len() - block.len() >= list.least
            && shrinker.keeps(list.replaced(block.clone(), &[]))
        {
            return true;
        }
        block.len() >= LEAST_BLANKED
            && !are_simplest(&list.part(block.clone()))
            && shrinker.keeps(list.replaced(block.clone(), &list.blanks(block.len())))
    });
}

/// Prefers fewer, larger elements to many small ones.
pub(super) fn level_short(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| level(shrinker, index, 2));
}

/// Replaces a list of more than `least` numbers by the fewest copies of one number that still fail. If
/// the failure needs a large total, no single deletion gets there.
fn level(shrinker: &mut Shrinker<'_>, index: usize, least: usize) {
    let base = shrinker.base();
    let is_of_scalars = |list: &List<'_>| list.len() > least && list.span.choices == list.len() + 1;
    let Some(list) = base.list(index).filter(is_of_scalars) else { return };
    let Some((_, first)) = list.choice(0).filter(|it| it.1.kind == Kind::Integer) else { return };
    let copies = |value: i128, count: usize| {
        list.replaced(0..list.len(), &list.copies(first.with(value), count))
    };
    let extreme = if first.value < 0 { first.lo } else { first.hi };
    for value in [first.at_rank(0), extreme].into_iter().skip(usize::from(least < LONG)) {
        if shrinker.minimise(list.len() as u128, &|count| copies(value, count as usize)) {
            return;
        }
    }
    if list.len() > LONG && list.repeats(0..list.len() - 1, 1) {
        shrinker.minimise(first.distance(), &|n| copies(first.at_distance(n), list.len()));
    }
}

/// Replaces wide characters by as many letters as they have bytes: all at once, or one by one.
pub(super) fn narrow_characters(shrinker: &mut Shrinker<'_>) {
    let mut wide = shrinker.choices(&[Kind::Char]);
    wide.retain(|(_, choice)| choice.value > 0x7F);
    let mut all = shrinker.best.tape.clone();
    for token in all.tokens.iter_mut().filter(|_| !wide.is_empty()) {
        if let Token::Run(text) = token
            && text.domain().kind == Kind::Char
        {
            *text = narrowed(text);
        }
    }
    if wide.len() > 1 && shrinker.keeps(all) {
        return;
    }
    // From the end, so that the earlier positions stay.
    for &(at, choice) in wide.iter().rev() {
        let mut tape = shrinker.best.tape.clone();
        if tape.choice(at) == Some(choice)
            && let Token::Run(text) = &mut tape.tokens[at.token]
        {
            let character = at.element..at.element + 1;
            text.splice(character.clone(), &narrowed(&text.part(character)));
            shrinker.keeps(tape);
        }
    }
}

fn narrowed(text: &Run) -> Run {
    let (mut values, letter) = (Vec::new(), text.domain().simplest());
    for at in 0..text.len() {
        match scalar(text.get(at)).len_utf8() {
            1 => values.push(text.get(at)),
            bytes => values.resize(values.len() + bytes, letter),
        }
    }
    Run::of(text.domain(), &values)
}

/// The index of the next list with the same label as the one at `index`.
pub(super) fn next_alike(shrinker: &Shrinker<'_>, index: usize) -> Option<usize> {
    let (list, spans) = (shrinker.span(index).filter(|it| it.is_list)?, &shrinker.best.spans);
    (list.next..spans.len()).find(|&at| spans[at].is_list && spans[at].label == list.label)
}

/// Combines two edits of `base`: `early` changed this `list`, and `late` changed something after it.
pub(super) fn both(base: &Tape, list: &List<'_>, early: &Tape, late: &Tape) -> Tape {
    let end = early.tokens.len() - (base.tokens.len() - list.span.end);
    late.spliced(0..list.span.end, &early.tokens[..end])
}

/// Moves the elements of each list to the front of the next list of its label: all of them, or else the last.
pub(super) fn merge(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_group(|shrinker, index| {
        let base = shrinker.base();
        let Some(next) = next_alike(shrinker, index).and_then(|at| base.list(at)) else { return };
        let Some(list) = base.list(index).filter(|list| list.len() > list.least) else { return };
        for moved in [0..list.len(), list.len() - 1..list.len()] {
            let (from, to) =
                (list.replaced(moved.clone(), &[]), next.replaced(0..0, &list.part(moved)));
            if shrinker.keeps(both(&base.tape, &list, &from, &to)) {
                return;
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::super::example::shrunk;
    use super::super::groups::cut;
    use super::*;

    #[test]
    fn blocks_are_deleted_from_runs_and_from_groups() {
        assert_eq!(
            shrunk(cut, "(<1 2 7 3 4 9 5>)", |it: &Vec<u8>| it.contains(&7) && it.contains(&9)),
            [7, 9]
        );
        assert_eq!(shrunk(cut, "([(1) (7) (3)])", |it: &Vec<i128>| it.contains(&7)), [7]);
    }

    #[test]
    fn a_block_that_must_stay_is_blanked() {
        let fails = |it: &Vec<u8>| it.get(7) == Some(&8);
        assert_eq!(shrunk(cut, "(<1 2 3 4 5 6 7 8>)", fails), [0, 0, 0, 0, 5, 6, 7, 8]);
    }

    #[test]
    fn many_small_numbers_become_few_large_ones() {
        let fails = |it: &Vec<u8>| it.iter().map(|&it| u32::from(it)).sum::<u32>() >= 400;
        assert_eq!(shrunk(level_short, "(<100 100 100 100>)", fails), [255, 255]);
    }

    #[test]
    fn a_long_list_of_one_number_is_lowered_as_one() {
        let fails = |it: &Vec<u8>| it.len() == 40 && it.iter().all(|it| (7..200).contains(it));
        assert_eq!(shrunk(cut, &format!("(<{}>)", "99 ".repeat(40)), fails), [7; 40]);
    }

    #[test]
    fn a_wide_character_becomes_as_many_letters() {
        assert_eq!(shrunk(narrow_characters, "(\"é€\")", |it: &String| it.len() == 5), "aaaaa");
        let fails = |it: &String| it.len() == 5 && it.contains('é');
        assert_eq!(shrunk(narrow_characters, "(\"é€\")", fails), "éaaa");
    }

    #[test]
    fn like_lists_are_merged() {
        let fails = |(a, b): &(Vec<u8>, Vec<u8>)| a.len() + b.len() == 3;
        assert_eq!(shrunk(merge, "((<1 2>) (<3>))", fails), (vec![], vec![1, 2, 3]));
    }
}
