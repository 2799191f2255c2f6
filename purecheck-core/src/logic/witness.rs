//! Existential claims, which are answered by construction and never by sampling.

/// A claim that some value exists, with a way to construct one.
///
/// Put `#[witness]` on the impl to have `witness` checked against `holds`.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Witness, exists};
///
/// struct Half(u32);
///
/// impl Witness for Half {
///     type Domain = u32;
///
///     fn witness(&self) -> Option<u32> {
///         Some(self.0 / 2).filter(|half| self.holds(half))
///     }
///
///     fn holds(&self, half: &u32) -> bool {
///         half.checked_mul(2) == Some(self.0)
///     }
/// }
///
/// assert!(exists(Half(10), |half| half == 5));
/// ```
pub trait Witness {
    /// The type of the value that is claimed to exist.
    type Domain;

    /// Constructs a value of which [`holds`](Self::holds) is true, if there is one.
    fn witness(&self) -> Option<Self::Domain>;

    /// Whether `candidate` bears the claim out.
    fn holds(&self, candidate: &Self::Domain) -> bool;
}

/// Whether `claim` has a witness, and `predicate` is true of it.
///
/// `Half(n)` is the claim that `n` has an exact half, from the example of [`Witness`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::exists;
///
/// # struct Half(u32);
/// # impl purecheck::Witness for Half {
/// #     type Domain = u32;
/// #     fn witness(&self) -> Option<u32> { Some(self.0 / 2).filter(|half| self.holds(half)) }
/// #     fn holds(&self, half: &u32) -> bool { half.checked_mul(2) == Some(self.0) }
/// # }
/// assert!(exists(Half(10), |half| half == 5));
/// assert!(!exists(Half(7), |_| true));
/// ```
#[allow(clippy::needless_pass_by_value, reason = "a claim is built where it is used")]
pub fn exists<W: Witness>(claim: W, predicate: impl FnOnce(W::Domain) -> bool) -> bool {
    claim.witness().is_some_and(predicate)
}

/// Whether `claim` has a witness.
///
/// `Half(n)` is the claim that `n` has an exact half, from the example of [`Witness`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::exists_some;
///
/// # struct Half(u32);
/// # impl purecheck::Witness for Half {
/// #     type Domain = u32;
/// #     fn witness(&self) -> Option<u32> { Some(self.0 / 2).filter(|half| self.holds(half)) }
/// #     fn holds(&self, half: &u32) -> bool { half.checked_mul(2) == Some(self.0) }
/// # }
/// assert!(exists_some(Half(10)));
/// assert!(!exists_some(Half(7)));
/// ```
pub fn exists_some<W: Witness>(claim: W) -> bool {
    exists(claim, |_| true)
}

/// Whether `claim` has no witness, or `predicate` is true of its witness.
///
/// `Half(n)` is the claim that `n` has an exact half, from the example of [`Witness`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::exists_or_vacuous;
///
/// # struct Half(u32);
/// # impl purecheck::Witness for Half {
/// #     type Domain = u32;
/// #     fn witness(&self) -> Option<u32> { Some(self.0 / 2).filter(|half| self.holds(half)) }
/// #     fn holds(&self, half: &u32) -> bool { half.checked_mul(2) == Some(self.0) }
/// # }
/// assert!(exists_or_vacuous(Half(7), |half| half == 100));
/// assert!(!exists_or_vacuous(Half(10), |half| half == 100));
/// ```
pub fn exists_or_vacuous<W: Witness>(claim: W, predicate: impl FnOnce(W::Domain) -> bool) -> bool {
    !exists(claim, |witness| !predicate(witness))
}
