//! Moves an iterator with `next` and `next_back` alone, and sees what is left in it.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{Generator, any, range, vec_of};

/// No more items than these are looked at.
pub(super) const MOST_ITEMS: usize = 1024;

/// How many times the laws call `next` past the end of an iterator.
const MOST_NONES: usize = 3;

/// What follows the items that were seen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    /// `None`, again and again.
    Final,
    /// `None`, and then more items. Only `FusedIterator` has a say about those.
    Resumes,
    /// More items, perhaps without end.
    Unseen,
}

/// A state of an iterator, from which any number of copies can go on.
pub(super) trait Position {
    type Item;

    fn copy(&self) -> impl Iterator<Item = Self::Item>;
}

impl<I: Iterator + Clone> Position for I {
    type Item = I::Item;

    fn copy(&self) -> impl Iterator<Item = I::Item> {
        self.clone()
    }
}

/// What `next` gives from some state on.
pub(super) struct Rest<T> {
    pub(super) items: Vec<T>,
    pub(super) end: End,
}

impl<T> Rest<T> {
    pub(super) fn of(iterator: &impl Position<Item = T>) -> Self {
        Self::up_to(MOST_ITEMS + 1, iterator)
    }

    pub(super) fn up_to(most: usize, iterator: &impl Position<Item = T>) -> Self {
        Self::drain(most, iterator.copy(), || claims_no_end(&iterator.copy()))
    }

    /// Takes the items from `ahead` itself. `is_endless` tells what it claimed before that.
    pub(super) fn drain(
        most: usize,
        mut ahead: impl Iterator<Item = T>,
        is_endless: impl FnOnce() -> bool,
    ) -> Self {
        let mut items = Vec::new();
        let look = || items.extend(std::iter::from_fn(|| ahead.next()).take(most));
        let end = match catch_unwind(AssertUnwindSafe(look)) {
            // `250_u8..` gives five items and then overflows. That panic is not the iterator's fault.
            Err(panic) if is_overflow(&*panic) && is_endless() => End::Unseen,
            Err(panic) => resume_unwind(panic),
            Ok(()) if items.len() == most => End::Unseen,
            Ok(()) if (0..2 * MOST_NONES).all(|_| ahead.next().is_none()) => End::Final,
            Ok(()) => End::Resumes,
        };
        Self { items, end }
    }

    /// Wraps an index into the items that were seen, if what follows them is unknown.
    pub(super) fn index(&self, n: usize) -> Option<usize> {
        if self.end == End::Unseen { n.checked_rem(self.items.len()) } else { Some(n) }
    }
}

fn is_overflow(panic: &(dyn Any + Send)) -> bool {
    let text = panic.downcast_ref::<&str>().copied();
    let text = text.or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    text.is_some_and(|text| text.contains("overflow"))
}

/// The lower bound need not be `usize::MAX`, as `skip` and `step_by` reduce it.
pub(super) fn claims_no_end(iterator: &impl Iterator) -> bool {
    matches!(iterator.size_hint(), (lower, None) if lower > MOST_ITEMS)
}

/// Numbers of calls, enough to pass the end of any iterator whose end is seen.
pub(super) fn calls() -> impl Generator<Value = usize> {
    range(0..=MOST_ITEMS + MOST_NONES)
}

/// Runs of calls at the front (`false`) and the back (`true`).
pub(super) fn moves() -> impl Generator<Value = Vec<(bool, usize)>> {
    vec_of((any(), calls()), 1..5)
}

/// Wraps a number of calls round, so that those of a short iterator do not all pass its end.
pub(super) fn wrapped(calls: usize, iterator: &impl Position) -> usize {
    let Rest { items, end } = Rest::up_to(calls, iterator);
    calls % (items.len() + 1 + if end == End::Final { MOST_NONES } else { 0 })
}

pub(super) fn advance(iterator: &mut (impl Iterator + Clone), calls: usize) {
    for _ in 0..wrapped(calls, iterator) {
        iterator.next();
    }
}

pub(super) fn walk<I: DoubleEndedIterator + Clone>(iterator: &mut I, moves: &[(bool, usize)]) {
    for &(back, calls) in moves {
        let (step, calls): (fn(&mut I) -> _, _) = match back {
            true => (I::next_back, wrapped(calls, &iterator.clone().rev())),
            false => (I::next, wrapped(calls, iterator)),
        };
        let mut trial = iterator.clone();
        let passes_end = (0..calls).filter(|_| step(&mut trial).is_none()).count() > 0;
        // After a `None` at one end, an iterator may resume at the other.
        if passes_end && (trial.clone().next().is_some() || trial.next_back().is_some()) {
            return;
        }
        for _ in 0..calls {
            step(iterator);
        }
    }
}
