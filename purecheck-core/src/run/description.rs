//! What a run shows of itself. Only failures and watched cases pay for that.

use std::fmt::Debug;

use super::{Outcome, Run};
use crate::case::panics;
use crate::choice::tape::Tape;
use crate::report::Argument;

/// Told of the choices and arguments so far, just before law code gets them.
pub(crate) type Announcer = Box<dyn Fn(Tape, &[Argument])>;

#[derive(Default)]
pub(crate) struct Description {
    pub(crate) arguments: Vec<Argument>,
    pub(crate) error: Option<String>,
    pub(crate) announcer: Option<Announcer>,
}

impl Run {
    /// Adds an argument to the description, if there is one.
    pub fn show(&mut self, name: &str, value: &dyn Debug) {
        if let Some(description) = &mut self.description {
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
