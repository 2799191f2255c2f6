//! The pseudo-random numbers behind random cases and edits.

/// Named odds for `one_in`, for where only the rough size of a probability matters.
pub(crate) const OFTEN: usize = 3;
pub(crate) const SOMETIMES: usize = 4;
pub(crate) const SELDOM: usize = 8;

/// Wang Yi's wyrand: one multiplication a number, which stays fast unoptimised.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rng(pub(crate) u64);

impl Rng {
    #[inline(always)]
    pub(crate) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0xA076_1D64_78BD_642F);
        let product = (self.0 as u128).wrapping_mul((self.0 ^ 0xE703_7ED1_A0B4_28DB) as u128);
        (product >> 64) as u64 ^ product as u64
    }

    /// A number in `0..bound`, or 0 if that is empty.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((self.next() as u128).wrapping_mul(bound as u128) >> 64) as usize
    }

    pub(crate) fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub(crate) fn coin(&mut self) -> bool {
        self.one_in(2)
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// A number in `lo..=hi`.
    #[inline(always)]
    pub(crate) fn between(&mut self, lo: i128, hi: i128) -> i128 {
        let last = hi.wrapping_sub(lo) as u128;
        let bits = self.next() as u128;
        let offset = if last >> 64 == 0 {
            bits.wrapping_mul(last + 1) >> 64
        } else {
            let bits = bits << 64 | self.next() as u128;
            last.checked_add(1).map_or(bits, |count| bits % count)
        };
        lo.wrapping_add(offset as i128)
    }
}
