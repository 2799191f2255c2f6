//! What the code compares its input with: in the current parent, and in all so far.

use std::collections::HashSet;

use super::{Comparison, Measure, Operands};
use crate::source::rng::Rng;

/// The most words, and the most numbers, that the dictionary holds.
const MOST_ENTRIES: usize = 1024;
const MOST_TASKS: usize = 16;
const SITES: usize = 1 << Measure::SITE_BITS;
/// A task that has been tried so often is taken on only now and then.
const FRESH_TRIES: u32 = 20;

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
    /// The positions of those that are still to be solved, each with its place in `tries`.
    unsolved: Vec<(usize, usize)>,
    /// How often each has been tried for its own sake, in any parent.
    tries: Vec<u32>,
    /// The sites whose constants the dictionary has been given.
    is_known: Vec<bool>,
    words: Vec<Vec<u8>>,
    numbers: Vec<(u64, u8)>,
    /// The constant bytes and characters.
    letters: Vec<u8>,
}

fn add<T>(entries: &mut Vec<T>, entry: T, rng: &mut Rng) {
    match entries.len() {
        MOST_ENTRIES => entries[rng.below(MOST_ENTRIES)] = entry,
        _ => entries.push(entry),
    }
}

impl Hints {
    pub(super) fn learn(
        &mut self,
        mut comparisons: Vec<Comparison>,
        has_solved: &dyn Fn(&Comparison) -> bool,
        rng: &mut Rng,
    ) {
        let mut seen = HashSet::with_capacity(comparisons.len());
        comparisons.reverse();
        comparisons.retain(|comparison| seen.insert(comparison.key()));
        comparisons.reverse();
        if self.tries.is_empty() {
            (self.is_known, self.tries) = (vec![false; SITES], vec![0; SITES]);
        }
        for comparison in comparisons.iter().filter(|it| it.is_constant) {
            if std::mem::replace(&mut self.is_known[comparison.site as usize % SITES], true) {
                continue;
            }
            match &comparison.operands {
                Operands::Numbers(_, letter @ 1..0x80, ..=4) => {
                    add(&mut self.letters, *letter as u8, rng);
                }
                Operands::Numbers(_, 0..0x80, _) => {}
                Operands::Numbers(_, number, width) => {
                    add(&mut self.numbers, (*number, *width), rng);
                }
                Operands::Bytes(_, word) => add(&mut self.words, word.clone(), rng),
            }
        }
        self.unsolved.clear();
        for (at, comparison) in comparisons.iter().enumerate().rev() {
            let task = comparison.site as usize % SITES;
            if !has_solved(comparison) && seen.insert(task as u64) {
                self.unsolved.push((at, task));
            }
        }
        // A table of names would make each choice of a task slow.
        self.unsolved.sort_by_key(|&(_, task)| self.tries[task]);
        self.unsolved.truncate(MOST_TASKS);
        self.comparisons = comparisons;
    }

    /// The position of the unsolved comparison that has been tried least, if it is its turn.
    pub(super) fn task(&mut self, rng: &mut Rng) -> Option<usize> {
        let &(at, task) = self.unsolved.iter().min_by_key(|(_, task)| self.tries[*task])?;
        let is_due = if self.tries[task] < FRESH_TRIES { !rng.one_in(4) } else { rng.one_in(16) };
        self.tries[task] += u32::from(is_due);
        is_due.then_some(at)
    }

    /// That of the `task`, or else of any comparison.
    pub(super) fn wish(&self, task: Option<usize>, rng: &mut Rng) -> Option<Wish<'_>> {
        // The last comparisons are those by which the code gave up.
        let count = self.comparisons.len();
        let reach = if rng.one_in(2) { count } else { count.min(4 << rng.below(4)) };
        let at = task.or(count.checked_sub(1 + rng.below(reach)))?;
        let Comparison { is_constant, operands, .. } = &self.comparisons[at];
        // Letters come in both orders.
        let is_letter = matches!(operands, Operands::Numbers(.., 1));
        Some(match (operands, *is_constant || is_letter || rng.one_in(2)) {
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

/// Often nothing. An inequality turns just beside its bound.
pub(super) fn beside(rng: &mut Rng) -> i128 {
    rng.pick(&[0, 0, -1, 1])
}
