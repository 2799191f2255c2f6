//! Takes a case from the corpus, runs it to see what it compares, and tries a brood of its edits.

use std::cell::RefCell;
use std::rc::Rc;

use super::corpus::Corpus;
use super::hints::Hints;
use super::sequence::Sequence;
use super::shapes;
use crate::choice::tape::Tape;
use crate::run::Run;
use crate::search::pool::Member;
use crate::search::strategy::{Commons, Outlook, Strategy};
use crate::source::{Origin, Source};

/// Until this case, the ordinary sample has half of the turns, to give the corpus a broad start.
const SEEDED: u64 = 512;
/// The edits of a parent of usual cost.
const BROOD: u32 = 48;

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
    parent: Option<Parent>,
    /// The edits to try of the case that is running, if that is the next parent.
    adopting: Option<u32>,
}

impl Guided {
    pub(super) fn new(corpus: Rc<RefCell<Corpus>>) -> Self {
        Self {
            corpus,
            hints: Hints::default(),
            parent: None,
            adopting: None,
        }
    }
}

impl Strategy for Guided {
    fn outlook(&self, _: &Run, commons: &Commons) -> Outlook {
        let is_early = commons.case < SEEDED && !self.corpus.borrow().has_stored();
        if is_early { Outlook::Fair } else { Outlook::Good }
    }

    fn propose(&mut self, _: &Run, Commons { pool, rng, .. }: &mut Commons) -> Option<Origin> {
        let mut corpus = self.corpus.borrow_mut();
        if let Some(stored) = corpus.next_stored() {
            return Some(Origin::replay(stored));
        }
        let Some(parent) = self.parent.as_mut().filter(|parent| parent.edits_left > 0) else {
            let (tape, edits) = corpus.neediest(BROOD, rng)?;
            corpus.guide.compare_next();
            self.adopting = Some(edits);
            return Some(Origin::replay(tape));
        };
        parent.edits_left -= 1;
        let Parent { member, sequences, has_more, .. } = parent;
        let task = self.hints.task(rng);
        let tape = match sequences.get(rng.below(sequences.len())) {
            Some(sequence) if !rng.one_in(if *has_more { 2 } else { 32 }) => {
                sequence.edited(&member.tape, task, &self.hints, &corpus, rng)
            }
            _ => shapes::edited(member, task, &self.hints, pool, rng),
        };
        Some(Origin::mutant(tape, rng.next()))
    }

    fn study(&mut self, source: &Source, commons: &mut Commons) {
        let (corpus, tape) = (&mut *self.corpus.borrow_mut(), source.tape());
        if let Some(edits) = self.adopting.take() {
            let comparisons = std::mem::take(&mut corpus.trace.comparisons);
            self.hints.learn(comparisons, &|it| corpus.has_solved(it), &mut commons.rng);
            commons.pool.admit(&tape.closed(), &mut commons.rng);
            self.parent = Some(Parent::new(tape, edits, corpus.richness.unwrap_or_default()));
        } else if let (Some(parent), Some(richness)) = (&mut self.parent, corpus.richness)
            && richness > parent.richness * 0.99
            && corpus.enrich(tape)
        {
            *parent = Parent::new(tape, parent.edits_left, richness);
        }
    }
}
