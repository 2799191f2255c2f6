//! A case that can be drawn again, and its choices as a user stores them.

use std::fmt::Write;

use super::tape::{Role, Tape, Token};
use super::{Choice, Kind, float, scalar};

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

/// The choices of a value that may be unfinished, as nearly as they tell what it is.
pub(crate) fn sketch(tokens: &[Token]) -> String {
    let mut groups = vec![(Role::Value, Vec::new())];
    let ends = std::iter::repeat_n(&Token::Close, tokens.len());
    for token in tokens.iter().chain(ends) {
        let item = match *token {
            Token::Open(_, role) => {
                groups.push((role, Vec::new()));
                continue;
            }
            Token::Close if groups.len() == 1 => continue,
            Token::Close => match groups.pop().unwrap_or((Role::Value, Vec::new())) {
                (Role::Value, items) if items.len() < 2 => items.concat(),
                (Role::Value, items) => format!("({})", items.join(", ")),
                (_, items) => format!("[{}]", items.join(", ")),
            },
            Token::Choice(Choice { kind, value, lo, hi }) => match kind {
                Kind::Integer => value.to_string(),
                Kind::Flag => (value == 1).to_string(),
                Kind::Char => format!("{:?}", scalar(value)),
                Kind::Single | Kind::Double => format!("{:?}", float::value(value)),
                Kind::Variant if lo < hi => format!("alternative {}", value + 1),
                _ => continue,
            },
        };
        if let Some((_, items)) = groups.last_mut().filter(|_| !item.is_empty()) {
            items.push(item);
        }
    }
    groups.swap_remove(0).1.join(", ")
}
