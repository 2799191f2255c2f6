//! What the code compares its input with: in the current parent, and in all so far.

use std::collections::HashSet;

use super::{Comparison, Operands};
use crate::source::rng::Rng;

/// The most words, and the most numbers, that the dictionary holds.
const MOST_ENTRIES: usize = 1024;

/// A change that would turn a comparison: to put the second where the first stands.
pub(super) enum Wish<'a> {
    /// With the width in bytes.
    Number(u64, u64, u8),
    Bytes(&'a [u8], &'a [u8]),
}

#[derive(Default)]
pub(super) struct Hints {
    /// Those of the parent, each once, in the order in which they last came.
    comparisons: Vec<Comparison>,
    /// The positions of those that no case has solved.
    unsolved: Vec<usize>,
    words: Vec<Vec<u8>>,
    numbers: Vec<(u64, u8)>,
    /// The constant bytes and characters.
    letters: Vec<u8>,
}

fn add<T: PartialEq>(entries: &mut Vec<T>, entry: T, rng: &mut Rng) {
    if entries.contains(&entry) {
        return;
    }
    match entries.len() {
        MOST_ENTRIES => entries[rng.below(MOST_ENTRIES)] = entry,
        _ => entries.push(entry),
    }
}

impl Hints {
    pub(super) fn learn(
        &mut self,
        mut comparisons: Vec<Comparison>,
        is_unsolved: &dyn Fn(&Comparison) -> bool,
        rng: &mut Rng,
    ) {
        let mut seen = HashSet::with_capacity(comparisons.len());
        comparisons.reverse();
        comparisons.retain(|comparison| seen.insert(comparison.key()));
        comparisons.reverse();
        for comparison in comparisons.iter().filter(|it| it.is_constant) {
            match &comparison.operands {
                Operands::Numbers(_, letter @ 1..0x80, ..=4) => {
                    add(&mut self.letters, *letter as u8, rng)
                }
                Operands::Numbers(_, 0..0x80, _) => {}
                Operands::Numbers(_, number, width) => {
                    add(&mut self.numbers, (*number, *width), rng)
                }
                Operands::Bytes(_, word) => add(&mut self.words, word.clone(), rng),
            }
        }
        self.unsolved =
            (0..comparisons.len()).filter(|&at| is_unsolved(&comparisons[at])).collect();
        self.comparisons = comparisons;
    }

    pub(super) fn wish(&self, rng: &mut Rng) -> Option<Wish<'_>> {
        // The last comparisons are those by which the code gave up.
        let late = |count: usize, rng: &mut Rng| {
            let reach = if rng.one_in(2) { count } else { count.min(4 << rng.below(4)) };
            count.checked_sub(1 + rng.below(reach))
        };
        let at = match late(self.unsolved.len(), rng) {
            Some(nth) if rng.one_in(2) => self.unsolved[nth],
            _ => late(self.comparisons.len(), rng)?,
        };
        let Comparison { is_constant, operands, .. } = &self.comparisons[at];
        Some(match (operands, *is_constant || rng.one_in(2)) {
            (Operands::Numbers(from, to, width), true)
            | (Operands::Numbers(to, from, width), false) => Wish::Number(*from, *to, *width),
            (Operands::Bytes(from, to), true) | (Operands::Bytes(to, from), false) => {
                Wish::Bytes(from, to)
            }
        })
    }

    pub(super) fn word(&self, rng: &mut Rng) -> Option<&[u8]> {
        self.words.get(rng.below(self.words.len())).map(Vec::as_slice)
    }

    /// With its width in bytes.
    pub(super) fn number(&self, rng: &mut Rng) -> Option<(u64, u8)> {
        self.numbers.get(rng.below(self.numbers.len())).copied()
    }

    pub(super) fn letter(&self, rng: &mut Rng) -> Option<u8> {
        self.letters.get(rng.below(self.letters.len())).copied()
    }
}

/// The step from one operand of this width to the other, the shorter way round.
pub(super) fn difference(from: u64, to: u64, width: u8) -> i128 {
    let unused = 64 - 8 * u32::from(width);
    ((to.wrapping_sub(from) << unused) as i64 >> unused).into()
}

/// Mostly nothing. An inequality turns just beside its bound.
pub(super) fn beside(rng: &mut Rng) -> i128 {
    rng.pick(&[0, 0, 0, 0, -1, 1])
}
