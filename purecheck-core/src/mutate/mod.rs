//! Random edits of a tape. Twins, breeding, climbing and fuzzing all draw from one table of them.
//!
//! An edit gives a new tape, or none if it does not apply. It may leave gaps, and values or lengths
//! that are out of bounds, since a replay mends those.

#![allow(clippy::unnecessary_wraps, reason = "all edits have one type")]
#![allow(dead_code, unused_imports, reason = "only the guided search uses some of this")]

mod dictionary;
mod groups;
mod lists;
mod numbers;
mod numerals;
mod operands;
mod text;
mod trees;
mod vocabulary;

pub(crate) use dictionary::Dictionary;
pub use dictionary::{Compared, Operands, Vocabulary};
pub(crate) use groups::twin;
pub(crate) use text::Text;

use crate::rng::Rng;
use crate::tape::{List, Outline, Span, Tape};

/// An edit, by what it works on.
#[derive(Clone, Copy)]
enum Edit {
    Tape(fn(&mut Mutator<'_>, &Outline) -> Option<Tape>),
    List(fn(&mut Mutator<'_>, &List<'_>) -> Option<Tape>),
    Text(fn(&mut Mutator<'_>, &Text<'_>) -> Option<Tape>),
}

/// Each edit with its weight for each [`Purpose`], as tuned on the workloads in `bench`.
#[rustfmt::skip]
static EDITS: [(Edit, [u16; 5]); ROWS] = [
    //                                   twins breed climb  fuzz  text
    (Edit::List(lists::delete),           [  4,    4,    4,    8,   18]),
    (Edit::List(lists::truncate),         [  2,    2,    2,    2,    6]),
    (Edit::List(lists::insert_fresh),     [  6,    6,    6,   66,    4]),
    (Edit::List(lists::insert_neighbour), [  0,    0,   90,   30,    0]),
    (Edit::List(lists::copy),             [  2,    2,    2,    2,    4]),
    (Edit::List(lists::repeat),           [  0,    0,    0,   30,    8]),
    (Edit::List(lists::reorder),          [ 14,   14,   14,   14,    0]),
    (Edit::List(lists::splice),           [  0,    0,    0,   30,   32]),
    (Edit::List(lists::chain),            [  0,    0,    0,    0,   12]),
    (Edit::Tape(numbers::nudge),          [ 11,   11,   11,   14,    0]),
    (Edit::Tape(numbers::scale),          [  3,    3,    3,    3,    0]),
    (Edit::Tape(numbers::stride),         [  0,    0,   45,   56,    0]),
    (Edit::Tape(numbers::constant),       [  0,    0,    0,   30,    0]),
    (Edit::Tape(operands::in_numbers),    [  0,    0,    0,  120,    0]),
    (Edit::Tape(groups::redraw),          [  3,    3,    3,   18,    0]),
    (Edit::Tape(groups::switch_variant),  [  0,    0,    0,   30,    0]),
    (Edit::Tape(groups::transplant),      [  0,    0,    0,   45,    0]),
    (Edit::Tape(groups::twin),            [  0,   22,    0,    4,    0]),
    (Edit::Tape(trees::crossover),        [  0,  740,    0,   60,    0]),
    (Edit::Text(operands::in_text),       [  0,    0,    0,    0,   40]),
    (Edit::Text(text::letters),           [  0,    0,    0,    0,   28]),
    (Edit::Text(text::word),              [  0,    0,    0,    0,    4]),
    (Edit::Text(text::flip),              [  0,    0,    0,    0,    4]),
    (Edit::Text(text::enclose),           [  0,    0,    0,    0,    8]),
    (Edit::Text(text::sprinkle),          [  0,    0,    0,    0,    4]),
    (Edit::Text(text::cross_fields),      [  0,    0,    0,    0,    8]),
    (Edit::Text(numerals::put_number),    [  0,    0,    0,    0,   12]),
    (Edit::Text(numerals::vary),          [  0,    0,    0,    0,    8]),
    (Edit::Text(vocabulary::in_text),     [  0,    0,    0,    0,   24]),
    (Edit::Tape(vocabulary::in_numbers),  [  0,    0,    0,   30,    0]),
];

pub(crate) const ROWS: usize = 30;
/// A weight for each row of the table.
pub(crate) type EditWeights = [u16; ROWS];

/// What edits are made for, which picks a column of the table.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// The smallest changes, which leave a near copy.
    Twins,
    Breeding,
    Climbing,
    Fuzzing,
    /// Fuzzing of the text or bytes whose span has this index.
    Text(usize),
}

impl Purpose {
    pub(crate) fn weights(self) -> EditWeights {
        let column = match self {
            Self::Twins => 0,
            Self::Breeding => 1,
            Self::Climbing => 2,
            Self::Fuzzing => 3,
            Self::Text(_) => 4,
        };
        let (mut weights, mut row) = ([0; ROWS], 0);
        while row < weights.len() {
            (weights[row], row) = (EDITS[row].1[column], row + 1);
        }
        weights
    }
}

/// Other cases, from which an edit can take parts.
pub(crate) trait Donors {
    fn donor(&self, purpose: Purpose, rng: &mut Rng) -> Option<&Outline>;

    /// Whether a group of this label has been seen within another.
    fn is_recursive(&self, label: u32) -> bool;
}

impl Donors for Outline {
    fn donor(&self, _: Purpose, _: &mut Rng) -> Option<&Outline> {
        Some(self)
    }

    fn is_recursive(&self, _: u32) -> bool {
        false
    }
}

pub(crate) struct Mutator<'a> {
    pub(crate) rng: Rng,
    purpose: Purpose,
    donors: &'a dyn Donors,
    pub(crate) dictionary: &'a Dictionary,
    pub(crate) vocabulary: &'a Vocabulary,
    /// The comparison that input-to-state edits try to solve. If this is `None`, they pick one at random.
    pub(crate) target: Option<&'a Compared>,
    /// Bit masks over the rows of `EDITS`: the edits that have been drawn, and those of them that applied.
    pub(crate) drawn: u32,
    pub(crate) applied: u32,
}

impl<'a> Mutator<'a> {
    pub(crate) fn new(purpose: Purpose, donors: &'a dyn Donors, seed: u64) -> Self {
        let (rng, dictionary, vocabulary) = (Rng(seed), &dictionary::EMPTY, &dictionary::UNTOLD);
        Self { rng, purpose, donors, dictionary, vocabulary, target: None, drawn: 0, applied: 0 }
    }

    /// Makes `count` edits, one on top of another, and at least one.
    pub(crate) fn havoc(&mut self, case: &Outline, count: usize, weights: &EditWeights) -> Tape {
        let mut tape = self.edit(case, *weights);
        for _ in 1..count {
            tape = self.edit(&Outline::of(tape), *weights);
        }
        tape
    }

    /// Draws edits until one applies.
    fn edit(&mut self, case: &Outline, mut weights: EditWeights) -> Tape {
        let (mut total, mut row) = (0, 0);
        while row < weights.len() {
            (total, row) = (total + weights[row] as usize, row + 1);
        }
        while total > 0 {
            let (mut lot, mut row) = (self.rng.below(total), 0);
            while lot >= weights[row] as usize {
                (lot, row) = (lot - weights[row] as usize, row + 1);
            }
            self.drawn |= 1 << row;
            if let Some(tape) = self.apply(EDITS[row].0, case) {
                self.applied |= 1 << row;
                return tape;
            }
            total -= std::mem::take(&mut weights[row]) as usize;
        }
        case.tape.clone()
    }

    fn apply(&mut self, edit: Edit, case: &Outline) -> Option<Tape> {
        match edit {
            Edit::Tape(edit) => edit(self, case),
            Edit::List(edit) => self.list(case).and_then(|list| edit(self, &list)),
            Edit::Text(edit) => self.list(case).and_then(|list| edit(self, &Text::of(&list)?)),
        }
    }

    /// Puts one operand of a comparison where the other stands in the case.
    pub(crate) fn input_to_state(&mut self, case: &Outline) -> Option<Tape> {
        operands::in_length(self, case).or_else(|| match self.purpose {
            Purpose::Text(_) => self.apply(Edit::Text(operands::in_text), case),
            _ => operands::in_numbers(self, case),
        })
    }

    /// Changes one letter a little.
    pub(crate) fn flip(&mut self, case: &Outline) -> Option<Tape> {
        self.apply(Edit::Text(text::flip), case)
    }

    /// Changes a few fields of a text and keeps its format. The new values often come from `mate`.
    pub(crate) fn fields(&mut self, case: &Outline, mate: &'a Outline) -> Option<Tape> {
        let (donors, mut edited) = (self.donors, None);
        for _ in 0..self.rng.pick(&[1, 2, 3]) {
            let edit = if self.rng.coin() { numerals::vary } else { text::cross_fields };
            self.donors = if self.rng.coin() { mate } else { donors };
            let tape = self.apply(Edit::Text(edit), edited.as_ref().unwrap_or(case));
            edited = tape.map(Outline::of).or(edited);
        }
        self.donors = donors;
        edited.map(|it| it.tape)
    }

    /// Takes a large part out of a list.
    pub(crate) fn trim(&mut self, case: &Outline) -> Option<Tape> {
        self.apply(Edit::List(lists::trim), case)
    }

    /// Makes one of the smallest changes to a part of a case.
    fn tweak(&mut self, part: Tape) -> Tape {
        let mut mutator = Self::new(Purpose::Twins, self.donors, self.rng.next());
        mutator.edit(&Outline::of(part), Purpose::Twins.weights())
    }

    /// The list to edit. The first is the likeliest, since a model's commands are in it.
    fn list<'c>(&mut self, case: &'c Outline) -> Option<List<'c>> {
        case.list(match self.purpose {
            Purpose::Text(index) => index,
            _ if self.rng.coin() => case.spans.iter().position(|span| span.is_list)?,
            _ => self.span(case, &|span| span.is_list)?,
        })
    }

    /// Returns the index of a random span that passes `test`.
    fn span(&mut self, case: &Outline, test: &dyn Fn(&Span) -> bool) -> Option<usize> {
        let (spans, mut found, mut count, mut at) = (case.spans.as_slice(), None, 0, 0);
        while at < spans.len() {
            if test(&spans[at]) {
                count += 1;
                found = if self.rng.one_in(count) { Some(at) } else { found };
            }
            at += 1;
        }
        found
    }

    fn donor(&mut self) -> Option<&'a Outline> {
        self.donors.donor(self.purpose, &mut self.rng)
    }
}

#[cfg(test)]
mod tests;
