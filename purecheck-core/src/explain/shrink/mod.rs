//! Shrinks a failing case by editing its tape and drawing again.
//!
//! Whatever comes out is a value that the generator can give, so no generator needs a shrinker.

mod dependent;
#[cfg(test)]
mod example;
mod floats;
mod foreign;
mod groups;
mod lists;
mod numbers;
mod pairs;
mod steps;

use std::collections::HashMap;
use std::rc::Rc;

use crate::tape::{Choice, Kind, Outline, Position, Span, Tape, Token};

/// The most tokens in all candidates together, which bounds the time that a huge case takes.
const MOST_WORK: usize = 100_000_000;
/// This many values of a run take about as long to process as one token.
const VALUES_A_TOKEN: usize = 16;
/// In a longer run, only the first of equal neighbours is lowered by itself.
const LONG_RUN: usize = 256;

type Pass = fn(&mut Shrinker<'_>);

/// The passes, in stages. The earlier stages gain more for each call of the law.
const STAGES: [&[Pass]; 3] = [
    &[
        groups::cut,
        numbers::lower_in_bulk,
        lists::narrow_characters,
        pairs::renumber,
        pairs::lower_clusters,
        numbers::lower_each,
        lists::merge,
    ],
    &[groups::reorder, pairs::swap, pairs::shift, dependent::cut, foreign::walk],
    &[
        lists::level_short,
        pairs::scale,
        numbers::lower_thoroughly,
        groups::hoist_deep,
        pairs::borrow,
        steps::merge,
    ],
];

/// How a candidate fared.
pub enum Attempt {
    /// It fails in the same way, and these are the choices that it really made.
    Fails(Tape),
    /// It holds, fails in another way, or is known to be no better.
    Passes,
    /// The law discarded it.
    Discarded,
    /// A generator gave no value, which cost no call of the law.
    Rejected,
    /// Shrinking must end.
    Stop,
}

/// What came of a candidate.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Kept,
    Dropped,
    Discarded,
    Rejected,
}

struct Shrinker<'a> {
    /// A pass holds on to the case that it edits, while a better one may take its place here.
    best: Rc<Outline>,
    oracle: &'a mut dyn FnMut(Tape) -> Attempt,
    tried: HashMap<u64, Fate>,
    improvements: u64,
    work: usize,
    stopped: bool,
}

/// The simplest case found that fails as `start` does, and whether a bound ended the search.
pub fn shrink(start: Tape, oracle: &mut dyn FnMut(Tape) -> Attempt) -> (Tape, bool) {
    let mut shrinker = Shrinker::new(start, oracle);
    let mut gains = |stage: usize| {
        let before = shrinker.improvements;
        STAGES[stage].iter().for_each(|pass| pass(&mut shrinker));
        shrinker.improvements > before
    };
    gains(0);
    // The second stage runs even while the first makes progress. Otherwise numbers that constrain each
    // other would creep down in tiny steps.
    while (gains(0) | gains(1)) || gains(2) {}
    (shrinker.best.tape.clone(), shrinker.stopped)
}

impl<'a> Shrinker<'a> {
    fn new(start: Tape, oracle: &'a mut dyn FnMut(Tape) -> Attempt) -> Self {
        let tried = HashMap::from([(start.fingerprint(), Fate::Dropped)]);
        Self {
            best: Outline::of(start).into(),
            oracle,
            tried,
            improvements: 0,
            work: 0,
            stopped: false,
        }
    }

    fn attempt(&mut self, candidate: Tape) -> Fate {
        let Outline { tape, spans } = &*self.best;
        let roots = std::iter::successors(spans.first(), |span| spans.get(span.next));
        self.work +=
            tape.tokens.len() + roots.map(|span| span.choices).sum::<usize>() / VALUES_A_TOKEN;
        self.stopped |= self.work > MOST_WORK;
        if self.stopped {
            return Fate::Dropped;
        }
        let fingerprint = candidate.fingerprint();
        if let Some(&fate) = self.tried.get(&fingerprint) {
            return fate;
        }
        let fate = match (self.oracle)(candidate) {
            Attempt::Fails(tape) if tape.is_simpler_than(&self.best.tape) => {
                self.tried.insert(fingerprint, Fate::Dropped);
                self.tried.insert(tape.fingerprint(), Fate::Dropped);
                self.best = Outline::of(tape).into();
                self.improvements += 1;
                return Fate::Kept;
            }
            Attempt::Fails(_) | Attempt::Passes => Fate::Dropped,
            Attempt::Discarded => Fate::Discarded,
            Attempt::Rejected => Fate::Rejected,
            Attempt::Stop => {
                self.stopped = true;
                Fate::Dropped
            }
        };
        self.tried.insert(fingerprint, fate);
        fate
    }

    fn keeps(&mut self, candidate: Tape) -> bool {
        self.attempt(candidate) == Fate::Kept
    }

    /// The best case so far, to make candidates from.
    fn base(&self) -> Rc<Outline> {
        Rc::clone(&self.best)
    }

    /// The span at `index`, until they run out or shrinking stops.
    fn span(&self, index: usize) -> Option<Span> {
        self.best.spans.get(index).copied().filter(|_| !self.stopped)
    }

    /// Calls `pass` with the index of each group, from the outside in.
    fn for_each_group(&mut self, pass: fn(&mut Self, usize)) {
        let mut index = 0;
        while self.span(index).is_some() {
            pass(self, index);
            index += 1;
        }
    }

    /// The first choice from `at` on that is worth an edit of its own, and where the next may be.
    fn next_choice(&self, mut at: Position) -> Option<(Position, Choice, Position)> {
        let tape = &self.best.tape;
        while at.element >= tape.tokens.get(at.token).filter(|_| !self.stopped)?.choices() {
            at = Position::of(at.token + 1);
        }
        let equals = match &tape.tokens[at.token] {
            Token::Run(run) if run.len() > LONG_RUN => {
                greatest(run.len(), &|count| run.repeats(at.element..at.element + count, 1))
            }
            _ => 0,
        };
        Some((at, tape.choice(at)?, Position { element: at.element + equals + 1, ..at }))
    }

    /// Every choice of these kinds that `next_choice` yields.
    fn choices(&self, kinds: &[Kind]) -> Vec<(Position, Choice)> {
        let (mut choices, mut from) = (Vec::new(), Position::of(0));
        while let Some((at, choice, next)) = self.next_choice(from) {
            if kinds.contains(&choice.kind) {
                choices.push((at, choice));
            }
            from = next;
        }
        choices
    }
}

/// The greatest number up to `most` for which `holds` is true, given that it is true of all smaller
/// ones. This is a galloping search, so it is quick for a small result.
fn greatest(most: usize, holds: &dyn Fn(usize) -> bool) -> usize {
    let (mut known, mut step, mut is_growing) = (0, 1, true);
    while step > 0 {
        let fits = known + step <= most && holds(known + step);
        known += if fits { step } else { 0 };
        is_growing &= fits;
        step = if is_growing { step * 2 } else { step / 2 };
    }
    known
}

impl Tape {
    fn with(&self, at: Position, value: i128) -> Self {
        self.with_all(&[at], value)
    }

    fn with_all(&self, positions: &[Position], value: i128) -> Self {
        let mut tape = self.clone();
        for &at in positions {
            tape.set(at, value);
        }
        tape
    }
}

#[cfg(test)]
mod tests {
    use super::example::calls_and_result;
    use crate::any;

    #[test]
    fn a_long_run_is_shrunk_in_bulk() {
        let mut bytes: Vec<i128> = (0..20_000).map(|at| 1 + at * 7919 % 199).collect();
        bytes[12_345] = 222;
        let text = format!("(<{}>)", format!("{bytes:?}").replace(['[', ']', ','], ""));
        let fails = |bytes: &Vec<u8>| bytes.len() >= 15_000 && bytes[12_345] > 200;
        let (calls, bytes) = calls_and_result(None, &any(), &text, fails);
        assert_eq!((bytes.len(), bytes.iter().map(|&it| u32::from(it)).sum()), (15_000, 201));
        assert!(calls < 500, "{calls}");
    }
}
