//! What a run shows of itself. Only failures and watched cases pay for that.

use std::fmt::Debug;

use super::{Outcome, Run};
use crate::case::{digest, panics};
use crate::choice::tape::Tape;
use crate::report::Argument;

/// What a run is about to do, for one who may not hear of it again.
pub(crate) enum Intent<'a> {
    /// To draw the argument of this name.
    Draw(&'static str),
    /// To give law code these choices and arguments.
    Ask(Tape, &'a [Argument]),
}

pub(crate) type Announcer = Box<dyn Fn(Intent<'_>)>;

#[derive(Default)]
pub(crate) struct Description {
    pub(crate) arguments: Vec<Argument>,
    /// The name and digest of each value drawn, whether or not it is still shown.
    pub(crate) digests: Vec<(&'static str, u64)>,
    /// Whether nothing else is wanted.
    pub(crate) only_digests: bool,
    pub(crate) error: Option<String>,
    pub(crate) announcer: Option<Announcer>,
}

impl Description {
    /// The first argument that has another value in `other`.
    pub(crate) fn difference(&self, other: &Self) -> Option<&'static str> {
        self.digests.iter().zip(&other.digests).find(|(a, b)| a != b).map(|(a, _)| a.0)
    }
}

impl Run {
    /// Adds an argument to the description, if there is one.
    pub fn show(&mut self, name: &str, value: &dyn Debug) {
        let Some(description) = &mut self.description else { return };
        description.digests.push((self.argument, digest::of(value)));
        if !description.only_digests {
            let number = description.arguments.len() + 1;
            let name = if name.is_empty() { format!("x{number}") } else { name.into() };
            description.arguments.push(Argument::new(name, panics::show(value)));
        }
    }

    /// Notes the error that the law returned.
    pub(crate) fn denied(&mut self, error: &dyn Debug) -> Outcome {
        if let Some(description) = &mut self.description {
            description.error = Some(format!("returned Err({})", panics::show(error)));
        }
        Outcome::Error
    }

    /// How many arguments have been shown.
    pub(crate) fn shown(&self) -> usize {
        self.description.as_ref().map_or(0, |description| description.arguments.len())
    }

    pub(crate) fn show_only(&mut self, first: usize) {
        if let Some(description) = &mut self.description {
            description.arguments.truncate(first);
        }
    }

    /// Evaluates a part of a case, whose arguments are shown only if it fails.
    pub(crate) fn part(&mut self, evaluate: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let shown = self.shown();
        let outcome = evaluate(self);
        if !outcome.fails() {
            self.show_only(shown);
        }
        outcome
    }
}
