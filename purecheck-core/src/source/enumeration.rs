//! Every choice sequence in order of cost, by iterative deepening.

use crate::codec;
use crate::tape::{Choice, Kind, Tape};

/// An enumeration could never exhaust a run of more values than this.
pub(super) const LONGEST_RUN: usize = 1 << 8;

#[derive(Clone, Copy)]
struct Digit {
    rank: u64,
    last: u64,
    /// A length costs its value and not its number of bits. Otherwise long lists of zeros would be
    /// nearly free.
    is_length: bool,
    /// The cost of the digits before this one.
    spent: u64,
}

impl Digit {
    fn total(&self, rank: u64) -> u64 {
        self.spent + if self.is_length { rank } else { (64 - rank.leading_zeros()) as u64 }
    }
}

/// The cost of a tape, which is the first pass that enumerates it. It is `u64::MAX` if no pass does.
pub(crate) fn cost(tape: &Tape) -> u64 {
    let add = |spent: u64, (_, choice): (_, Choice)| {
        let is_counted =
            !choice.kind.is_float() && choice.kind != Kind::Move && spent < u64::MAX / 2;
        let rank =
            u64::try_from(choice.rank()).ok().filter(|&rank| is_counted && rank < u64::MAX / 2)?;
        Some(Digit { rank, last: rank, is_length: choice.kind == Kind::Length, spent }.total(rank))
    };
    let is_short = tape.tokens.iter().all(|token| token.choices() <= LONGEST_RUN);
    is_short.then(|| tape.choices().try_fold(0, add)).flatten().unwrap_or(u64::MAX)
}

/// Counts through the choices of a case, as through the digits of a number.
#[derive(Clone, Default)]
pub(crate) struct Odometer {
    digits: Vec<Digit>,
    at: usize,
    /// The cost of the digits before `at`.
    spent: u64,
    /// The cost that this pass may not exceed.
    limit: u64,
    pruned: bool,
}

codec!(struct Digit { rank, last, is_length, spent });
codec!(struct Odometer { digits, at, spent, limit, pruned });

impl Odometer {
    /// Visits each sequence once, in one pass. It suits a domain that is known to be small.
    pub(crate) fn single_pass() -> Self {
        Self { limit: u64::MAX, ..Self::default() }
    }

    pub(crate) fn is_single_pass(&self) -> bool {
        self.limit == u64::MAX
    }

    /// Every sequence that costs less than this has been visited.
    pub(crate) fn cleared(&self) -> u64 {
        if self.is_single_pass() { 0 } else { self.limit }
    }

    pub(super) fn rewind(&mut self) {
        (self.at, self.spent) = (0, 0);
    }

    pub(super) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        let choice = Choice { kind, lo, hi, value: lo };
        let last = u64::try_from(choice.last_rank()).unwrap_or(u64::MAX);
        let rank = if let Some(digit) = self.digits.as_slice().get(self.at) {
            self.spent = digit.total(digit.rank);
            digit.rank
        } else {
            let is_length = matches!(kind, Kind::Length);
            self.digits.push(Digit { rank: 0, last, is_length, spent: self.spent });
            0
        };
        self.at += 1;
        // Only a generator that is not pure can have changed its bounds.
        choice.at_rank(rank.min(last).into())
    }

    /// Whether an earlier pass has made the same choices.
    pub(crate) fn is_repeat(&self) -> bool {
        self.spent < self.limit && !self.is_single_pass()
    }

    /// Moves to the next sequence. False means that all have been visited.
    pub(crate) fn advance(&mut self) -> bool {
        self.digits.truncate(self.at);
        while let Some(digit) = self.digits.last_mut() {
            if digit.rank < digit.last {
                if digit.total(digit.rank + 1) <= self.limit {
                    digit.rank += 1;
                    return true;
                }
                self.pruned = true;
            }
            self.digits.pop();
        }
        self.limit = self.limit.saturating_add(1);
        std::mem::take(&mut self.pruned)
    }

    /// Skips the remaining values of the last choice, and returns their number.
    pub(crate) fn skip_last(&mut self) -> u64 {
        self.digits[..self.at]
            .last_mut()
            .map_or(0, |digit| digit.last - std::mem::replace(&mut digit.rank, digit.last))
    }

    /// How many sequences, at the least, branch off this one and are still to come.
    pub(crate) fn ahead(&self) -> u64 {
        let digits = self.digits[..self.at].iter();
        digits.fold(0, |sum, digit| sum.saturating_add(digit.last - digit.rank))
    }

    /// The size of the domain, if all sequences had the bounds of this one.
    pub(crate) fn estimate(&self) -> u64 {
        let digits = self.digits[..self.at].iter();
        digits.fold(1, |product, digit| product.saturating_mul(digit.last.saturating_add(1)))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Generator, any};

    #[test]
    fn cheaper_sequences_come_first() {
        let lists = any::<Vec<bool>>().generate(2);
        assert_eq!(lists, [vec![], vec![false]]);
    }
}
