//! Generators that choose among alternatives. The first is the simplest.

use super::products::Part;
use super::{Generator, IntoGenerator, for_tuples};
use crate::source::{Draw, Site, Source, settle};

/// The generator that [`elements`] gives.
#[derive(Clone)]
pub struct Elements<T>(Vec<T>, Site);

/// One of `values`. It shrinks towards the first.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, elements};
///
/// assert_eq!(elements(["GET", "PUT"]).generate(10), ["GET", "PUT"]);
/// ```
#[track_caller]
pub fn elements<T: Clone>(values: impl IntoIterator<Item = T>) -> Elements<T> {
    Elements(values.into_iter().collect(), Site::here())
}

impl<T: Clone> Generator for Elements<T> {
    type Value = T;

    fn draw(&self, source: &mut Source) -> Draw<T> {
        let count = some(source, self.1, self.0.len(), "`elements` was given no values")?;
        Ok(self.0[source.alternative(count)].clone())
    }
}

/// Returns `count`, or refuses the draw with the `complaint` if it is zero.
pub(super) fn some(source: &mut Source, site: Site, count: usize, complaint: &str) -> Draw<usize> {
    settle(source, site, if count == 0 { Err(complaint.into()) } else { Ok(count) })
}

/// The number of alternatives that are each checked for never giving a value. Later ones share one
/// account, since such a long list is usually computed and uniform.
const ACCOUNTED: usize = 16;

/// A tuple, array or `Vec` of generators of one type of value.
///
/// This is what [`one_of`] takes.
/// Use it as a bound. Its hidden items may change, so do not implement it.
#[diagnostic::on_unimplemented(
    message = "`one_of` takes an array, a `Vec` or a tuple of up to 12 generators with the same type of value",
    note = "for more than 12, write an array and make each one `.boxed()`: `one_of([a.boxed(), b.boxed(), ..])`",
    note = "for alternatives with weights, use `weighted`"
)]
pub trait Alternatives {
    /// The type of the values.
    type Value;

    #[doc(hidden)]
    fn count(&self) -> usize;

    #[doc(hidden)]
    fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<Self::Value>;
}

/// The generator that [`one_of`] gives.
#[derive(Clone, Copy)]
pub struct OneOf<A>(A, Site);

/// A value of one of the `generators`: a tuple of up to 12, or an array or `Vec` if they have one type.
/// [`Generator::boxed`] gives any number of them one type.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, just, one_of};
///
/// assert_eq!(one_of((1..=2, just(404))).generate(10), [1, 2, 404]);
/// ```
#[track_caller]
pub fn one_of<A: Alternatives>(generators: A) -> OneOf<A> {
    OneOf(generators, Site::here())
}

impl<A: Alternatives> Generator for OneOf<A> {
    type Value = A::Value;

    fn draw(&self, source: &mut Source) -> Draw<A::Value> {
        let count = some(source, self.1, self.0.count(), "`one_of` was given no generators")?;
        let index = source.alternative(count);
        alternative(source, self.1, index, |source, site| self.0.draw_nth(index, source, site))
    }
}

/// Draws the alternative at `index` of the generator of this site.
pub(super) fn alternative<T>(
    source: &mut Source,
    site: Site,
    index: usize,
    draw: impl FnOnce(&mut Source, Site) -> Draw<T>,
) -> Draw<T> {
    let site = site.part(index.min(ACCOUNTED));
    let value = draw(source, site);
    source.log.account_for(site, value)
}

macro_rules! sequence_alternatives {
    ($([$($generics:tt)*] $sequence:ty),*) => {$(
        impl<G: Part, $($generics)*> Alternatives for $sequence {
            type Value = G::Value;

            fn count(&self) -> usize {
                self.len()
            }

            fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<G::Value> {
                self[index].draw_part(source, || site)
            }
        }
    )*};
}
sequence_alternatives!([] Vec<G>, [const N: usize] [G; N]);

macro_rules! tuple_alternatives {
    ($($name:ident $field:tt)*) => {
        impl<T, $($name: Part<Value = T>),*> Alternatives for ($($name,)*) {
            type Value = T;

            fn count(&self) -> usize {
                [$($field),*].len()
            }

            fn draw_nth(&self, index: usize, source: &mut Source, site: Site) -> Draw<T> {
                match index {
                    $($field => self.$field.draw_part(source, || site),)*
                    _ => unreachable!("a choice stays within its bounds"),
                }
            }
        }
    };
}
for_tuples!(tuple_alternatives);

/// The generator that [`option_of`] gives.
#[derive(Clone, Copy)]
pub struct OptionOf<G>(G, Site);

/// `None`, or `Some` value of `generator`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, option_of};
///
/// assert_eq!(option_of(1..=2).generate(10), [None, Some(1), Some(2)]);
/// ```
#[track_caller]
pub fn option_of<G: IntoGenerator>(generator: G) -> OptionOf<G::Generator> {
    OptionOf(generator.into_generator(), Site::here().part(0))
}

impl<G: Generator> Generator for OptionOf<G> {
    type Value = Option<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        match source.named_alternative(&[("None", &[]), ("Some", &[""])]) {
            0 => Ok(None),
            _ => {
                let value = source.draw(&self.0);
                source.log.account_for(self.1, value).map(Some)
            }
        }
    }
}
