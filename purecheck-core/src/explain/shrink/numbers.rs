//! Passes that lower one choice at a time.

use super::{Fate, Shrinker};
use crate::tape::{Choice, Kind, Position, Tape, nearest_zero};

/// The ranks at which the sorts of character begin: capitals, digits, space, punctuation, line
/// ends, and each length in UTF-8.
const SORTS_OF_CHARACTER: [u128; 9] = [0, 26, 52, 62, 63, 95, 0x80, 0x800, 0xF800];
/// A search steps past this many numbers that a generator rejects. A discard counts for more, because
/// it costs a call of the law.
const PATIENCE: u32 = 128;
const COST_OF_A_DISCARD: u32 = 16;
/// This many of the simplest variants are tried one by one.
const FIRST_VARIANTS: i128 = 8;
/// The thorough pass takes `MOST_THOROUGH` choices, and tries the `FIRST_RANKS` simplest values of each.
const MOST_THOROUGH: usize = 24;
const FIRST_RANKS: u128 = 12;
/// A character from this rank on is hard to read, so all of ASCII is tried in its place.
const FIRST_CONTROL: u128 = 95;
/// If more than `MANY` choices can be lowered, they are first lowered in up to `MOST_BLOCKS` blocks.
const MANY: usize = 64;
const MOST_BLOCKS: usize = 16;
/// The moduli that code commonly has.
const MODULI: [u128; 9] = [2, 3, 5, 7, 16, 100, 256, 1000, 4096];

impl Choice {
    /// How far it is from the simplest value, on its own side of zero.
    pub(super) fn distance(&self) -> u128 {
        match self.kind {
            Kind::Integer => self.value.abs_diff(nearest_zero(self.lo, self.hi)),
            _ => self.rank(),
        }
    }

    /// The inverse of [`Self::distance`].
    pub(super) fn at_distance(&self, distance: u128) -> i128 {
        let origin = nearest_zero(self.lo, self.hi);
        match self.kind {
            Kind::Integer if self.value < origin => origin.wrapping_sub(distance as i128),
            Kind::Integer => origin.wrapping_add(distance as i128),
            _ => self.at_rank(distance),
        }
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

    /// Tries `n`. While the candidate is rejected or discarded, steps down towards `floor` and tries again.
    fn probe(&mut self, floor: u128, n: u128, candidate: &dyn Fn(u128) -> Tape) -> Option<u128> {
        let mut patience = PATIENCE;
        for n in (floor + 1..=n).rev() {
            patience = patience.checked_sub(match self.attempt(candidate(n)) {
                Fate::Kept => return Some(n),
                Fate::Dropped => return None,
                Fate::Discarded => COST_OF_A_DISCARD,
                Fate::Rejected => 1,
            })?;
        }
        None
    }

    fn lower(&mut self, at: Position, choice: Choice) {
        let base = self.base();
        self.minimise(choice.distance(), &|n| base.tape.with(at, choice.at_distance(n)));
    }

    /// Calls `lower` on up to `most` choices that are not yet the simplest.
    fn for_each_choice(&mut self, most: usize, lower: fn(&mut Self, Position, Choice)) {
        let (mut from, mut left) = (Position::of(0), most);
        while left > 0
            && let Some((at, choice, next)) = self.next_choice(from)
        {
            let before = self.improvements;
            if !choice.is_simplest() && choice.kind != Kind::Length {
                lower(self, at, choice);
                left -= 1;
            }
            // After a change, the equal neighbours that `next` would skip need a turn of their own.
            from = if self.improvements > before {
                Position { element: at.element + 1, ..at }
            } else {
                next
            };
        }
    }

    fn lower_integer(&mut self, at: Position, choice: Choice) {
        self.lower(at, choice);
        // The other side of zero may be simpler still.
        if let Some(now) = self.best.tape.choice(at).filter(|it| it.domain() == choice.domain())
            && now.lo < 0
            && !now.is_simplest()
        {
            self.keeps(self.best.tape.with(at, now.at_rank(now.rank() - 1)));
        }
    }

    /// Lowers equal characters together.
    pub(super) fn lower_character(&mut self, positions: &[Position], choice: Choice) {
        let base = self.base();
        let candidate = |rank: u128| base.tape.with_all(positions, choice.at_rank(rank));
        let mut sorts = SORTS_OF_CHARACTER.into_iter().filter(|&rank| rank < choice.rank());
        if !sorts.any(|rank| self.keeps(candidate(rank))) {
            self.minimise(choice.rank(), &candidate);
        }
    }

    /// Tries each simpler variant, first with the simplest fields and then with the current ones.
    fn lower_variant(&mut self, at: Position, choice: Choice) {
        let end = self.best.around(at.token).map_or(self.best.tape.tokens.len(), |it| it.end - 1);
        for value in 0..choice.value.min(FIRST_VARIANTS) {
            let lowered = self.best.tape.with(at, value);
            if self.keeps(lowered.spliced(at.token + 1..end, &[])) || self.keeps(lowered) {
                return;
            }
        }
        self.lower(at, choice);
    }
}

/// Makes many choices the simplest at once, where they are not the elements of a list.
pub(super) fn lower_in_bulk(shrinker: &mut Shrinker<'_>) {
    let mut blocks = 2;
    while blocks <= MOST_BLOCKS {
        let mut choices = shrinker.choices(&[Kind::Integer, Kind::Char, Kind::Flag]);
        choices.retain(|(_, choice)| !choice.is_simplest());
        if choices.len() <= MANY {
            return;
        }
        let is_kept = |block: &[(Position, Choice)]| {
            let mut candidate = shrinker.best.tape.clone();
            for (at, choice) in block {
                candidate.set(*at, choice.at_rank(0));
            }
            shrinker.keeps(candidate)
        };
        if !choices.rchunks(choices.len().div_ceil(blocks)).any(is_kept) {
            blocks *= 2;
        }
    }
}

/// Lowers each choice by a binary search.
pub(super) fn lower_each(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_choice(usize::MAX, |shrinker, at, choice| match choice.kind {
        Kind::Integer | Kind::Flag => shrinker.lower_integer(at, choice),
        Kind::Char => shrinker.lower_character(&[at], choice),
        Kind::Variant => shrinker.lower_variant(at, choice),
        Kind::Single | Kind::Double => shrinker.lower_float(&[at], choice),
        Kind::Length | Kind::Opaque | Kind::Move => {}
    });
}

/// Lowers choices whose failure is not monotone, because it depends on some bits, digits or a remainder.
pub(super) fn lower_thoroughly(shrinker: &mut Shrinker<'_>) {
    shrinker.for_each_choice(MOST_THOROUGH, |shrinker, at, choice| {
        if !matches!(choice.kind, Kind::Integer | Kind::Char | Kind::Variant) {
            return;
        }
        let (base, distance) = (shrinker.base(), choice.distance());
        let at_distance = |n: u128| base.tape.with(at, choice.at_distance(n));
        let ranks =
            if choice.kind == Kind::Char && distance >= FIRST_CONTROL { 0x80 } else { FIRST_RANKS };
        if (0..choice.rank().min(ranks))
            .any(|rank| shrinker.keeps(base.tape.with(at, choice.at_rank(rank))))
            || parts(distance).into_iter().any(|n| n < distance && shrinker.keeps(at_distance(n)))
        {
            return;
        }
        let mut moduli = MODULI.into_iter().filter(|&step| distance > 4 * step);
        if let Some(step) = moduli.find(|step| shrinker.keeps(at_distance(distance - step))) {
            shrinker.minimise(distance / step - 1, &|n| at_distance(n * step + distance % step));
        }
    });
}

/// The numbers that keep some of the bits or digits of this one.
fn parts(number: u128) -> Vec<u128> {
    let mut parts = vec![number / 2, number / 10];
    // A failure at the limit of one integer width may also occur at the limit of a narrower one.
    if number.is_power_of_two() || number.wrapping_add(1).is_power_of_two() {
        parts.extend((2..number.ilog2()).rev().map(|bits| number >> bits));
    }
    for radix in [2_u128, 10] {
        let powers = std::iter::successors(Some(1), |power| radix.checked_mul(*power));
        for power in powers.take_while(|&power| power <= number) {
            parts.extend([number % power, number - number / power % radix * power]);
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::super::example::{shrunk, shrunk_in};
    use super::*;
    use crate::any;

    #[test]
    fn each_kind_of_choice_is_lowered() {
        assert_eq!(shrunk(lower_each, "(-90000)", |it: &i32| it.abs() > 500), 501);
        assert_eq!(shrunk(lower_each, "('7)", |it: &char| it.is_ascii_digit()), '0');
        assert_eq!(shrunk(lower_each, "(v1 (5))", |it: &Result<u8, u8>| *it != Ok(0)), Ok(1));
    }

    #[test]
    fn many_choices_outside_a_list_are_lowered_in_bulk() {
        let (numbers, text) = (vec![any::<u8>(); 200], format!("({})", "(9)".repeat(200)));
        let numbers = shrunk_in(lower_in_bulk, &numbers, &text, |it| it[150] == 9);
        assert!(numbers.iter().map(|&it| usize::from(it > 0)).sum::<usize>() <= MANY);
    }

    #[test]
    fn a_failure_that_hangs_on_a_remainder_is_lowered_thoroughly() {
        let fails = |it: &u32| it % 1000 == 777;
        assert_eq!(shrunk(lower_each, "(54777)", fails), 54_777);
        assert_eq!(shrunk(lower_thoroughly, "(54777)", fails), 777);
    }
}
