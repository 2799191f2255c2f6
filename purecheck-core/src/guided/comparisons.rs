//! Fills the dictionary from the comparisons of a case, and picks those that are still to be solved.

use super::coverage::Coverage;
use super::{Compared, Operands, QuickMap};
use crate::mutate::Dictionary;
use crate::rng::{Rng, SOMETIMES};

/// The most words, numbers or letters that the dictionary holds.
const MOST_CONSTANTS: usize = 1024;
/// The most comparisons of one case that are aimed at. A table of keywords would swamp the rest.
const MOST_UNSOLVED: usize = 16;
/// After this many tries, a comparison is aimed at by only one edit in [`STALE_PERIOD`].
const FRESH_TRIES: u32 = 20;
const STALE_PERIOD: usize = 16;

#[derive(Default)]
pub(super) struct Comparisons {
    pub(super) dictionary: Dictionary,
    /// How often each unsolved comparison has been aimed at, and its position in the dictionary.
    unsolved: Vec<(u32, usize)>,
    /// How often each site that has been seen has been aimed at, in any case.
    tries: QuickMap<u32, u32>,
}

fn add<T>(constants: &mut Vec<T>, constant: T, rng: &mut Rng) {
    match constants.len() {
        MOST_CONSTANTS => constants[rng.below(MOST_CONSTANTS)] = constant,
        _ => constants.push(constant),
    }
}

impl Comparisons {
    /// Takes the comparisons of the case that is to be edited next.
    pub(super) fn learn(&mut self, mut all: Vec<Compared>, coverage: &Coverage, rng: &mut Rng) {
        let last: QuickMap<_, usize> = all.iter().map(|it| &it.operands).zip(0..).collect();
        let is_last: Vec<_> = all.iter().zip(0..).map(|it| last[&it.0.operands] == it.1).collect();
        let (mut is_last, mut sites) = (is_last.into_iter(), QuickMap::default());
        all.retain(|_| is_last.next() == Some(true));

        let Dictionary { words, numbers, letters, .. } = &mut self.dictionary;
        self.unsolved.clear();
        for (at, compared) in all.iter().enumerate().rev() {
            let tries = self.tries.entry(compared.site).or_insert_with(|| {
                match compared.operands {
                    _ if !compared.is_constant => {}
                    Operands::Numbers(_, letter @ 1..0x80, ..=4) => add(letters, letter as u8, rng),
                    Operands::Numbers(_, 0..0x80, _) => {}
                    Operands::Numbers(_, number, width) => add(numbers, (number, width), rng),
                    Operands::Bytes(_, ref word) => add(words, word.clone(), rng),
                }
                0
            });
            // A comparison that a short case has solved may have another effect deep in a long case.
            let is_open = || coverage.is_favour || !coverage.has_solved(compared);
            if sites.insert(compared.site, at).is_none() && is_open() {
                self.unsolved.push((*tries, at));
            }
        }
        self.unsolved.sort_by_key(|it| it.0);
        self.unsolved.truncate(MOST_UNSOLVED);
        self.dictionary.comparisons = all;
    }

    /// Randomises the counts of tries, so that any unsolved comparison may be next.
    pub(super) fn scatter(&mut self, rng: &mut Rng) {
        for (tries, _) in &mut self.unsolved {
            *tries = rng.below(2 * FRESH_TRIES as usize) as u32;
        }
    }

    /// Decides whether the next edit aims at a comparison. If so, returns the position of the least
    /// tried one.
    pub(super) fn aim(&mut self, rng: &mut Rng) -> Option<usize> {
        let (tries, at) = self.unsolved.iter_mut().min_by_key(|it| it.0)?;
        let is_fresh = *tries < FRESH_TRIES;
        let is_due = if is_fresh { !rng.one_in(SOMETIMES) } else { rng.one_in(STALE_PERIOD) };
        is_due.then(|| {
            *tries += 1;
            self.tries.insert(self.dictionary.comparisons[*at].site, *tries);
            *at
        })
    }
}
