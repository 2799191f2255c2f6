//! The feedback of coverage: for each thing that the code has done, the cheapest case that does it.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::{Comparison, Guide, Measure, Trace};
use crate::choice::tape::Tape;
use crate::run::Ending;
use crate::search::feedback::{Feedback, Merit};
use crate::search::strategy::{Commons, Trial};

/// A case of more tokens is not kept, nor any once all take so many bytes.
const LONGEST: usize = 1 << 14;
const MOST_BYTES: usize = 32 << 20;

/// The classes of how often a case takes an edge.
const CLASSES: usize = 8;

/// A feature of each sort is served until it has been seen so many times less often than an edge.
const REPETITION: u32 = 4;
const NEARNESS: u32 = 4;

/// An edge, a class of its repetitions, or a measure.
struct Feature {
    /// The best that has been reached.
    level: u16,
    /// The cheapest entry that has that level, and its cost.
    owner: usize,
    cost: u32,
    /// The cases that have had that level or were bred for it, each counted `step` times.
    attention: u32,
    step: u32,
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
        let mut corpus = Self {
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
        };
        corpus.exchange();
        corpus
    }

    fn exchange(&mut self) {
        let live = self.entries.iter().filter(|entry| entry.owned > 0);
        let live: Vec<&[u8]> = live.map(|entry| &*entry.packed).collect();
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

    /// The owner of the feature that has had the least attention, which is paid for `cases` more.
    pub(super) fn neediest(&mut self, cases: u32) -> Option<Tape> {
        let feature =
            self.features.iter_mut().filter(|it| it.level > 0).min_by_key(|it| it.attention)?;
        feature.attention = feature.attention.saturating_add(cases * feature.step / 2);
        Tape::unpack(&self.entries[feature.owner].packed)
    }

    /// Whether no case has made the operands of this comparison equal.
    pub(super) fn is_unsolved(&self, comparison: &Comparison) -> bool {
        let at = self.measures[Measure::of(comparison.site, Ordering::Equal).0 as usize] as usize;
        at == 0 || (!comparison.is_constant && self.features[at - 1].attention < 256)
    }

    /// Notes which features the traced case wins at this cost.
    fn contest(&mut self, cost: u32) {
        let Self { trace, features, edges, classes, measures, won, .. } = self;
        let mut challenge = |place: &mut u32, level: u16, step: u32| {
            if *place == 0 {
                features.push(Feature { level: 0, owner: 0, cost, attention: 0, step });
                *place = features.len() as u32;
            }
            let feature = &mut features[*place as usize - 1];
            if level == feature.level {
                feature.attention = feature.attention.saturating_add(feature.step);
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
            challenge(&mut classes[0], 1, 1);
            if count > 1 {
                challenge(&mut classes[class(count)], 1, REPETITION);
            }
        }
        for &(Measure(measure), level) in &trace.levels {
            challenge(&mut measures[measure as usize], level, NEARNESS);
        }
    }

    fn keep(&mut self, tape: &Tape, cost: u32) {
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
            let attention = if level > feature.level { 0 } else { feature.attention };
            *feature = Feature { level, owner: at, cost, attention, ..*feature };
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
        let length = source.tape().tokens.len();
        if !trial.is_recorded || !trial.run.asked || length > LONGEST || corpus.bytes > MOST_BYTES {
            return Merit::Ordinary;
        }
        // A case that was discarded may lead to one that is not, but is the lesser of the two.
        let cost = (length + usize::from(trial.ending != Ending::Held) * LONGEST) as u32;
        corpus.won.clear();
        corpus.contest(cost);
        if corpus.won.is_empty() {
            return Merit::Ordinary;
        }
        corpus.keep(&source.tape().closed(), cost);
        corpus.guide.kept(corpus.entries.len() - corpus.vacant.len(), corpus.classes.len());
        Merit::New
    }
}

impl Drop for Corpus {
    fn drop(&mut self) {
        self.exchange();
    }
}
