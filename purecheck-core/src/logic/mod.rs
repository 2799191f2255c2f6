//! Propositions: what a law can say.

mod axiom;
mod check;
mod checkable;
mod model;
mod quantifier;
mod threads;
mod witness;

pub use axiom::{Axiom, NonNeg, NonNegAxiom, Subjects, Within, axiom};
pub use check::{Check, example, hosted, law, nullary, search};
pub use checkable::{Checkable, Meta};
pub use model::{Model, model};
pub use quantifier::{For, Question, ask, foreach, foreach_in};
pub use threads::{Objection, threaded};
pub use witness::{Witness, exists, exists_or_vacuous, exists_some};

opaque_debug!(Check<'a>, For<G, F>, Within<A, G>);
