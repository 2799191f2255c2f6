//! What a value may spend, which keeps lists and recursive values finite.

use super::layout::Plan;

/// From this depth on, a recursive value takes its base case.
pub(super) const DEEP: u32 = 200;
/// A value that gets this deep, or has this many variants, recurses in a way that its layout does not show.
const TOO_DEEP: u32 = 400;
const TOO_MANY: u32 = 1 << 22;
/// However long a list, its elements may be this large, and have this many nodes.
const ELEMENT_SIZE: u32 = 6;
const ELEMENT_FUEL: u32 = 3;

/// The budget of one value. Its parts get shares, and it is restored when the value is complete.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope {
    pub(super) depth: u32,
    /// About how long a list may be.
    pub(super) size: u32,
    /// About how many more nodes a recursive value may have.
    pub(super) fuel: u32,
    /// How many copies of this value the least lengths of the enclosing lists demand.
    pub(crate) copies: u32,
    /// Within a list or a recursive value.
    pub(super) repeating: bool,
    /// Within a recursive value.
    pub(super) in_tree: bool,
    /// Within a branch of a recursive value.
    pub(super) in_branch: bool,
}

/// An equal share of `whole` among `parts`, but at least `least`, or all of `whole` if that is less.
#[inline(always)]
fn part(whole: u32, parts: usize, least: u32) -> u32 {
    let share = if parts > 1 { (whole as usize / parts) as u32 } else { whole };
    match whole {
        _ if share >= least => share,
        _ if whole >= least => least,
        _ => whole,
    }
}

#[derive(Default)]
pub(crate) struct Budget {
    pub(crate) scope: Scope,
    /// The variants chosen in this case.
    nodes: u32,
    /// The base cases of the types that have been met.
    pub(super) plans: Vec<Plan>,
}

impl Budget {
    #[inline(always)]
    pub(super) fn start(&mut self, size: u32) {
        let (repeating, in_tree, in_branch) = (false, false, false);
        self.scope =
            Scope { depth: 0, size, fuel: size / 2 + 1, copies: 1, repeating, in_tree, in_branch };
        self.nodes = 0;
    }

    /// Starts a value, and gives the scope around it. None if it lies too deep.
    #[inline(always)]
    pub(crate) fn enter(&mut self) -> Option<Scope> {
        let outer = self.scope;
        if outer.depth > TOO_DEEP {
            return None;
        }
        self.scope.depth += 1;
        Some(outer)
    }

    /// Whether the depth is halfway between the two limits. In a value that recursed without end, the
    /// generator at this depth is part of the cycle.
    pub(crate) fn is_amid_runaway(&self) -> bool {
        self.scope.depth == u32::midpoint(DEEP, TOO_DEEP)
    }

    /// Counts a variant, and says whether the case may have it.
    pub(super) fn add_node(&mut self) -> bool {
        self.nodes += 1;
        self.nodes <= TOO_MANY
    }

    /// Shares the scope among the elements of a list, which are branches of a tree if `are_branches`.
    #[inline(always)]
    pub(super) fn share(&mut self, length: usize, least: usize, are_branches: bool) {
        let scope = &mut self.scope;
        scope.size = part(scope.size, length, ELEMENT_SIZE);
        scope.fuel = part(scope.fuel, length, if are_branches { 0 } else { ELEMENT_FUEL });
        // The branches of a tree need not be as deep as each other.
        if least > 1 && !scope.in_tree {
            scope.copies = scope.copies.saturating_mul(least as u32);
        }
    }
}
