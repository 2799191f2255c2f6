//! What the guided search keeps a case for.

use super::Measure;

/// Something that a case can reach.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Edge,
    HitCount,
    Measure,
    /// A whole seed or example. Every edit of it counts as reaching this target, but none replaces it.
    Seed,
}

/// Returns the factor by which a target of this sort and level gets less energy than an edge.
pub(super) fn discount(sort: Sort, level: u16) -> f32 {
    match (sort, level) {
        // An operand next to its bound gives the following code extreme values, so it counts as
        // much as an edge.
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
    /// The highest level that any case has reached, or 0.
    pub(super) level: u16,
    /// The rank of the case that is kept for the target, which is the lowest seen at that level.
    pub(super) rank: Rank,
    /// How many cases have reached that level or were made for this target.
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
