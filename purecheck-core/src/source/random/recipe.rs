//! Which random case is drawn, and the special roles that some cases have by their number.

use crate::codec;

/// One case in this many has long lists. Those cases cost as much as all the others together.
pub(super) const LONG_PERIOD: u64 = 128;
/// One case in this many counts through the lengths, up to just past the greatest `u8`.
pub(super) const EXACT_PERIOD: u64 = 16;
const EXACT_LENGTHS: u64 = 260;
/// One case in this many counts through the landmarks, and far fewer once all have had their turn.
pub(super) const SWEEP_PERIOD: u64 = 4;
const LATE_SWEEP_PERIOD: u64 = 32;
const SWEPT: u64 = 4096;

#[derive(Clone, Copy, Default)]
pub(crate) struct Recipe {
    pub(crate) seed: u64,
    /// Counted from 1.
    pub(crate) index: u64,
    /// The index of the case that this one replaces, since that was a repeat; or its own.
    pub(crate) replaces: u64,
    /// Whether the law counts its cases, so that no weighted command may be left out.
    pub(crate) keeps_weights: bool,
    pub(crate) aim: Option<Aim>,
}

/// The lengths that a case's lists are to have, where their ranges are stated.
#[derive(Clone, Copy)]
pub(crate) enum Aim {
    /// The lists of one site get the length that lies `share` of the way through their range. `lists`
    /// is a bit mask that selects among the site's first few lists.
    Site { site: u64, share: f32, lists: u8 },
    /// All lengths are uniform over their ranges, up to `cap` elements more than the least.
    Even { cap: usize },
}

codec!(struct Recipe { seed, index, replaces, keeps_weights, aim });
codec!(enum Aim { 0 => Site { site, share, lists }, 1 => Even { cap } });

// The remainders differ, so that no case has two of these roles.
impl Recipe {
    pub(crate) const fn first(seed: u64) -> Self {
        Self { seed, index: 1, replaces: 1, keeps_weights: false, aim: None }
    }

    /// Whether lists in this case have hundreds or thousands of elements.
    #[inline(always)]
    pub(crate) fn is_long(&self) -> bool {
        self.index % LONG_PERIOD == LONG_PERIOD - 1
    }

    /// Whether this is one of the cases that count through the lengths, to hit any small limit.
    #[inline(always)]
    pub(super) fn has_exact_length(&self) -> bool {
        self.index % EXACT_PERIOD == 4 && self.index < EXACT_PERIOD * EXACT_LENGTHS
    }

    #[inline(always)]
    pub(super) fn sweeps(&self) -> bool {
        self.index % LATE_SWEEP_PERIOD == 2
            || (self.index < SWEPT && self.index % SWEEP_PERIOD == 2)
    }
}
