//! Laws that have a name, and carry the operations that they speak of.

use super::{Check, Checkable, Meta, law};
use crate::case::{Evaluation, Outcome};
use crate::generator::{Boxed, Generator, IntoGenerator};
use crate::sample::{Sample, any};
use crate::source::{Draw, Hint};

/// A reusable law. Implement it with `#[axiom]`.
///
/// A value of the type is a proposition, if its subject has a default generator.
///
/// Here `AbsIsIdentity` is an `#[axiom]` whose law is `n.wrapping_abs() == n`, for an `i8`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Axiom, Checkable};
///
/// # use purecheck::{Check, internal::Subjects};
/// # struct AbsIsIdentity;
/// # impl purecheck::Axiom for AbsIsIdentity {
/// #     type Subject = i8;
/// #     fn stated_by_the_axiom_attribute<'a>(self, it: Subjects<'a, i8>) -> Check<'a> where Self: 'a {
/// #         purecheck::foreach_in(it.first, |n| n.wrapping_abs() == n).check()
/// #     }
/// # }
/// assert!(!AbsIsIdentity.axiomatic().check().perform(256));
/// assert!(AbsIsIdentity.within(0..=100).check().perform(256));
/// ```
pub trait Axiom: Sized {
    /// The type of the first argument of the law that has no `#[within]`.
    type Subject;

    #[doc(hidden)]
    fn stated_by_the_axiom_attribute<'a>(self, subjects: Subjects<'a, Self::Subject>) -> Check<'a>
    where
        Self: 'a;

    /// The axiom as a proposition, with its subjects drawn from their default generator.
    fn axiomatic(self) -> Meta<Within<Self, crate::sample::Sampled<Self::Subject>>>
    where
        Self::Subject: Sample,
    {
        self.within(any())
    }

    /// The axiom as a proposition, with every argument of the subject's type drawn from `generator`.
    fn within<G>(self, generator: G) -> Meta<Within<Self, G::Generator>>
    where
        G: IntoGenerator<Value = Self::Subject>,
    {
        Meta(Within(Some((self, generator.into_generator()))))
    }
}

/// The generators of an axiom's arguments that have the subject's type.
#[allow(missing_debug_implementations, reason = "it is public only for generated code")]
pub struct Subjects<'a, T> {
    /// The generator of the first such argument.
    pub first: Boxed<'a, T>,
    /// The generator of each later one.
    pub rest: Boxed<'a, T>,
}

impl<T> Clone for Subjects<'_, T> {
    fn clone(&self) -> Self {
        Self { first: self.first.clone(), rest: self.rest.clone() }
    }
}

/// An axiom with the generator of its subjects, as [`Axiom::within`] and [`Axiom::axiomatic`] give it.
#[derive(Clone)]
pub struct Within<A, G>(
    /// `None` only in the placeholder that `assume!` returns.
    Option<(A, G)>,
);

impl<A: Axiom, G: Generator<Value = A::Subject>> Checkable for Within<A, G> {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        self.0.map_or_else(Check::default, |(axiom, generator)| {
            let first = generator.boxed();
            axiom.stated_by_the_axiom_attribute(Subjects { rest: first.clone(), first })
        })
    }

    fn placeholder() -> Self {
        Self(None)
    }
}

#[diagnostic::do_not_recommend]
impl<A: Axiom<Subject: Sample>> Checkable for A {
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        self.axiomatic().check()
    }

    /// No value of a user's type can be made up, so `assume!` unwinds here instead of returning.
    fn placeholder() -> Self {
        crate::case::notes::unwind_discarded()
    }
}

/// The check of the axiom at `path`.
pub fn axiom<'a>(
    path: &'static str,
    hints: &'static [Hint],
    body: impl Fn(&mut Evaluation<'_>) -> Draw<Outcome> + 'a,
) -> Check<'a> {
    let mut check = law(body);
    (check.clauses[0].axiom, check.clauses[0].hints) = (Some(path), hints);
    check
}

/// An axiom that need only be checked where its first argument is not negative.
///
/// The impl is the place to say why that is enough.
///
/// Here `AbsIsIdentity` is an `#[axiom]` whose law is `n.wrapping_abs() == n`, for an `i8`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, NonNeg, NonNegAxiom};
///
/// # use purecheck::{Check, internal::Subjects};
/// # struct AbsIsIdentity;
/// # impl purecheck::Axiom for AbsIsIdentity {
/// #     type Subject = i8;
/// #     fn stated_by_the_axiom_attribute<'a>(self, it: Subjects<'a, i8>) -> Check<'a> where Self: 'a {
/// #         purecheck::foreach_in(it.first, |n| n.wrapping_abs() == n).check()
/// #     }
/// # }
/// // Only lengths are ever passed, and no length is negative.
/// impl NonNegAxiom for AbsIsIdentity {}
///
/// NonNeg(AbsIsIdentity).check().assert(256);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has not opted in to `NonNeg`",
    note = "if negative values need no checking, say why on `impl NonNegAxiom for {Self} {{}}`"
)]
pub trait NonNegAxiom: Axiom {}

/// Restricts an axiom to the cases in which its first argument is not negative.
///
/// Here `AbsIsIdentity` is an `#[axiom]` whose law is `n.wrapping_abs() == n`, for an `i8`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, NonNeg, NonNegAxiom};
///
/// # use purecheck::{Check, internal::Subjects};
/// # struct AbsIsIdentity;
/// # impl purecheck::Axiom for AbsIsIdentity {
/// #     type Subject = i8;
/// #     fn stated_by_the_axiom_attribute<'a>(self, it: Subjects<'a, i8>) -> Check<'a> where Self: 'a {
/// #         purecheck::foreach_in(it.first, |n| n.wrapping_abs() == n).check()
/// #     }
/// # }
/// impl NonNegAxiom for AbsIsIdentity {}
///
/// assert!(!AbsIsIdentity.check().perform(256));
/// assert!(NonNeg(AbsIsIdentity).check().perform(256));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NonNeg<A: NonNegAxiom>(pub A);

impl<A: NonNegAxiom<Subject: PartialOrd + Default>> Axiom for NonNeg<A> {
    type Subject = A::Subject;

    fn stated_by_the_axiom_attribute<'a>(self, subjects: Subjects<'a, A::Subject>) -> Check<'a>
    where
        Self: 'a,
    {
        // This filters, because `abs` would overflow at the least integer and could leave the
        // generator's domain.
        let first = subjects.first.filter(|value| *value >= A::Subject::default()).boxed();
        self.0.stated_by_the_axiom_attribute(Subjects { first, rest: subjects.rest })
    }
}
