//! Small random changes to a tape. An empty group is a gap, which the wide source fills.

use crate::choice::tape::{Role, Span, Tape, Token, children, spans};
use crate::choice::{Choice, Kind, float};
use crate::source::rng::Rng;
use crate::source::wide::other_case;

const GAP: [Token; 2] = [Token::Open(0, Role::Value), Token::Close];

/// Changes one thing.
pub(super) fn tweak(tape: &mut Tape, rng: &mut Rng) {
    let spans = spans(&tape.tokens);
    let lists: Vec<usize> = (0..spans.len()).filter(|&at| spans[at].is_list).collect();
    match rng.below(16) {
        0..10 if !lists.is_empty() => {
            let list = if rng.one_in(2) { lists[0] } else { rng.pick(&lists) };
            rearrange(tape, spans[list], &children(&spans, Some(list)), rng);
        }
        0 | 1 | 10 => scale(tape, rng),
        2 | 3 | 11 if !spans.is_empty() => drop(tape.tokens.drain(rng.pick(&spans).inside())),
        _ => {
            let start = rng.below(tape.tokens.len());
            let mut positions = (start..tape.tokens.len()).chain(0..start);
            let free =
                |at: usize| tape.choice(at).filter(|it| it.kind != Kind::Length && it.lo < it.hi);
            if let Some((at, choice)) = positions.find_map(|at| Some((at, free(at)?))) {
                tape.set(at, nudged(choice, rng));
            }
        }
    }
}

fn nudged(choice: Choice, rng: &mut Rng) -> i128 {
    let Choice { kind, lo, hi, value } = choice;
    let step = if value == hi || (value > lo && rng.one_in(2)) { -1 } else { 1 };
    match kind {
        Kind::Char if !rng.one_in(3) => other_case(value),
        Kind::Integer if lo < 0 && rng.one_in(6) => value.wrapping_neg(),
        Kind::Single | Kind::Double if rng.one_in(2) => float::key(-float::value(value)),
        Kind::Single => value.saturating_add(step << 29),
        Kind::Variant if hi > 1 => rng.between(lo, hi),
        _ => value + step,
    }
}

/// Multiplies all integers alike, which leaves their proportions as they were.
fn scale(tape: &mut Tape, rng: &mut Rng) {
    let factor = rng.pick(&[2, 2, 3, 10, -1]);
    for token in &mut tape.tokens {
        if let Token::Choice(Choice { kind: Kind::Integer, value, .. }) = token {
            *value = value.saturating_mul(factor);
        }
    }
}

fn rearrange(tape: &mut Tape, list: Span, elements: &[Span], rng: &mut Rng) {
    let tokens = &mut tape.tokens;
    let Some(last) = elements.len().checked_sub(1) else {
        tokens.splice(list.end - 1..list.end - 1, GAP);
        return;
    };
    // The ends of a list are where code has its special cases.
    let mut position = || match rng.below(6) {
        0 => 0,
        1 => last,
        _ => rng.below(last + 1),
    };
    let (one, other) = (position(), position());
    let (early, late) = (elements[one.min(other)], elements[one.max(other)]);
    let (one, other) = (elements[one], elements[other]);
    match rng.below(14) {
        0 | 1 => drop(tokens.drain(one.whole())),
        2 => drop(tokens.drain(one.start..list.end - 1)),
        3 => drop(tokens.drain(one.inside())),
        4 => drop(tokens.splice(one.start..one.start, GAP)),
        5 => drop(tokens.splice(list.end - 1..list.end - 1, GAP)),
        6 => drop(tokens.splice(one.end..one.end, tokens[other.whole()].to_vec())),
        7 | 12 => tokens[early.start..late.end].rotate_left(early.end - early.start),
        8 => tokens[early.start..late.end].rotate_right(late.end - late.start),
        9 | 13 => {
            tokens[elements[0].start..list.end - 1].rotate_left(one.start - elements[0].start);
        }
        10 if early.start < late.start => {
            let between = &tokens[early.end..late.start];
            let swapped = [&tokens[late.whole()], between, &tokens[early.whole()]].concat();
            tokens[early.start..late.end].copy_from_slice(&swapped);
        }
        _ => {
            let mut reversed = Vec::with_capacity(list.end - list.start);
            for element in elements.iter().rev() {
                reversed.extend_from_slice(&tokens[element.whole()]);
            }
            tokens[elements[0].start..list.end - 1].copy_from_slice(&reversed);
        }
    }
}
