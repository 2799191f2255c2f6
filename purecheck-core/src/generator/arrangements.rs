//! Generators that reorder or select from given values.

use super::Generator;
use super::lists::{LengthRange, Lengths};
use crate::choice::Kind;
use crate::source::{Draw, Elements, Site, Source, settle};

#[derive(Clone)]
pub struct Shuffled<T>(Vec<T>);

/// The `values` in any order. It shrinks towards the given one.
///
/// ```
/// use purecheck_core::{Checkable, foreach_in, shuffled};
///
/// let report = foreach_in(shuffled(0..5_u8), |order| order[2] != 4).check().report(1000);
/// assert_eq!(report.counterexample()[0].value, "[0, 1, 4, 2, 3]");
/// ```
pub fn shuffled<T: Clone>(values: impl IntoIterator<Item = T>) -> Shuffled<T> {
    Shuffled(values.into_iter().collect())
}

impl<T: Clone> Generator for Shuffled<T> {
    type Value = Vec<T>;

    fn draw(&self, source: &mut Source) -> Draw<Vec<T>> {
        let mut values = self.0.clone();
        for first in 0..values.len().saturating_sub(1) {
            // One of the rest moves to their front, and the others keep their order.
            let skipped = source.integer(0, (values.len() - first - 1) as i128) as usize;
            values[first..=first + skipped].rotate_right(1);
        }
        Ok(values)
    }
}

#[derive(Clone)]
pub struct Subsequence<T>(Vec<T>, Lengths, Site);

/// Some of the `values`, in their order, with a count in `lengths`. It shrinks towards the first.
///
/// ```
/// use purecheck_core::{Generator, subsequence};
///
/// assert_eq!(subsequence(['a', 'b', 'c'], 2..=2).generate(10), [['a', 'b'], ['a', 'c'], ['b', 'c']]);
/// ```
#[track_caller]
pub fn subsequence<T: Clone>(
    values: impl IntoIterator<Item = T>,
    lengths: impl LengthRange,
) -> Subsequence<T> {
    Subsequence(values.into_iter().collect(), Lengths::of(&lengths), Site::here())
}

impl<T: Clone> Generator for Subsequence<T> {
    type Value = Vec<T>;

    fn draw(&self, source: &mut Source) -> Draw<Vec<T>> {
        let (Self(values, lengths, site), name) = (self, self.choices_name());
        let complaint =
            || format!("{} values are too few for a subsequence of these lengths", values.len());
        let lengths = settle(source, *site, lengths.up_to(values.len()).ok_or_else(complaint))?;
        let bounds = lengths.bounds(source)?;
        let (count, outer) = source.enter_list(name, bounds, Elements::Unknown);
        let (mut chosen, mut next) = (Vec::with_capacity(count), 0);
        for left in (1..=count).rev() {
            let scope = source.enter_group(name);
            // Positions are absolute, so that the others stay when shrinking deletes one.
            let at = source.choose_by(
                Kind::Integer,
                next as i128,
                (values.len() - left) as i128,
                |rng| {
                    (next..values.len())
                        .find(|at| rng.below(values.len() - at) < left)
                        .unwrap_or(next) as i128
                },
            ) as usize;
            source.leave(scope);
            chosen.push(values[at].clone());
            next = at + 1;
        }
        source.leave(outer);
        Ok(chosen)
    }
}
