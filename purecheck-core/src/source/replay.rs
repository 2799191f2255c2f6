//! Draws a case again from a tape, which may have been edited.
//!
//! Each value reads only its own group, so an edit to one never shifts the choices of the next.

use std::sync::Arc;

use crate::choice::tape::{Role, Tape, Token};
use crate::choice::{Choice, Kind, float};

#[derive(Clone)]
pub(crate) struct Replay {
    tape: Arc<Tape>,
    at: usize,
    /// How many of the open groups the tape does not have.
    missing: usize,
    /// Whether what fills its gaps owes nothing to the rest.
    pub(super) is_loose: bool,
}

impl Replay {
    pub(super) fn new(tape: Tape) -> Self {
        Self { tape: tape.into(), at: 0, missing: 0, is_loose: false }
    }

    #[cfg(purecheck_fuzz)]
    pub(super) fn tape(&self) -> &Tape {
        &self.tape
    }

    pub(super) fn rewind(&mut self) {
        (self.at, self.missing) = (0, 0);
    }

    pub(super) fn open(&mut self) {
        if self.missing == 0 {
            let tokens = self.tape.tokens.as_slice();
            while self.at < tokens.len() && matches!(tokens[self.at], Token::Choice(_)) {
                self.at += 1;
            }
            if self.at < tokens.len() && matches!(tokens[self.at], Token::Open(..)) {
                self.at += 1;
                return;
            }
        }
        self.missing += 1;
    }

    pub(super) fn close(&mut self) {
        if self.missing > 0 {
            self.missing -= 1;
        } else {
            self.at = self.end_of_group(self.at);
        }
    }

    /// The position after the `Close` of the group that `at` is in.
    fn end_of_group(&self, mut at: usize) -> usize {
        let tokens = self.tape.tokens.as_slice();
        let mut depth = 1;
        while depth > 0 && at < tokens.len() {
            match tokens[at] {
                Token::Open(..) => depth += 1,
                Token::Close => depth -= 1,
                Token::Choice(_) => {}
            }
            at += 1;
        }
        at
    }

    pub(super) fn peek(&self) -> Option<Choice> {
        if self.missing > 0 { None } else { self.tape.choice(self.at) }
    }

    /// The recorded value, or the nearest one that is still allowed.
    pub(super) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> Option<i128> {
        let recorded = self.peek()?;
        self.at += 1;
        let value = match kind {
            Kind::Length => self.count_elements(hi),
            _ if kind.is_float() != recorded.kind.is_float() => return None,
            Kind::Single => float::rounded(kind, float::value(recorded.value)),
            _ => recorded.value,
        };
        Some(value.clamp(lo, hi))
    }

    fn count_elements(&mut self, most: i128) -> i128 {
        let opening = self.at.checked_sub(2).map(|at| self.tape.tokens[at]);
        let (mut at, mut count) = (self.at, 0);
        while let Some(Token::Open(..)) = self.tape.tokens.get(at) {
            at = self.end_of_group(at + 1);
            count += 1;
            if count > most && matches!(opening, Some(Token::Open(_, Role::Tail))) {
                self.at = self.end_of_group(self.at + 1);
            }
        }
        count
    }
}
