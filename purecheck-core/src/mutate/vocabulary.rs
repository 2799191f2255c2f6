//! Edits that insert the words and numbers of the `Vocabulary`.

use super::dictionary::beside;
use super::{Mutator, Text};
use crate::rng::{Rng, SOMETIMES};
use crate::tape::{Domain, Kind, Outline, Position, Tape, float};

fn any<'a, T>(items: &'a [T], rng: &mut Rng) -> Option<&'a T> {
    items.get(rng.below(items.len()))
}

/// Inserts a word, sometimes with spaces around it, or a number in decimal or binary form.
pub(super) fn in_text(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let Mutator { rng, vocabulary, .. } = mutator;
    let bytes = match any(&vocabulary.words, rng) {
        Some(word) if !rng.one_in(SOMETIMES) => {
            let blanks: [&[u8]; 2] = [(); 2].map(|()| rng.pick(&[&b""[..], b"", b" "]));
            [blanks[0], word, blanks[1]].concat()
        }
        _ => {
            let (decimal, mut binary) = if rng.coin() {
                // Narrower integers are left out, because the hooks see their comparisons.
                let wide = any(&vocabulary.integers, rng).filter(|&&it| it > u32::MAX.into())?;
                let count = rng.pick(&[wide.ilog2() as usize / 8 + 1, size_of::<u128>()]);
                (wide.to_string(), wide.to_le_bytes()[..count].to_vec())
            } else {
                let float = any(&vocabulary.floats, rng)? * rng.pick(&[1.0, 1.0, -1.0]);
                let (single, double) = ((float as f32).to_le_bytes(), float.to_le_bytes());
                (format!("{float:?}"), rng.pick(&[&single[..], &double]).to_vec())
            };
            if rng.coin() {
                binary.reverse();
            }
            if text.is_unicode || rng.one_in(SOMETIMES) { decimal.into() } else { binary }
        }
    };
    Some(text.put(&text.decode(&bytes), mutator))
}

/// Sets a float, or an integer of over 64 bits. No hook sees a comparison of either.
pub(super) fn in_numbers(mutator: &mut Mutator<'_>, case: &Outline) -> Option<Tape> {
    let (vocabulary, mut tape) = (mutator.vocabulary, case.tape.clone());
    let is_unseen = |Domain { kind, lo, hi }: Domain| match kind {
        Kind::Integer => hi.abs_diff(lo) > u64::MAX.into(),
        _ => kind.is_float(),
    };
    let numbers = mutator.choices(&tape.tokens, None, &is_unseen);
    let ((at, choice), rng) = (mutator.any(&numbers)?, &mut mutator.rng);
    let sign: i8 = if choice.lo < 0 { rng.pick(&[1, 1, -1]) } else { 1 };
    if choice.kind.is_float() {
        let value = any(&vocabulary.floats, rng)? * f64::from(sign);
        tape.set(at, float::rounded(choice.kind, value) + beside(rng));
    } else {
        let mut value = *any(&vocabulary.integers, rng)? as i128;
        // The tape stores a `u128` as a flag for its top bit, followed by the other bits.
        let top = Position::of(at.token.saturating_sub(1));
        if tape.choice(top).is_some_and(|it| it.kind == Kind::Flag) {
            tape.set(top, (value < 0).into());
            value &= i128::MAX;
        }
        tape.set(at, value.wrapping_mul(sign.into()).saturating_add(beside(rng)));
    }
    Some(tape)
}
