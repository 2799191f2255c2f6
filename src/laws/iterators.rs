//! The contracts of the iterator traits. Each method must agree with repeated calls of `next`.

#![allow(clippy::eq_op)]

use std::collections::VecDeque;
use std::fmt::Debug;
use std::iter::FusedIterator;

use crate::{assume, theory};

/// An iterator with more items is taken to be endless.
const MOST_ITEMS: usize = 1024;

/// The items that `next` gives, unless they are endless or cannot be compared.
fn items<I: Iterator<Item: PartialEq> + Clone>(iterator: &I) -> Option<Vec<I::Item>> {
    let mut iterator = iterator.clone();
    let items: Vec<_> = std::iter::from_fn(|| iterator.next()).take(MOST_ITEMS + 1).collect();
    (items.len() <= MOST_ITEMS && items == items).then_some(items)
}

/// Takes so many items, as most bugs show only once an iterator is under way, and gives the rest.
fn rest<I: Iterator<Item: PartialEq> + Clone>(
    iterator: &mut I,
    taken: usize,
) -> Option<Vec<I::Item>> {
    (0..taken).try_for_each(|_| iterator.next().map(drop))?;
    items(iterator)
}

/// Binds the rest of the items, or discards the case.
macro_rules! let_rest {
    ($items:pat = $iterator:ident after $taken:expr) => {
        let rest = rest(&mut $iterator, $taken);
        assume!(rest.is_some());
        let $items = rest.unwrap_or_default();
    };
}

fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

/// The contract of [`Iterator`]. Iterators of more than 1,024 items are discarded.
#[theory]
pub trait IteratorLaws: Iterator<Item: PartialEq + Debug> + Clone {
    /// `size_hint` bounds the number of items that are left.
    fn size_hint_bounds(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(items = iterator after taken);
        let (lower, upper) = iterator.size_hint();
        lower <= items.len() && items.len() <= upper.unwrap_or(usize::MAX)
    }

    /// `nth` skips so many items, gives the next, and leaves the others.
    fn nth_skips(mut iterator: Self, #[within(0..8)] taken: usize, n: usize) -> bool {
        let_rest!(before = iterator after taken);
        let mut expected = before.into_iter();
        let nth = expected.nth(n);
        iterator.nth(n) == nth && (nth.is_none() || items(&iterator) == Some(expected.collect()))
    }

    /// `fold` visits the items in order.
    fn fold_visits_all(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(items = iterator after taken);
        iterator.fold(Vec::new(), pushed) == items
    }

    /// `last` gives the last item.
    fn last_is_last(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(mut items = iterator after taken);
        iterator.last() == items.pop()
    }

    /// `count` counts the items.
    fn count_counts(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(items = iterator after taken);
        iterator.count() == items.len()
    }
}

/// The contract of [`DoubleEndedIterator`].
#[theory(includes(IteratorLaws))]
pub trait DoubleEndedIteratorLaws: DoubleEndedIterator {
    /// Taking from the front (`false`) and the back (`true`) in any order gives each item once.
    fn ends_meet(mut iterator: Self, from_back: Vec<bool>) {
        let_rest!(before = iterator after 0);
        let mut expected = VecDeque::from(before);
        for back in from_back {
            let (item, wanted) = match back {
                true => (iterator.next_back(), expected.pop_back()),
                false => (iterator.next(), expected.pop_front()),
            };
            assert_eq!(item, wanted, "from the {}", if back { "back" } else { "front" });
            if item.is_none() {
                return;
            }
        }
        let (lower, upper) = iterator.size_hint();
        assert!(
            (lower..=upper.unwrap_or(usize::MAX)).contains(&expected.len()),
            "size_hint is wrong"
        );
        assert_eq!(items(&iterator), Some(expected.into()), "the items that are left");
    }

    /// `nth_back` skips so many items from the back, gives the next, and leaves the others.
    fn nth_back_skips(mut iterator: Self, #[within(0..8)] taken: usize, n: usize) -> bool {
        let_rest!(before = iterator after taken);
        let mut expected = before.into_iter();
        let nth = expected.nth_back(n);
        iterator.nth_back(n) == nth
            && (nth.is_none() || items(&iterator) == Some(expected.collect()))
    }

    /// `rfold` visits the items in reverse.
    fn rfold_visits_all(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(mut items = iterator after taken);
        items.reverse();
        iterator.rfold(Vec::new(), pushed) == items
    }
}

/// The contract of [`ExactSizeIterator`].
#[theory(includes(IteratorLaws))]
pub trait ExactSizeIteratorLaws: ExactSizeIterator {
    /// `size_hint` and `len` give the number of items that are left.
    fn len_is_exact(mut iterator: Self, #[within(0..8)] taken: usize) -> bool {
        let_rest!(items = iterator after taken);
        iterator.size_hint() == (items.len(), Some(items.len())) && iterator.len() == items.len()
    }
}

/// The contract of [`FusedIterator`].
#[theory(includes(IteratorLaws))]
pub trait FusedIteratorLaws: FusedIterator {
    /// After one `None`, there are only more.
    fn stays_ended(mut iterator: Self, #[within(0..300)] later: usize) -> bool {
        assume!((0..=MOST_ITEMS).any(|_| iterator.next().is_none()));
        (0..=later).find_map(|_| iterator.next()).is_none()
    }
}
