//! What the guided search keeps a case for.

use super::Measure;

/// Something that a case can reach.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Edge,
    HitCount,
    Measure,
    /// A seed or an example, whole. Any edit of it reaches it, but none takes its place.
    Seed,
}

/// How many times less energy than an edge a target gets, at this level.
pub(super) fn discount(sort: Sort, level: u16) -> f32 {
    match (sort, level) {
        // Just within a bound, the code that follows meets its extreme values.
        (Sort::Edge | Sort::Seed, _) | (Sort::Measure, Measure::ADJACENT) => 1.0,
        (Sort::Measure, _) => 3.0,
        (Sort::HitCount, _) => 16.0,
    }
}

/// Whether a case was discarded, its size, and the logarithm of its steps.
pub(super) type Rank = (bool, usize, u32);

/// An edge, a bucket of its hit count, or a measure. Its case is in the corpus, under its index.
pub(super) struct Target {
    pub(super) sort: Sort,
    /// The best that has been reached, or 0.
    pub(super) level: u16,
    /// That of the favoured case, which is the least.
    pub(super) rank: Rank,
    /// The cases that have had that level, or were made for it.
    pub(super) energy: u64,
    /// What a unit of energy costs: more if the target matters little, or its case is long or slow.
    pub(super) price: f32,
    /// The rarity of its combination, when that last ran.
    pub(super) rarity: f32,
    /// How many edges its case takes.
    pub(super) depth: usize,
}

impl Target {
    pub(super) fn new(sort: Sort, rank: Rank) -> Self {
        Self { sort, level: 0, rank, energy: 0, price: f32::INFINITY, rarity: 0.0, depth: 0 }
    }
}
