//! Generators that choose among alternatives. The first is the simplest.

use super::{Generator, IntoGenerator, for_tuples};
use crate::source::{Draw, Site, Source, settle};

#[derive(Clone)]
pub struct Elements<T>(Vec<T>, Site);

/// One of `values`. It shrinks towards the first.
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

/// `count`, unless it is zero.
fn some(source: &mut Source, site: Site, count: usize, complaint: &str) -> Draw<usize> {
    settle(source, site, if count == 0 { Err(complaint.into()) } else { Ok(count) })
}

/// So many alternatives are each held to account. More are made by a program, all alike.
const ACCOUNTED: usize = 16;

/// A tuple, array or `Vec` of generators of one type of value.
#[diagnostic::on_unimplemented(
    message = "`one_of` takes a tuple, array or `Vec` of generators with the same type of value",
    note = "a range becomes a generator with `range(..)`"
)]
pub trait Alternatives {
    type Value;

    fn count(&self) -> usize;

    fn draw_nth(&self, index: usize, source: &mut Source) -> Draw<Self::Value>;
}

#[derive(Clone, Copy)]
pub struct OneOf<A>(A, Site);

/// A value of one of the `generators`: a tuple of them, or an array or `Vec` if they have one type.
///
/// ```
/// use purecheck_core::{Generator, just, one_of, range};
///
/// assert_eq!(one_of((range(1..=2), just(404))).generate(10), [1, 2, 404]);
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
        let site = self.1.part(index.min(ACCOUNTED));
        let value = self.0.draw_nth(index, source).map_err(|_| source.pass_on(site))?;
        source.gave(site);
        Ok(value)
    }
}

macro_rules! sequence_alternatives {
    ($([$($generics:tt)*] $sequence:ty),*) => {$(
        impl<G: Generator, $($generics)*> Alternatives for $sequence {
            type Value = G::Value;

            fn count(&self) -> usize {
                self.len()
            }

            fn draw_nth(&self, index: usize, source: &mut Source) -> Draw<G::Value> {
                source.draw(&self[index])
            }
        }
    )*};
}
sequence_alternatives!([] Vec<G>, [const N: usize] [G; N]);

macro_rules! tuple_alternatives {
    ($($name:ident $field:tt)*) => {
        impl<T, $($name: Generator<Value = T>),*> Alternatives for ($($name,)*) {
            type Value = T;

            fn count(&self) -> usize {
                [$($field),*].len()
            }

            fn draw_nth(&self, index: usize, source: &mut Source) -> Draw<T> {
                match index {
                    $($field => source.draw(&self.$field),)*
                    _ => unreachable!("a choice stays within its bounds"),
                }
            }
        }
    };
}
for_tuples!(tuple_alternatives);

#[derive(Clone, Copy)]
pub struct OptionOf<G>(G);

/// `None`, or `Some` value of `generator`.
#[track_caller]
pub fn option_of<G: IntoGenerator>(generator: G) -> OptionOf<G::Generator> {
    OptionOf(generator.into_generator())
}

impl<G: Generator> Generator for OptionOf<G> {
    type Value = Option<G::Value>;

    fn draw(&self, source: &mut Source) -> Draw<Self::Value> {
        match source.alternative(2) {
            0 => Ok(None),
            _ => source.draw(&self.0).map(Some),
        }
    }
}
