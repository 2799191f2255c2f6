//! Compares the methods of an iterator with the items that `next` gave.
//!
//! The methods of the back are checked as those of the front of `rev()`, which forwards to them.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::states::{End, Position, Rest, claims_no_end};
use crate::label;

/// `Err` describes how a method disagrees with `next`.
pub(super) type Outcome = Result<(), String>;

/// The number of items that are compared to check the position of a long iterator.
const GLIMPSE: usize = 16;

/// The payload that breaks out of an endless loop.
struct Enough;

pub(super) fn same<T: PartialEq + Debug + ?Sized>(what: &str, found: &T, due: &T) -> Outcome {
    if found == due { Ok(()) } else { Err(format!("{what}: {found:?} instead of {due:?}")) }
}

/// Tells the report that a case passed because it has no end to check.
pub(super) fn note_no_end() {
    // The name is a constant, because a literal label would be listed as unreached for finite iterators.
    const NAME: &str = "no end in sight";
    label!(NAME);
}

/// Checks that `size_hint` allows exactly `items` items, or with `or_more` some number from `items` up.
pub(super) fn hint_allows(iterator: &impl Iterator, items: usize, or_more: bool) -> Outcome {
    let hint @ (lower, upper) = iterator.size_hint();
    let least = if or_more { items.max(lower) } else { items };
    if lower <= least && upper.is_none_or(|upper| least <= upper) {
        return Ok(());
    }
    let more = if or_more { " or more" } else { "" };
    Err(format!("size_hint: {hint:?} with {items}{more} items left"))
}

impl<T: PartialEq + Debug> Rest<T> {
    pub(super) fn size_hint(&self, mut iterator: impl Iterator) -> Outcome {
        hint_allows(&iterator, self.items.len(), self.end == End::Unseen)?;
        if self.end != End::Unseen || self.items.is_empty() {
            return Ok(());
        }
        // The length is unknown, but some length must fit the hints before and after an item.
        let before @ (lower, upper) = iterator.size_hint();
        iterator.next();
        let after @ (next_lower, next_upper) = iterator.size_hint();
        let fits = upper.is_none_or(|upper| next_lower < upper)
            && next_upper.is_none_or(|upper| lower.saturating_sub(1) <= upper);
        fits.then_some(()).ok_or_else(|| format!("size_hint: {before:?}, and next {after:?}"))
    }

    /// Checks what is left once a method has stopped at item `n`, or sought it past the end.
    fn left_after(&self, name: &str, iterator: impl Iterator<Item = T>, n: usize) -> Outcome {
        if n >= self.items.len() && self.end == End::Resumes {
            return Ok(());
        }
        let is_unseen = self.end == End::Unseen;
        let due = self.items.get(n.saturating_add(1)..).unwrap_or_default();
        let due = if is_unseen { &due[..due.len().min(GLIMPSE)] } else { due };
        let (hint, is_endless) =
            (hint_allows(&iterator, due.len(), is_unseen), claims_no_end(&iterator));
        let left = Rest::drain(due.len() + usize::from(!is_unseen), iterator, || is_endless).items;
        same("the items left", &*left, due)
            .and(hint)
            .map_err(|fault| format!("after {name}, {fault}"))
    }

    pub(super) fn nth(
        &self,
        name: &str,
        mut iterator: impl Iterator<Item = T>,
        n: usize,
    ) -> Outcome {
        let Some(n) = self.index(n) else { return Ok(()) };
        let name = format!("{name}({n})");
        same(&name, &iterator.nth(n).as_ref(), &self.items.get(n))?;
        self.left_after(&name, iterator, n)
    }

    /// Runs a search whose test accepts item `n`, and checks what it was shown and what it left.
    pub(super) fn search<I: Iterator<Item = T>, A>(
        &self,
        name: &str,
        mut iterator: I,
        n: usize,
        method: impl FnOnce(&mut I, &mut dyn FnMut(&T) -> bool) -> A,
    ) -> Result<A, String> {
        let (mut tested, mut shown) = (0, Ok(()));
        let answer = method(&mut iterator, &mut |item| {
            if shown.is_ok() {
                shown = same("an item tested", &Some(item), &self.items.get(tested));
            }
            tested += 1;
            tested > n
        });
        shown
            .and_then(|()| same("tests", &tested, &self.items.len().min(n.saturating_add(1))))
            .map_err(|fault| format!("in {name}, {fault}"))?;
        self.left_after(name, iterator, n).map(|()| answer)
    }

    pub(super) fn find(&self, name: &str, iterator: impl Iterator<Item = T>, n: usize) -> Outcome {
        let Some(n) = self.index(n) else { return Ok(()) };
        let found = self.search(name, iterator, n, |it, test| it.find(test))?;
        same(name, &found.as_ref(), &self.items.get(n))
    }

    pub(super) fn searches(&self, iterator: &impl Position<Item = T>, n: usize) -> Outcome {
        let Some(n) = self.index(n) else { return Ok(()) };
        let (copy, due) = (|| iterator.copy(), self.items.get(n));
        self.find("find", copy(), n)?;
        let found = self
            .search("find_map", copy(), n, |it, test| it.find_map(|x| test(&x).then_some([x])))?;
        same("find_map", &found.as_ref().map(|[x]| x), &due)?;
        let position = self.search("position", copy(), n, |it, test| it.position(|x| test(&x)))?;
        same("position", &position, &due.map(|_| n))?;
        let any = self.search("any", copy(), n, |it, test| it.any(|x| test(&x)))?;
        same("any", &any, &due.is_some())?;
        let all = self.search("all", copy(), n, |it, test| it.all(|x| !test(&x)))?;
        same("all", &all, &due.is_none())
    }

    /// Checks that a loop visits the items in order. One without end is left by unwinding.
    fn visits(&self, name: &str, method: impl FnOnce(&mut dyn FnMut(T))) -> Outcome {
        let mut seen = Vec::new();
        if self.end != End::Unseen {
            method(&mut |item| seen.push(item));
            return same(name, &seen, &self.items);
        }
        let due = &self.items[..self.items.len().min(GLIMPSE)];
        if due.is_empty() || cfg!(not(panic = "unwind")) {
            return Ok(());
        }
        let mut visit = |item| {
            seen.push(item);
            if seen.len() == due.len() {
                resume_unwind(Box::new(Enough));
            }
        };
        match catch_unwind(AssertUnwindSafe(|| method(&mut visit))) {
            Err(panic) if !panic.is::<Enough>() => resume_unwind(panic),
            _ => same(name, &*seen, due),
        }
    }

    pub(super) fn fold(&self, name: &str, iterator: impl Iterator<Item = T>) -> Outcome {
        let mut total = None;
        self.visits(name, |visit| {
            total = Some(iterator.fold(0, |count, item| {
                visit(item);
                count + 1
            }));
        })?;
        total.map_or(Ok(()), |total| same(&format!("a count by {name}"), &total, &self.items.len()))
    }

    /// Runs a check that needs the end, if that was seen.
    fn to_the_end(&self, check: impl FnOnce() -> Outcome) -> Outcome {
        if self.end == End::Unseen {
            note_no_end();
            return Ok(());
        }
        check()
    }

    pub(super) fn last(&self, iterator: impl Iterator<Item = T>) -> Outcome {
        self.to_the_end(|| same("last", &iterator.last().as_ref(), &self.items.last()))
    }

    pub(super) fn count(&self, iterator: impl Iterator<Item = T>) -> Outcome {
        self.to_the_end(|| same("count", &iterator.count(), &self.items.len()))
    }

    pub(super) fn consumers(&self, iterator: &impl Position<Item = T>) -> Outcome {
        let (copy, items) = (|| iterator.copy(), || Rest::of(iterator).items);
        self.visits("for_each", |visit| copy().for_each(visit))?;
        self.to_the_end(|| {
            same("collect", &copy().collect(), &self.items)?;
            let mut reduced = Vec::new();
            let last = copy().reduce(|earlier, later| {
                reduced.push(earlier);
                later
            });
            reduced.extend(last);
            same("the items in reduce", &reduced, &self.items)?;
            for skipped in [0, 1] {
                let other = || items().into_iter().skip(skipped);
                let is_equal = skipped == 0 || self.items.is_empty();
                same("eq", &copy().eq(other()), &is_equal)?;
                same("ne", &copy().ne(other()), &!is_equal)?;
            }
            Ok(())
        })
    }

    /// Checks the methods that judge items by a closure. `ranks` holds two bits an item.
    pub(super) fn rankings(&self, iterator: &impl Position<Item = T>, ranks: u32) -> Outcome {
        // An item offers only `==`, so its place among the first ones picks its rank. Ties abound.
        let rank = |item: &T| {
            let place = self.items.iter().take(15).position(|other| other == item);
            (ranks >> (2 * place.unwrap_or(15))) & 3
        };
        let order = |a: &T, b: &T| rank(a).cmp(&rank(b));
        let (copy, items) = (|| iterator.copy(), || self.items.iter());
        self.to_the_end(|| {
            let (least, most) = (items().min_by_key(|x| rank(x)), items().max_by_key(|x| rank(x)));
            same("min_by", &copy().min_by(order).as_ref(), &least)?;
            same("max_by", &copy().max_by(order).as_ref(), &most)?;
            same("min_by_key", &copy().min_by_key(rank).as_ref(), &least)?;
            same("max_by_key", &copy().max_by_key(rank).as_ref(), &most)?;
            let sorted = items().is_sorted_by_key(rank);
            same("is_sorted_by", &copy().is_sorted_by(|a, b| order(a, b).is_le()), &sorted)?;
            same("is_sorted_by_key", &copy().is_sorted_by_key(|x| rank(&x)), &sorted)?;
            let (low, high): (Vec<_>, Vec<_>) = copy().partition(|x| rank(x) < 2);
            let parts: (Vec<_>, Vec<_>) = (low.iter().collect(), high.iter().collect());
            same("partition", &parts, &items().partition(|x| rank(x) < 2))
        })
    }

    pub(super) fn len(&self, mut iterator: impl ExactSizeIterator) -> Outcome {
        let len = if self.end == End::Unseen { iterator.size_hint().0 } else { self.items.len() };
        same("size_hint", &iterator.size_hint(), &(len, Some(len)))?;
        same("len", &iterator.len(), &len)?;
        if self.end != End::Unseen {
            return Ok(());
        }
        iterator.next();
        same("len after next", &Some(iterator.len()), &len.checked_sub(1))
    }

    pub(super) fn len_after_nth(&self, mut iterator: impl ExactSizeIterator, n: usize) -> Outcome {
        let Some(n) = self.index(n) else { return Ok(()) };
        let due = iterator.len().saturating_sub(n).saturating_sub(1);
        if iterator.nth(n).is_none() && self.end == End::Resumes {
            return Ok(());
        }
        let found = (iterator.len(), iterator.size_hint());
        same(&format!("len and size_hint after skipping to {n}"), &found, &(due, (due, Some(due))))
    }
}
