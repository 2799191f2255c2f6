//! Edits that know numbers, variants, trees and sequences of commands.

use super::hints::{Hints, Wish, beside, difference};
use crate::choice::tape::{GAP, Span, Tape, children, spans};
use crate::choice::{Choice, Kind};
use crate::search::edit::{insert, stride, tweak};
use crate::search::pool::{Member, Pool};
use crate::search::strategy::bred::offspring;
use crate::source::rng::Rng;

pub(super) fn edited(
    parent: &Member,
    task: Option<usize>,
    hints: &Hints,
    pool: &Pool,
    rng: &mut Rng,
) -> Tape {
    let mut tape = parent.tape.clone();
    if task.is_some() && grant(&mut tape, task, hints, rng).is_some() {
        return tape;
    }
    let bred = rng.one_in(6).then(|| offspring(parent, pool, rng)).flatten();
    if let Some(tape) = bred {
        return tape;
    }
    for _ in 0..rng.pick(&[1, 1, 1, 1, 2, 2, 3, 4]) {
        let is_done = match rng.below(16) {
            0..=3 => grant(&mut tape, None, hints, rng),
            4 => renumber(&mut tape, hints, rng),
            5..=8 => lengthen(&mut tape, pool, rng),
            9 | 10 => transplant(&mut tape, pool, rng),
            11 => vary(&mut tape, rng),
            12 => insert(&mut tape, rng).then_some(()),
            _ => None,
        };
        match is_done {
            Some(()) => {}
            None if rng.one_in(2) => tweak(&mut tape, rng),
            None => stride(&mut tape, rng),
        }
    }
    tape
}

/// `parent` without a run of elements, if it has a list.
pub(super) fn trimmed(Member { tape, spans, .. }: &Member, rng: &mut Rng) -> Option<Tape> {
    let list = any((0..spans.len()).filter(|&at| spans[at].is_list && spans[at].choices > 2), rng)?;
    let elements = children(spans, Some(list));
    let most = elements.len() / rng.pick(&[2, 2, 4, 8]);
    let count = 1 + rng.below(most);
    let first = rng
        .below(elements.len() + count)
        .saturating_sub(count)
        .min(elements.len().checked_sub(count)?);
    Some(tape.spliced(elements[first].start..elements[first + count - 1].end, &[]))
}

fn any<T: Copy>(items: impl Iterator<Item = T>, rng: &mut Rng) -> Option<T> {
    let items: Vec<T> = items.collect();
    items.get(rng.below(items.len())).copied()
}

fn choices(tape: &Tape) -> impl Iterator<Item = (usize, Choice)> {
    (0..tape.tokens.len()).filter_map(|at| Some((at, tape.choice(at).filter(|it| it.lo < it.hi)?)))
}

fn numbers(tape: &Tape) -> impl Iterator<Item = (usize, Choice)> {
    choices(tape).filter(|(_, it)| matches!(it.kind, Kind::Integer | Kind::Char))
}

/// Sets a number. One that fills a machine type wraps, as the code's own arithmetic does.
fn set(tape: &mut Tape, (at, Choice { lo, hi, .. }): (usize, Choice), value: i128) {
    let count = hi.wrapping_sub(lo).wrapping_add(1);
    let wraps = count > 0xFF && count.count_ones() == 1;
    tape.set(at, if wraps { lo + value.wrapping_sub(lo).rem_euclid(count) } else { value });
}

/// Moves a number as a comparison wishes: best one that is its operand, and else any.
fn grant(tape: &mut Tape, task: Option<usize>, hints: &Hints, rng: &mut Rng) -> Option<()> {
    let Wish::Number(from, to, width) = hints.wish(task, rng)? else { return None };
    let is_operand = |it: &(usize, Choice)| difference(from, it.1.value as u64, width) == 0;
    let operand = any(numbers(tape).filter(is_operand), rng).filter(|_| !rng.one_in(8));
    let step = difference(from, to, width) + beside(rng);
    let (number, step) = match operand {
        Some(number) => (number, step),
        None => (any(numbers(tape), rng)?, rng.pick(&[step, step, -step])),
    };
    // Equal numbers are often one key, which must stay one.
    let equals = || numbers(tape).filter(|it| it.1 == number.1).collect();
    let moved: Vec<_> = if rng.one_in(4) { equals() } else { vec![number] };
    for number in moved {
        set(tape, number, number.1.value.wrapping_add(step));
    }
    Some(())
}

/// Sets a number to a constant of the code, or has it drawn anew.
fn renumber(tape: &mut Tape, hints: &Hints, rng: &mut Rng) -> Option<()> {
    let number = any(numbers(tape), rng)?;
    let constant = match rng.below(3) {
        0 => hints.letter(rng).map(u64::from),
        _ => hints.number(rng).map(|it| it.0),
    };
    set(tape, number, i128::from(constant?) + beside(rng));
    Some(())
}

/// Takes another variant, with new fields.
fn vary(tape: &mut Tape, rng: &mut Rng) -> Option<()> {
    let (at, choice) = any(choices(tape).filter(|it| it.1.kind == Kind::Variant), rng)?;
    tape.set(at, rng.between(choice.lo, choice.hi));
    let group = spans(&tape.tokens).into_iter().rfind(|span| span.start < at && at < span.end)?;
    tape.tokens.drain(at + 1..group.end - 1);
    Some(())
}

/// Puts in place of a value a like one: a new one, or one from this case or another.
fn transplant(tape: &mut Tape, pool: &Pool, rng: &mut Rng) -> Option<()> {
    let own = spans(&tape.tokens);
    let target = any(own.iter().copied(), rng)?;
    let (tokens, spans) = match pool.member(rng) {
        _ if rng.one_in(4) => {
            tape.tokens.drain(target.inside());
            return Some(());
        }
        Some(donor) if rng.one_in(2) => (&donor.tape.tokens, &donor.spans),
        _ => (&tape.tokens, &own),
    };
    let part = any(spans.iter().filter(|span| span.label == target.label), rng)?;
    *tape = tape.spliced(target.whole(), &tokens[part.whole()]);
    Some(())
}

/// Adds to a list: new elements, a run of its own many times over, or a run from another case.
fn lengthen(tape: &mut Tape, pool: &Pool, rng: &mut Rng) -> Option<()> {
    let own = spans(&tape.tokens);
    let lists = (0..own.len()).filter(|&at| own[at].is_list);
    // Commands are in the outermost list.
    let list = if rng.one_in(2) { lists.clone().next() } else { any(lists, rng) }?;
    let elements = children(&own, Some(list));
    let run = |elements: &[Span], most: usize, rng: &mut Rng| {
        let first = rng.below(elements.len());
        let last = first + rng.below(most.min(elements.len() - first));
        Some(elements.get(first)?.start..elements[last].end)
    };
    // What comes last meets the state that the others have built.
    let place = if rng.one_in(2) { elements.len() } else { rng.below(elements.len()) };
    let mut at = elements.get(place).map_or(own[list].end - 1, |element| element.start);
    let added = match rng.below(4) {
        0 | 1 => GAP.repeat(rng.pick(&[1, 1, 1, 2, 3, 8])),
        2 => {
            let run = run(&elements, 3, rng)?;
            at = if rng.one_in(2) { run.end } else { at };
            let most = (2 << rng.below(6)).min(1 + 4096 / run.len());
            tape.tokens[run].repeat(1 + rng.below(most))
        }
        _ => {
            let donor = pool.member(rng)?;
            let alike =
                (0..donor.spans.len()).filter(|&at| donor.spans[at].label == own[list].label);
            let run = run(&children(&donor.spans, Some(any(alike, rng)?)), usize::MAX, rng)?;
            donor.tape.tokens[run].to_vec()
        }
    };
    tape.tokens.splice(at..at, added);
    Some(())
}
