//! The lengths of random lists.

use std::ops::RangeInclusive;

use super::recipe::LONG_PERIOD;
use super::{Aim, Sampler};

/// Lists count as long if the size of their case exceeds this.
const LONG: usize = 200;
/// Just past where buffers, chunks and narrow counters tend to end.
const LONG_SIZES: [u32; 16] =
    [257, 1024, 512, 1025, 256, 4097, 513, 1023, 255, 1100, 640, 2049, 300, 1280, 511, 1001];
/// Lists other than text go through all of `LONG_SIZES` once in this many long cases.
const LONG_CYCLE: u64 = 256;
/// Most lists other than text have at most about this size.
const SHORT: usize = 16;
/// At most this many lists of one site get the aimed length in one case, which bounds its size.
const MOST_AIMED: u32 = 4;
/// A case with even lengths has at most this many elements beyond its least lengths. Unoptimised, 300
/// such cases of bytes take about a second.
pub(crate) const MOST_EVEN_ELEMENTS: usize = 1 << 17;
/// Without a stated greatest length, a case with even lengths uses proptest's defaults for lists and
/// text. Its total is capped lower, since the law has not asked for large values.
const USUAL_LENGTHS: [usize; 2] = [100, 33];
const MOST_USUAL_ELEMENTS: usize = 1 << 11;
/// The lengths of a swarm run. They are enough to get a dozen steps deep with half of the commands.
const SWARM_STEPS: RangeInclusive<i128> = 32..=64;
/// A greater number in a law is not tried as a length.
const LONGEST_LITERAL: i128 = 20_000;

impl Sampler {
    /// Says that the next list is made at the site with this key, within these lengths. False if
    /// the case has no room for the length that it aims at.
    pub(in crate::source) fn take_aim(&mut self, key: u64, lo: usize, hi: usize) -> bool {
        match self.recipe.aim {
            Some(Aim::Site { site, share, lists }) if site == key => {
                let is_meant = self.aimed_lists < MOST_AIMED && lists >> self.aimed_lists & 1 == 1;
                self.aimed = is_meant.then(|| lo + ((hi - lo) as f32 * share).round() as usize);
                self.aimed_lists += 1;
            }
            Some(Aim::Even { cap }) => {
                let (wanted, room) = (self.rng.below((hi - lo).min(cap) + 1), self.even_room);
                (self.aimed, self.even_room) =
                    (Some(lo + wanted.min(room)), room.saturating_sub(wanted));
                return wanted <= room;
            }
            _ => {}
        }
        true
    }

    #[inline(always)]
    pub(in crate::source) fn is_even(&self) -> bool {
        matches!(self.recipe.aim, Some(Aim::Even { .. }))
    }

    /// An even length for a list that states no greatest one.
    pub(in crate::source) fn usual_length(&mut self, is_text: bool) -> usize {
        let room = self.even_room.saturating_sub(MOST_EVEN_ELEMENTS - MOST_USUAL_ELEMENTS);
        let length = self.rng.below(USUAL_LENGTHS[usize::from(is_text)]).min(room);
        self.even_room -= length;
        self.take_length(length)
    }

    /// The length of a model's run. Half of the runs are long and leave out a random half of the
    /// commands, as those that undo progress hide the deep states (Groce et al., "Swarm Testing").
    pub(in crate::source) fn steps(&mut self, lo: usize, hi: usize, size: u32) -> usize {
        if self.swarm == 0 || self.recipe.index == 0 || self.recipe.is_long() {
            return self.length(lo, hi, size, false);
        }
        self.left_out = Some(self.rng.next());
        let length = self.rng.between(*SWARM_STEPS.start(), *SWARM_STEPS.end()) as usize;
        let length =
            if length < lo { lo + self.rng.below((hi - lo).min(length) + 1) } else { length };
        self.take_length(length.min(hi))
    }

    #[inline(always)]
    pub(in crate::source) fn is_aiming(&self) -> bool {
        self.aimed.is_some()
    }

    pub(in crate::source) fn aimed_length(&mut self, most: usize) -> usize {
        let length = self.aimed.take().unwrap_or_default().min(most);
        self.take_length(length)
    }

    pub(super) fn long_size(&mut self) -> u32 {
        let turn = (self.recipe.index / LONG_PERIOD) as usize;
        let size = LONG_SIZES[turn % LONG_SIZES.len()];
        let is_early = turn < 2 * LONG_SIZES.len();
        if is_early { size } else { size - 1 + self.rng.below(size as usize / 4) as u32 }
    }

    pub(in crate::source) fn length(
        &mut self,
        lo: usize,
        hi: usize,
        size: u32,
        is_text: bool,
    ) -> usize {
        self.word = &[];
        let (size, spare) = ((size as usize).min(self.room + 3), hi - lo);
        let random = self.rng.next();
        let (exact, size) = (size, if is_text { size } else { self.thrifty(size, random) });
        let word = if is_text { self.whole_word() } else { None };
        let wanted = match (word, random & 15) {
            _ if self.last_length == 0 && self.recipe.has_exact_length() => exact,
            (Some(length), _) => length,
            (_, 0..=2) if self.last_length > 0 && self.last_length <= 2 * exact => self.last_length,
            (_, 3) if self.literals.any && self.room > 0 => self.literal_length(),
            (_, 4) if spare <= self.room => hi,
            (_, 5) if spare <= self.room => lo + self.rng.below(spare + 1),
            (_, 6 | 7) => lo + size,
            _ if size > LONG && (random & 0x60 != 0 || !is_text) => lo + size,
            _ => usize::MAX,
        };
        let length = match wanted {
            _ if lo <= wanted && wanted <= hi && wanted != usize::MAX => wanted,
            _ if size > LONG && spare <= size => hi,
            _ => lo + self.rng.below(size.min(spare) + 1),
        };
        if is_text {
            self.enclose(length);
        }
        if random & 16 != 0 {
            self.integers.keep(length as i128, random);
        }
        self.take_length(length)
    }

    /// Starts a list of this length.
    #[inline(always)]
    fn take_length(&mut self, length: usize) -> usize {
        (self.room, self.last_length, self.position) =
            (self.room.saturating_sub(length), length, 0);
        length
    }

    /// The size of a list other than text. A law does more with an element than with a character,
    /// often in quadratic time, so these are long less often.
    fn thrifty(&self, size: usize, random: u64) -> usize {
        let turn = self.recipe.index / LONG_PERIOD;
        match size {
            ..=SHORT => size,
            _ if size <= LONG && random & 0x700 != 0 => SHORT / 2 + size / 8,
            _ if size <= LONG || turn % LONG_CYCLE < LONG_SIZES.len() as u64 => size,
            _ if turn.is_multiple_of(7) && size < 2000 => size,
            _ => size.min(LONG + 1 + size % 64),
        }
    }

    /// A length at or just above a literal in the law. Most literals are not lengths, so large ones are
    /// seldom used.
    fn literal_length(&mut self) -> usize {
        if self.literals.integers.is_empty() {
            return usize::MAX;
        }
        let length = self.rng.pick(&self.literals.integers).saturating_add(self.rng.between(0, 1));
        let wanted =
            (0..=LONGEST_LITERAL).contains(&length) && self.rng.below(length as usize) < LONG;
        if wanted { length as usize } else { usize::MAX }
    }
}
