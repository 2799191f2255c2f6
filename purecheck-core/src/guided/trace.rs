//! What law code did in one run.

use std::cmp::Ordering;

use super::{Compared, Operands};
use crate::codec;
use crate::codec::Codec;

/// What law code did in one run.
#[derive(Default)]
pub struct Trace {
    /// The edges that it took, and how often.
    pub edges: Vec<(u32, u32)>,
    /// The total number of edges taken, counting repeats.
    pub steps: u32,
    /// The measures of its comparisons, each with a level. A higher level means closer operands or
    /// more matches.
    pub levels: Vec<(Measure, u16)>,
    /// Its comparisons in order. This is empty unless `log_comparisons` was called before the run.
    pub comparisons: Vec<Compared>,
}

/// How near the comparison at a site came from below or above, or how often it was equal.
#[derive(Clone, Copy)]
pub struct Measure(pub u32);

codec!(struct Trace { edges, steps, levels, comparisons });
codec!(struct Compared { site, is_constant, operands });
codec!(enum Operands { 0 => Numbers(a, b, width), 1 => Bytes(a, b) });

impl Codec for Measure {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.0.encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        u32::decode(bytes).map(Self)
    }
}

impl Measure {
    /// A site is a hash of this many bits. A collision can permanently hide progress towards a bug.
    pub const SITE_BITS: u32 = 20;

    /// Every measure is less than this.
    pub const COUNT: usize = 4 << Self::SITE_BITS;

    /// The level of two numbers that are one apart.
    pub const ADJACENT: u16 = 4095;

    /// Returns the measure for comparisons at `site` whose first operand is in this `order` to the second.
    #[inline]
    pub fn of(site: u32, order: Ordering) -> Self {
        Self((site << 2 | (order as i32 & 3) as u32) % Self::COUNT as u32)
    }

    pub(super) fn site(self) -> u32 {
        self.0 >> 2
    }
}
