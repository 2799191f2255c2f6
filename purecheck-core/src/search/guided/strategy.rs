//! Takes a case from the corpus, runs it to see what it compares, and tries a brood of its edits.

use std::cell::RefCell;
use std::rc::Rc;

use super::corpus::Corpus;
use super::hints::Hints;
use super::sequence::Sequence;
use super::shapes;
use crate::run::Run;
use crate::search::pool::Member;
use crate::search::strategy::{Commons, Outlook, Strategy};
use crate::source::{Origin, Source};

/// Until this case, the ordinary sample has half of the turns, to give the corpus a broad start.
const SEEDED: u64 = 512;
/// The edits of a parent of usual cost.
const BROOD: u32 = 48;
/// What a case costs beside its tokens and edges, counted in those.
const OVERHEAD: u64 = 400;

struct Parent {
    member: Member,
    sequences: Vec<Sequence>,
    /// Whether it has any choice outside those.
    has_more: bool,
    edits_left: u32,
}

pub(super) struct Guided {
    corpus: Rc<RefCell<Corpus>>,
    hints: Hints,
    parent: Option<Parent>,
    /// Whether the case that is running is the next parent.
    is_adopting: bool,
    /// A running mean of the parents' costs.
    usual_cost: u64,
}

impl Guided {
    pub(super) fn new(corpus: Rc<RefCell<Corpus>>) -> Self {
        Self {
            corpus,
            hints: Hints::default(),
            parent: None,
            is_adopting: false,
            usual_cost: OVERHEAD,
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
            let tape = corpus.neediest(BROOD)?;
            corpus.guide.compare_next();
            self.is_adopting = true;
            return Some(Origin::replay(tape));
        };
        parent.edits_left -= 1;
        let Parent { member, sequences, has_more, .. } = parent;
        let tape = match sequences.get(rng.below(sequences.len())) {
            Some(sequence) if !rng.one_in(if *has_more { 2 } else { 32 }) => {
                sequence.edited(&member.tape, &self.hints, pool, rng)
            }
            _ => shapes::edited(member, &self.hints, pool, rng),
        };
        Some(Origin::mutant(tape, rng.next()))
    }

    fn study(&mut self, source: &Source, commons: &mut Commons) {
        if !std::mem::take(&mut self.is_adopting) {
            return;
        }
        let (corpus, member) =
            (&mut *self.corpus.borrow_mut(), Member::of(&source.tape().closed()));
        let comparisons = std::mem::take(&mut corpus.trace.comparisons);
        self.hints.learn(comparisons, &|it| corpus.is_unsolved(it), &mut commons.rng);
        commons.pool.admit(&member.tape, &mut commons.rng);
        let steps: u64 = corpus.trace.edges.iter().map(|&(_, count)| u64::from(count)).sum();
        let cost = OVERHEAD + steps + 2 * member.tape.tokens.len() as u64;
        self.usual_cost = (15 * self.usual_cost + cost.min(4 * self.usual_cost)) / 16;
        let edits_left =
            (u64::from(BROOD) * self.usual_cost / cost).clamp(1, 2 * u64::from(BROOD)) as u32;
        let sequences = Sequence::all(&member);
        let in_sequences: usize = sequences.iter().map(Sequence::choices).sum();
        let has_more =
            member.tape.choices().count() > in_sequences || in_sequences == sequences.len();
        self.parent = Some(Parent { member, sequences, has_more, edits_left });
    }
}
