//! The guided source: where most cases are discarded, new ones are bred from accepted ones.

use super::edit::tweak;
use super::twins::twin;
use crate::choice::tape::{Span, Tape, Token, mix, spans};
use crate::choice::{Choice, Kind};
use crate::source::rng::Rng;

const LONGEST: usize = 1536;
/// The tokens that the cases of one size may take, which bounds the memory.
const SHELF: usize = 8192;

struct Member {
    tape: Tape,
    spans: Vec<Span>,
    shape: u64,
}

/// Accepted cases, one a shape, shelved by size so that the many large shapes crowd out no others.
#[derive(Default)]
pub(super) struct Pool {
    shelves: Vec<(u32, Vec<Member>)>,
    /// The labels that have been seen within themselves.
    recursive: Vec<u32>,
}

impl Pool {
    pub(super) fn admit(&mut self, tape: &Tape, rng: &mut Rng) {
        let length = tape.tokens.len();
        if length == 0 || length > LONGEST {
            return;
        }
        let size = (length * length).ilog2();
        let at = self.shelves.partition_point(|(other, _)| *other < size);
        if self.shelves.get(at).is_none_or(|(other, _)| *other != size) {
            self.shelves.insert(at, (size, Vec::new()));
        }
        let structural =
            tape.choices().filter(|it| matches!(it.kind, Kind::Variant | Kind::Length));
        // Each shape has a few places, or a law about numbers alone would have but one case.
        let shape = structural.fold(rng.below(2) as u64, |shape, it| mix(shape, it.value as u64));
        let shelf = &mut self.shelves[at].1;
        let is_full = shelf.len() >= (SHELF / length).min(128);
        let place = shelf.iter().position(|member| member.shape == shape);
        if place.is_some() && !rng.one_in(4) {
            return;
        }
        let member = Member { tape: tape.clone(), spans: spans(&tape.tokens), shape };
        if place.is_none() && !is_full {
            note_recursion(&mut self.recursive, &member.spans);
        }
        match place.or_else(|| is_full.then(|| rng.below(shelf.len()))) {
            Some(place) => shelf[place] = member,
            None => shelf.push(member),
        }
    }

    fn member(&self, rng: &mut Rng) -> &Member {
        let shelf = &self.shelves[rng.below(self.shelves.len())].1;
        &shelf[rng.below(shelf.len())]
    }

    pub(super) fn offspring(&self, rng: &mut Rng) -> Option<Tape> {
        let parent = (!self.shelves.is_empty()).then(|| self.member(rng))?;
        let spans = &parent.spans;
        let nodes: Vec<usize> = (0..spans.len()).filter(|&at| self.repeats(&spans[at])).collect();
        if nodes.is_empty() || rng.one_in(12) {
            let twin = rng.one_in(3).then(|| twin(&parent.tape, rng)).flatten();
            return Some(twin.unwrap_or_else(|| {
                let mut tape = parent.tape.clone();
                tweak(&mut tape, rng);
                tape
            }));
        }
        let target = rng.pick(&nodes);
        let roots = ancestors(spans, target).filter(|span| self.repeats(span));
        let (root, target) = (roots.last()?, spans[target]);
        let before = &parent.tape.tokens[root.whole()];
        let changed = self.changed(&parent.tape.tokens[target.whole()], target, rng);
        let tokens =
            [&before[..target.start - root.start], &changed, &before[target.end - root.start..]];
        let mut after = tokens.concat();
        keep_sorted(before, &mut after, rng);
        let mut tape = parent.tape.spliced(root.whole(), &after);
        self.redraw_loose(&mut tape, rng);
        Some(tape)
    }

    /// Whether the group is a list or a node of a recursive value.
    fn repeats(&self, span: &Span) -> bool {
        span.is_list || self.recursive.contains(&span.label)
    }

    /// What to put in place of `target`, which has these tokens.
    fn changed(&self, tokens: &[Token], target: Span, rng: &mut Rng) -> Vec<Token> {
        let donor = self.member(rng);
        let alike: Vec<usize> =
            (0..donor.spans.len()).filter(|&at| donor.spans[at].label == target.label).collect();
        match rng.below(8) {
            0 => tokens.to_vec(),
            1 => vec![tokens[0], Token::Close],
            2..=4 if !alike.is_empty() && !target.is_list => {
                donor.tape.tokens[donor.spans[rng.pick(&alike)].whole()].to_vec()
            }
            5 | 6 if !alike.is_empty() && !target.is_list => graft(donor, rng.pick(&alike), tokens),
            _ => {
                let mut tape = Tape { tokens: tokens.to_vec() };
                tweak(&mut tape, rng);
                tape.tokens
            }
        }
    }

    /// Leaves gaps for the scalars beside the large values, such as a key to look up in them.
    fn redraw_loose(&self, tape: &mut Tape, rng: &mut Rng) {
        let spans = spans(&tape.tokens);
        let mut loose = Vec::new();
        let mut at = 0;
        while let Some(span) = spans.get(at) {
            let is_scalar = span.end - span.start == 3;
            if is_scalar && !self.repeats(span) && !rng.one_in(4) {
                loose.push(span.start + 1);
            }
            at = if self.repeats(span) { span.next } else { at + 1 };
        }
        for &position in loose.iter().rev() {
            tape.tokens.remove(position);
        }
    }
}

/// The group at `index`, and then those around it.
fn ancestors(spans: &[Span], index: usize) -> impl Iterator<Item = Span> {
    std::iter::successors(Some(spans[index]), |span| span.parent.map(|parent| spans[parent]))
}

fn note_recursion(recursive: &mut Vec<u32>, spans: &[Span]) {
    for (at, span) in spans.iter().enumerate() {
        if !recursive.contains(&span.label)
            && ancestors(spans, at).skip(1).any(|it| it.label == span.label)
        {
            recursive.push(span.label);
        }
    }
}

/// The donor's node at `index`, with `branch` in place of each of its branches.
///
/// Equal branches keep whatever balance the type demands, while the value grows by a level.
fn graft(donor: &Member, index: usize, branch: &[Token]) -> Vec<Token> {
    let node = donor.spans[index];
    let (mut tokens, mut copied, mut at) = (Vec::new(), node.start, index + 1);
    while at < node.next {
        let span = donor.spans[at];
        at += 1;
        if span.label == node.label {
            tokens.extend_from_slice(&donor.tape.tokens[copied..span.start]);
            tokens.extend_from_slice(branch);
            (copied, at) = (span.end, span.next);
        }
    }
    tokens.extend_from_slice(&donor.tape.tokens[copied..node.end]);
    tokens
}

/// The integers of a value, each with a number that those of the same field share.
fn fields(tokens: &[Token]) -> Vec<(u64, usize, Choice)> {
    // For each open group: its field, its label, and the children so far, unless it is a list.
    let mut open: Vec<(u64, u32, Option<u64>)> = Vec::new();
    let mut integers = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match *token {
            Token::Open(label, role) => {
                let field = open.last_mut().map_or(0, |(_, parent, children)| {
                    *children = children.map(|count| count + 1);
                    mix((*parent).into(), children.unwrap_or(0))
                });
                open.push((field, label, (role == crate::choice::tape::Role::Value).then_some(0)));
            }
            Token::Close => drop(open.pop()),
            Token::Choice(choice) if choice.kind == Kind::Integer => {
                integers.push((open.last().map_or(0, |group| group.0), at, choice));
            }
            Token::Choice(_) => {}
        }
    }
    integers
}

/// Renumbers each field that was in rising order `before` an edit and is not `after` it.
///
/// Order is the commonest invariant, and no edit to a single part restores it.
fn keep_sorted(before: &[Token], after: &mut [Token], rng: &mut Rng) {
    let rises = |integers: &[(u64, usize, Choice)], field: u64| {
        let values = integers.iter().filter(|it| it.0 == field).map(|it| it.2.value);
        values.is_sorted_by(|a, b| a < b)
    };
    let (old, new) = (fields(before), fields(after));
    let mut done = Vec::new();
    for &(field, _, first) in &new {
        if done.contains(&field) {
            continue;
        }
        done.push(field);
        if rises(&new, field) || !rises(&old, field) || rng.one_in(8) {
            continue;
        }
        let (mut value, step) = (crate::choice::origin(first.lo, first.hi), rng.between(1, 3));
        for &(_, at, choice) in new.iter().filter(|it| it.0 == field) {
            after[at] = Token::Choice(choice.with(value));
            value = value.saturating_add(step);
        }
    }
}
