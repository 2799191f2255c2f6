//! Generators from proptest strategies.

use std::collections::{HashMap, HashSet};
use std::fmt::Debug;
use std::sync::{Mutex, PoisonError};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use purecheck_core::internal::{Site, opaque, settle, walk};

use crate::{Generator, from_fn};

/// The values of a proptest strategy. Needs the feature `proptest`.
///
/// The strategy samples and shrinks in its own way, from a seed that the engine gives it. So the
/// cases are deterministic, but they are proptest's, and a law over it is never `Proved`. The generator
/// keeps the value trees of a failing case while that is shrunk.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta]
/// fn sums_fit(#[within(from_strategy(proptest::collection::vec(0..10_u32, 0..5)))] xs: Vec<u32>) -> bool {
///     xs.iter().sum::<u32>() <= 36
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[track_caller]
pub fn from_strategy<S: Strategy>(strategy: S) -> impl Generator<Value = S::Value> + Debug {
    // The default reads `PROPTEST_*` variables, so what decides a value is set here.
    let config = Config {
        max_local_rejects: 1000,
        max_flat_map_regens: 1000,
        cases: 256,
        failure_persistence: None,
        ..Config::default()
    };
    let (site, trees) = (Site::here(), Mutex::new(Trees::new()));
    from_fn(move |source| {
        let (seed, mut moves) = (opaque(source), Vec::new());
        walk(source, &mut |back| {
            moves.push(back);
            true
        })?;
        let grow = || {
            let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
            let made = strategy.new_tree(&mut TestRunner::new_with_rng(config.clone(), rng));
            made.map_err(|reason| format!("the strategy failed: {reason}"))
        };
        // A tree is out of the store while it moves, so a panic leaves none half moved.
        let store = || trees.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = store().take(seed, &moves);
        let made = kept.map_or_else(|| grow().map(Walked::new), Ok);
        let walked = settle(source, site, made.and_then(|it| it.follow(moves)))?;
        let value = walked.tree.current();
        store().keep(seed, walked);
        Ok(value)
    })
}

/// A tree, and the moves that it has made: `true` to back off, and `false` to simplify.
struct Walked<T> {
    tree: T,
    moves: Vec<bool>,
}

impl<T: ValueTree> Walked<T> {
    fn new(tree: T) -> Self {
        Self { tree, moves: Vec::new() }
    }

    /// Applies the remaining `moves`. A refused move may have changed the tree, so the tree is then dropped.
    fn follow(self, moves: Vec<bool>) -> Result<Self, String> {
        let mut tree = self.tree;
        let step = |&back: &bool| if back { tree.complicate() } else { tree.simplify() };
        match moves[self.moves.len()..].iter().all(step) {
            true => Ok(Self { tree, moves }),
            false => Err("the strategy shrinks no further".into()),
        }
    }
}

/// The trees of the case that is being shrunk.
///
/// A tree can be neither cloned nor rewound. So it is reused only for a sequence that extends its own
/// moves, and then gives the same value as a fresh tree.
struct Trees<T> {
    seen: HashSet<u64>,
    kept: HashMap<u64, Vec<Walked<T>>>,
}

impl<T> Trees<T> {
    /// These bound the memory. Many values of a small case may have one seed.
    const MOST_SEEDS: usize = 1 << 16;
    const MOST_OF_A_SEED: usize = 256;

    fn new() -> Self {
        Self { seen: HashSet::new(), kept: HashMap::new() }
    }

    /// The tree of this seed that has come furthest along `moves`.
    fn take(&mut self, seed: u64, moves: &[bool]) -> Option<Walked<T>> {
        if self.seen.len() > Self::MOST_SEEDS {
            self.seen.clear();
        }
        // Only the search creates seeds, so a new seed means that the earlier cases are done with.
        if self.seen.insert(seed) {
            self.kept.clear();
        }
        let trees = self.kept.get_mut(&seed)?;
        let usable = (0..trees.len()).filter(|&at| moves.starts_with(&trees[at].moves));
        usable.max_by_key(|&at| trees[at].moves.len()).map(|at| trees.remove(at))
    }

    fn keep(&mut self, seed: u64, walked: Walked<T>) {
        let trees = self.kept.entry(seed).or_default();
        trees.insert(0, walked);
        trees.truncate(Self::MOST_OF_A_SEED);
    }
}
