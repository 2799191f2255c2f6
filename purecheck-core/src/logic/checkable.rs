//! The types that can stand as a proposition.

use std::any::type_name;
use std::fmt::Debug;

use super::Check;
use crate::case::panics;
use crate::case::{Conjunction, Evaluation, Outcome};
use crate::generator::for_tuples;

/// A proposition, which is what a law returns.
///
/// It is a `bool`, `()`, a quantifier, an axiom, a [`Check`], or a `Result` or [`Meta`] of a proposition.
/// A tuple, array or `Vec` of propositions is their conjunction.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, foreach};
///
/// fn halving() -> impl Checkable {
///     (7 / 2 == 3, foreach(|n: u32| n / 2 <= n), foreach(|n: u32| assert_eq!(n / 2, n >> 1)))
/// }
///
/// halving().check().assert(100);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a proposition",
    label = "a law cannot answer with this",
    note = "return `bool`, `()`, a `Result` of these, a quantifier, an axiom, or a tuple of up to 12 of them"
)]
pub trait Checkable: Sized {
    /// Whether evaluating it may draw values.
    #[doc(hidden)]
    const QUANTIFIES: bool;

    /// Whether a case can leave it unevaluated, and so give no evidence for it.
    #[doc(hidden)]
    const MAY_IDLE: bool = Self::QUANTIFIES;

    /// Whether a law that returns this type can fail only by panicking.
    #[doc(hidden)]
    const ASSERTS: bool = false;

    /// Turns the proposition into a [`Check`], which can be run.
    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a;

    /// Evaluates the proposition in the current case.
    #[doc(hidden)]
    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        self.check().evaluate(case)
    }

    /// A value for `assume!` to return. It is never evaluated.
    #[doc(hidden)]
    fn placeholder() -> Self;

    /// Names the variable of a quantifier.
    #[doc(hidden)]
    #[must_use]
    fn named(self, _: &'static str) -> Self {
        self
    }
}

/// Marks a value as part of the meta-language: a statement about the program, not a step of it.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Meta};
///
/// fn is_even(n: u32) -> Meta<bool> {
///     Meta(n % 2 == 0)
/// }
///
/// assert!(is_even(4).check().perform(1));
/// assert!(!is_even(5).reflect());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "a proposition says nothing until it is returned from a law, or checked"]
pub struct Meta<P>(pub P);

impl<P> Meta<P> {
    /// Unwraps the proposition.
    pub fn reflect(self) -> P {
        self.0
    }
}

impl<P: Checkable> Checkable for Meta<P> {
    const QUANTIFIES: bool = P::QUANTIFIES;
    const MAY_IDLE: bool = P::MAY_IDLE;
    const ASSERTS: bool = P::ASSERTS;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        self.0.check()
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        self.0.evaluate(case)
    }

    fn placeholder() -> Self {
        Self(P::placeholder())
    }

    fn named(self, name: &'static str) -> Self {
        Self(self.0.named(name))
    }
}

impl Checkable for bool {
    const QUANTIFIES: bool = false;

    fn check<'a>(self) -> Check<'a> {
        super::law(move |case| Ok(super::ask(case, || self)))
    }

    fn evaluate(self, _: &mut Evaluation<'_>) -> Outcome {
        if self { Outcome::Held } else { Outcome::False }
    }

    fn placeholder() -> Self {
        true
    }
}

impl Checkable for () {
    const QUANTIFIES: bool = false;
    const ASSERTS: bool = true;

    fn check<'a>(self) -> Check<'a> {
        true.check()
    }

    fn evaluate(self, _: &mut Evaluation<'_>) -> Outcome {
        Outcome::Held
    }

    fn placeholder() -> Self {}
}

impl<P: Checkable, E: Debug> Checkable for Result<P, E> {
    const QUANTIFIES: bool = P::QUANTIFIES;
    const MAY_IDLE: bool = P::MAY_IDLE;
    const ASSERTS: bool = P::ASSERTS;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        match self {
            Ok(proposition) => proposition.check(),
            Err(error) => super::law(move |case| Ok(super::ask(case, || Err::<(), _>(&error)))),
        }
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        match self {
            Ok(proposition) => proposition.evaluate(case),
            Err(error) => erred(case, type_name::<E>(), &error),
        }
    }

    fn placeholder() -> Self {
        Ok(P::placeholder())
    }
}

/// An error denies the law, unless it is the rejection that proptest's `prop_assume!` returns.
///
/// The rejection is recognised by name, because a law can use proptest without purecheck's feature.
fn erred(case: &mut Evaluation<'_>, type_name: &str, error: &dyn Debug) -> Outcome {
    let is_rejection = type_name.trim_start_matches('&').starts_with("proptest::")
        && type_name.ends_with("::TestCaseError")
        && panics::show(error).starts_with("Reject(");
    if is_rejection { Outcome::Discarded } else { case.denied(error) }
}

impl<P: Checkable> Checkable for Vec<P> {
    const QUANTIFIES: bool = P::QUANTIFIES;
    const MAY_IDLE: bool = true;
    const ASSERTS: bool = P::ASSERTS;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        if self.is_empty() {
            return super::law(|_| Ok(Outcome::Empty));
        }
        self.into_iter().fold(Check::default(), Check::and)
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        all(case, self.into_iter())
    }

    fn placeholder() -> Self {
        Self::new()
    }
}

impl<P: Checkable, const N: usize> Checkable for [P; N] {
    const QUANTIFIES: bool = P::QUANTIFIES;
    const MAY_IDLE: bool = N == 0 || P::MAY_IDLE;
    const ASSERTS: bool = P::ASSERTS;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        Vec::from(self).check()
    }

    fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
        all(case, self.into_iter())
    }

    fn placeholder() -> Self {
        std::array::from_fn(|_| P::placeholder())
    }
}

fn all<P: Checkable, I: ExactSizeIterator<Item = P>>(
    case: &mut Evaluation<'_>,
    clauses: I,
) -> Outcome {
    let mut all = Conjunction::new(case, type_name::<I>(), clauses.len(), P::MAY_IDLE);
    for clause in clauses {
        all.add(case, |case| clause.evaluate(case));
    }
    all.outcome
}

macro_rules! tuple_checkable {
    ($($name:ident $field:tt)*) => {
        impl<$($name: Checkable),*> Checkable for ($($name,)*) {
            const QUANTIFIES: bool = $($name::QUANTIFIES)||*;
            const MAY_IDLE: bool = $($name::MAY_IDLE)||*;
            const ASSERTS: bool = $($name::ASSERTS)&&*;

            fn check<'a>(self) -> Check<'a>
            where
                Self: 'a,
            {
                Check::default()$(.and(self.$field))*
            }

            fn evaluate(self, case: &mut Evaluation<'_>) -> Outcome {
                let count = [$($field),*].len();
                let mut all = Conjunction::new(case, type_name::<Self>(), count, Self::MAY_IDLE);
                $(all.add(case, |case| self.$field.evaluate(case));)*
                all.outcome
            }

            fn placeholder() -> Self {
                ($($name::placeholder(),)*)
            }
        }
    };
}
for_tuples!(tuple_checkable);
