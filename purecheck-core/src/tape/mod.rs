//! The choices of a case, in groups that follow the structure of its values.
//!
//! A list is a group that holds its length and then its elements. Those are one group each, or
//! one [`Run`] for them all if each is a plain byte, character, flag or integer.

mod choice;
pub(crate) mod float;
#[cfg(test)]
pub(crate) mod notation;
mod order;
mod outline;
mod run;
mod stored;
mod tags;

use std::ops::Range;

pub(crate) use choice::{Choice, Domain, Kind, LAST_SCALAR, nearest_zero, scalar, scalar_index};
pub(crate) use outline::{List, Outline, Span};
pub(crate) use run::{Run, Values};
pub use tags::Names;
pub(crate) use tags::{SPELLED, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    /// On replay its elements decide its length, so an edit need not mend the length's choice.
    List,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// Starts a group. Groups with the same label came from generators of one type, and can replace
    /// each other.
    Open(u32, Role),
    Close,
    Choice(Choice),
    /// Means the same as one group for each of its values.
    Run(Run),
}

/// An empty group, which is filled when the tape is replayed.
pub(crate) const GAP: [Token; 2] = [Token::Open(0, Role::Value), Token::Close];

/// Where a choice lies on its tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub(crate) token: usize,
    /// Which value of a run it is. For any other choice, 0.
    pub(crate) element: usize,
}

impl Position {
    pub(crate) fn of(token: usize) -> Self {
        Self { token, element: 0 }
    }
}

/// The choices of one case.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub(crate) tokens: Vec<Token>,
    /// Each tag applies just before the token at its position. Only a recording has tags, and a replay
    /// ignores them.
    pub(crate) tags: Vec<(usize, Tag)>,
}

impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        self.tokens == other.tokens
    }
}

impl From<Vec<Token>> for Tape {
    fn from(tokens: Vec<Token>) -> Self {
        Self { tokens, tags: Vec::new() }
    }
}

/// Adds a word to a hash. Names of stored files depend on it.
pub fn mix(hash: u64, word: u64) -> u64 {
    let mixed = (hash ^ word).wrapping_add(0x9E37_79B9).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 32
}

impl Token {
    /// How many choices it holds.
    pub(crate) fn choices(&self) -> usize {
        match self {
            Self::Open(..) | Self::Close => 0,
            Self::Choice(_) => 1,
            Self::Run(run) => run.len(),
        }
    }
}

/// Whether each of the choices has its simplest value.
pub(crate) fn are_simplest(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| match token {
        Token::Choice(choice) => choice.is_simplest(),
        Token::Run(run) => {
            run.len() == 0 || (run.choice(0).is_simplest() && run.repeats(0..run.len() - 1, 1))
        }
        Token::Open(..) | Token::Close => true,
    })
}

impl Tape {
    pub(crate) fn of(tokens: &[Token]) -> Self {
        tokens.to_vec().into()
    }

    /// Every choice, those of runs too. That is slow on a large input.
    pub(crate) fn choices(&self) -> impl Iterator<Item = (Position, Choice)> {
        let mut at = Position::of(0);
        std::iter::from_fn(move || {
            while at.element >= self.tokens.get(at.token)?.choices() {
                at = Position::of(at.token + 1);
            }
            let here = at;
            at.element += 1;
            Some((here, self.choice(here)?))
        })
    }

    pub(crate) fn choice(&self, at: Position) -> Option<Choice> {
        match self.tokens.get(at.token)? {
            Token::Choice(choice) => Some(*choice),
            Token::Run(run) if at.element < run.len() => Some(run.choice(at.element)),
            _ => None,
        }
    }

    /// Changes the choice at this position, if there is one. A replay keeps it within its bounds.
    pub(crate) fn set(&mut self, at: Position, value: i128) {
        match self.tokens.get_mut(at.token) {
            Some(Token::Choice(choice)) => choice.value = value,
            Some(Token::Run(run)) if at.element < run.len() => run.set(at.element, value),
            _ => {}
        }
    }

    /// A copy in which `tokens` stand in place of `range`.
    pub(crate) fn spliced(&self, range: Range<usize>, tokens: &[Token]) -> Self {
        [&self.tokens[..range.start], tokens, &self.tokens[range.end..]].concat().into()
    }

    /// Closes the groups that a panic, or a case in progress, has left open.
    pub(crate) fn closed(mut self) -> Self {
        let mut open = 0_usize;
        for token in &self.tokens {
            match token {
                Token::Open(..) => open += 1,
                Token::Close => open = open.saturating_sub(1),
                _ => {}
            }
        }
        self.tokens.resize(self.tokens.len() + open, Token::Close);
        self
    }
}
