//! Passes that change several choices at once, where none can change alone.

use super::Shrinker;
use super::groups::{FEW_GROUPS, REACH};
use crate::tape::{Choice, Kind, Position};

/// Integers form a cluster if they differ by at most `1 / CLOSENESS` of their magnitude.
const CLOSENESS: u128 = 16;
/// The passes below try pairs or sets of choices, so each is bounded to the first few.
const MOST_CLUSTERS: usize = 64;
const MOST_SCALED: usize = 8;
const MOST_BORROWS: usize = 16;
/// With at most `FEW_INTEGERS` integers, each is paired with the next `SHIFT_REACH`. With more, only
/// with the next.
const FEW_INTEGERS: usize = 12;
const SHIFT_REACH: usize = 4;

/// Gives an integer a new value, from its place among the sorted ones.
type Numbering<'a> = dyn Fn(&Choice, usize) -> i128 + 'a;

/// Replaces all integers by small ones that are equal in the same places, or in the same order.
pub(super) fn renumber(shrinker: &mut Shrinker<'_>) {
    let integers = shrinker.choices(&[Kind::Integer]);
    // Each distinct value, with its rank in the order of first appearance.
    let mut sorted: Vec<(i128, usize)> = Vec::new();
    let place = |sorted: &[(i128, usize)], value: i128| sorted.partition_point(|it| it.0 < value);
    for (_, choice) in &integers {
        let at = place(&sorted, choice.value);
        if sorted.get(at).is_none_or(|it| it.0 != choice.value) {
            sorted.insert(at, (choice.value, sorted.len()));
        }
    }
    if sorted.len() < 2 {
        return;
    }
    let first = place(&sorted, integers[0].1.value) as i128;
    let numberings: [&Numbering<'_>; 3] = [
        &|it, place| it.at_rank((sorted[place].1 as u128).min(it.last_rank())),
        &|it, place| place as i128 - if it.lo < 0 { first } else { 0 },
        &|it, place| it.at_rank(0).saturating_add(place as i128),
    ];
    for numbering in numberings {
        let mut candidate = shrinker.best.tape.clone();
        for (at, choice) in &integers {
            candidate.set(*at, numbering(choice, place(&sorted, choice.value)));
        }
        if shrinker.keeps(candidate) {
            return;
        }
    }
}

/// Lowers equal choices together, and integers that lie close together far from zero.
pub(super) fn lower_clusters(shrinker: &mut Shrinker<'_>) {
    const KINDS: [Kind; 6] =
        [Kind::Integer, Kind::Char, Kind::Single, Kind::Double, Kind::Flag, Kind::Variant];
    let (mut choices, mut done, mut nth) = (shrinker.choices(&KINDS), Vec::new(), 0);
    while let Some(&(_, leader)) = choices.get(nth).filter(|_| done.len() < MOST_CLUSTERS) {
        nth += 1;
        let reach = if leader.kind == Kind::Integer { leader.distance() / CLOSENESS } else { 0 };
        let is_near =
            |it: &Choice| it.kind == leader.kind && it.value.abs_diff(leader.value) <= reach;
        if leader.is_simplest() || done.iter().any(is_near) {
            continue;
        }
        done.push(leader);
        let cluster: Vec<(Position, Choice)> =
            choices.iter().filter(|it| is_near(&it.1)).copied().collect();
        let (positions, base): (Vec<Position>, _) =
            (cluster.iter().map(|it| it.0).collect(), shrinker.base());
        match leader.kind {
            _ if cluster.len() < 2 => continue,
            Kind::Char => shrinker.lower_character(&positions, leader),
            Kind::Single | Kind::Double => shrinker.lower_float(&positions, leader),
            _ => drop(shrinker.minimise(leader.distance(), &|n| {
                let (mut candidate, shift) =
                    (base.tape.clone(), leader.at_distance(n).wrapping_sub(leader.value));
                for (at, it) in &cluster {
                    candidate.set(*at, it.value.saturating_add(shift));
                }
                candidate
            })),
        }
        choices = shrinker.choices(&KINDS);
    }
}

/// Swaps two choices of one domain that are out of order. `groups::reorder` cannot swap the values of a
/// run, since they are not groups.
pub(super) fn swap(shrinker: &mut Shrinker<'_>) {
    const KINDS: [Kind; 3] = [Kind::Integer, Kind::Char, Kind::Flag];
    let (mut choices, mut nth) = (shrinker.choices(&KINDS), 0);
    let reach = if choices.len() < FEW_GROUPS { REACH } else { 1 };
    while let Some(&(at, first)) = choices.get(nth).filter(|_| !shrinker.stopped) {
        nth += 1;
        let alike =
            choices[nth..].iter().take(FEW_GROUPS).filter(|it| it.1.domain() == first.domain());
        let mut simpler = alike.take(reach).filter(|it| it.1.rank() < first.rank());
        if simpler.any(|&(later, second)| {
            shrinker.keeps(shrinker.best.tape.with(at, second.value).with(later, first.value))
        }) {
            choices = shrinker.choices(&KINDS);
        }
    }
}

/// Lowers an integer and moves a later one along, to keep their sum or their difference.
pub(super) fn shift(shrinker: &mut Shrinker<'_>) {
    let mut integers = shrinker.choices(&[Kind::Integer]);
    let reach = if integers.len() <= FEW_INTEGERS { SHIFT_REACH } else { 1 };
    for first in 0..integers.len() {
        for (second, sign) in (first + 1..=first + reach).flat_map(|it| [(it, -1), (it, 1)]) {
            let Some(&(later, follower)) = integers.get(second).filter(|_| !shrinker.stopped)
            else {
                break;
            };
            let ((at, leader), base) = (integers[first], shrinker.base());
            let shifted = |n: u128| {
                let value = leader.at_distance(n);
                let step = value.wrapping_sub(leader.value).wrapping_mul(sign);
                base.tape
                    .with(at, value)
                    .with(later, wrapped(follower, follower.value.wrapping_add(step)))
            };
            if shrinker.minimise(leader.distance(), &shifted) {
                integers = shrinker.choices(&[Kind::Integer]);
            }
        }
    }
}

/// Wraps `value` into the domain if that is a whole signed type, as wrapping addition would.
fn wrapped(Choice { lo, hi, .. }: Choice, value: i128) -> i128 {
    let count = hi.wrapping_sub(lo).wrapping_add(1);
    if count > 0 && count.count_ones() == 1 && lo < 0 {
        value.wrapping_sub(lo).rem_euclid(count) + lo
    } else {
        value
    }
}

/// Lowers an integer along with a multiple of it.
pub(super) fn scale(shrinker: &mut Shrinker<'_>) {
    let (mut integers, base) = (shrinker.choices(&[Kind::Integer]), shrinker.base());
    integers.retain(|(_, choice)| choice.value != 0);
    integers.truncate(MOST_SCALED);
    for &(at, divisor) in &integers {
        for &(other, multiple) in
            integers.iter().filter(|it| it.1.value.checked_rem(divisor.value) == Some(0))
        {
            let scaled = |n: u128| {
                let (value, factor) = (divisor.at_distance(n), multiple.value / divisor.value);
                base.tape.with(at, value).with(other, value.saturating_mul(factor))
            };
            if other != at && shrinker.minimise(divisor.distance(), &scaled) {
                return;
            }
        }
    }
}

/// Lowers a choice and raises the next one: to its maximum, as when a digit borrows; by a factor, to
/// keep a product; or by one.
pub(super) fn borrow(shrinker: &mut Shrinker<'_>) {
    let (choices, base) =
        (shrinker.choices(&[Kind::Integer, Kind::Flag, Kind::Variant]), shrinker.base());
    for pair in choices.windows(2).filter(|pair| pair[0].1.distance() > 0).take(MOST_BORROWS) {
        let [(at, first), (later, second)] = *pair else { continue };
        let distance = first.distance();
        let product = second.value.saturating_mul(distance as i128);
        let next = second.at_rank(second.rank().saturating_add(1).min(second.last_rank()));
        for (n, raised) in
            [(0, second.hi), (1, product), (distance - 1, second.hi), (distance - 1, next)]
        {
            if shrinker.keeps(base.tape.with(at, first.at_distance(n)).with(later, raised)) {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::example::shrunk;
    use super::*;

    #[test]
    fn integers_are_renumbered_in_their_order() {
        let fails = |it: &Vec<u32>| it[1] < it[0] && it[0] < it[2];
        assert_eq!(shrunk(renumber, "(<500 70 9000>)", fails), [1, 0, 2]);
    }

    #[test]
    fn close_integers_fall_together() {
        let fails = |&(a, b): &(u32, u32)| a >= 10 && b == a + 1;
        assert_eq!(shrunk(lower_clusters, "((5000) (5001))", fails), (10, 11));
    }

    #[test]
    fn two_values_of_a_run_are_swapped() {
        assert_eq!(shrunk(swap, "(<9 5 1>)", |it: &Vec<u8>| it[2] == 1), [5, 9, 1]);
    }

    #[test]
    fn a_sum_is_shifted_to_the_later_integer() {
        assert_eq!(shrunk(shift, "((60) (40))", |&(a, b): &(u32, u32)| a + b == 100), (0, 100));
    }

    #[test]
    fn a_multiple_falls_with_its_divisor() {
        assert_eq!(
            shrunk(scale, "((50) (350))", |&(a, b): &(u32, u32)| a > 1 && b == 7 * a),
            (2, 14)
        );
    }

    #[test]
    fn a_digit_borrows_from_the_one_before() {
        let fails = |&(a, b): &(u8, u8)| u32::from(a) * 256 + u32::from(b) > 1000;
        assert_eq!(shrunk(borrow, "((4) (0))", fails), (3, 255));
    }
}
