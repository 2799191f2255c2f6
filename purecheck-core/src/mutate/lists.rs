//! Edits of a list, whether its elements are groups or a run.

use std::ops::Range;

use super::text::sprinkled;
use super::{Mutator, Purpose, Text};
use crate::rng::{OFTEN, SOMETIMES};
use crate::source::Sampler;
use crate::tape::{List, Outline, Position, Run, Tape, Token};

/// A repetition adds about this many tokens or values at most, or the list's length if that is greater.
const MOST_REPEATED: usize = 4096;
/// One repetition in this many may reach the limit. Long ones find overflows, but are slow to run.
const LONG_REPETITION: usize = 256;
/// The sampler of new values is shown this many of the run's existing values, which it may repeat.
const ECHOED: usize = 3;

impl<'a> Mutator<'a> {
    fn is_fuzzing(&self) -> bool {
        matches!(self.purpose, Purpose::Fuzzing | Purpose::Text(_))
    }

    /// Picks an index below `len`. Outside text it favours the two ends, where code has its special cases.
    fn element(&mut self, len: usize) -> Option<usize> {
        let (last, any) = (len.checked_sub(1)?, self.rng.below(len));
        let is_text = matches!(self.purpose, Purpose::Text(_));
        Some(if is_text { any } else { self.rng.pick(&[0, last, any, any, any, any]) })
    }

    /// Picks a range of one element or, when fuzzing, of a few in a row.
    pub(super) fn stretch(&mut self, len: usize) -> Option<Range<usize>> {
        let start = self.element(len)?;
        let most = match self.purpose {
            Purpose::Text(_) => self.rng.pick(&[1, 2, 4, 8, 16]),
            Purpose::Fuzzing => self.rng.pick(&[1, 2, 3]),
            _ => 1,
        };
        Some(start..start + 1 + self.rng.below(most.min(len - start)))
    }

    /// Picks the range that `count` new elements replace: empty to insert them, or not to
    /// overwrite. A full list is always overwritten. The end is the likeliest place, because there
    /// a parser wants more input and a model has the most state.
    pub(super) fn place(&mut self, list: &List<'_>, count: usize) -> Range<usize> {
        let (len, is_text) = (list.len(), matches!(self.purpose, Purpose::Text(_)));
        let is_full = len >= list.most;
        let last = if is_full { len.saturating_sub(count) } else { len };
        let is_last = self.rng.one_in(if is_text { SOMETIMES } else { OFTEN });
        let at = if is_last { last } else { self.rng.below(last + 1) };
        let is_binary = Text::of(list).is_some_and(|text| is_text && !text.is_unicode);
        let overwrites =
            is_full || if is_binary { self.rng.coin() } else { self.rng.one_in(OFTEN) };
        at..len.min(at + if overwrites { count } else { 0 })
    }

    fn put(&mut self, list: &List<'_>, elements: &[Token], count: usize) -> Tape {
        replaced(list, self.place(list, count), elements)
    }

    /// Picks a list from a donor case whose elements fit into `list`.
    pub(super) fn donated(&mut self, list: &List<'_>) -> Option<List<'a>> {
        let donor = self.donor()?;
        let other = donor.list(self.span(donor, &|span| span.label == list.span.label)?)?;
        (other.run.is_some() == list.run.is_some()).then_some(other)
    }
}

/// Works like [`List::replaced`], but pads a run that becomes too short. A replay would draw the
/// missing values one by one, which is slow in a large input.
pub(super) fn replaced(list: &List<'_>, range: Range<usize>, elements: &[Token]) -> Tape {
    let mut tape = list.replaced(range, elements);
    if list.run.is_some()
        && let Token::Run(run) = &mut tape.tokens[list.span.end - 2]
        && run.len() < list.least
    {
        let (len, domain) = (run.len(), run.domain());
        run.splice(len..len, &Run::filled(domain, domain.simplest(), list.least - len));
    }
    tape
}

pub(super) fn delete(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    Some(replaced(list, mutator.stretch(list.len())?, &[]))
}

/// Cuts off the end or, in fuzzing, the start.
pub(super) fn truncate(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let kept = list.least + mutator.element(list.len().checked_sub(list.least)?)?;
    let is_start = mutator.is_fuzzing() && mutator.rng.coin();
    Some(list.replaced(if is_start { 0..list.len() - kept } else { kept..list.len() }, &[]))
}

/// Deletes up to half of the elements, in a row. Those at the ends are the likeliest.
pub(super) fn trim(Mutator { rng, .. }: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let (len, spare) = (list.len(), list.len().checked_sub(list.least.max(1))?);
    let most = len / rng.pick(&[2, 2, 4, 8]);
    let count = spare.min(1 + rng.below(most));
    let first = rng.below(len + count).saturating_sub(count).min(len - count);
    (count > 0).then(|| list.replaced(first..first + count, &[]))
}

pub(super) fn insert_fresh(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let count = if mutator.is_fuzzing() { mutator.rng.pick(&[1, 1, 1, 1, 2, 3, 8]) } else { 1 };
    let elements = match list.run {
        None => list.blanks(count),
        Some(run) => {
            let (mut sampler, domain) = (Sampler::for_gaps(mutator.rng.next()), run.domain());
            for _ in 0..ECHOED.min(run.len()) {
                sampler.observe(domain.kind, run.get(mutator.rng.below(run.len())));
            }
            let mut fresh = Run::filled(domain, 0, count);
            (0..count).for_each(|at| fresh.set(at, sampler.choose(domain)));
            vec![Token::Run(fresh)]
        }
    };
    (list.most > 0).then(|| mutator.put(list, &elements, count))
}

/// Inserts a copy of an element, and may delete another. The copy's first number is set within one
/// of the original's, or just outside the range of the list's other numbers.
pub(super) fn insert_neighbour(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let (len, model) = (list.len(), mutator.rng.below(list.len()));
    let mut element = Tape::from(list.part(model..len.min(model + 1)));
    if let Some((_, choice)) = list.choice(model) {
        let peers = mutator.choices(list.inside(), None, &|it| it == choice.domain());
        let value = match mutator.rng.one_in(OFTEN) {
            true => choice.value.saturating_add(mutator.rng.between(-1, 1)),
            false => mutator.beyond(&peers),
        };
        element.set(Position::of(usize::from(list.run.is_none())), value);
    }
    let rng = &mut mutator.rng;
    let (any, gone) = (rng.below(len + 1), rng.below(len));
    let at = rng.pick(&[0, len, len / 2, len.div_ceil(2), any, any]);
    Some(match len >= list.most || rng.one_in(SOMETIMES) {
        _ if len == 0 => return None,
        false => list.replaced(at..at, &element.tokens),
        true if gone < at => {
            list.replaced(gone..at, &[list.part(gone + 1..at), element.tokens].concat())
        }
        true => list.replaced(at..gone + 1, &[element.tokens, list.part(at..gone)].concat()),
    })
}

pub(super) fn copy(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let stretch = mutator.stretch(list.len())?;
    Some(mutator.put(list, &list.part(stretch.clone()), stretch.len()))
}

/// Repeats a short range of elements many times, directly after the original.
pub(super) fn repeat(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let (stretch, rng) = (mutator.stretch(list.len())?, &mut mutator.rng);
    let part = list.part(stretch.clone());
    let limit = 1 + MOST_REPEATED.max(list.len()) / part.len().max(stretch.len());
    let most = if rng.one_in(LONG_REPETITION) { limit } else { rng.pick(&[1, 2, 4, 8, 16, 48]) };
    let times = 1 + rng.below(most.min(limit));
    let copies = match part.as_slice() {
        [Token::Run(run)] => vec![Token::Run(run.repeated(times))],
        _ => vec![part; times].concat(),
    };
    Some(list.replaced(stretch.end..stretch.end, &copies))
}

/// Moves an element, swaps two, or rotates or reverses them all.
pub(super) fn reorder(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let len = list.len();
    let (one, other) = (mutator.element(len)?, mutator.element(len - 1)?);
    let (early, late) = if other < one { (other, one) } else { (one, other + 1) };
    let (first, between, last) = (early..early + 1, early + 1..late, late..late + 1);
    let (range, parts) = match mutator.rng.below(7) {
        0 | 1 => (early..late + 1, vec![between, last, first]),
        2 => (early..late + 1, vec![last, first, between]),
        3 => (early..late + 1, vec![last, between, first]),
        4 | 5 => (0..len, vec![late..len, 0..late]),
        _ => match list.run {
            Some(run) => return Some(list.replaced(0..len, &[Token::Run(run.reversed())])),
            None => (0..len, (0..len).rev().map(|at| at..at + 1).collect()),
        },
    };
    let mut elements = Vec::new();
    for part in parts {
        elements.append(&mut list.part(part));
    }
    Some(list.replaced(range, &elements))
}

/// Crosses the list with one from another case. It takes the donor's start, its end, a few elements
/// or all of it, or is itself inserted into the donor.
pub(super) fn splice(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let other = mutator.donated(list)?;
    let (stretch, len, all) = (mutator.stretch(other.len())?, list.len(), 0..other.len());
    let (head, tail, rng) = (0..stretch.start, stretch.start..all.end, &mut mutator.rng);
    // Two texts of one format fit together where they have the same letter.
    let joint = match (Text::of(list), other.run) {
        (Some(text), Some(run)) if !rng.one_in(OFTEN) => text.find(&[run.get(tail.start)], rng),
        _ => None,
    };
    let cut = joint.map_or(rng.below(len + 1), |joint| joint.start);
    let (range, taken) = match rng.below(12) {
        0 | 1 => (cut..len, tail),
        2 | 3 => (0..cut, head),
        4 => (cut..len.min(cut + stretch.len()), stretch),
        5 | 6 => return Some(mutator.put(list, &other.part(stretch.clone()), stretch.len())),
        // The arms below only add elements, so a full list is overwritten instead.
        _ if len >= list.most => (cut..len.min(cut + stretch.len()), stretch),
        7 => return Some(mutator.put(list, &other.part(all.clone()), all.len())),
        8 => (0..0, all),
        9 | 10 => (len..len, tail),
        _ => {
            let around = [other.part(head), list.part(0..len), other.part(tail)].concat();
            return Some(list.replaced(0..len, &around));
        }
    };
    Some(replaced(list, range, &other.part(taken)))
}

/// Appends the lists of a few other cases. The start of a text may set a mode in which the parser
/// skips some letter, so a letter is often scattered through the appended part.
pub(super) fn chain(mutator: &mut Mutator<'_>, list: &List<'_>) -> Option<Tape> {
    let (len, mut elements) = (Some(list.len()).filter(|&len| len < list.most)?, Vec::new());
    for _ in 0..mutator.rng.pick(&[1, 2, 3]) {
        let other = mutator.donated(list)?;
        elements.append(&mut other.part(0..other.len()));
    }
    let tape = list.replaced(len..len, &elements);
    match mutator.purpose {
        Purpose::Text(index) if mutator.rng.one_in(OFTEN) => {
            Some(sprinkled(mutator, &Text::of(&Outline::of(tape).list(index)?)?, len))
        }
        _ => Some(tape),
    }
}
