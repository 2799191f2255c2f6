//! Files that are put to a law as its first argument of bytes or text.

use std::rc::Rc;

use super::{Application, Givens};
use crate::report::{Findings, Place, Verdict, grouped};
use crate::term::Binding;

/// At most this many unusable seeds are named in the notes.
const MOST_NAMED: usize = 10;

/// A file of sample input.
#[derive(Clone)]
pub struct Seed {
    /// Its path, as the user knows it.
    pub name: String,
    /// Gives its contents, or says why it cannot. A folder may be too large to be held at once.
    pub read: Rc<dyn Fn() -> Result<Vec<u8>, String>>,
    /// Whether the law itself names this seed. A seed that is offered to every law is allowed not to fit.
    pub is_own: bool,
}

impl Seed {
    pub(super) fn bindings(&self) -> Result<Vec<Binding>, String> {
        Ok(vec![Binding::file((self.read)()?)])
    }
}

/// The notes on the seeds, or the findings on the first that fails or cannot be read.
pub(super) fn try_all(
    givens: &mut Givens<'_>,
    seeds: &[Seed],
) -> Result<Vec<String>, Box<Findings>> {
    let unstated = |cause: String| Box::new(Findings::because(Verdict::Unstated, cause));
    let mut notes = Vec::new();
    for seed in seeds {
        if givens.is_stopped {
            break;
        }
        let place = Place::Seed(seed.name.clone());
        let bindings =
            seed.bindings().map_err(|reason| unstated(format!("cannot read {place}: {reason}")))?;
        match givens.put(bindings, &place)? {
            Application::Held(..) => {}
            Application::Discarded => notes.push(format!("{place} does not meet the assumptions")),
            Application::Misfit(reason) => notes.push(format!("{place} was left out: {reason}")),
            Application::Unclaimed if !seed.is_own => {
                notes.push(
                    "it has no argument of bytes or text, so `--seeds` gives it nothing".into(),
                );
                break;
            }
            Application::Unclaimed => {
                let remedy = "a seed is given to the first `Vec<u8>`, `&[u8]`, `String`, `&str` or `from_arbitrary()`";
                return Err(unstated(format!(
                    "the law has seeds, and no argument of bytes or text: {remedy}"
                )));
            }
        }
    }
    if notes.len() > MOST_NAMED + 1 {
        let more = grouped(notes.drain(MOST_NAMED..).count() as u64);
        notes.push(format!("{more} more seeds were left out or did not meet the assumptions"));
    }
    Ok(notes)
}
