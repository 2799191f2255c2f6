//! Small random changes to a tape. An empty group is a gap, which the wide source fills.

use crate::choice::tape::{GAP, Span, Tape, Token, children, spans};
use crate::choice::{Choice, Kind, float};
use crate::source::rng::Rng;
use crate::source::wide::other_case;

/// So many of the outermost groups are considered, which keeps a long case cheap.
const CONSIDERED: usize = 48;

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

/// Moves one number by a step of any size, or to a place among the others of its domain.
pub(super) fn stride(tape: &mut Tape, rng: &mut Rng) {
    let is_free = |it: &Choice| it.lo < it.hi && !matches!(it.kind, Kind::Length | Kind::Move);
    let free = |at: usize| Some((at, tape.choice(at).filter(is_free)?));
    let mut choices: Vec<(usize, Choice)> = (0..tape.tokens.len()).filter_map(free).collect();
    let Some(&(at, choice)) = choices.get(rng.below(choices.len())) else {
        return tweak(tape, rng);
    };
    choices.retain(|(_, other)| other.same_domain(&choice));
    let ((place, other), sign) = (rng.pick(&choices), rng.pick(&[-1, 1]));
    let values = choices.iter().map(|(_, other)| other.value);
    let value = match rng.below(8) {
        0 | 1 if place != at => {
            tape.set(place, choice.value);
            other.value
        }
        2 => other.value.saturating_add(rng.between(-1, 1)),
        3 if sign < 0 => values.min().unwrap_or_default().saturating_sub(1),
        3 => values.max().unwrap_or_default().saturating_add(1),
        _ if choice.kind.is_float() => {
            let (now, scale) = (
                float::value(choice.value),
                rng.between(1, 1 << 28) as f64 / (1_u64 << rng.between(24, 52)) as f64,
            );
            float::key(now + now.abs().max(1.0) * scale * sign as f64)
        }
        _ => {
            let bits = rng.below(choice.last_rank().ilog2().min(125) as usize + 1);
            choice.value.saturating_add(sign * rng.between(1 << bits, (2 << bits) - 1))
        }
    };
    tape.set(at, value);
}

/// Puts a new element into a list, perhaps in exchange for another: a near copy of one that is
/// there. Says whether there was a list to do so.
pub(super) fn insert(tape: &mut Tape, rng: &mut Rng) -> bool {
    let spans = spans(&tape.tokens);
    let lists: Vec<usize> =
        (0..spans.len()).filter(|&at| spans[at].is_list && spans[at].choices > 1).collect();
    let Some(&list) = lists.get(rng.below(lists.len())) else { return false };
    let elements = children(&spans, Some(list));
    let (model, count) = (rng.pick(&elements), elements.len());
    let mut element = Tape { tokens: tape.tokens[model.whole()].to_vec() };
    let peers = Tape { tokens: tape.tokens[spans[list].inside()].to_vec() };
    if let Some(choice) = element.choice(1) {
        let values = peers.choices().filter(|it| it.same_domain(&choice)).map(|it| it.value);
        let value = match rng.below(3) {
            0 => values.min().unwrap_or_default().saturating_sub(1),
            1 => values.max().unwrap_or_default().saturating_add(1),
            _ => choice.value.saturating_add(rng.between(-1, 1)),
        };
        element.set(1, value);
    }
    let anywhere = rng.below(count + 1);
    let place = rng.pick(&[0, count, count / 2, count.div_ceil(2), anywhere, anywhere]);
    let at = elements.get(place).map_or(spans[list].end - 1, |it| it.start);
    let is_full = tape.choice(spans[list].start + 1).is_some_and(|it| it.value == it.hi);
    let mut gone = if is_full || rng.one_in(4) { rng.pick(&elements).whole() } else { 0..0 };
    if gone.start >= at {
        gone = gone.start + element.tokens.len()..gone.end + element.tokens.len();
    }
    tape.tokens.splice(at..at, element.tokens);
    tape.tokens.drain(gone);
    true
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

/// `original` with one value made a near copy of another, if it has two of a kind.
pub(super) fn twin(original: &Tape, rng: &mut Rng) -> Option<Tape> {
    let kin = kin(&spans(&original.tokens), rng)?;
    let largest = kin.iter().max_by_key(|span| span.choices).copied();
    let model = largest.filter(|_| !rng.one_in(8)).unwrap_or_else(|| rng.pick(&kin));
    // A transitive law needs three, and any of them may be the one that differs.
    let first = rng.below(kin.len());
    let count = if kin.len() > 2 && rng.one_in(2) { 3 } else { 2 };
    let mut copy = Tape { tokens: original.tokens[model.whole()].to_vec() };
    let mut copies = Vec::new();
    for member in 0..count {
        let edits = if member == 0 { 0 } else { rng.pick(&[0, 1, 1, 1, 1, 2, 2, 3]) };
        (0..edits).for_each(|_| tweak(&mut copy, rng));
        copies.push(((first + member) % kin.len(), copy.clone()));
    }
    let (mut parts, mut copied) = (Vec::new(), 0);
    for (at, target) in kin.iter().enumerate() {
        if let Some((_, copy)) = copies.iter().find(|(place, _)| *place == at) {
            parts.extend([&original.tokens[copied..target.start], &copy.tokens]);
            copied = target.end;
        }
    }
    parts.push(&original.tokens[copied..]);
    Some(Tape { tokens: parts.concat() })
}

/// Two or more groups of one label and depth, of which one at least is more than a scalar.
fn kin(spans: &[Span], rng: &mut Rng) -> Option<Vec<Span>> {
    let (mut found, mut budget) = (None, CONSIDERED);
    for depth in 0..8 {
        let level: Vec<Span> =
            spans.iter().filter(|it| it.depth == depth).take(budget).copied().collect();
        budget -= level.len();
        let has_kin = |span: &&Span| {
            span.choices > 1
                && level.iter().any(|it| it.label == span.label && it.start != span.start)
        };
        let labels: Vec<u32> = level.iter().filter(has_kin).map(|span| span.label).collect();
        if !labels.is_empty() {
            let label = rng.pick(&labels);
            found = Some(level.iter().filter(|span| span.label == label).copied().collect());
        }
        if level.is_empty() || (found.is_some() && !rng.one_in(8)) {
            break;
        }
    }
    found
}
