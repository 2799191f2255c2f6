//! Choices whose shares the user has stated.

use super::Source;
use super::wide::Wide;
use crate::choice::Kind;

impl Wide {
    /// A position among the `weights`, or 0 if there are none.
    pub(super) fn weighed(&mut self, mut weights: impl Iterator<Item = u32> + Clone) -> usize {
        let total: i128 = weights.clone().map(i128::from).sum();
        let mut lot = self.lots.between(0, (total - 1).max(0));
        let is_drawn = |weight: u32| {
            lot -= i128::from(weight);
            lot < 0
        };
        weights.position(is_drawn).unwrap_or(0)
    }
}

impl Source {
    /// Chooses among `weights`, of which there are some, and none is zero.
    pub(crate) fn weighed(&mut self, weights: &[u32]) -> usize {
        self.weighs = true;
        let hi = weights.len() as i128 - 1;
        let value = self.scripted(Kind::Variant, 0, hi);
        let value = value.unwrap_or_else(|| self.wide.weighed(weights.iter().copied()) as i128);
        self.record(Kind::Variant, 0, hi, value) as usize
    }

    /// Whether the order of the small cases would upset some stated shares.
    pub(crate) fn has_weights(&self) -> bool {
        self.weighs
    }
}
