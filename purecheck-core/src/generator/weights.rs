//! Alternatives with weights.

use super::alternatives::{alternative, some};
use super::products::Part;
use super::{Generator, for_tuples};
use crate::source::{Draw, Site, Source};

/// A tuple, array or `Vec` of weights with their generators.
///
/// This is what [`weighted`] takes.
/// Use it as a bound. Its hidden items may change, so do not implement it.
#[diagnostic::on_unimplemented(
    message = "`weighted` takes an array, a `Vec` or a tuple of up to 12 pairs `(weight, generator)`",
    note = "for more than 12, write an array and make each generator `.boxed()`",
    note = "a weight is a `u32`, and all generators have the same type of value"
)]
pub trait Weights {
    /// The type of the values.
    type Value;

    #[doc(hidden)]
    fn weights(&self) -> Vec<u32>;

    #[doc(hidden)]
    fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<Self::Value>;
}

/// The generator that [`weighted`] gives.
#[derive(Clone)]
pub struct Weighted<W> {
    alternatives: W,
    /// The indices of the alternatives with a weight above 0. `weights` holds their weights.
    positions: Vec<usize>,
    weights: Vec<u32>,
    site: Site,
}

/// A value of one of the generators, each as often as its weight says. The first is the simplest.
///
/// A weight of 0 leaves a generator out. The shares hold while each generator still gives new
/// cases, and not where the whole domain is tried.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, any, just, weighted};
///
/// let cases = (weighted(((9, just(false)), (1, just(true)))), any::<u64>()).generate(10_000);
/// assert!((900..1100).contains(&cases.iter().filter(|case| case.0).count()));
/// ```
#[track_caller]
pub fn weighted<W: Weights>(alternatives: W) -> Weighted<W> {
    let numbered = alternatives.weights().into_iter().enumerate();
    let (positions, weights) = numbered.filter(|&(_, weight)| weight > 0).unzip();
    Weighted { alternatives, positions, weights, site: Site::here() }
}

impl<W: Weights> Generator for Weighted<W> {
    type Value = W::Value;

    fn draw(&self, source: &mut Source) -> Draw<W::Value> {
        some(source, self.site, self.weights.len(), "`weighted` was given no weight above 0")?;
        let index = self.positions[source.weighed(&self.weights)];
        alternative(source, self.site, index, |source, site| {
            self.alternatives.draw_nth(index, source, site)
        })
    }
}

macro_rules! sequence_weights {
    ($([$($generics:tt)*] $sequence:ty),*) => {$(
        impl<G: Part, $($generics)*> Weights for $sequence {
            type Value = G::Value;

            fn weights(&self) -> Vec<u32> {
                self.iter().map(|&(weight, _)| weight).collect()
            }

            fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<G::Value> {
                self[index].1.draw_part(source, || site)
            }
        }
    )*};
}
sequence_weights!([] Vec<(u32, G)>, [const N: usize] [(u32, G); N]);

macro_rules! tuple_weights {
    ($($name:ident $field:tt)*) => {
        impl<T, $($name: Part<Value = T>),*> Weights for ($((u32, $name),)*) {
            type Value = T;

            fn weights(&self) -> Vec<u32> {
                vec![$(self.$field.0),*]
            }

            fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<T> {
                match index {
                    $($field => self.$field.1.draw_part(source, || site),)*
                    _ => unreachable!("a choice stays within its bounds"),
                }
            }
        }
    };
}
for_tuples!(tuple_weights);
