//! The contract of `Iterator`, for an iterator that cannot be cloned.

use std::fmt::Debug;

use super::is_too_long;
use super::methods::Outcome;
use super::redrawn::Redrawn;
use super::states::{Position, Rest, calls, wrapped};
use crate::{assume, theory};

/// The number of items that a failure shows.
const SHOWN: usize = 16;

/// The number of copies that must agree before a failure is blamed on a method.
const COPIES: usize = 32;

/// The laws of [`IteratorLaws`](super::IteratorLaws), for an iterator that need not be `Clone` or `Debug`.
///
/// Each copy is [drawn again](Redrawn), so the generator must give the same items each time. An
/// iterator over a `HashMap` with random keys for its hasher does not.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// struct Popping(Vec<u8>);
///
/// impl Iterator for Popping {
///     type Item = u8;
///
///     fn next(&mut self) -> Option<u8> {
///         self.0.pop()
///     }
///
///     fn last(self) -> Option<u8> {
///         self.0.first().copied()
///     }
/// }
///
/// #[meta(within = any::<Vec<u8>>().map(Popping), confidence = 100)]
/// impl laws::SinglePassIteratorLaws for Popping {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 8) }
/// ```
#[theory]
pub trait SinglePassIteratorLaws: Iterator<Item: PartialEq + Debug> {
    /// `size_hint` bounds the number of items that are left.
    fn size_hint_bounds(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        check(&iterator, taken, |at| Rest::of(at).size_hint(at.copy()))
    }

    /// `nth` skips `n` items, gives the next, and leaves the rest. Past the end, it leaves none.
    fn nth_skips(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
        n: usize,
    ) -> Result<(), String> {
        check(&iterator, taken, |at| rest!(*at).nth("nth", at.copy(), n))
    }

    /// `fold` visits the items in order.
    fn fold_visits_all(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        check_to_end(&iterator, taken, |rest, at| rest.fold("fold", at.copy()))
    }

    /// `last` gives the last item.
    fn last_is_last(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        check_to_end(&iterator, taken, |rest, at| rest.last(at.copy()))
    }

    /// `count` counts the items.
    fn count_counts(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        check(&iterator, taken, |at| {
            let rest = Rest::of(at);
            assume!(!is_too_long(&rest, &at.copy()));
            rest.count(at.copy())
        })
    }

    /// `find`, `find_map`, `position`, `any` and `all` stop at the match, item `n`.
    fn searches_stop_at_match(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
        n: usize,
    ) -> Result<(), String> {
        check(&iterator, taken, |at| rest!(*at).searches(at, n))
    }

    /// `for_each`, `collect`, `reduce`, `eq` and `ne` see the items in order.
    fn consumers_see_all(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        check_to_end(&iterator, taken, |rest, at| rest.consumers(at))
    }

    /// `min_by`, `max_by`, `is_sorted_by`, their `_key` forms and `partition` heed their closure.
    fn rankings_heed_closure(
        iterator: Redrawn<Self>,
        #[within(calls())] taken: usize,
        ranks: u32,
    ) -> Result<(), String> {
        check_to_end(&iterator, taken, |rest, at| rest.rankings(at, ranks))
    }
}

/// An iterator after a number of calls of `next`.
struct Advanced<'a, I>(&'a Redrawn<I>, usize);

impl<I: Iterator> Position for Advanced<'_, I> {
    type Item = I::Item;

    fn copy(&self) -> impl Iterator<Item = I::Item> {
        let mut iterator = self.0.fresh();
        for _ in 0..self.1 {
            iterator.next();
        }
        iterator
    }
}

/// Runs a `law` on the advanced iterator. A failure lists the items, as nothing else shows the subject.
fn check<I: Iterator<Item: PartialEq + Debug>>(
    iterator: &Redrawn<I>,
    taken: usize,
    law: impl FnOnce(&Advanced<'_, I>) -> Outcome,
) -> Outcome {
    let start = Advanced(iterator, 0);
    law(&Advanced(iterator, wrapped(taken, &start))).map_err(|fault| {
        let items = Rest::of(&start).items;
        if items == items && (0..COPIES).any(|_| Rest::of(&start).items != items) {
            return "the generator is not pure: the same choices gave other items".into();
        }
        let more = if items.len() > SHOWN { " and more" } else { "" };
        format!("{fault}, where a new iterator gives {:?}{more}", &items[..items.len().min(SHOWN)])
    })
}

/// The same for a method that runs to the end.
fn check_to_end<I: Iterator<Item: PartialEq + Debug>>(
    iterator: &Redrawn<I>,
    taken: usize,
    law: impl FnOnce(&Rest<I::Item>, &Advanced<'_, I>) -> Outcome,
) -> Outcome {
    check(iterator, taken, |at| {
        let rest = rest!(*at);
        assume!(!is_too_long(&rest, &at.copy()));
        law(&rest, at)
    })
}
