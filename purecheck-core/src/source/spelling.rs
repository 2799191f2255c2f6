//! Lets a generator of text or bytes be given the text itself, in place of its own choices. That is
//! how a seed or a saved case gets in, and how a fuzzer writes a keyword into it.

use super::replay::Replay;
use super::{Draw, NoValue, Origin, Source};
use crate::tape::{Choice, Kind, Run, Tape, Token};
use crate::term;

/// Text, or bytes.
pub trait Spelled: Sized {
    /// Whether it is text.
    const IS_TEXT: bool;

    /// The value of these bytes, if there is one.
    fn from_contents(contents: Vec<u8>) -> Option<Self>;

    /// Its bytes.
    fn contents(&self) -> &[u8];
}

impl Spelled for String {
    const IS_TEXT: bool = true;

    fn from_contents(contents: Vec<u8>) -> Option<Self> {
        Self::from_utf8(contents).ok()
    }

    fn contents(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl Spelled for Vec<u8> {
    const IS_TEXT: bool = false;

    fn from_contents(contents: Vec<u8>) -> Option<Self> {
        Some(contents)
    }

    fn contents(&self) -> &[u8] {
        self
    }
}

/// The choices that a generator is to make, in the order in which it draws them.
#[derive(Clone, Default)]
pub struct ChoiceScript(Vec<Token>);

impl ChoiceScript {
    /// Adds a number, a length, or the position of an alternative.
    pub fn number(&mut self, value: usize) {
        self.0.push(Token::Choice(Choice::bare(Kind::Integer, value as i128)));
    }

    /// Adds a character that is drawn from a range.
    pub fn character(&mut self, value: char) {
        self.number(crate::tape::scalar_index(value) as usize);
    }

    /// Adds all elements of a list that is drawn from one range of bytes or characters.
    pub fn run<T: Spelled>(&mut self, elements: &T) {
        self.0.push(Token::Run(run_of(elements)));
    }

    /// Adds the choices of another.
    pub fn append(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    /// The same choices from last to first, for a parser that finds them in that order.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// The choices of a recorded list, without its length.
    pub(crate) fn of_elements(tape: &Tape) -> Self {
        Self(tape.choices().skip(1).map(|it| Token::Choice(it.1)).collect())
    }

    pub(crate) fn into_origin(self) -> Origin {
        Origin::Replay(Replay::flat(self.0.into()).into())
    }
}

fn run_of<T: Spelled>(value: &T) -> Run {
    match str::from_utf8(value.contents()) {
        Ok(text) if T::IS_TEXT => term::characters(text),
        _ => term::bytes(value.contents().to_vec()),
    }
}

/// Runs `draw`. If the origin holds the text itself, `parse` first finds the choices for it. The flag
/// that `parse` gets says whether they must give exactly that text, or may give a similar one.
///
/// # Errors
/// If `draw` gives no value, or `parse` no choices.
pub fn spelled<T: Spelled>(
    source: &mut Source,
    parse: &dyn Fn(&T, bool) -> Option<ChoiceScript>,
    draw: &dyn Fn(&mut Source) -> Draw<T>,
) -> Draw<T> {
    let start = source.recorder.mark();
    let offered = match &mut source.origin {
        Origin::Replay(replay) => replay.spelling().map(|run| (run, false)),
        Origin::Reading(reading) => reading.spelling().map(|run| (run, true)),
        _ => None,
    };
    let value = if let Some((run, is_exact)) = offered {
        let wanted = term::contents(&run).and_then(T::from_contents);
        let Some(script) = wanted.as_ref().and_then(|it| parse(it, is_exact)) else {
            if let Some(reading) = source.reading() {
                match wanted {
                    Some(_) => reading.refuse_term(&term::Term::Plain(run)),
                    None => reading.refuse(|| "it is not UTF-8".into()),
                }
            }
            return Err(NoValue(()));
        };
        let outer = std::mem::replace(&mut source.origin, script.into_origin());
        let value = draw(source);
        source.origin = outer;
        value?
    } else {
        draw(source)?
    };
    if source.recorder.is_on {
        source.recorder.spell(start, run_of(&value));
    }
    Ok(value)
}
