//! Breeds new cases from those in the pool.

use super::{Commons, Outlook, Strategy, Tally, Trial};
use crate::choice::tape::{Role, Span, Tape, Token, ancestors, mix, spans};
use crate::choice::{Choice, Kind, origin};
use crate::run::Run;
use crate::search::edit::{tweak, twin};
use crate::search::pool::{Member, Pool};
use crate::source::Origin;
use crate::source::rng::Rng;

/// Breeding is judged after so many cases.
const PROBATION: u64 = 100;

#[derive(Default)]
pub(in crate::search) struct Bred(Tally);

impl Strategy for Bred {
    fn outlook(&self, _: &Run, commons: &Commons) -> Outlook {
        if !commons.breeds || commons.is_guided || commons.pool.is_empty() {
            return Outlook::Idle;
        }
        let is_worse = self.0.accepted() < commons.chance.accepted() / 2.0;
        if is_worse && self.0.cases > PROBATION { Outlook::Fair } else { Outlook::Good }
    }

    fn propose(&mut self, _: &Run, commons: &mut Commons) -> Option<Origin> {
        let Commons { pool, rng, .. } = commons;
        let tape = offspring(pool.member(rng)?, pool, rng)?;
        Some(Origin::mutant(tape, rng.next()))
    }

    fn hear(&mut self, trial: &Trial<'_>, _: &mut Commons) {
        self.0.count(trial.ending);
    }
}

/// `parent`, with a part changed or taken from the `pool`.
pub(in crate::search) fn offspring(parent: &Member, pool: &Pool, rng: &mut Rng) -> Option<Tape> {
    let spans = &parent.spans;
    let nodes: Vec<usize> = (0..spans.len()).filter(|&at| pool.repeats(&spans[at])).collect();
    if nodes.is_empty() || rng.one_in(12) {
        let twin = rng.one_in(3).then(|| twin(&parent.tape, rng)).flatten();
        return Some(twin.unwrap_or_else(|| {
            let mut tape = parent.tape.clone();
            tweak(&mut tape, rng);
            tape
        }));
    }
    let target = rng.pick(&nodes);
    let roots = ancestors(spans, target).filter(|span| pool.repeats(span));
    let (root, target) = (roots.last()?, spans[target]);
    let before = &parent.tape.tokens[root.whole()];
    let changed = changed(pool.member(rng)?, &parent.tape.tokens[target.whole()], target, rng);
    let tokens =
        [&before[..target.start - root.start], &changed, &before[target.end - root.start..]];
    let mut after = tokens.concat();
    keep_sorted(before, &mut after, rng);
    let mut tape = parent.tape.spliced(root.whole(), &after);
    redraw_loose(pool, &mut tape, rng);
    Some(tape)
}

/// What to put in place of `target`, which has these tokens.
fn changed(donor: &Member, tokens: &[Token], target: Span, rng: &mut Rng) -> Vec<Token> {
    let alike: Vec<usize> =
        (0..donor.spans.len()).filter(|&at| donor.spans[at].label == target.label).collect();
    match rng.below(8) {
        0 => tokens.to_vec(),
        1 => vec![tokens[0], Token::Close],
        2 | 3 if !alike.is_empty() && !target.is_list => {
            donor.tape.tokens[donor.spans[rng.pick(&alike)].whole()].to_vec()
        }
        4..=6 if !alike.is_empty() && !target.is_list => graft(donor, rng.pick(&alike), tokens),
        _ => {
            let mut tape = Tape { tokens: tokens.to_vec() };
            tweak(&mut tape, rng);
            tape.tokens
        }
    }
}

/// Leaves gaps for the scalars beside the large values, such as a key to look up in them.
fn redraw_loose(pool: &Pool, tape: &mut Tape, rng: &mut Rng) {
    let spans = spans(&tape.tokens);
    let mut loose = Vec::new();
    let mut at = 0;
    while let Some(span) = spans.get(at) {
        let is_scalar = span.end - span.start == 3;
        if is_scalar && !pool.repeats(span) && !rng.one_in(4) {
            loose.push(span.start + 1);
        }
        at = if pool.repeats(span) { span.next } else { at + 1 };
    }
    for &position in loose.iter().rev() {
        tape.tokens.remove(position);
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
                open.push((field, label, (role == Role::Value).then_some(0)));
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
        let (mut value, step) = (origin(first.lo, first.hi), rng.between(1, 3));
        for &(_, at, choice) in new.iter().filter(|it| it.0 == field) {
            after[at] = Token::Choice(choice.with(value));
            value = value.saturating_add(step);
        }
    }
}
