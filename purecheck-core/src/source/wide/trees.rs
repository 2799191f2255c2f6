//! The shapes of recursive values: ragged, full and even, or one long spine.

use super::Wide;

impl Wide {
    /// A lopsided value has one allowance of nodes, where others share out their fuel.
    fn is_lopsided(&self) -> bool {
        self.traits >> 26 & 7 == 0
    }

    /// Starts an outermost list or recursive value.
    #[inline(always)]
    pub(in crate::source) fn restart(&mut self) {
        self.run = None;
        self.spine = (self.size / 2 % 64 + 1, false);
    }

    /// Whether a recursive value with this fuel has another node.
    pub(in crate::source) fn grows(&mut self, fuel: u32) -> bool {
        if !self.is_lopsided() {
            return fuel > 0 && (self.traits >> 14 & 3 == 0 || !self.rng.one_in(fuel as usize + 2));
        }
        // The spine goes on through the first branch always, never, or now and then.
        let (nodes, is_first_branch) = self.spine;
        let grows = nodes > 0 && (!is_first_branch || self.rng.below(3) < (self.traits >> 14 & 3) as usize);
        self.spine = (nodes - u32::from(grows), grows);
        grows
    }

    /// How many more than its least number of branches a node's list has.
    pub(in crate::source) fn branching(&mut self, fuel: u32, spare: usize) -> usize {
        if !self.is_lopsided() {
            return self.rng.below(spare.min(fuel as usize) + 1);
        }
        let (nodes, count) = (self.spine.0, 1 + u32::from(self.rng.one_in(4)));
        self.spine = (nodes.saturating_sub(1), false);
        spare.min(count.min(nodes) as usize)
    }

    /// The fuel for each of a node's branches, rounded at random.
    pub(in crate::source) fn share(&mut self, fuel: u32, branches: u32) -> u32 {
        (fuel + self.rng.below(branches as usize) as u32) / branches
    }
}
