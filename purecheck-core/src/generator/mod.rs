//! Generators: functions from a source of choices to a value.

mod adapters;
mod alphabet;
mod alternatives;
mod arrangements;
mod distinct;
mod lists;
mod products;
mod ranges;
mod recursion;
mod samples;
mod weights;

pub use adapters::{Filter, FilterMap, FlatMap, FromFn, Just, Map, from_fn, just};
pub use alternatives::{Alternatives, Elements, OneOf, OptionOf, elements, one_of, option_of};
pub use arrangements::{Shuffled, Subsequence, shuffled, subsequence};
pub use distinct::{DistinctVecOf, MapOf, SetOf, distinct_vec_of, map_of, set_of};
pub use lists::{LengthRange, StringOf, VecOf, string_of, vec_of};
pub(crate) use lists::{Lengths, each, list, text};
pub use products::Part;
pub use ranges::{Between, Ranged, range};
pub use recursion::{Boxed, recursive};
pub use samples::{TextLike, text_like};
pub use weights::{Weighted, Weights, weighted};

use std::cell::RefCell;

use crate::case::{Clause, Goal, Outcome, Phase};
use crate::report::Verdict;
use crate::search::{Options, search};
use crate::source::{Draw, Site, Source};
use crate::tape::Role;

opaque_debug! {
    Between<T>, Boxed<'a, T>, DistinctVecOf<G>, Elements<T>, Filter<G, F>, FilterMap<G, F>,
    FlatMap<G, F>, FromFn<F>, Just<T>, Map<G, F>, MapOf<K, V>, OneOf<A>, OptionOf<G>, SetOf<G>,
    Shuffled<T>, StringOf<G>, Subsequence<T>, TextLike, VecOf<G>, Weighted<W>
}

/// A domain of values, from which a law's arguments are drawn.
///
/// Every generator shrinks, and only ever to values that it can give. A tuple, array or `Vec`
/// of generators or ranges gives a tuple, array or `Vec`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, range, vec_of};
///
/// let rows = range(1..=5_usize).flat_map(|n| vec_of(range(0..=9_u8), n..=n));
/// assert_eq!(rows.generate(2), [[0], [1]]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a generator",
    note = "make one with `range`, `any`, `elements`, `just` or `from_fn`",
    note = "a tuple has at most 12 parts: nest a longer one, as in `((a, b), (c, d))`"
)]
pub trait Generator {
    /// The type of the values.
    type Value;

    /// Makes one value from the source's choices. To use a generator, call [`Source::draw`].
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Draw, Generator, Source, range};
    ///
    /// struct Even;
    ///
    /// impl Generator for Even {
    ///     type Value = u8;
    ///
    ///     fn draw(&self, source: &mut Source) -> Draw<u8> {
    ///         Ok(2 * source.draw(&range(0..128))?)
    ///     }
    /// }
    ///
    /// assert!(Even.generate(100).iter().all(|n| n % 2 == 0));
    /// ```
    ///
    /// # Errors
    /// If these choices give no value.
    fn draw(&self, source: &mut Source) -> Draw<Self::Value>;

    /// What [`Source::draw`] does. A scalar needs no scope, and can save the work.
    #[doc(hidden)]
    fn draw_enclosed(&self, source: &mut Source) -> Draw<Self::Value> {
        source.enclose(self)
    }

    /// The elements of a list. Plain values are drawn in bulk.
    #[doc(hidden)]
    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<Self::Value>> {
        each(source, self, count)
    }

    /// Names the sequence of choices that this makes. The engine may swap values of generators with
    /// equal names.
    #[doc(hidden)]
    fn choices_name(&self) -> &'static str {
        std::any::type_name::<Self>()
    }

    /// Applies `function` to each value.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, range};
    ///
    /// assert_eq!(range(1..=3).map(|n| n * 10).generate(10), [10, 20, 30]);
    /// ```
    fn map<T, F>(self, function: F) -> Map<Self, F>
    where
        Self: Sized,
        F: Fn(Self::Value) -> T,
    {
        Map(self, function)
    }

    /// Keeps the values that `predicate` accepts. A case for which none is found is discarded.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, range};
    ///
    /// assert_eq!(range(1..=5).filter(|n| n % 2 == 1).generate(10), [1, 3, 5]);
    /// ```
    #[track_caller]
    fn filter<F>(self, predicate: F) -> Filter<Self, F>
    where
        Self: Sized,
        F: Fn(&Self::Value) -> bool,
    {
        Filter(self, predicate, Site::here())
    }

    /// Maps each value with `function`, and rejects it as [`filter`](Self::filter) does if that gives `None`.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, range};
    ///
    /// let digits = range(8..=11).filter_map(|n| char::from_digit(n, 10));
    /// assert_eq!(digits.generate(10), ['8', '9']);
    /// ```
    #[track_caller]
    fn filter_map<T, F>(self, function: F) -> FilterMap<Self, F>
    where
        Self: Sized,
        F: Fn(Self::Value) -> Option<T>,
    {
        FilterMap(self, function, Site::here())
    }

    /// Draws a value, and then draws from the generator that `function` makes of it.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, just, range};
    ///
    /// let ordered = range(0..100).flat_map(|low| (just(low), low..100));
    /// assert!(ordered.generate(100).iter().all(|(low, high)| low <= high));
    /// ```
    fn flat_map<G, F>(self, function: F) -> FlatMap<Self, F>
    where
        Self: Sized,
        G: IntoGenerator,
        F: Fn(Self::Value) -> G,
    {
        FlatMap(self, function)
    }

    /// Hides the generator's type, so that different ones can meet in an `if` or a `Vec`.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, just, one_of, range};
    ///
    /// let generators = vec![just(0).boxed(), range(7..=8).boxed()];
    /// assert_eq!(one_of(generators).generate(10), [0, 7, 8]);
    /// ```
    fn boxed<'a>(self) -> Boxed<'a, Self::Value>
    where
        Self: Sized + 'a,
    {
        Boxed(std::rc::Rc::new(self))
    }

    /// Lists the values that a check with confidence `count` and seed 0 would try.
    ///
    /// There are at most `count`. A generator that has no more than that gives all of its values.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, any};
    ///
    /// assert_eq!(any::<bool>().generate(10), [false, true]);
    /// assert_eq!(any::<u64>().generate(10).len(), 10);
    /// ```
    ///
    /// # Panics
    /// If the generator panics, or if it has no values, like an empty range.
    fn generate(&self, count: usize) -> Vec<Self::Value>
    where
        Self: Sized,
    {
        let values = RefCell::new(Vec::new());
        let collect = Clause::of(|case| {
            let value = case.source_for("").draw(self)?;
            if !case.admits(false, Phase::Asserting) {
                return Ok(Outcome::Skipped);
            }
            values.borrow_mut().push(value);
            Ok(if case.answered() { Outcome::Held } else { Outcome::Discarded })
        });
        let findings =
            search(&[collect], &Options { goal: Goal::Cases, ..Options::new(count as u64) });
        assert!(findings.verdict != Verdict::Unstated, "{}", findings.cause.unwrap_or_default());
        values.take()
    }
}

/// A generator, or a bare range such as `0..10`.
///
/// Ranges are not generators themselves, as that would make `(0..n).map(..)` ambiguous.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, IntoGenerator, just, vec_of};
///
/// fn pairs<G: IntoGenerator>(element: G) -> impl Generator<Value = Vec<G::Value>> {
///     vec_of(element.into_generator(), 2..=2)
/// }
///
/// assert_eq!(pairs(0..3).generate(100).len(), 9);
/// assert_eq!(pairs(just('x')).generate(100), [['x', 'x']]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a generator nor a range",
    note = "make a generator with `range`, `any`, `elements`, `just` or `from_fn`",
    note = "a proptest strategy goes in `from_strategy(..)`, and a pattern in `matching(..)`",
    note = "a tuple has at most 12 parts: nest a longer one, as in `((a, b), (c, d))`"
)]
pub trait IntoGenerator {
    /// The type of the values.
    type Value;
    /// The generator that it becomes.
    type Generator: Generator<Value = Self::Value>;

    /// Makes the generator.
    #[track_caller]
    fn into_generator(self) -> Self::Generator;
}

#[diagnostic::do_not_recommend]
impl<G: Generator> IntoGenerator for G {
    type Value = G::Value;
    type Generator = G;

    fn into_generator(self) -> G {
        self
    }
}

impl<G: Generator + ?Sized> Generator for &G {
    type Value = G::Value;

    fn draw(&self, source: &mut Source) -> Draw<G::Value> {
        G::draw(self, source)
    }

    fn draw_many(&self, source: &mut Source, count: usize) -> Draw<Vec<G::Value>> {
        G::draw_many(self, source, count)
    }

    fn choices_name(&self) -> &'static str {
        G::choices_name(self)
    }
}

impl Source {
    /// Draws a value from `generator`.
    ///
    /// ```
    /// # use purecheck_core as purecheck;
    /// use purecheck::{Generator, from_fn, range};
    ///
    /// let dice = from_fn(|source| Ok(source.draw(&range(1..=6))? + source.draw(&range(1..=6))?));
    /// assert!(dice.generate(100).iter().all(|sum| (2..=12).contains(sum)));
    /// ```
    ///
    /// # Errors
    /// If it gives none. Pass that on with `?`.
    #[inline(always)]
    pub fn draw<G: Generator + ?Sized>(&mut self, generator: &G) -> Draw<G::Value> {
        generator.draw_enclosed(self)
    }

    /// Draws a value in a group and a scope of its own.
    pub(crate) fn enclose<G: Generator + ?Sized>(&mut self, generator: &G) -> Draw<G::Value> {
        let Some(outer) = self.budget.enter() else { return Err(self.log.run_away()) };
        if self.is_grouping() {
            self.open(generator.choices_name(), Role::Value);
        }
        let value = generator.draw(self);
        self.close(outer);
        if self.log.has_run_away {
            let is_in_cycle = self.budget.is_amid_runaway();
            self.log.follow_recursion(generator.choices_name(), value.is_ok(), is_in_cycle);
        }
        value
    }
}

/// Calls `$each!` with the type parameters and field numbers of each tuple of 1 to 12.
macro_rules! for_tuples {
    ($each:ident) => {
        for_tuples!($each [] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
    };
    ($each:ident [$($done:tt)*]) => {};
    ($each:ident [$($done:tt)*] $name:ident $field:tt $($rest:tt)*) => {
        $each!($($done)* $name $field);
        for_tuples!($each [$($done)* $name $field] $($rest)*);
    };
}
pub(crate) use for_tuples;
