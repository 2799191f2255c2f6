//! Checks that the two ends of an iterator share one sequence.

use std::fmt::Debug;

use super::methods::{Outcome, hint_allows, same};
use super::states::{End, Rest};

/// Takes from the front (`false`) and the back (`true`), and then all that is left from each.
pub(super) fn meet<I>(mut iterator: I, front: &Rest<I::Item>, from_back: &[bool]) -> Outcome
where
    I: DoubleEndedIterator<Item: PartialEq + Debug> + Clone,
{
    if front.end == End::Unseen {
        return keep_apart(iterator, front, from_back);
    }
    let mut due = front.items.iter();
    for &back in from_back {
        let (name, item, due_item) = match back {
            true => ("next_back", iterator.next_back(), due.next_back()),
            false => ("next", iterator.next(), due.next()),
        };
        same(name, &item.as_ref(), &due_item)?;
        if item.is_none() {
            return Ok(());
        }
        hint_allows(&iterator, due.len(), false)?;
    }
    same("the items from the front", &*Rest::of(&iterator).items, due.as_slice())?;
    let mut items = Rest::of(&iterator.rev()).items;
    items.reverse();
    same("the items from the back, reversed", &*items, due.as_slice())
}

/// Where the ends are far apart, what one gives does not depend on the other.
fn keep_apart<I>(mut iterator: I, front: &Rest<I::Item>, from_back: &[bool]) -> Outcome
where
    I: DoubleEndedIterator<Item: PartialEq + Debug> + Clone,
{
    let back = Rest::of(&iterator.clone().rev());
    if back.end != End::Unseen {
        return Err(format!("next_back ends after {} items, but next goes on", back.items.len()));
    }
    let (mut fronts, mut backs) = (front.items.iter(), back.items.iter());
    from_back.iter().take(fronts.len().min(backs.len())).try_for_each(|back| match back {
        true => same("next_back", &iterator.next_back().as_ref(), &backs.next()),
        false => same("next", &iterator.next().as_ref(), &fronts.next()),
    })
}

/// Skips to item `n` at the front, and checks what that leaves at the back.
pub(super) fn meet_after_skip<I>(
    name: &str,
    mut iterator: I,
    front: &Rest<I::Item>,
    n: usize,
) -> Outcome
where
    I: DoubleEndedIterator<Item: PartialEq + Debug> + Clone,
{
    let mut stepped = iterator.clone();
    let Some(n) = front.index(n) else { return Ok(()) };
    let passes_end = (0..=n).any(|_| stepped.next().is_none());
    let due = Rest::of(&stepped.rev()).items;
    // The iterator resumes after `None` at one of its ends, so nothing is promised about what is left.
    if passes_end && (front.end == End::Resumes || !due.is_empty()) {
        return Ok(());
    }
    iterator.nth(n);
    let what = format!("the items from the other end after {name}({n})");
    same(&what, &Rest::of(&iterator.rev()).items, &due)
}
