//! Keeps the shortest case for each coverage target, and chooses which case to edit next.

use std::cmp::Ordering;

use super::target::{Rank, Sort, Target, discount};
use super::{Compared, Measure, Operands, QuickMap, Trace};
use crate::rng::{Rng, SOMETIMES};
use crate::search::corpus::{Corpus, Entry, Feature, size};
use crate::tape::{Outline, Tape};

/// Long cases easily win hit counts and length comparisons, but are slow and hard to edit. So
/// unless it finds a new edge, a case may exceed the smallest only by a margin, the reach, which
/// starts at this size.
const FIRST_REACH: usize = 100;
/// The reach grows by an eighth after `PATIENCE * reach` cases without a new edge.
const PATIENCE: usize = 256;
/// A discarded case may lead to an accepted one, so it is kept, but this is added to its size when
/// it is priced.
const DISCARD_SIZE: usize = 1 << 14;
/// Cases with fewer steps than this are ranked as equally fast.
const FEW_STEPS: u32 = 1 << 7;
/// The fixed overheads of a case: of running it, in steps of law code, and of editing it, in units of size.
const BASE_STEPS: f32 = 300.0;
const BASE_SIZE: f32 = 20.0;
/// This is added to a target's hits when its rarity is computed, so that very low counts do not dominate.
const BASE_HITS: f32 = 100.0;
/// A combination is a case that reaches a target along with other rare ones. Its size is limited to
/// 1.5 times that of the target's shortest case plus the first margin, and to that of the smallest
/// case plus the largest seed plus the second margin.
const COMBINATION_MARGINS: (usize, usize) = (24, 512);
/// If there are seeds, they and the long cases get this many times as much time as all other cases.
const FAVOUR: f32 = 2.0;
/// Handling this many units of a case's size takes as long as one step of law code.
const SIZE_A_STEP: f32 = 16.0;

/// After this many cases without a new edge, the extremes get half of the turns.
const EXTREME_STALL: u64 = 1000;
/// An extreme that this many cases have reached gets no more of those turns, which other bugs need.
const EXTREME_ENERGY: u64 = 12_000;
/// This many extremes are sampled, and the one with the most edges wins. The tested code mostly
/// rejects the others early.
const EXTREME_RIVALS: usize = 4;

/// AFL's buckets of how often a case takes an edge: each starts at one of these counts.
const BUCKETS: [u32; 7] = [2, 3, 4, 8, 16, 32, 128];

/// Approximates `1 / sqrt(number)` within 4%. The exact value would take a third of the time of `judge`.
fn inverse_root(number: f32) -> f32 {
    f32::from_bits(0x5F37_59DF - (number.to_bits() >> 1))
}

/// What became of a case.
#[derive(Clone, Copy, Default)]
pub(super) struct Gain {
    pub(super) is_kept: bool,
    /// The summed rarity of the targets that it reached, or `None` if it missed the chosen target.
    pub(super) rarity: Option<f32>,
}

#[derive(Default)]
pub(super) struct Coverage {
    pub(super) corpus: Corpus,
    targets: Vec<Target>,
    /// The number of each edge that has been taken. Numbers count from 1, so that 0 is none.
    edge_numbers: Vec<u32>,
    /// The numbers of the targets of each of those edges, by bucket; and those of the measures.
    pub(super) edges: Vec<[u32; 1 + BUCKETS.len()]>,
    measures: QuickMap<u32, u32>,
    /// The targets whose cases have a number one step short of a bound that no case has reached.
    /// Bugs gather where several numbers are at their limits at once.
    extremes: Vec<usize>,
    /// A restart is there to find what the main search has passed by, so its extremes get no extra turns.
    pub(super) is_restart: bool,
    /// The target that cases are being made for.
    chosen: usize,
    smallest: usize,
    reach: usize,
    /// `stall` counts the cases since the last new edge. `idle` does too, but also restarts when
    /// the reach grows.
    pub(super) stall: u64,
    idle: usize,
    /// The total size still allowed for seeds, and the size of the largest seed so far.
    seed_room: usize,
    largest_seed: usize,
    /// Whether the chosen target was picked by `favoured`, regardless of price, and the time owed
    /// to such picks.
    pub(super) is_favour: bool,
    credit: f32,
}

impl Coverage {
    pub(super) fn new(most_bytes: usize) -> Self {
        let corpus = Corpus::within(most_bytes);
        let (smallest, seed_room) = (usize::MAX, most_bytes / 2);
        Self { corpus, smallest, reach: FIRST_REACH, seed_room, ..Self::default() }
    }

    /// Keeps a seed untrimmed. The shortest case for an edge is usually a broken file, whereas in a
    /// valid one the code goes on to use what an edit has changed. A seed also shows how long an
    /// input may have to be.
    pub(super) fn keep_seed(&mut self, tape: &Tape) {
        let size = size(tape);
        let Some(room) = self.seed_room.checked_sub(size) else { return };
        (self.seed_room, self.largest_seed) = (room, self.largest_seed.max(size));
        self.reach = self.reach.max(size);
        self.corpus.insert(&[Feature::Seed(self.targets.len())], tape);
        let price = (BASE_STEPS + 2.0 * size as f32) * (size as f32 + BASE_SIZE).sqrt();
        let rank = (false, size, 0);
        self.targets.push(Target { level: 1, price, ..Target::new(Sort::Seed, rank) });
    }

    pub(super) fn any_seed(&self, rng: &mut Rng) -> Option<Tape> {
        let seeds = self.corpus.among(Feature::Seed(0)..Feature::Seed(usize::MAX));
        Some(seeds.get(rng.below(seeds.len()))?.1.case.tape.clone())
    }

    /// If the chosen target is an extreme, a case of any extreme to cross it with.
    pub(super) fn mate(&self, rng: &mut Rng) -> Option<&Outline> {
        self.extremes.contains(&self.chosen).then_some(())?;
        let index = self.any_extreme(rng)?;
        let combination = self.corpus.get(Feature::Combination(index)).filter(|_| rng.coin());
        combination.or_else(|| self.corpus.get(Feature::Coverage(index)))
    }

    pub(super) fn has_chosen_seed(&self) -> bool {
        self.targets.get(self.chosen).is_some_and(|it| it.sort == Sort::Seed)
    }

    /// The favoured cases, each once.
    pub(super) fn entries(&self) -> Vec<&Entry> {
        let favoured = self.corpus.among(Feature::Coverage(0)..Feature::Combination(0));
        let mut entries: Vec<&Entry> = favoured.iter().map(|it| &*it.1).collect();
        entries.sort_unstable_by_key(|entry| entry.number);
        entries.dedup_by_key(|entry| entry.number);
        entries
    }

    /// Chooses the target whose energy, with `edits` added, times its price is least. Returns a
    /// case that reaches the target, and whether that is its shortest case.
    pub(super) fn choose(&mut self, edits: u32, rng: &mut Rng) -> Option<(Tape, bool)> {
        loop {
            let favoured = if self.credit > 0.0 { self.favoured(edits, rng) } else { None };
            let is_stalled = self.stall > EXTREME_STALL && !self.is_restart;
            let is_fresh = |&it: &usize| self.targets[it].energy < EXTREME_ENERGY;
            let index = favoured.or_else(|| {
                self.any_extreme(rng).filter(|it| is_stalled && is_fresh(it) && rng.coin())
            });
            let index = index.or_else(|| self.neediest(edits, |it| Some(it.price)))?;
            let target = &mut self.targets[index];
            (self.chosen, self.is_favour) = (index, favoured.is_some());
            target.energy += u64::from(edits / 2);
            let combination = self.corpus.get(Feature::Combination(index)).filter(|_| rng.coin());
            let whole = combination.or_else(|| self.corpus.get(Feature::Seed(index)));
            match whole.or_else(|| self.corpus.get(Feature::Coverage(index))) {
                Some(case) => return Some((case.tape.clone(), whole.is_none())),
                // The corpus had no room for this target's case, so stop choosing the target.
                None => {
                    target.price = f32::INFINITY;
                    self.extremes.retain(|&it| it != index);
                }
            }
        }
    }

    /// Picks a seed, or a target whose shortest case is long. By price alone, these would never be edited.
    fn favoured(&self, edits: u32, rng: &mut Rng) -> Option<usize> {
        let (wants_seed, long) = (!rng.one_in(SOMETIMES), self.smallest + FIRST_REACH);
        self.neediest(edits, |it| match it.sort {
            Sort::Seed => wants_seed.then(|| (it.rank.1 as f32).sqrt()),
            sort => (!wants_seed && it.rank.1 > long).then(|| discount(sort, it.level)),
        })
    }

    fn any_extreme(&self, rng: &mut Rng) -> Option<usize> {
        let rivals =
            (0..EXTREME_RIVALS).filter_map(|_| self.extremes.get(rng.below(self.extremes.len())));
        rivals.copied().max_by_key(|&it| self.targets[it].depth)
    }

    /// Returns the target with the least energy times `price`, among those for which `price` gives a value.
    fn neediest(&self, edits: u32, price: impl Fn(&Target) -> Option<f32>) -> Option<usize> {
        let need = |(index, target): (usize, &Target)| {
            let price = price(target).filter(|_| target.price.is_finite())?;
            // Positive floats are in the order of their bits.
            Some((((target.energy + u64::from(edits)) as f32 * price).to_bits(), index))
        };
        Some(self.targets.iter().enumerate().filter_map(need).min()?.1)
    }

    /// Overwrites the energies so that a random target is chosen next. Targets that were found
    /// later lie deeper in the code, so they are likelier.
    pub(super) fn scatter(&mut self, rng: &mut Rng) {
        let next = rng.below(self.targets.len()).max(rng.below(self.targets.len()));
        for (at, target) in self.targets.iter_mut().enumerate() {
            target.energy = if at == next { 0 } else { u32::MAX.into() };
        }
    }

    /// Adds `cases` to the energy spent on the chosen target.
    pub(super) fn charge(&mut self, cases: u32) {
        self.targets[self.chosen].energy += u64::from(cases);
    }

    /// Keeps the case as the chosen target's combination if its `rarity` is the highest so far.
    /// Returns false if the case is too long. A bug often needs several conditions at once, and the
    /// shortest case for each meets only one.
    pub(super) fn keep_combination(&mut self, tape: &Tape, rarity: f32) -> bool {
        let (shortest, (least, most)) = (self.targets[self.chosen].rank.1, COMBINATION_MARGINS);
        let most = self.smallest + self.largest_seed + most;
        let is_short = size(tape) <= (shortest + shortest / 2 + least).min(most);
        if is_short && rarity > self.targets[self.chosen].rarity {
            self.rate_combination(rarity);
            self.corpus.insert(&[Feature::Combination(self.chosen)], tape);
        }
        is_short
    }

    /// Updates the rarity of the chosen target's combination, which falls as other cases reach the
    /// same targets.
    pub(super) fn rate_combination(&mut self, rarity: f32) {
        self.targets[self.chosen].rarity = rarity;
    }

    /// The targets of a site at which the first operand has been less, equal and greater.
    fn sides(&self, site: u32) -> [Option<usize>; 3] {
        [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|order| Some(*self.measures.get(&Measure::of(site, order).0)? as usize - 1))
    }

    /// Whether the operands at this site have been equal and, if they are numbers, one apart either way.
    pub(super) fn has_solved(&self, Compared { site, operands, .. }: &Compared) -> bool {
        let [less, equal, greater] =
            self.sides(*site).map(|side| side.map_or(0, |index| self.targets[index].level));
        let has_sides = matches!(operands, Operands::Numbers(..)) && [less, greater] != [0; 2];
        equal > 0 && (!has_sides || [less, greater] == [Measure::ADJACENT; 2])
    }

    /// Notes whether a site has an extreme, now that one of its targets has changed.
    fn mark_extreme(&mut self, site: u32) {
        let sides = self.sides(site);
        self.extremes.retain(|&it| !sides.contains(&Some(it)));
        if let [Some(side), None, None] | [None, None, Some(side)] = sides
            && self.targets[side].level == Measure::ADJACENT
        {
            self.extremes.push(side);
        }
    }

    /// Keeps the case for each target for which it is the best so far. A `stored` case is exempt
    /// from the size limit.
    pub(super) fn judge(&mut self, tape: &Tape, trace: &Trace, held: bool, stored: bool) -> Gain {
        // A character counts as its bytes, which is what the code reads.
        let (choices, wide) = tape.weight();
        let (size, edges) = (size(tape).max(3 * choices + wide), self.edges.len());
        let rank = (!held, size, (trace.steps | FEW_STEPS).ilog2());
        let (mut won, rarity) = self.contest(trace, rank);
        let is_new = self.edges.len() > edges;
        (self.idle, self.stall) = if is_new { (0, 0) } else { (self.idle + 1, self.stall + 1) };
        if self.idle > PATIENCE * self.reach {
            (self.idle, self.reach) = (0, self.reach + self.reach / 8);
        }
        self.smallest = self.smallest.min(size);
        if self.largest_seed > 0 {
            let time = BASE_STEPS + trace.steps as f32 + size as f32 / SIZE_A_STEP;
            self.credit += if self.is_favour { -time } else { FAVOUR * time };
        }
        if size > self.smallest + self.reach && !stored {
            let targets = &self.targets;
            won.retain(|&(at, level)| targets[at].sort == Sort::Edge || level == targets[at].level);
        }
        if !won.is_empty() {
            let counted = (size + usize::from(!held) * DISCARD_SIZE) as f32;
            let work = BASE_STEPS + trace.steps as f32 + 2.0 * size as f32;
            for &(index, level) in &won {
                let target = &mut self.targets[index];
                if level > target.level {
                    (target.energy, target.rarity) = (0, 0.0);
                    self.corpus.remove(Feature::Combination(index));
                }
                target.price = discount(target.sort, level) * work * (counted + BASE_SIZE).sqrt();
                (target.level, target.rank, target.depth) = (level, rank, trace.edges.len());
            }
            for (measure, level) in &trace.levels {
                if won.contains(&(self.measures[&measure.0] as usize - 1, *level)) {
                    self.mark_extreme(measure.site());
                }
            }
            let features: Vec<_> = won.iter().map(|it| Feature::Coverage(it.0)).collect();
            self.corpus.insert(&features, tape);
        }
        Gain { is_kept: !won.is_empty(), rarity }
    }

    /// The targets that a case of this `rank` wins, with its levels, and its [`Gain::rarity`].
    fn contest(&mut self, trace: &Trace, rank: Rank) -> (Vec<(usize, u16)>, Option<f32>) {
        let (mut won, mut rarity, mut has_chosen) = (Vec::new(), 0.0, self.has_chosen_seed());
        let Self { targets, edge_numbers, edges, measures, chosen, .. } = self;
        let mut challenge = |number: &mut u32, level: u16, sort: Sort| {
            if *number == 0 {
                targets.push(Target::new(sort, rank));
                *number = targets.len() as u32;
            }
            let index = *number as usize - 1;
            let target = &mut targets[index];
            if level == target.level {
                target.energy += 1;
                if sort != Sort::HitCount {
                    rarity += inverse_root(target.energy as f32 + BASE_HITS);
                }
                has_chosen |= index == *chosen;
            }
            if level > target.level || (level == target.level && rank < target.rank) {
                won.push((index, level));
            }
        };
        for &(edge, count) in &trace.edges {
            edge_numbers.resize(edge_numbers.len().max(edge as usize + 1), 0);
            let number = &mut edge_numbers[edge as usize];
            if *number == 0 {
                edges.push(Default::default());
                *number = edges.len() as u32;
            }
            let numbers = &mut edges[*number as usize - 1];
            challenge(&mut numbers[0], 1, Sort::Edge);
            if count > 1 {
                let bucket = BUCKETS.iter().filter(|&&start| start <= count).count();
                challenge(&mut numbers[bucket], 1, Sort::HitCount);
            }
        }
        for &(Measure(measure), level) in &trace.levels {
            challenge(measures.entry(measure).or_default(), level, Sort::Measure);
        }
        (won, has_chosen.then_some(rarity))
    }
}
