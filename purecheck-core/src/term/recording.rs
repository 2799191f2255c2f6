//! Makes the terms of a case from its tape, and from the tags that were recorded with it.

use super::{Binding, Term};
use crate::tape::{Kind, Names, Role, Tag, Tape, Token};

/// A group that is being read.
#[derive(Default)]
struct OpenGroup {
    is_list: bool,
    /// Whether its own groups are arguments, as at the top and among a model's steps.
    holds_arguments: bool,
    items: Vec<Term>,
    /// The records among the items: where each starts, and how many choices picked its variant.
    records: Vec<(usize, Names, usize)>,
}

impl OpenGroup {
    fn into_term(mut self) -> Term {
        for &(start, (name, fields), choices) in self.records.iter().rev() {
            let end = self.items.len().min(start + choices + fields.len());
            let values = self.items.drain(start..end).skip(choices);
            let fields = fields.iter().map(ToString::to_string).zip(values).collect();
            self.items.insert(start, Term::record(name, fields));
        }
        match &self.items[..] {
            _ if self.is_list => Term::List(self.items.into()),
            // A wrapper such as `Box` adds a group, and nothing that a reader needs.
            [only] if !matches!(only, Term::Choices(_) | Term::Leaf(Kind::Variant, _)) => {
                only.clone()
            }
            _ => Term::Choices(self.items.into()),
        }
    }
}

/// The arguments of a recorded case, in the order in which they were drawn.
pub fn bindings(tape: &Tape) -> Vec<Binding> {
    let (mut bindings, mut name, mut at) = (Vec::<Binding>::new(), "", 0);
    let mut open = vec![OpenGroup { holds_arguments: true, ..OpenGroup::default() }];
    let mut tags = tape.tags.iter().peekable();
    while let Some(group) = open.last_mut() {
        while let Some((_, tag)) = tags.next_if(|(position, _)| *position <= at) {
            match tag {
                Tag::Argument(next) => name = next,
                Tag::Shown(text) => {
                    bindings.last_mut().into_iter().for_each(|it| it.shown = Some(text.clone()));
                }
                Tag::Steps => group.holds_arguments = true,
                Tag::Record(names, choices) => {
                    group.records.push((group.items.len(), *names, *choices));
                }
                Tag::Spelling(run, end) => {
                    group.items.push(Term::Plain(run.clone()));
                    at = *end;
                }
            }
        }
        match tape.tokens.get(at) {
            None => break,
            Some(Token::Open(_, role)) => {
                open.push(OpenGroup { is_list: *role == Role::List, ..OpenGroup::default() });
            }
            Some(Token::Choice(choice)) if choice.kind == Kind::Length => {}
            Some(Token::Choice(choice)) => group.items.push(Term::Leaf(choice.kind, choice.value)),
            Some(Token::Run(run)) => {
                (group.is_list, group.items) = (false, vec![Term::Plain(run.clone())]);
            }
            Some(Token::Close) => match (open.pop(), open.last_mut()) {
                (Some(group), Some(outer)) if !outer.holds_arguments => {
                    outer.items.push(group.into_term());
                }
                (Some(group), _) if !group.holds_arguments => {
                    bindings.push(Binding {
                        name: name.into(),
                        drawn: Some(group.into_term()),
                        shown: None,
                    });
                }
                _ => {}
            },
        }
        at += 1;
    }
    bindings
}
