//! Takes a case from the corpus, runs it to see what it compares, and tries a brood of its edits.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::corpus::Corpus;
use super::edits::Edits;
use super::hints::Hints;
use super::restarts::Restarts;
use super::sequence::Sequence;
use super::shapes;
use crate::choice::tape::Tape;
use crate::run::Run;
use crate::search::pool::Member;
use crate::search::strategy::{Commons, Outlook, Strategy};
use crate::source::{Origin, Source};

/// In so many first cases, the ordinary sample has half of the turns, to give the corpus a broad start.
const SEEDED: u64 = 512;
/// It has half again in these, by which edits have had their easy finds. That makes up the default
/// confidence, since some bugs need a long or a notable value, which no coverage leads to.
const SAMPLED: Range<u64> = 32_000..52_000;
/// The edits of a parent of usual cost.
const BROOD: u32 = 48;

/// An edit that is so much richer takes its parent's place.
const GAIN: f32 = 1.02;
/// What a parent does not need thins out its edits. Trimming it ends after so many failures in a row.
const TRIMS: u32 = 6;

struct Parent {
    member: Member,
    sequences: Vec<Sequence>,
    /// Whether it has any choice outside those.
    has_more: bool,
    edits_left: u32,
    richness: f32,
}

impl Parent {
    fn new(tape: &Tape, edits_left: u32, richness: f32) -> Self {
        let member = Member::of(&tape.closed());
        let sequences = Sequence::all(&member);
        let in_sequences: usize = sequences.iter().map(Sequence::choices).sum();
        let has_more = tape.choices().count() > in_sequences || in_sequences == sequences.len();
        Self { member, sequences, has_more, edits_left, richness }
    }
}

pub(super) struct Guided {
    corpus: Rc<RefCell<Corpus>>,
    hints: Hints,
    restarts: Restarts,
    parent: Option<Parent>,
    /// Whether the case that is running is the next parent.
    is_adopting: bool,
    edits: Edits,
    /// How many more edits are to shorten the parent, and whether the running one does.
    trims_left: u32,
    is_trimming: bool,
    /// A running mean of the steps that the parents take.
    usual_steps: u32,
}

impl Guided {
    pub(super) fn new(corpus: Rc<RefCell<Corpus>>) -> Self {
        Self {
            corpus,
            hints: Hints::default(),
            restarts: Restarts::default(),
            parent: None,
            is_adopting: false,
            edits: Edits::default(),
            trims_left: 0,
            is_trimming: false,
            usual_steps: 0,
        }
    }
}

impl Strategy for Guided {
    fn outlook(&self, _: &Run, commons: &Commons) -> Outlook {
        let is_early =
            commons.case < self.restarts.began + SEEDED && !self.corpus.borrow().has_stored();
        if is_early || SAMPLED.contains(&commons.case) { Outlook::Fair } else { Outlook::Good }
    }

    fn propose(&mut self, _: &Run, commons: &mut Commons) -> Option<Origin> {
        let mut corpus = self.corpus.borrow_mut();
        if self.parent.as_ref().is_none_or(|parent| parent.edits_left == 0) {
            self.parent = None;
            commons.forgets |= self.restarts.switch(commons.case, &mut corpus, &mut self.hints);
        }
        let Commons { pool, rng, .. } = commons;
        if let Some(stored) = corpus.next_stored() {
            return Some(Origin::replay(stored));
        }
        let Some(parent) = &mut self.parent else {
            let tape = corpus.neediest(BROOD, rng)?;
            corpus.guide.compare_next();
            self.is_adopting = true;
            return Some(Origin::replay(tape));
        };
        while self.trims_left > 0 {
            self.trims_left -= 1;
            if let Some(tape) = shapes::trimmed(&parent.member, rng) {
                self.is_trimming = true;
                return Some(Origin::mutant(tape, rng.next()));
            }
        }
        parent.edits_left -= 1;
        let Parent { member, sequences, has_more, .. } = parent;
        let task = self.hints.task(rng);
        let tape = match sequences.get(rng.below(sequences.len())) {
            Some(sequence) if !rng.one_in(if *has_more { 2 } else { 32 }) => {
                sequence.edited(&member.tape, task, &self.hints, &corpus, &mut self.edits, rng)
            }
            _ => shapes::edited(member, task, &self.hints, pool, rng),
        };
        Some(Origin::mutant(tape, rng.next()))
    }

    fn study(&mut self, source: &Source, commons: &mut Commons) {
        let (corpus, tape) = (&mut *self.corpus.borrow_mut(), source.tape());
        let steps = corpus.trace.steps;
        if std::mem::take(&mut self.is_adopting) {
            self.usual_steps =
                (15 * self.usual_steps + steps.min(4 * self.usual_steps + 100).min(1 << 24)) / 16;
            let comparisons = std::mem::take(&mut corpus.trace.comparisons);
            self.hints.learn(comparisons, &|it| corpus.has_solved(it), &mut commons.rng);
            commons.pool.admit(&tape.closed(), &mut commons.rng);
            self.trims_left = if corpus.is_target_plain { TRIMS } else { 0 };
            self.parent = Some(Parent::new(tape, BROOD, corpus.richness.unwrap_or_default()));
        } else if std::mem::take(&mut self.is_trimming) {
            if let Some(richness) = corpus.richness.filter(|_| corpus.has_won) {
                (self.parent, self.trims_left) = (Some(Parent::new(tape, BROOD, richness)), TRIMS);
            }
        } else if let Some(parent) = &mut self.parent {
            // A slow edit counts as several.
            let extra = steps / (2 * self.usual_steps + 1000);
            parent.edits_left = parent.edits_left.saturating_sub(extra);
            corpus.charge(extra);
            let richness = corpus.richness.filter(|&it| it > parent.richness * GAIN && extra == 0);
            self.edits.credit(corpus.has_won || richness.is_some());
            if let Some(richness) = richness.filter(|_| corpus.enrich(tape)) {
                *parent = Parent::new(tape, parent.edits_left, richness);
            }
        }
    }
}
