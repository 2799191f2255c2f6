//! The shapes of recursive values: ragged, full and even, or one long spine.

use super::Sampler;
use crate::rng::SOMETIMES;

/// The state of the outermost recursive value that is being drawn.
#[derive(Default)]
pub(super) struct Growth {
    /// How many more nodes the value may have. Fuel alone is no bound, since the layout may not show
    /// every branch.
    allowance: u32,
    /// Whether the last choice added a node, so that the next is for its first branch.
    has_grown: bool,
}

impl Sampler {
    /// A lopsided value spends its allowance on one path. Other values share their fuel among their branches.
    fn is_lopsided(&self) -> bool {
        self.profile.lopsided() == 0
    }

    /// Starts an outermost recursive value.
    pub(in crate::source) fn start_tree(&mut self, fuel: u32) {
        let allowance = if self.is_lopsided() { fuel % 64 } else { 2 * fuel + 8 };
        self.growth = Growth { allowance, has_grown: false };
    }

    /// Whether a recursive value with this fuel has another node.
    pub(in crate::source) fn grows(&mut self, fuel: u32) -> bool {
        let (Growth { allowance, has_grown }, shape) = (&self.growth, self.profile.shape());
        let grows = match *allowance {
            0 => false,
            // The spine goes on through the first branch always, never, or now and then.
            _ if self.is_lopsided() => !has_grown || self.rng.below(3) < shape,
            _ => fuel > 0 && (shape == 0 || !self.rng.one_in(fuel as usize + 2)),
        };
        self.growth = Growth { allowance: allowance - u32::from(grows), has_grown: grows };
        grows
    }

    /// How many more than its least number of branches a node's list has.
    pub(in crate::source) fn branching(&mut self, fuel: u32, spare: usize) -> usize {
        let allowance = self.growth.allowance;
        let most = spare.min(allowance as usize);
        let count = match self.is_lopsided() {
            true => most.min(1 + usize::from(self.rng.one_in(SOMETIMES))),
            false => self.rng.below(most.min(fuel as usize) + 1),
        };
        self.growth = Growth { allowance: allowance - count as u32, has_grown: false };
        count
    }

    /// The fuel for each of a node's branches, rounded at random.
    pub(in crate::source) fn share(&mut self, fuel: u32, branches: u32) -> u32 {
        (fuel + self.rng.below(branches as usize) as u32) / branches
    }
}
