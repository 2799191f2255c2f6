//! Generators that reorder or select from given values.

use super::Generator;
use super::lists::{LengthRange, Lengths};
use crate::source::{Contents, Draw, Site, Source, settle};
use crate::tape::Kind;

/// The generator that [`shuffled`] gives.
#[derive(Clone)]
pub struct Shuffled<T>(Vec<T>);

/// The `values` in any order. It shrinks towards the given one.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, foreach_in, shuffled};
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
        let (count, mut order) = (self.0.len(), Vec::with_capacity(self.0.len()));
        let mut rest = Remaining::all(count);
        for left in (1..=count).rev() {
            // One of the rest comes next, and the others keep their order.
            let skipped = if left > 1 { source.integer(0, left as i128 - 1) } else { 0 };
            order.push(self.0[rest.take(skipped as usize)].clone());
        }
        Ok(order)
    }
}

/// The positions that are still free, as a binary tree in which each node counts the free leaves below it.
struct Remaining(Vec<usize>);

impl Remaining {
    fn all(count: usize) -> Self {
        let leaves = count.next_power_of_two();
        Self((0..2 * leaves).map(|node| leaves >> node.max(1).ilog2()).collect())
    }

    /// Takes the free position that comes after `skipped` other free ones.
    fn take(&mut self, mut skipped: usize) -> usize {
        let (counts, mut node) = (self.0.as_mut_slice(), 1);
        while 2 * node < counts.len() {
            node *= 2;
            if skipped >= counts[node] {
                (skipped, node) = (skipped - counts[node], node + 1);
            }
            counts[node] -= 1;
        }
        node - counts.len() / 2
    }
}

/// The generator that [`subsequence`] gives.
#[derive(Clone)]
pub struct Subsequence<T>(Vec<T>, Lengths, Site);

/// Some of the `values`, in their order, with a count in `lengths`. It shrinks towards the first.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, subsequence};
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
        let (count, outer) = source.open_list(name, bounds, Contents::Unknown);
        let (mut chosen, mut next) = (Vec::with_capacity(count), 0);
        for left in (1..=count).rev() {
            let scope = source.open_element(std::any::type_name::<usize>());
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
            source.close(scope);
            chosen.push(values[at].clone());
            next = at + 1;
        }
        source.close(outer);
        Ok(chosen)
    }
}
