//! Existential claims, which are answered by construction and never by sampling.

/// A claim that some value exists, with a way to construct one.
///
/// Put `#[witness]` on the impl to have `witness` checked against `holds`.
pub trait Witness {
    /// The type of the value that is claimed to exist.
    type Domain;

    /// Constructs a value of which [`holds`](Self::holds) is true, if there is one.
    fn witness(&self) -> Option<Self::Domain>;

    /// Whether `candidate` bears the claim out.
    fn holds(&self, candidate: &Self::Domain) -> bool;
}

/// Whether `claim` has a witness, and `predicate` is true of it.
#[allow(clippy::needless_pass_by_value, reason = "a claim is built where it is used")]
pub fn exists<W: Witness>(claim: W, predicate: impl FnOnce(W::Domain) -> bool) -> bool {
    claim.witness().is_some_and(predicate)
}

/// Whether `claim` has a witness.
pub fn exists_some<W: Witness>(claim: W) -> bool {
    exists(claim, |_| true)
}

/// Whether `predicate` is true of the witness of `claim`, or there is none.
pub fn exists_or_vacuous<W: Witness>(claim: W, predicate: impl FnOnce(W::Domain) -> bool) -> bool {
    !exists(claim, |witness| !predicate(witness))
}
