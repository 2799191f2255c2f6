//! Patches and texts that fit each other more often than chance would have it.

use std::ops::RangeInclusive;

use purecheck::prelude::*;

use crate::sample::{letter, rarely, small_text};
use crate::{Edit, Editor, Literal, Polar, Polarity, Step, Word};

/// A text, and a word of `lengths` edits that applies to it. The edits are tracked on a plain
/// vector, so the generator relies on nothing that the laws are about.
pub(super) fn session(
    texts: impl Generator<Value = String>,
    lengths: RangeInclusive<usize>,
) -> impl Generator<Value = (String, Word<Edit>)> {
    from_fn(move |source| {
        let start = source.draw(&texts)?;
        let mut text: Vec<char> = start.chars().collect();
        let mut literals = Vec::new();
        for _ in 0..source.draw(&range(lengths.clone()))? {
            let position = source.draw(&range(0..=text.len()))?;
            let edit = if rarely(source, 3)? && position < text.len() {
                Edit::delete(position, text.remove(position))
            } else {
                text.insert(position, source.draw(&letter())?);
                Edit::insert(position, text[position])
            };
            literals.push(match source.any()? {
                Polarity::Positive => Literal(Polarity::Positive, edit),
                Polarity::Negative => Literal(Polarity::Negative, edit.inv()),
            });
        }
        Ok((start, Word::new(literals)))
    })
}

/// A text and a word: one that applies, one with an arbitrary edit slipped in, or any word at all.
pub(super) fn text_and_word() -> impl Generator<Value = (String, Word<Edit>)> {
    let sessions = session(small_text(), 0..=8);
    from_fn(move |source| {
        let (text, word) = source.draw(&sessions)?;
        let word = match source.draw(&range(0..4_u8))? {
            0 | 1 => word,
            2 => {
                let mut literals = word.literals().to_vec();
                literals.insert(source.draw(&range(0..=literals.len()))?, source.any()?);
                Word::new(literals)
            }
            _ => source.any()?,
        };
        Ok((text, word))
    })
}

/// Mostly texts that `editor` accepts.
pub(super) fn text_for(editor: &Editor) -> impl Generator<Value = String> + use<> {
    let steps = editor.steps().unwrap_or_default();
    from_fn(move |source| {
        let mut text = String::new();
        if !rarely(source, 4)? {
            for step in &steps {
                match step {
                    Step::Skip(count) => {
                        text += &source.draw(&string_of(letter(), *count..=*count))?;
                    }
                    Step::Del(deleted) => text += deleted,
                    Step::Ins(_) | Step::Return => {}
                }
            }
        }
        Ok(text + &source.draw(&small_text())?)
    })
}
