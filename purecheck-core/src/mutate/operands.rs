//! Input-to-state: finds one operand of a comparison in the case, and puts the other in its place.

use super::dictionary::{Operands, beside};
use super::numbers::{WINDOW, is_number, set_wrapping};
use super::numerals::binary;
use super::{Mutator, Text};
use crate::rng::{OFTEN, SELDOM, SOMETIMES};
use crate::tape::{Outline, Tape};

/// When two compared `usize`s differ by at most this, the input may be too short by that difference.
const MOST_PADDING: i128 = 64;
/// A list grows freely by up to this many elements to reach a compared length. Beyond that, the
/// greater the growth, the less often it is tried.
const FREE_GROWTH: usize = 4096;
const MOST_GROWTH: usize = 1 << 22;
/// The code may compare a length after taking off a header of up to this many elements.
const MOST_HEADER: u64 = 32;

impl<'a> Mutator<'a> {
    /// Picks a comparison. Returns its operands, and whether to look for the second rather than the first.
    fn operands(&mut self) -> Option<(&'a Operands, bool)> {
        let compared = self.target.or_else(|| self.dictionary.comparison(&mut self.rng))?;
        // The hooks log a comparison of letters in both orders, so its operands need no swap.
        let is_letter = matches!(compared.operands, Operands::Numbers(.., 1));
        Some((&compared.operands, !compared.is_constant && !is_letter && self.rng.coin()))
    }
}

/// Returns `to - from` as a signed integer of `width` bytes, with wrapping.
fn difference(from: u64, to: u64, width: u8) -> i128 {
    let unused = 64 - 8 * u32::from(width);
    ((to.wrapping_sub(from) << unused) as i64 >> unused).into()
}

/// Lengthens a list whose length has been compared with a far greater one.
pub(super) fn in_length(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let Operands::Numbers(a, b, 4 | 8) = mutator.target?.operands else { return None };
    let step = usize::try_from(a.abs_diff(b)).ok()?;
    (MOST_PADDING as usize..=MOST_GROWTH).contains(&step).then_some(())?;
    let (list, rng) = (mutator.list(case)?, &mut mutator.rng);
    let (len, header) = (list.len(), if rng.one_in(SELDOM) { MOST_HEADER } else { 0 });
    let is_length = (len as u64).checked_sub(a.min(b)).is_some_and(|more| more <= header);
    let count = (step + rng.below(2)).min(list.most.saturating_sub(len));
    if !is_length || count == 0 || rng.below(count) > FREE_GROWTH || rng.coin() {
        return None;
    }
    Some(list.replaced(len..len, &list.blanks(count)))
}

/// Shifts a number by the difference of the operands. It prefers a number that equals an operand.
pub(super) fn in_numbers(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let (&Operands::Numbers(a, b, width), is_swapped) = mutator.operands()? else { return None };
    let (from, to) = if is_swapped { (b, a) } else { (a, b) };
    let numbers = mutator.choices(&case.tape.tokens, Some(from.into()), &is_number);
    let mut operands = numbers.clone();
    operands.retain(|it| difference(from, it.1.value as u64, width) == 0);
    let step = difference(from, to, width) + beside(&mut mutator.rng);
    let (moved, step) = match mutator.any(&operands) {
        Some(operand) if !mutator.rng.one_in(SELDOM) => (operand, step),
        _ => (mutator.any(&numbers)?, mutator.rng.pick(&[step, step, -step])),
    };
    // Equal numbers are often uses of the same key, so sometimes they all move together.
    let (mut tape, moves_equals) = (case.tape.clone(), mutator.rng.one_in(SOMETIMES));
    for number in numbers {
        if number.0 == moved.0 || (moves_equals && number.1 == moved.1) {
            set_wrapping(&mut tape, number, moved.1.value.wrapping_add(step));
        }
    }
    Some(tape)
}

pub(super) fn in_text(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    match mutator.operands()? {
        (&Operands::Numbers(from, to, width), false)
        | (&Operands::Numbers(to, from, width), true) => respell(mutator, text, from, to, width),
        (Operands::Bytes(from, to), false) | (Operands::Bytes(to, from), true) => {
            let (place, to) = (text.find(&text.decode(from), &mut mutator.rng), text.decode(to));
            Some(match place {
                Some(place) if mutator.rng.one_in(SOMETIMES) => {
                    text.replaced(place.start..place.start, &to)
                }
                Some(place) => text.replaced(place, &to),
                None => text.put(&to, mutator),
            })
        }
    }
}

/// Rewrites the `width`-byte number `from` as `to`, whether the text has it in binary, as one
/// letter or in decimal.
fn respell(
    mutator: &mut Mutator<'_>,
    text: &Text<'_>,
    from: u64,
    to: u64,
    width: u8,
) -> Option<Tape> {
    let (rng, len) = (&mut mutator.rng, text.run.len());
    let is_letter = from.max(to) <= 0xFF && width <= 4 && !rng.one_in(SOMETIMES);
    let step = difference(from, to, width) + if is_letter { 0 } else { beside(rng) };
    let to = from.wrapping_add(step as u64);
    let needed = (from | to | 1).ilog2() as u8 / 8 + 1;
    let (count, is_big_endian) = (usize::from(rng.pick(&[needed.min(width), width])), rng.coin());
    let [old, new] = [from, to].map(|number| binary(number, count, is_big_endian));
    if count > 1
        && let Some(place) = text.find(&text.decode(&old), rng)
    {
        return Some(text.replaced(place, &text.decode(&new)));
    }
    let spelt = if rng.one_in(SOMETIMES) { None } else { text.numeral_of(from) };
    let last = if text.is_unicode { char::MAX.into() } else { 0xFF };
    if from.max(to) <= last
        && (spelt.is_none() || rng.coin())
        && let Some(mut place) = text.find(&[from.into()], rng)
    {
        // Among equal letters in a row, there is no telling which one was compared.
        if rng.one_in(OFTEN) {
            let (at, letter) = (place.start, text.run.get(place.start));
            let is_same = |&at: &usize| text.run.get(at) == letter;
            place.start -= (0..at).rev().take(WINDOW).take_while(is_same).count();
            place.end += (at + 1..len).take(WINDOW).take_while(is_same).count();
        } else if rng.one_in(SOMETIMES) {
            place.end = place.start;
        }
        return Some(text.replaced(place.clone(), &vec![to.into(); place.len().max(1)]));
    }
    let at = rng.below(len);
    if let Some((place, number)) = spelt.or_else(|| text.numeral(rng).filter(|_| width > 1)) {
        // The code may have added an offset before comparing, which leaves the difference the same.
        Some(text.write(place, number.saturating_add(step), rng))
    } else if width == 8 && (1..=MOST_PADDING).contains(&step) && rng.coin() {
        let filler = if text.is_unicode && len > 0 { text.run.get(len - 1) } else { 0 };
        let at = rng.pick(&[at, len]);
        Some(text.replaced(at..at, &vec![filler; step as usize]))
    } else if count == 1 && len > 0 {
        // The code may have subtracted from a letter, to test for a range.
        Some(text.replaced(at..at + 1, &[(text.run.get(at) + step).rem_euclid(0x100)]))
    } else if !text.is_unicode || new.iter().all(u8::is_ascii_graphic) {
        Some(text.put(&text.decode(&new), mutator))
    } else {
        None
    }
}
