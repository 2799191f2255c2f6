//! Passes that change several choices at once, where none can change alone.

use super::Shrinker;
use crate::choice::{Choice, Kind};

impl Shrinker<'_> {
    /// Replaces all integers by small ones that are equal in the same places, or in the same order.
    pub(super) fn renumber(&mut self) {
        let integers = self.choices(&[Kind::Integer]);
        let (mut sorted, mut appearing) = (Vec::new(), Vec::new());
        for (_, choice) in &integers {
            if let Err(place) = sorted.binary_search(&choice.value) {
                sorted.insert(place, choice.value);
                appearing.push(choice.value);
            }
        }
        if sorted.len() < 2 {
            return;
        }
        let place =
            |values: &[i128], value: i128| values.iter().position(|&it| it == value).unwrap_or(0);
        let first = place(&sorted, appearing[0]) as i128;
        let numberings: [&dyn Fn(&Choice) -> i128; 3] = [
            &|it| it.at_rank((place(&appearing, it.value) as u128).min(it.last_rank())),
            &|it| place(&sorted, it.value) as i128 - if it.lo < 0 { first } else { 0 },
            &|it| it.at_rank(0).saturating_add(place(&sorted, it.value) as i128),
        ];
        for numbering in numberings {
            let mut candidate = self.best.clone();
            for (at, choice) in &integers {
                candidate.set(*at, numbering(choice));
            }
            if self.keeps(candidate) {
                return;
            }
        }
    }

    /// Lowers equal choices together, and integers that lie close together far from zero.
    pub(super) fn lower_clusters(&mut self) {
        const KINDS: [Kind; 6] =
            [Kind::Integer, Kind::Char, Kind::Single, Kind::Double, Kind::Flag, Kind::Variant];
        let (mut choices, mut done) = (self.choices(&KINDS), Vec::new());
        let mut nth = 0;
        while let Some(&(_, leader)) = choices.get(nth).filter(|_| done.len() < 64) {
            nth += 1;
            let reach = if leader.kind == Kind::Integer { leader.distance() / 16 } else { 0 };
            let is_near =
                |it: &Choice| it.kind == leader.kind && it.value.abs_diff(leader.value) <= reach;
            if leader.value == leader.at_rank(0) || done.iter().any(is_near) {
                continue;
            }
            done.push(leader);
            let cluster: Vec<(usize, Choice)> =
                choices.iter().filter(|it| is_near(&it.1)).copied().collect();
            let positions: Vec<usize> = cluster.iter().map(|it| it.0).collect();
            let base = self.best.clone();
            match leader.kind {
                _ if cluster.len() < 2 => continue,
                Kind::Char => self.lower_character(&positions, leader),
                Kind::Single | Kind::Double => self.lower_float(&positions, leader),
                _ => drop(self.minimise(leader.distance(), &|n| {
                    let shift = leader.at_distance(n).wrapping_sub(leader.value);
                    let mut candidate = base.clone();
                    for (at, it) in &cluster {
                        candidate.set(*at, it.value.saturating_add(shift));
                    }
                    candidate
                })),
            }
            choices = self.choices(&KINDS);
        }
    }

    /// Lowers an integer and moves a later one along, to keep their sum or their difference.
    pub(super) fn shift_pairs(&mut self) {
        let mut integers = self.choices(&[Kind::Integer]);
        let reach = if integers.len() <= 12 { 4 } else { 1 };
        for first in 0..integers.len() {
            for (second, sign) in (first + 1..=first + reach).flat_map(|it| [(it, -1), (it, 1)]) {
                let Some(&(later, follower)) = integers.get(second) else { break };
                let (at, leader) = integers[first];
                if leader.distance() > 0 && self.shift((at, leader), (later, follower), sign) {
                    integers = self.choices(&[Kind::Integer]);
                }
            }
        }
    }

    fn shift(
        &mut self,
        (at, leader): (usize, Choice),
        (later, follower): (usize, Choice),
        sign: i128,
    ) -> bool {
        let base = self.best.clone();
        let count = follower.hi.wrapping_sub(follower.lo).wrapping_add(1);
        self.minimise(leader.distance(), &|n| {
            let value = leader.at_distance(n);
            let mut moved =
                follower.value.wrapping_add(value.wrapping_sub(leader.value).wrapping_mul(sign));
            // A whole machine type wraps, as a sum in it would.
            if count > 0 && count.count_ones() == 1 && follower.lo < 0 {
                moved = moved.wrapping_sub(follower.lo).rem_euclid(count) + follower.lo;
            }
            base.with(at, value).with(later, moved)
        })
    }

    /// Lowers an integer along with a multiple of it.
    pub(super) fn scale_pairs(&mut self) {
        let mut integers = self.choices(&[Kind::Integer]);
        integers.retain(|(_, choice)| choice.value != 0);
        integers.truncate(8);
        for &(at, divisor) in &integers {
            for &(other, multiple) in
                integers.iter().filter(|it| it.1.value.checked_rem(divisor.value) == Some(0))
            {
                let (base, factor) = (self.best.clone(), multiple.value / divisor.value);
                let scaled = |n: u128| {
                    let value = divisor.at_distance(n);
                    base.with(at, value).with(other, value.saturating_mul(factor))
                };
                if other != at && self.minimise(divisor.distance(), &scaled) {
                    return;
                }
            }
        }
    }

    /// Lowers a choice while the next rises: to its limit, as a digit borrows; by a factor, as in
    /// a product; or by one.
    pub(super) fn borrow(&mut self) {
        let choices = self.choices(&[Kind::Integer, Kind::Flag, Kind::Variant]);
        for pair in choices.windows(2).filter(|pair| pair[0].1.distance() > 0).take(16) {
            let [(at, first), (later, second)] = *pair else { continue };
            let lowered = |n: u128, raised: i128| {
                self.best.with(at, first.at_distance(n)).with(later, raised)
            };
            let distance = first.distance();
            let product = second.value.saturating_mul(distance as i128);
            let candidates = [
                lowered(0, second.hi),
                lowered(1, product),
                lowered(distance - 1, second.hi),
                lowered(
                    distance - 1,
                    second.at_rank((second.rank().saturating_add(1)).min(second.last_rank())),
                ),
            ];
            if candidates.into_iter().any(|candidate| self.keeps(candidate)) {
                return;
            }
        }
    }
}
