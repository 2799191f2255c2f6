//! A case that can be drawn again, and its choices as a user stores them.

use std::fmt::Write;

use super::tape::{Role, Tape, Token};
use super::{Choice, Kind};

/// A case that can be drawn again.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// The number of its clause. Pinned examples are numbered last, so that a new one moves no other.
    pub clause: usize,
    /// Its choices.
    pub tape: Tape,
}

impl Token {
    /// A choice with only what a replay reads of it.
    pub(crate) fn bare(kind: Kind, value: i128) -> Self {
        Self::Choice(Choice { kind, lo: value, hi: value, value })
    }
}

// This is a stored format: see `docs/fuzzing.md`.
impl Tape {
    /// Groups in parentheses, and choices in decimal.
    pub fn stored(&self) -> String {
        let mut text = String::new();
        for token in &self.tokens {
            if !matches!(token, Token::Close) && !text.is_empty() && !text.ends_with('(') {
                text.push(' ');
            }
            let _ = match token {
                Token::Open(..) => write!(text, "("),
                Token::Close => write!(text, ")"),
                Token::Choice(it) if it.kind.is_float() => write!(text, "f{}", it.value),
                Token::Choice(it) if it.kind == Kind::Move => write!(text, "m{}", it.value),
                Token::Choice(it) => write!(text, "{}", it.value),
            };
        }
        text
    }

    /// Reads what [`Self::stored`] wrote.
    ///
    /// # Errors
    /// With what is wrong.
    pub fn from_stored(text: &str) -> Result<Self, String> {
        let (mut tokens, mut depth) = (Vec::new(), 0_usize);
        for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            let choice = |kind: Kind, digits: &str| match digits.parse() {
                Ok(value) => Ok(Token::bare(kind, value)),
                Err(_) => Err(format!("{word:.40?} is not a choice")),
            };
            tokens.push(match word.split_at_checked(1) {
                Some(("(", _)) => {
                    depth += 1;
                    Token::Open(0, Role::Value)
                }
                Some((")", _)) => {
                    depth = depth.checked_sub(1).ok_or("a `)` closes nothing")?;
                    Token::Close
                }
                Some(("f", digits)) => choice(Kind::Double, digits)?,
                Some(("m", digits)) => choice(Kind::Move, digits)?,
                _ => choice(Kind::Integer, word)?,
            });
        }
        if depth == 0 { Ok(Self { tokens }) } else { Err("a `(` is not closed".into()) }
    }
}
