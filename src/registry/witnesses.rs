//! The two obligations that `#[witness]` registers.

use std::fmt::Debug;

use purecheck_core::internal::{ask, law};
use purecheck_core::{Check, Generator, Witness};

use crate::__private::discarded;

/// The obligation that each witness bears its claim out.
pub fn sound<W>(claims: impl Generator<Value = W> + 'static) -> Check<'static>
where
    W: Witness<Domain: Debug> + Debug,
{
    law(move |run| {
        let claim = run.argument("claim", &claims)?;
        Ok(ask(run, || match claim.witness() {
            None => discarded(),
            Some(witness) if claim.holds(&witness) => Ok(true),
            Some(witness) => Err(Unsound(witness)),
        }))
    })
}

struct Unsound<T>(T);

impl<T: Debug> Debug for Unsound<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`holds` is false of the witness {:?}", self.0)
    }
}

/// The obligation that a claim has a witness if any value bears it out.
pub fn complete<W: Witness<Domain: Debug> + Debug>(
    claims: impl Generator<Value = W> + 'static,
    domain: impl Generator<Value = W::Domain> + 'static,
) -> Check<'static> {
    law(move |run| {
        let claim = run.argument("claim", &claims)?;
        let candidate = run.argument("candidate", &domain)?;
        Ok(ask(run, || {
            crate::assume!(claim.holds(&candidate));
            claim
                .witness()
                .map(|_| true)
                .ok_or(format_args!("`holds` is true of the candidate, but there is no witness"))
        }))
    })
}
