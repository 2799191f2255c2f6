//! The feedback of coverage: for each thing that the code has done, the cheapest case that does it.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::{Comparison, Guide, Measure, Operands, Trace};
use crate::choice::tape::Tape;
use crate::run::Ending;
use crate::search::feedback::{Feedback, Merit};
use crate::search::strategy::{Commons, Trial};
use crate::source::Origin;
use crate::source::rng::Rng;

/// A case of more tokens is not kept, nor any once all take so many bytes.
const LONGEST: usize = 1 << 14;
const LONGEST_RICH: usize = 512;
const MOST_BYTES: usize = 32 << 20;

/// Long cases win repetitions and comparisons of lengths with ease, and are slow and hard to edit.
/// So the length for that starts here, and rises by an eighth whenever so many cases a token find no edge.
const FIRST_REACH: usize = 100;
const PATIENCE: usize = 256;

/// What a case costs beside its tokens and edges, counted in those.
const OVERHEAD: u32 = 300;

/// The classes of how often a case takes an edge.
const CLASSES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Edge,
    Repetition,
    Comparison,
}

impl Sort {
    /// How many times less attention than an edge it gets, at this level.
    fn discount(self, level: u16) -> f32 {
        match self {
            Self::Edge => 1.0,
            // Just within a bound, the code that follows meets its extreme values.
            Self::Comparison if level == Measure::ADJACENT => 1.0,
            Self::Comparison => 3.0,
            Self::Repetition => 16.0,
        }
    }
}

/// An edge, a class of its repetitions, or a measure.
struct Feature {
    /// The best that has been reached.
    level: u16,
    /// The cheapest entry that has that level, and its cost.
    owner: usize,
    cost: u32,
    /// The cases that have had that level, or were bred for it.
    attention: u32,
    sort: Sort,
    /// What a share of attention costs: more if it matters little, or its owner is long or slow.
    price: f32,
    /// A case that has it together with many other rare ones, packed.
    rich: Vec<u8>,
}

#[derive(Default)]
struct Entry {
    /// Empty once it owns nothing.
    packed: Vec<u8>,
    owned: u32,
}

pub(super) struct Corpus {
    pub(super) guide: Rc<dyn Guide>,
    pub(super) trace: Trace,
    features: Vec<Feature>,
    /// The position in `features`, plus one, of each class of each edge and of each measure.
    edges: Vec<u32>,
    classes: Vec<[u32; CLASSES]>,
    measures: Vec<u32>,
    entries: Vec<Entry>,
    vacant: Vec<usize>,
    bytes: usize,
    /// Stored entries that are still to be tried, the shortest last.
    waiting: Vec<Vec<u8>>,
    /// The features that the current case wins.
    won: Vec<(usize, u16)>,
    /// The tokens up to which a case may be kept for anything less than a new edge.
    reach: usize,
    /// The cases since the last new edge or rise of the reach.
    idle: usize,
    /// The cases since the last new edge.
    pub(super) stall: u64,
    /// Whether the guide keeps it. That of a restart is taken in by the main one instead.
    is_main: bool,
    /// The feature that is being bred for.
    target: usize,
    /// Whether that is from its owner, and not from its rich case.
    pub(super) is_target_plain: bool,
    /// How rare the features of the latest case are in sum, if it had that one.
    pub(super) richness: Option<f32>,
    /// Whether it was kept.
    pub(super) has_won: bool,
}

fn class(count: u32) -> usize {
    match count {
        ..=3 => count as usize - 1,
        4..8 => 3,
        8..16 => 4,
        16..32 => 5,
        32..128 => 6,
        _ => 7,
    }
}

impl Corpus {
    pub(super) fn new(guide: Rc<dyn Guide>, clause: usize) -> Self {
        guide.begin(clause);
        let mut corpus = Self::empty(guide, true);
        corpus.exchange();
        corpus
    }

    fn empty(guide: Rc<dyn Guide>, is_main: bool) -> Self {
        Self {
            guide,
            trace: Trace::default(),
            features: Vec::new(),
            edges: Vec::new(),
            classes: Vec::new(),
            measures: vec![0; Measure::COUNT],
            entries: Vec::new(),
            vacant: Vec::new(),
            bytes: 0,
            waiting: Vec::new(),
            won: Vec::new(),
            reach: FIRST_REACH,
            idle: 0,
            stall: 0,
            is_main,
            target: 0,
            is_target_plain: true,
            richness: None,
            has_won: false,
        }
    }

    /// Gives this corpus, and leaves an empty one for a restart.
    pub(super) fn set_aside(&mut self) -> Self {
        self.exchange();
        std::mem::replace(self, Self::empty(Rc::clone(&self.guide), false))
    }

    /// Has the entries of a restart tried.
    pub(super) fn take_in(&mut self, restart: &Self) {
        self.waiting.extend(restart.live().map(Vec::from));
    }

    fn live(&self) -> impl Iterator<Item = &[u8]> {
        self.entries.iter().filter(|entry| entry.owned > 0).map(|entry| &*entry.packed)
    }

    fn exchange(&mut self) {
        if !self.is_main {
            return;
        }
        let live: Vec<&[u8]> = self.live().collect();
        let waiting: Vec<&[u8]> = self.waiting.iter().map(Vec::as_slice).collect();
        let new = self.guide.exchange(&live, &waiting);
        self.waiting.extend(new);
        self.waiting.sort_unstable_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
    }

    pub(super) fn next_stored(&mut self) -> Option<Tape> {
        std::iter::from_fn(|| self.waiting.pop()).find_map(|packed| Tape::unpack(&packed))
    }

    pub(super) fn has_stored(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// The owner of the feature that has had the least attention for its cost, to be edited `most` times.
    pub(super) fn neediest(&mut self, most: u32, rng: &mut Rng) -> Option<Tape> {
        let need = |it: &Feature| ((it.attention as f32 + most as f32) * it.price).to_bits();
        let reached = self.features.iter_mut().enumerate().filter(|it| it.1.level > 0);
        let (target, feature) = reached.min_by_key(|it| need(it.1))?;
        self.target = target;
        feature.attention = feature.attention.saturating_add(most / 2);
        self.is_target_plain = feature.rich.is_empty() || rng.one_in(2);
        let packed =
            if self.is_target_plain { &self.entries[feature.owner].packed } else { &feature.rich };
        Tape::unpack(packed)
    }

    /// Keeps a case that has the target among many rare features, unless it is long. A bug often
    /// needs several conditions at once, of which each has a shortest case that meets only it.
    pub(super) fn enrich(&mut self, tape: &Tape) -> bool {
        let Feature { rich, cost, .. } = &mut self.features[self.target];
        let is_short = tape.tokens.len() <= (*cost as usize * 3 / 2 + 24).min(LONGEST_RICH);
        if is_short {
            rich.clear();
            tape.pack(rich);
        }
        is_short
    }

    /// Any entry, the short ones more often.
    pub(super) fn donor(&self, rng: &mut Rng) -> Option<Tape> {
        let rivals = rng.pick(&[1, 1, 2, 3, 5, 8]);
        let entries = (0..rivals).filter_map(|_| self.entries.get(rng.below(self.entries.len())));
        Tape::unpack(&entries.filter(|it| it.owned > 0).min_by_key(|it| it.packed.len())?.packed)
    }

    /// Counts a slow edit as so many `cases` that were bred for the target.
    pub(super) fn charge(&mut self, cases: u32) {
        let attention = &mut self.features[self.target].attention;
        *attention = attention.saturating_add(cases);
    }

    /// Whether the operands at this site have been equal and, if they are numbers, one apart either way.
    pub(super) fn has_solved(&self, Comparison { site, operands, .. }: &Comparison) -> bool {
        let level = |order| {
            let place = self.measures[Measure::of(*site, order).0 as usize] as usize;
            place.checked_sub(1).map_or(0, |at| self.features[at].level)
        };
        let sides = [level(Ordering::Less), level(Ordering::Greater)];
        let has_sides = matches!(operands, Operands::Numbers(..)) && sides != [0; 2];
        level(Ordering::Equal) > 0 && (!has_sides || sides == [Measure::ADJACENT; 2])
    }

    /// Notes which features the traced case wins at this cost.
    fn contest(&mut self, cost: u32) {
        let Self { trace, features, edges, classes, measures, won, target, .. } = self;
        let (mut richness, mut has_target) = (0.0, false);
        let mut challenge = |place: &mut u32, level: u16, sort: Sort| {
            if *place == 0 {
                features.push(Feature {
                    level: 0,
                    owner: 0,
                    cost,
                    attention: 0,
                    sort,
                    price: 0.0,
                    rich: Vec::new(),
                });
                *place = features.len() as u32;
            }
            let feature = &mut features[*place as usize - 1];
            if level == feature.level {
                feature.attention = feature.attention.saturating_add(1);
                if sort != Sort::Repetition {
                    richness += (1.0 / (feature.attention + 100) as f32).sqrt();
                }
                has_target |= *place as usize - 1 == *target;
            }
            if level > feature.level || (level == feature.level && cost < feature.cost) {
                won.push((*place as usize - 1, level));
            }
        };
        for &(edge, count) in &trace.edges {
            edges.resize(edges.len().max(edge as usize + 1), 0);
            let place = &mut edges[edge as usize];
            if *place == 0 {
                classes.push([0; CLASSES]);
                *place = classes.len() as u32;
            }
            let classes = &mut classes[*place as usize - 1];
            challenge(&mut classes[0], 1, Sort::Edge);
            if count > 1 {
                challenge(&mut classes[class(count)], 1, Sort::Repetition);
            }
        }
        for &(Measure(measure), level) in &trace.levels {
            challenge(&mut measures[measure as usize], level, Sort::Comparison);
        }
        self.richness = has_target.then_some(richness);
    }

    fn keep(&mut self, tape: &Tape, cost: u32) {
        let work =
            OVERHEAD.saturating_add(self.trace.steps).min(1 << 26) + 2 * tape.tokens.len() as u32;
        let at = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() - 1
        });
        tape.pack(&mut self.entries[at].packed);
        self.bytes += self.entries[at].packed.len();
        for &(feature, level) in &self.won {
            let feature = &mut self.features[feature];
            self.entries[at].owned += 1;
            let loser = &mut self.entries[feature.owner];
            if feature.level > 0 {
                loser.owned -= 1;
                if loser.owned == 0 {
                    self.bytes -= std::mem::take(&mut loser.packed).len();
                    self.vacant.push(feature.owner);
                }
            }
            if level > feature.level {
                (feature.attention, feature.rich) = (0, Vec::new());
            }
            let price = feature.sort.discount(level) * work as f32 * (cost as f32 + 20.0).sqrt();
            (feature.level, feature.owner, feature.cost, feature.price) = (level, at, cost, price);
        }
    }
}

impl Feedback for Rc<RefCell<Corpus>> {
    fn judge(&mut self, trial: &Trial<'_>, _: &Commons) -> Merit {
        let (corpus, source) = (&mut *self.borrow_mut(), &trial.run.source);
        if corpus.guide.is_due() {
            corpus.exchange();
        }
        corpus.guide.collect(&mut corpus.trace);
        (corpus.richness, corpus.has_won) = (None, false);
        // A character counts as its bytes, which is what the code reads.
        let (choices, wide) = source.tape().weight();
        let length = source.tape().tokens.len().max(3 * choices + wide);
        if !trial.is_recorded || !trial.run.asked || length > LONGEST || corpus.bytes > MOST_BYTES {
            return Merit::Ordinary;
        }
        // A case that was discarded may lead to one that is not, but is the lesser of the two.
        let cost = (length + usize::from(trial.ending != Ending::Held) * LONGEST) as u32;
        let known = corpus.classes.len();
        corpus.won.clear();
        corpus.contest(cost);
        let is_new = corpus.classes.len() > known;
        (corpus.idle, corpus.stall) =
            if is_new { (0, 0) } else { (corpus.idle + 1, corpus.stall + 1) };
        if corpus.idle > PATIENCE * corpus.reach {
            (corpus.idle, corpus.reach) = (0, corpus.reach + corpus.reach / 8);
        }
        if length > corpus.reach && !matches!(source.origin(), Origin::Replay(_)) {
            let features = &corpus.features;
            corpus.won.retain(|&(at, level)| {
                features[at].sort == Sort::Edge || level == features[at].level
            });
        }
        if corpus.won.is_empty() {
            return Merit::Ordinary;
        }
        corpus.keep(&source.tape().closed(), cost);
        if corpus.is_main {
            corpus.guide.kept(corpus.entries.len() - corpus.vacant.len(), corpus.classes.len());
        }
        corpus.has_won = true;
        Merit::New
    }
}

impl Drop for Corpus {
    fn drop(&mut self) {
        self.exchange();
    }
}
