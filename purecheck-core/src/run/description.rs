//! What a run shows of itself. Only failures and watched cases pay for that.

use std::fmt::Debug;

use super::{Outcome, Run};
use crate::case::{digest, expression, notes, panics};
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
    /// Where on the tape each argument starts, unless it is a part of another value.
    pub(crate) starts: Vec<Option<usize>>,
    /// The same for the one that was drawn last.
    pub(crate) start: usize,
    /// The positions of the clause that failed, from the innermost conjunction out.
    pub(crate) clauses: Vec<usize>,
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
            let remarks = notes::with(|notes| std::mem::take(&mut notes.remarks));
            description
                .arguments
                .push(Argument { remarks, ..Argument::new(name, panics::show(value)) });
            description.starts.push(None);
        }
    }

    /// The same for a value of the type with this name, which has a group of its own.
    pub(super) fn show_drawn(&mut self, name: &str, type_name: &str, value: &dyn Debug) {
        self.show(name, value);
        if let Some(Description { arguments, starts, start, .. }) = &mut self.description
            && let (Some(argument), Some(own_start)) = (arguments.last_mut(), starts.last_mut())
        {
            *own_start = Some(*start);
            let is_plain = argument.remarks.is_empty() && !name.is_empty();
            argument.expression = expression::of(type_name, &argument.value).filter(|_| is_plain);
        }
    }

    /// Says that the last argument is no parameter of the law, so that no example can pin it.
    pub(crate) fn disown(&mut self) {
        if let Some(argument) = self.description.as_mut().and_then(|it| it.arguments.last_mut()) {
            argument.expression = None;
        }
    }

    /// Notes that the clause at this position of a conjunction has failed.
    pub(super) fn fail_clause(&mut self, position: usize) {
        let Some(description) = &mut self.description else { return };
        description.clauses.push(position);
        notes::with(|notes| {
            let own = notes.clause.take_if(|(other, _)| *other == position).map(|it| it.1);
            notes.comparison = notes.comparison.take().or(own);
        });
    }

    /// Notes the error that the law returned.
    pub(crate) fn denied(&mut self, error: &dyn Debug) -> Outcome {
        self.error = digest::variant(error);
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
            description.starts.truncate(first);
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
