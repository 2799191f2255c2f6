//! Crossover of trees and lists that tries to keep their invariants, such as order and balance.

use super::Mutator;
use super::numbers::{Located, WINDOW};
use crate::rng::{Rng, SELDOM, SOMETIMES};
use crate::tape::{Kind, Outline, Position, Role, Span, Tape, Token, mix, nearest_zero};

/// Changes a list or a node of a recursive value, and draws the scalars beside that value anew.
pub(super) fn crossover(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let donors = mutator.donors;
    let is_node = |span: &Span| span.is_list || donors.is_recursive(span.label);
    let index = mutator.span(case, &is_node)?;
    let (root, target) = (case.ancestors(index).filter(is_node).last()?, case.spans[index]);
    let (before, changed) = (case.group(root), changed(mutator, case.group(target), target));
    let around = (&before[..target.start - root.start], &before[target.end - root.start..]);
    let mut after = Tape::from([around.0, &changed, around.1].concat());
    keep_sorted(before, &mut after, &mut mutator.rng);
    let mut tape = case.tape.spliced(root.whole(), &after.tokens);
    // A scalar beside a large value is often a key to look up in it.
    let (mut at, mut scalars) = (0, Vec::new());
    while let Some(span) = case.spans.get(at) {
        if span.inside().len() == 1 && !is_node(span) && !mutator.rng.one_in(SOMETIMES) {
            let shift = if span.start < root.start { before.len() } else { after.tokens.len() };
            scalars.push(span.start + 1 + shift - before.len());
        }
        at = if is_node(span) { span.next } else { at + 1 };
    }
    while let Some(token) = scalars.pop() {
        tape.tokens.remove(token);
    }
    Some(tape)
}

/// Returns a replacement for the group `target`, whose tokens are `tokens`.
fn changed(mutator: &mut Mutator<'_>, tokens: &[Token], target: Span) -> Vec<Token> {
    let donor = if target.is_list { None } else { mutator.donor() };
    let node = donor.and_then(|donor| mutator.span(donor, &|span| span.label == target.label));
    match (mutator.rng.below(8), donor, node) {
        (0, ..) => tokens.to_vec(),
        (1, ..) => vec![tokens[0].clone(), Token::Close],
        (2 | 3, Some(donor), Some(node)) => donor.group(donor.spans[node]).to_vec(),
        (4..=6, Some(donor), Some(node)) => graft(donor, node, tokens),
        _ => mutator.tweak(Tape::of(tokens)).tokens,
    }
}

/// The donor's node at `index`, with `branch` in place of each of its branches.
///
/// Equal branches keep whatever balance the type demands, while the value grows by a level.
fn graft(donor: &Outline, index: usize, branch: &[Token]) -> Vec<Token> {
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

/// Lists the integers of a value, each with a key that identifies the field it belongs to.
fn fields(tokens: &[Token]) -> Vec<(u64, Located)> {
    // For each open group: its field, its label, and its children so far, unless it is a list.
    let mut open: Vec<(u64, u32, Option<u64>)> = Vec::new();
    let mut integers = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        match (token, open.last_mut()) {
            (&Token::Open(label, role), parent) => {
                let field = parent.map_or(0, |(_, label, children)| {
                    *children = children.map(|count| count + 1);
                    mix((*label).into(), children.unwrap_or(0))
                });
                open.push((field, label, (role == Role::Value).then_some(0)));
            }
            (Token::Close, _) => drop(open.pop()),
            (Token::Choice(choice), Some(group)) if choice.kind == Kind::Integer => {
                integers.push((group.0, (Position::of(at), *choice)));
            }
            (Token::Run(run), Some(list)) if run.domain().kind == Kind::Integer => {
                for element in 0..run.len().min(WINDOW) {
                    let at = Position { token: at, element };
                    integers.push((mix(list.1.into(), 0), (at, run.choice(element))));
                }
            }
            _ => {}
        }
    }
    integers
}

/// Renumbers each field that was in rising order `before` an edit and is not `after` it.
///
/// Order is the commonest invariant, and no edit to a single part restores it.
fn keep_sorted(before: &[Token], after: &mut Tape, rng: &mut Rng) {
    let rises = |integers: &[(u64, Located)], field: u64| {
        let values = integers.iter().filter(|it| it.0 == field).map(|it| it.1.1.value);
        values.is_sorted_by(|a, b| a < b)
    };
    let (old, new, mut done) = (fields(before), fields(&after.tokens), Vec::new());
    for &(field, (_, first)) in &new {
        if done.contains(&field) {
            continue;
        }
        done.push(field);
        if rises(&new, field) || !rises(&old, field) || rng.one_in(SELDOM) {
            continue;
        }
        let (mut value, step) = (nearest_zero(first.lo, first.hi), rng.between(1, 3));
        for (_, (at, _)) in new.iter().filter(|it| it.0 == field) {
            after.set(*at, value);
            value = value.saturating_add(step);
        }
    }
}
