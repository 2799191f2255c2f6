//! The description of a case for a report. Only failing and announced cases pay for one.

use std::fmt::Debug;
use std::rc::Rc;

use super::{Evaluation, Event, Observer, Outcome, expression, notes, panics, printed};
use crate::report::{Argument, Moment};
use crate::tape::{Tag, Tape};
use crate::term::{Case, LONGEST_SHOWN};

/// How much is noted of each value.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Depth {
    /// Nothing is kept. The value is only compared with the term that it was read from.
    Nothing,
    Digest,
    #[default]
    All,
}

#[derive(Default)]
pub(crate) struct Description {
    pub(crate) arguments: Vec<Argument>,
    /// The name and digest of each value drawn, whether or not it is still shown.
    pub(crate) digests: Vec<(&'static str, u64)>,
    depth: Depth,
    /// The token at which each argument starts, unless it is a part of another value.
    pub(crate) starts: Vec<Option<usize>>,
    /// The token at which the latest argument starts.
    pub(crate) start: usize,
    /// The input of a `map` as text, for some arguments, keyed by the token at which each starts.
    pub(crate) made_from: Vec<(usize, String)>,
    /// The positions of the clause that failed, from the innermost conjunction out.
    pub(crate) clauses: Vec<usize>,
    pub(crate) error: Option<String>,
    pub(crate) interleaving: Vec<Moment>,
    /// The observer that is told of each step at once, in case the law never returns, and the clause's
    /// number.
    listener: Option<(Rc<dyn Observer>, usize)>,
}

impl Description {
    pub(super) fn shallow(depth: Depth) -> Box<Self> {
        Box::new(Self { depth, ..Self::default() })
    }

    pub(super) fn full(listener: Option<(Rc<dyn Observer>, usize)>) -> Box<Self> {
        Box::new(Self { listener, ..Self::default() })
    }

    /// The first argument that has another value in `other`.
    pub(crate) fn difference(&self, other: &Self) -> Option<&'static str> {
        self.digests.iter().zip(&other.digests).find(|(a, b)| a != b).map(|(a, _)| a.0)
    }

    pub(super) fn start_argument(&mut self, name: &str, tape: &Tape) {
        self.start = tape.tokens.len();
        if let Some((listener, _)) = &self.listener {
            listener.hear(Event::Drawing(name.into()));
        }
    }

    pub(super) fn announce(&self, tape: &Tape) {
        if let Some((listener, clause)) = &self.listener {
            let case = Case::new(*clause, tape.clone().closed());
            listener.hear(Event::Asking(case, self.arguments.clone()));
        }
    }
}

impl Evaluation<'_> {
    #[inline(always)]
    pub(crate) fn is_described(&self) -> bool {
        matches!(self.description, Some(_))
    }

    /// Adds an argument to the description, if there is one.
    pub fn show(&mut self, name: &str, value: &dyn Debug) {
        let Some(description) = &mut self.description else { return };
        if let Some(reading) = self.source.reading()
            && let Some(length) = reading.compared_length()
        {
            reading.compare(&printed::start(value, length), printed::are_alike);
        }
        if description.depth != Depth::Nothing {
            description.digests.push((self.argument, printed::digest(value)));
        }
        if description.depth == Depth::All {
            let text = panics::show(value);
            // The text of a generated function is not recorded. It lists the law's calls, which a fix
            // may change.
            if text.len() <= LONGEST_SHOWN
                && !(text.contains("_ => ") && notes::with(|it| !it.call_logs.is_empty()))
            {
                self.source.recorder.tag(Tag::Shown(text.clone()));
            }
            let number = description.arguments.len() + 1;
            let name = if name.is_empty() { format!("x{number}") } else { name.into() };
            let (remarks, made_from) =
                notes::with(|notes| (std::mem::take(&mut notes.remarks), notes.made_from.take()));
            description.made_from.extend(made_from.map(|text| (description.start, text)));
            description.arguments.push(Argument { remarks, ..Argument::new(name, text) });
            description.starts.push(None);
        }
    }

    /// Like `show`, for the argument that has just been drawn and so has a group of its own.
    pub(super) fn show_drawn(&mut self, type_name: &str, value: &dyn Debug) {
        self.show(self.argument, value);
        if let Some(Description { arguments, starts, start, .. }) = self.description.as_deref_mut()
            && let (Some(argument), Some(own_start)) = (arguments.last_mut(), starts.last_mut())
        {
            *own_start = Some(*start);
            argument.with_literals = expression::with_literals(type_name, &argument.value);
            let is_plain = argument.remarks.is_empty() && !self.argument.is_empty();
            argument.expression = expression::of(type_name, &argument.value).filter(|_| is_plain);
        }
    }

    /// Marks the last argument as not being a parameter of the law, so that no `example(..)` is
    /// suggested for it.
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
        self.error = printed::variant(error).map_or(0, |name| printed::digest(&name));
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
