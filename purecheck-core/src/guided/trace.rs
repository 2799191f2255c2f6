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
    /// How many it took in all.
    pub steps: u32,
    /// Measures of its comparisons, each with its level. A higher level is nearer.
    pub levels: Vec<(Measure, u16)>,
    /// In their order, if they were asked for.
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
    /// A site is a hash of so many bits. One that collides can hide a step to a bug for good.
    pub const SITE_BITS: u32 = 20;

    /// All are below this.
    pub const COUNT: usize = 4 << Self::SITE_BITS;

    /// The level of two numbers that are one apart.
    pub const ADJACENT: u16 = 4095;

    /// That of a site whose first operand is in this `order` to its second.
    #[inline]
    pub fn of(site: u32, order: Ordering) -> Self {
        Self((site << 2 | (order as i32 & 3) as u32) % Self::COUNT as u32)
    }

    pub(super) fn site(self) -> u32 {
        self.0 >> 2
    }
}
