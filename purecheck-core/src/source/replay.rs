//! Draws a case again from a tape, which may have been edited.
//!
//! Each value reads only its own group, so an edit to one never shifts the choices of the next.

use std::sync::Arc;

use crate::codec;
use crate::codec::Codec;
use crate::tape::{Choice, Kind, Run, SPELLED, Tape, Token, float};

/// What is chosen where the tape has nothing.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Filling {
    Simplest,
    /// Random values from this seed, near those on the tape.
    Nearby(u64),
    Unrelated(u64),
}

codec!(enum Filling { 0 => Simplest, 1 => Nearby(seed), 2 => Unrelated(seed) });

#[derive(Clone)]
pub(crate) struct Replay {
    tape: Arc<Tape>,
    pub(super) filling: Filling,
    at: usize,
    /// How many of the open groups the tape does not have.
    missing: usize,
    /// Whether the tape has only choices and runs, which are read in turn whatever the groups.
    is_flat: bool,
}

impl Codec for Replay {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.tape.encode(bytes);
        self.filling.encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Some(Self::new(Tape::decode(bytes)?, Filling::decode(bytes)?))
    }
}

impl Replay {
    pub(super) fn new(tape: Tape, filling: Filling) -> Self {
        Self { tape: tape.into(), filling, at: 0, missing: 0, is_flat: false }
    }

    pub(super) fn flat(tape: Tape) -> Self {
        Self { is_flat: true, ..Self::new(tape, Filling::Simplest) }
    }

    pub(super) fn rewind(&mut self) -> Filling {
        (self.at, self.missing) = (0, 0);
        self.filling
    }

    /// Whether `other` has the same values as this tape, in the same order.
    #[allow(dead_code, reason = "only the guided search has stored tapes")]
    pub(crate) fn has_choices_of(&self, other: &Tape) -> bool {
        self.tape.choices().map(|it| it.1.value).eq(other.choices().map(|it| it.1.value))
    }

    fn next(&self) -> Option<&Token> {
        let tokens = self.tape.tokens.as_slice();
        if self.missing == 0 && self.at < tokens.len() { Some(&tokens[self.at]) } else { None }
    }

    pub(super) fn open(&mut self) {
        while !self.is_flat {
            match self.next() {
                Some(Token::Choice(_)) => self.at += 1,
                Some(Token::Open(..)) => return self.at += 1,
                // This generator draws its elements one by one.
                Some(Token::Run(run)) => {
                    self.tape = self.tape.spliced(self.at..self.at + 1, &run.expanded()).into();
                }
                Some(Token::Close) | None => return self.missing += 1,
            }
        }
    }

    pub(super) fn close(&mut self) {
        if self.missing > 0 {
            self.missing -= 1;
        } else if !self.is_flat {
            self.at = self.end_of_group(self.at);
        }
    }

    /// The index after the `Close` of the group that `at` is in.
    fn end_of_group(&self, mut at: usize) -> usize {
        let (tokens, mut depth) = (self.tape.tokens.as_slice(), 1);
        while depth > 0 && at < tokens.len() {
            match tokens[at] {
                Token::Open(..) => depth += 1,
                Token::Close => depth -= 1,
                _ => {}
            }
            at += 1;
        }
        at
    }

    pub(super) fn peek(&self) -> Option<Choice> {
        if let Some(Token::Choice(choice)) = self.next() { Some(*choice) } else { None }
    }

    /// Whether the current group has nothing more.
    pub(super) fn is_spent(&self) -> bool {
        matches!(self.next(), Some(Token::Close) | None)
    }

    /// Takes the next token if it is a run.
    pub(super) fn run(&mut self) -> Option<Run> {
        let Some(Token::Run(run)) = self.next().cloned() else { return None };
        self.at += 1;
        Some(run)
    }

    /// Takes the next group if it is text or bytes that stand for a generator's own choices.
    pub(super) fn spelling(&mut self) -> Option<Run> {
        let Some(Token::Open(SPELLED, _)) = self.next() else { return None };
        let group = self.at..self.end_of_group(self.at + 1);
        let [_, _, Token::Run(run), _] = &self.tape.tokens[group.clone()] else { return None };
        self.at = group.end;
        Some(run.clone())
    }

    /// The recorded value, or the nearest one that is still allowed.
    pub(super) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> Option<i128> {
        let recorded = self.peek()?;
        self.at += 1;
        let value = match kind {
            Kind::Length if !self.is_flat => self.count_elements() as i128,
            _ if kind.is_float() != recorded.kind.is_float() => return None,
            Kind::Single => float::rounded(kind, float::value(recorded.value)),
            _ => recorded.value,
        };
        Some(value.clamp(lo, hi))
    }

    fn count_elements(&self) -> usize {
        let (mut at, mut count) = (self.at, 0);
        loop {
            (at, count) = match self.tape.tokens.get(at) {
                Some(Token::Open(..)) => (self.end_of_group(at + 1), count + 1),
                Some(Token::Run(run)) => (at + 1, count + run.len()),
                _ => return count,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::source::{Origin, drawn};
    use crate::tape::notation::tape;
    use crate::{Generator, any, vec_of};

    fn replayed<G: Generator>(generator: &G, text: &str) -> G::Value {
        drawn(generator, Origin::replay(tape(text))).unwrap().0
    }

    #[test]
    fn a_value_reads_only_its_own_group() {
        assert_eq!(replayed(&any::<(u8, u8, u8)>(), "((1 9) () (300))"), (1, 0, 255));
    }

    #[test]
    fn a_run_and_its_groups_mean_the_same_to_any_generator() {
        for text in ["(<1 2 300>)", "([(1) (2) (300)])"] {
            assert_eq!(replayed(&vec_of(any::<u8>(), 4..), text), [1, 2, 255, 0]);
            assert_eq!(replayed(&vec_of(any::<i128>(), ..3), text), [1, 2]);
        }
    }
}
