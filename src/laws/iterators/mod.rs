//! The contracts of the iterator traits. Each method must agree with repeated calls of `next`.
//!
//! Most bugs show only once an iterator is under way or over, so a law first moves it: by `taken`
//! calls of `next`, or by `moves` at both ends.

#![allow(clippy::eq_op, clippy::missing_errors_doc)]

mod ends;
mod methods;
pub(crate) mod redrawn;
mod states;
pub(crate) mod subjects;

use std::fmt::Debug;
use std::iter::FusedIterator;

use methods::{note_no_end, same};
use states::{End, Rest, advance, calls, moves, walk};

use crate::{assume, theory};

/// What is left in an iterator. Discards the case if that cannot be compared, like NaN.
macro_rules! rest {
    ($iterator:expr) => {{
        let rest = Rest::of(&$iterator);
        assume!(rest.items == rest.items);
        rest
    }};
}

// It comes after the macro, which it uses.
pub(super) mod single_pass;

/// Whether the iterator has an end, but too far off to check a method that runs to it.
fn is_too_long<T>(rest: &Rest<T>, iterator: &impl Iterator) -> bool {
    rest.end == End::Unseen && iterator.size_hint().1.is_some()
}

/// The contract of [`Iterator`]. For one that is not `Clone` or not `Debug`, see
/// [`SinglePassIteratorLaws`](super::SinglePassIteratorLaws).
///
/// An iterator of more than 1,024 items is checked against a prefix. The laws of the methods that
/// run to the end discard it, unless it may be endless: its `size_hint` has no upper bound.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[derive(Clone, Debug, Sample)]
/// struct Countdown(u8);
///
/// impl Iterator for Countdown {
///     type Item = u8;
///
///     fn next(&mut self) -> Option<u8> {
///         self.0 = self.0.checked_sub(1)?;
///         Some(self.0)
///     }
///
///     fn count(self) -> usize {
///         self.0.into()
///     }
/// }
///
/// #[meta(confidence = 100)]
/// impl laws::IteratorLaws for Countdown {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 8) }
/// ```
#[theory]
pub trait IteratorLaws: Iterator<Item: PartialEq + Debug> + Clone {
    /// `size_hint` bounds the number of items that are left.
    fn size_hint_bounds(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        advance(&mut iterator, taken);
        Rest::of(&iterator).size_hint(iterator) == Ok(())
    }

    /// `nth` skips `n` items, gives the next, and leaves the rest. Past the end, it leaves none.
    fn nth_skips(mut iterator: Self, #[within(calls())] taken: usize, n: usize) -> bool {
        advance(&mut iterator, taken);
        let rest = rest!(iterator);
        rest.nth("nth", iterator, n) == Ok(())
    }

    /// `fold` visits the items in order.
    fn fold_visits_all(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        advance(&mut iterator, taken);
        let rest = rest!(iterator);
        assume!(!is_too_long(&rest, &iterator));
        rest.fold("fold", iterator) == Ok(())
    }

    /// `last` gives the last item.
    fn last_is_last(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        advance(&mut iterator, taken);
        let rest = rest!(iterator);
        assume!(!is_too_long(&rest, &iterator));
        rest.last(iterator) == Ok(())
    }

    /// `count` counts the items.
    fn count_counts(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        advance(&mut iterator, taken);
        let rest = Rest::of(&iterator);
        assume!(!is_too_long(&rest, &iterator));
        rest.count(iterator) == Ok(())
    }

    /// `find`, `find_map`, `position`, `any` and `all` stop at the match, item `n`.
    fn searches_stop_at_match(
        mut iterator: Self,
        #[within(calls())] taken: usize,
        n: usize,
    ) -> Result<(), String> {
        advance(&mut iterator, taken);
        rest!(iterator).searches(&iterator, n)
    }

    /// `for_each`, `collect`, `reduce`, `eq` and `ne` see the items in order.
    fn consumers_see_all(
        mut iterator: Self,
        #[within(calls())] taken: usize,
    ) -> Result<(), String> {
        advance(&mut iterator, taken);
        let rest = rest!(iterator);
        assume!(!is_too_long(&rest, &iterator));
        rest.consumers(&iterator)
    }

    /// `min_by`, `max_by`, `is_sorted_by`, their `_key` forms and `partition` heed their closure.
    fn rankings_heed_closure(
        mut iterator: Self,
        #[within(calls())] taken: usize,
        ranks: u32,
    ) -> Result<(), String> {
        advance(&mut iterator, taken);
        let rest = rest!(iterator);
        assume!(!is_too_long(&rest, &iterator));
        rest.rankings(&iterator, ranks)
    }
}

/// The contract of [`DoubleEndedIterator`], which includes [`IteratorLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(within = any::<Vec<u8>>().map(Vec::into_iter), confidence = 100)]
/// impl laws::DoubleEndedIteratorLaws for std::vec::IntoIter<u8> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 14) }
/// ```
#[theory(includes(IteratorLaws))]
pub trait DoubleEndedIteratorLaws: DoubleEndedIterator {
    /// Taking from the front (`false`) and the back (`true`) in any order gives each item once.
    fn ends_meet(iterator: Self, from_back: Vec<bool>) {
        let rest = rest!(iterator);
        if let Err(fault) = ends::meet(iterator, &rest, &from_back) {
            panic!("{fault}");
        }
    }

    /// `nth_back` skips `n` items from the back, gives the next, and leaves the rest.
    fn nth_back_skips(mut iterator: Self, #[within(calls())] taken: usize, n: usize) -> bool {
        walk(&mut iterator, &[(false, taken)]);
        let reversed = iterator.rev();
        let rest = rest!(reversed);
        rest.nth("nth_back", reversed, n) == Ok(())
    }

    /// `rfold` visits the items in reverse.
    fn rfold_visits_all(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        walk(&mut iterator, &[(false, taken)]);
        let reversed = iterator.rev();
        let rest = rest!(reversed);
        assume!(!is_too_long(&rest, &reversed));
        rest.fold("rfold", reversed) == Ok(())
    }

    /// All that [`IteratorLaws`] asks still holds once items are gone from the back.
    fn front_methods_heed_both_ends(
        mut iterator: Self,
        #[within(moves())] moves: Vec<(bool, usize)>,
        n: usize,
        ranks: u32,
    ) -> Result<(), String> {
        walk(&mut iterator, &moves);
        let rest = rest!(iterator);
        rest.size_hint(iterator.clone())?;
        rest.nth("nth", iterator.clone(), n)?;
        rest.searches(&iterator, n)?;
        if is_too_long(&rest, &iterator) {
            return Ok(());
        }
        rest.fold("fold", iterator.clone())?;
        rest.last(iterator.clone())?;
        rest.count(iterator.clone())?;
        rest.consumers(&iterator)?;
        rest.rankings(&iterator, ranks)
    }

    /// `nth_back`, `rfind` and `rfold` agree with `next_back` once items are gone from both ends.
    fn back_methods_heed_both_ends(
        mut iterator: Self,
        #[within(moves())] moves: Vec<(bool, usize)>,
        n: usize,
    ) -> Result<(), String> {
        walk(&mut iterator, &moves);
        let reversed = iterator.rev();
        let rest = rest!(reversed);
        rest.nth("nth_back", reversed.clone(), n)?;
        rest.find("rfind", reversed.clone(), n)?;
        if is_too_long(&rest, &reversed) { Ok(()) } else { rest.fold("rfold", reversed) }
    }

    /// What `nth` or `nth_back` skips is gone from the other end too, and nothing else is.
    fn skips_reach_other_end(
        mut iterator: Self,
        #[within(moves())] moves: Vec<(bool, usize)>,
        n: usize,
    ) -> Result<(), String> {
        walk(&mut iterator, &moves);
        let (rest, back) = (rest!(iterator), rest!(iterator.clone().rev()));
        ends::meet(iterator.clone(), &rest, &[])?;
        ends::meet_after_skip("nth", iterator.clone(), &rest, n)?;
        ends::meet_after_skip("nth_back", iterator.rev(), &back, n)
    }
}

/// The contract of [`ExactSizeIterator`], which includes [`IteratorLaws`].
///
/// If the iterator is also double-ended, see [`DoubleEndedExactSizeLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(within = any::<Vec<u8>>().map(Vec::into_iter), confidence = 100)]
/// impl laws::ExactSizeIteratorLaws for std::vec::IntoIter<u8> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 10) }
/// ```
#[theory(includes(IteratorLaws))]
pub trait ExactSizeIteratorLaws: ExactSizeIterator {
    /// `size_hint` and `len` give the number of items that are left.
    fn len_is_exact(mut iterator: Self, #[within(calls())] taken: usize) -> bool {
        advance(&mut iterator, taken);
        Rest::of(&iterator).len(iterator) == Ok(())
    }

    /// `size_hint` and `len` are still exact after `nth`.
    fn len_heeds_nth(
        mut iterator: Self,
        #[within(calls())] taken: usize,
        n: usize,
    ) -> Result<(), String> {
        advance(&mut iterator, taken);
        Rest::of(&iterator).len_after_nth(iterator, n)
    }
}

/// The contracts of [`DoubleEndedIterator`] and [`ExactSizeIterator`], and the laws that need both traits.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(within = (0..9_u8, 0..20_u8).map(|(start, end)| start..end), confidence = 100)]
/// impl laws::DoubleEndedExactSizeLaws for std::ops::Range<u8> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 18) }
/// ```
#[theory(includes(DoubleEndedIteratorLaws, ExactSizeIteratorLaws))]
pub trait DoubleEndedExactSizeLaws {
    /// `len` is exact once items are gone from both ends, and after `nth_back`.
    fn len_heeds_both_ends(
        mut iterator: Self,
        #[within(moves())] moves: Vec<(bool, usize)>,
        n: usize,
    ) -> Result<(), String> {
        walk(&mut iterator, &moves);
        Rest::of(&iterator).len(iterator.clone())?;
        let reversed = iterator.rev();
        Rest::of(&reversed).len_after_nth(reversed, n)
    }

    /// `rposition` searches from the back, and counts from the front.
    fn rposition_counts_from_front(
        mut iterator: Self,
        #[within(moves())] moves: Vec<(bool, usize)>,
        n: usize,
    ) -> Result<(), String> {
        walk(&mut iterator, &moves);
        let (len, reversed) = (iterator.len(), Reversed(iterator));
        let rest = rest!(reversed);
        let Some(n) = rest.index(n) else { return Ok(()) };
        let found =
            rest.search("rposition", reversed, n, |it, test| it.0.rposition(|x| test(&x)))?;
        same("rposition", &found, &len.checked_sub(n).and_then(|left| left.checked_sub(1)))
    }
}

/// Like `Rev`, but with the iterator still in reach.
#[derive(Clone)]
struct Reversed<I>(I);

impl<I: DoubleEndedIterator> Iterator for Reversed<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

/// The contract of [`FusedIterator`], which includes [`IteratorLaws`].
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(within = (0..9_u8, 0..20_u8).map(|(start, end)| start..end), confidence = 100)]
/// impl laws::FusedIteratorLaws for std::ops::Range<u8> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 9) }
/// ```
#[theory(includes(IteratorLaws))]
pub trait FusedIteratorLaws: FusedIterator {
    /// After one `None`, there are only more.
    fn stays_ended(mut iterator: Self, #[within(0..300)] later: usize) -> bool {
        let rest = Rest::of(&iterator);
        assume!(!is_too_long(&rest, &iterator));
        if rest.end == End::Unseen {
            note_no_end();
            return true;
        }
        while iterator.next().is_some() {}
        (0..=later).find_map(|_| iterator.next()).is_none()
    }
}
