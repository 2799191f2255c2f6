//! Passes that lower one choice at a time.

use super::{Attempt, Shrinker};
use crate::choice::tape::Tape;
use crate::choice::{Choice, Kind, origin};

/// The ranks at which the sorts of character begin: capitals, digits, space, punctuation, line
/// ends, and each length in UTF-8.
const SORTS_OF_CHARACTER: [u128; 9] = [0, 26, 52, 62, 63, 95, 0x80, 0x800, 0xF800];

impl Choice {
    /// How far it is from the simplest value, on its own side of zero.
    pub(super) fn distance(&self) -> u128 {
        match self.kind {
            Kind::Integer => self.value.abs_diff(origin(self.lo, self.hi)),
            _ => self.rank(),
        }
    }

    /// The inverse of [`Self::distance`].
    pub(super) fn at_distance(&self, distance: u128) -> i128 {
        let origin = origin(self.lo, self.hi);
        match self.kind {
            Kind::Integer if self.value < origin => origin.wrapping_sub(distance as i128),
            Kind::Integer => origin.wrapping_add(distance as i128),
            _ => self.at_rank(distance),
        }
    }
}

impl Tape {
    pub(super) fn with(&self, at: usize, value: i128) -> Self {
        self.with_all(&[at], value)
    }

    pub(super) fn with_all(&self, positions: &[usize], value: i128) -> Self {
        let mut tape = self.clone();
        for &at in positions {
            tape.set(at, value);
        }
        tape
    }
}

impl Shrinker<'_> {
    /// Finds the least `n` below `current` whose candidate is kept, if failing is monotone in `n`.
    pub(super) fn minimise(&mut self, current: u128, candidate: &dyn Fn(u128) -> Tape) -> bool {
        if (0..current.min(2)).any(|n| self.keeps(candidate(n))) {
            return true;
        }
        // One step down tells whether a search is worth its calls.
        let Some(mut kept) = self.probe(1, current.saturating_sub(1), candidate) else {
            return false;
        };
        let mut passed = 1;
        while kept - passed > 1 && !self.stopped {
            // The number of bits is found first, as thresholds are mostly small.
            let bits = u32::midpoint(passed.ilog2(), kept.ilog2());
            let middle = if kept / 8 > passed { 1 << bits } else { u128::midpoint(passed, kept) };
            match self.probe(passed, middle, candidate) {
                Some(n) => kept = n,
                None => passed = middle,
            }
        }
        true
    }

    /// Tries `n`, and the numbers below it and above `floor` while they are not valid cases.
    fn probe(&mut self, floor: u128, n: u128, candidate: &dyn Fn(u128) -> Tape) -> Option<u128> {
        let mut patience = 128_u32;
        for n in (floor + 1..=n).rev() {
            patience = patience.checked_sub(match self.attempt(candidate(n)) {
                Attempt::Kept => return Some(n),
                Attempt::Failed => return None,
                Attempt::Discarded => 16,
                Attempt::Rejected => 1,
            })?;
        }
        None
    }

    /// Lowers the choice at `at` of `base`.
    pub(super) fn lower_in(&mut self, base: &Tape, at: usize, choice: Choice) -> bool {
        self.minimise(choice.distance(), &|n| base.with(at, choice.at_distance(n)))
    }

    /// Calls `lower` on each choice that is not yet the simplest.
    fn for_each_choice(&mut self, most: usize, lower: fn(&mut Self, usize, Choice)) {
        let (mut at, mut left) = (0, most);
        while at < self.best.tokens.len() && left > 0 && !self.stopped {
            if let Some(choice) = self.best.choice(at).filter(|it| it.value != it.at_rank(0)) {
                lower(self, at, choice);
                left -= usize::from(choice.kind != Kind::Length);
            }
            at += 1;
        }
    }

    pub(super) fn lower_each(&mut self) {
        self.for_each_choice(usize::MAX, |this, at, choice| match choice.kind {
            Kind::Integer | Kind::Flag => this.lower_integer(at, choice),
            Kind::Char => this.lower_character(&[at], choice),
            Kind::Variant => this.lower_variant(at, choice),
            Kind::Single | Kind::Double => this.lower_float(&[at], choice),
            Kind::Length | Kind::Opaque | Kind::Move => {}
        });
    }

    fn lower_integer(&mut self, at: usize, choice: Choice) {
        self.lower_in(&self.best.clone(), at, choice);
        // The other side of zero may be simpler still.
        if let Some(now) = self.best.choice(at).filter(|it| it.same_domain(&choice) && it.lo < 0)
            && now.value != now.at_rank(0)
        {
            self.keeps(self.best.with(at, now.at_rank(now.rank() - 1)));
        }
    }

    /// Lowers equal characters together.
    pub(super) fn lower_character(&mut self, positions: &[usize], choice: Choice) {
        let base = self.best.clone();
        let candidate = |rank: u128| base.with_all(positions, choice.at_rank(rank));
        let mut sorts = SORTS_OF_CHARACTER.into_iter().filter(|&rank| rank < choice.rank());
        if !sorts.any(|rank| self.keeps(candidate(rank))) {
            self.minimise(choice.rank(), &candidate);
        }
    }

    /// Tries the simpler variants with the same fields, and with the simplest.
    fn lower_variant(&mut self, at: usize, choice: Choice) {
        let group = self.spans.iter().rfind(|span| span.start < at && at < span.end);
        let end = group.map_or(self.best.tokens.len(), |group| group.end - 1);
        for value in 0..choice.value.min(8) {
            let lowered = self.best.with(at, value);
            let emptied = lowered.spliced(at + 1..end, &[]);
            if self.keeps(emptied) || self.keeps(lowered) {
                return;
            }
        }
        self.lower_in(&self.best.clone(), at, choice);
    }

    /// For failures that are not monotone: those that hang on some bits, digits or a remainder.
    pub(super) fn lower_thoroughly(&mut self) {
        self.for_each_choice(24, |this, at, choice| {
            if !matches!(choice.kind, Kind::Integer | Kind::Char | Kind::Variant) {
                return;
            }
            let (base, distance) = (this.best.clone(), choice.distance());
            let at_distance = |n: u128| base.with(at, choice.at_distance(n));
            let reach = if choice.kind == Kind::Char && distance > 127 { 128 } else { 12 };
            if (0..choice.rank().min(reach))
                .any(|rank| this.keeps(base.with(at, choice.at_rank(rank))))
            {
                return;
            }
            let mut parts = vec![distance / 2, distance / 10];
            // What fails at the end of one width may do so at the end of a narrower one.
            if distance.is_power_of_two() || distance.wrapping_add(1).is_power_of_two() {
                parts.extend((2..distance.ilog2()).rev().map(|bits| distance >> bits));
            }
            for radix in [2_u128, 10] {
                let powers = std::iter::successors(Some(1), |power| radix.checked_mul(*power));
                for power in powers.take_while(|&power| power <= distance) {
                    parts.extend([distance % power, distance - distance / power % radix * power]);
                }
            }
            if parts.into_iter().any(|n| n < distance && this.keeps(at_distance(n))) {
                return;
            }
            for step in [2, 3, 5, 7, 16, 100, 256, 1000, 4096]
                .into_iter()
                .filter(|&step| distance > 4 * step)
            {
                if this.keeps(at_distance(distance - step)) {
                    this.minimise(distance / step - 1, &|n| {
                        at_distance(n * step + distance % step)
                    });
                    return;
                }
            }
        });
    }
}
