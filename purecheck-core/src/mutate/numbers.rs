//! Edits of single choices.

use super::Mutator;
use super::dictionary::beside;
use crate::rng::{OFTEN, SOMETIMES};
use crate::source::other_case;
use crate::tape::{Choice, Domain, Kind, Outline, Position, Tape, Token, float};

/// An edit looks at no more than this many values of a run, so that large inputs cost no more to edit.
pub(super) const WINDOW: usize = 512;
/// The difference between the keys of two adjacent `f32`s, which the tape stores as `f64`s.
const SINGLE_STEP: i128 = 1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS);

pub(super) type Located = (Position, Choice);

impl Mutator<'_> {
    /// Lists the choices that can take another value and whose domains pass `test`. A long run
    /// contributes only a window of its values, placed to include `sought` if the run has it.
    pub(super) fn choices(
        &mut self,
        tokens: &[Token],
        sought: Option<i128>,
        test: &dyn Fn(Domain) -> bool,
    ) -> Vec<Located> {
        let (mut found, mut token) = (Vec::new(), 0);
        while token < tokens.len() {
            match &tokens[token] {
                Token::Choice(it) if it.lo < it.hi && test(it.domain()) => {
                    found.push((Position::of(token), *it));
                }
                Token::Run(run) if test(run.domain()) => {
                    let last = run.len().saturating_sub(WINDOW);
                    let hit = sought.and_then(|it| run.last_within(0..run.len(), it, it, 0));
                    let start = hit.unwrap_or(self.rng.below(last + 1)).min(last);
                    for element in start..run.len().min(start + WINDOW) {
                        found.push((Position { token, element }, run.choice(element)));
                    }
                }
                _ => {}
            }
            token += 1;
        }
        found
    }

    pub(super) fn any(&mut self, choices: &[Located]) -> Option<Located> {
        choices.get(self.rng.below(choices.len())).copied()
    }

    /// Returns one less than the least of `choices`, or one more than the greatest.
    pub(super) fn beyond(&mut self, choices: &[Located]) -> i128 {
        let (mut least, mut greatest) = (i128::MAX, i128::MIN);
        for (_, choice) in choices {
            (least, greatest) = (least.min(choice.value), greatest.max(choice.value));
        }
        self.rng.pick(&[least.saturating_sub(1), greatest.saturating_add(1)])
    }
}

pub(super) fn is_number(domain: Domain) -> bool {
    matches!(domain.kind, Kind::Integer | Kind::Char)
}

/// Sets a number. If its range is that of a machine integer, it wraps as the tested code's
/// arithmetic would.
pub(super) fn set_wrapping(tape: &mut Tape, (at, Choice { lo, hi, .. }): Located, value: i128) {
    let count = hi.wrapping_sub(lo).wrapping_add(1);
    let wraps = count > 0xFF && count.count_ones() == 1;
    tape.set(at, if wraps { lo + value.wrapping_sub(lo).rem_euclid(count) } else { value });
}

fn with(case: &Outline, at: Position, value: i128) -> Tape {
    let mut tape = case.tape.clone();
    tape.set(at, value);
    tape
}

/// Changes one choice slightly: to an adjacent value, the opposite sign or the other letter case.
pub(super) fn nudge(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let choices = mutator.choices(&case.tape.tokens, None, &|it| it.kind != Kind::Length);
    let ((at, Choice { kind, lo, hi, value }), rng) = (mutator.any(&choices)?, &mut mutator.rng);
    let step = if value >= hi || (value > lo && rng.coin()) { -1 } else { 1 };
    let value = match kind {
        Kind::Char if !rng.one_in(OFTEN) => other_case(value.clamp(lo, hi)),
        Kind::Integer if lo < 0 && rng.one_in(SOMETIMES) => value.wrapping_neg(),
        Kind::Single | Kind::Double if rng.coin() => float::key(-float::value(value)),
        Kind::Single => value.saturating_add(step * SINGLE_STEP),
        Kind::Variant if hi > 1 => rng.between(lo, hi),
        _ => value.saturating_add(step),
    };
    Some(with(case, at, value))
}

/// Multiplies all integers alike, which leaves their proportions as they were.
pub(super) fn scale(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let integers = mutator.choices(&case.tape.tokens, None, &|it| it.kind == Kind::Integer);
    let (mut tape, factor) = (case.tape.clone(), mutator.rng.pick(&[2, 2, 3, 10, -1]));
    for (at, choice) in &integers {
        tape.set(*at, choice.value.saturating_mul(factor));
    }
    (!integers.is_empty()).then_some(tape)
}

/// Moves a number by a step of any size, swaps it with another of its domain, or puts it next to one.
pub(super) fn stride(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let is_movable = |it: Domain| !matches!(it.kind, Kind::Length | Kind::Move);
    let mut choices = mutator.choices(&case.tape.tokens, None, &is_movable);
    let (at, choice) = mutator.any(&choices)?;
    choices.retain(|(_, other)| other.domain() == choice.domain());
    let ((place, other), rng) = (mutator.any(&choices)?, &mut mutator.rng);
    let (mut tape, sign) = (case.tape.clone(), rng.pick(&[-1, 1]));
    let value = match rng.below(8) {
        0 | 1 if place != at => {
            tape.set(place, choice.value);
            other.value
        }
        2 => other.value.saturating_add(rng.between(-1, 1)),
        3 => mutator.beyond(&choices),
        _ if choice.kind.is_float() => {
            // The step is from 16 times the number down to its last digit.
            let share = rng.between(1, 1 << 28) as f64 / (1_u64 << rng.between(24, 52)) as f64;
            let now = float::value(choice.value);
            float::key(now + now.abs().max(1.0) * share * sign as f64)
        }
        _ => {
            let bits = rng.below((choice.last_rank() >> 1 | 1).ilog2().min(124) as usize + 2);
            choice.value.saturating_add(sign * rng.between(1 << bits, (2 << bits) - 1))
        }
    };
    tape.set(at, value);
    Some(tape)
}

/// Sets a number to a constant of the code, or next to one.
pub(super) fn constant(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let (dictionary, rng) = (mutator.dictionary, &mut mutator.rng);
    let constant = match rng.one_in(OFTEN) {
        true => dictionary.letter(rng)?.into(),
        false => dictionary.number(rng)?.0,
    };
    let (value, mut tape) = (i128::from(constant) + beside(rng), case.tape.clone());
    let numbers = mutator.choices(&tape.tokens, None, &is_number);
    set_wrapping(&mut tape, mutator.any(&numbers)?, value);
    Some(tape)
}
