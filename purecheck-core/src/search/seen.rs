//! The cases that have been put to the law, by the digests of their choices.

/// The table grows to this size, which takes 4 MB. The cases that recur most come early, so they fit.
const MOST_SLOTS: usize = 1 << 19;
/// After two growths from this size, the table holds the default confidence and still fits the CPU cache.
const FIRST_SLOTS: usize = 512;

/// A set of digests, with open addressing. Unoptimised, a `HashSet` would cost more than the rest of a case.
#[derive(Default)]
pub(crate) struct Seen {
    /// Zero is an empty slot.
    slots: Vec<u64>,
    count: usize,
}

impl Seen {
    /// Says whether the digest is new, and remembers it if there is room.
    #[inline(always)]
    pub(crate) fn insert(&mut self, digest: u64) -> bool {
        let is_full = 2 * self.count >= self.slots.len() && !self.grow();
        let (slots, digest) = (self.slots.as_mut_slice(), digest | 1);
        let mut at = (digest >> 40) as usize & (slots.len() - 1);
        while slots[at] != 0 {
            if slots[at] == digest {
                return false;
            }
            at = (at + 1) & (slots.len() - 1);
        }
        if !is_full {
            (slots[at], self.count) = (digest, self.count + 1);
        }
        true
    }

    fn grow(&mut self) -> bool {
        if self.slots.len() == MOST_SLOTS {
            return false;
        }
        let slots = vec![0; (8 * self.slots.len()).clamp(FIRST_SLOTS, MOST_SLOTS)];
        for digest in std::mem::replace(self, Self { slots, count: 0 }).slots {
            if digest != 0 {
                self.insert(digest);
            }
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::mix;

    #[test]
    fn it_keeps_the_first_cases_in_bounded_memory() {
        let mut seen = Seen::default();
        assert!((0..MOST_SLOTS as u64).all(|case| seen.insert(mix(case, 0))));
        assert_eq!(seen.slots.len(), MOST_SLOTS);
        assert!((0..MOST_SLOTS as u64 / 2).all(|case| !seen.insert(mix(case, 0))));
    }
}
