//! Shrinks a failing case by editing its tape and drawing again.
//!
//! Whatever comes out is a value that the generator can give, so no generator needs a shrinker.

mod floats;
mod lists;
mod numbers;
mod pairs;
mod structure;

use std::collections::HashMap;

use crate::choice::tape::{Span, Tape, Token, spans};
use crate::choice::{Choice, Kind};

/// The most tokens in all candidates together, which bounds the time that a huge case takes.
const MOST_WORK: usize = 100_000_000;

/// How a candidate fared.
pub enum Trial {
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

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Kept,
    Failed,
    Discarded,
    Rejected,
}

struct Shrinker<'a> {
    best: Tape,
    spans: Vec<Span>,
    oracle: &'a mut dyn FnMut(Tape) -> Trial,
    tried: HashMap<u64, Attempt>,
    improvements: u64,
    work: usize,
    stopped: bool,
}

/// The simplest case found that fails as `start` does, and whether a bound ended the search.
pub fn shrink(start: Tape, oracle: &mut dyn FnMut(Tape) -> Trial) -> (Tape, bool) {
    let tried = HashMap::from([(start.fingerprint(), Attempt::Failed)]);
    let spans = spans(&start.tokens);
    let mut shrinker =
        Shrinker { best: start, spans, oracle, tried, improvements: 0, work: 0, stopped: false };
    shrinker.run();
    (shrinker.best, shrinker.stopped)
}

impl Shrinker<'_> {
    fn run(&mut self) {
        // The earlier stages gain more a call.
        let stages: [&[fn(&mut Self)]; 3] = [
            &[
                Self::cut,
                Self::narrow_characters,
                Self::renumber,
                Self::lower_clusters,
                Self::lower_each,
                Self::merge_lists,
            ],
            &[Self::reorder, Self::shift_pairs, Self::cut_dependent, Self::walk_foreign],
            &[
                Self::level_short_lists,
                Self::scale_pairs,
                Self::lower_thoroughly,
                Self::hoist_deep,
                Self::borrow,
            ],
        ];
        let mut gains = |stage: usize| {
            let before = self.improvements;
            stages[stage].iter().for_each(|pass| pass(self));
            self.improvements > before
        };
        gains(0);
        // Numbers that hold each other back would creep down for ever in the first stage alone.
        while (gains(0) | gains(1)) || gains(2) {}
    }

    fn attempt(&mut self, candidate: Tape) -> Attempt {
        self.work += self.best.tokens.len();
        self.stopped |= self.work > MOST_WORK;
        if self.stopped {
            return Attempt::Failed;
        }
        let fingerprint = candidate.fingerprint();
        if let Some(&attempt) = self.tried.get(&fingerprint) {
            return attempt;
        }
        let attempt = match (self.oracle)(candidate) {
            Trial::Fails(tape) if tape.is_simpler_than(&self.best) => {
                self.tried.insert(fingerprint, Attempt::Failed);
                self.tried.insert(tape.fingerprint(), Attempt::Failed);
                (self.spans, self.best) = (spans(&tape.tokens), tape);
                self.improvements += 1;
                return Attempt::Kept;
            }
            Trial::Fails(_) | Trial::Passes => Attempt::Failed,
            Trial::Discarded => Attempt::Discarded,
            Trial::Rejected => Attempt::Rejected,
            Trial::Stop => {
                self.stopped = true;
                Attempt::Failed
            }
        };
        self.tried.insert(fingerprint, attempt);
        attempt
    }

    fn keeps(&mut self, candidate: Tape) -> bool {
        self.attempt(candidate) == Attempt::Kept
    }

    /// The span at `index`, until they run out or shrinking stops.
    fn span(&self, index: usize) -> Option<Span> {
        self.spans.get(index).copied().filter(|_| !self.stopped)
    }

    /// The choices of these kinds, with their positions.
    fn choices(&self, kinds: &[Kind]) -> Vec<(usize, Choice)> {
        let all = (0..self.best.tokens.len()).filter_map(|at| Some((at, self.best.choice(at)?)));
        all.filter(|(_, choice)| kinds.contains(&choice.kind) && !self.stopped).collect()
    }

    /// Runs the shrinker of each foreign generator: on after a failure, back after a pass.
    fn walk_foreign(&mut self) {
        for nth in 0..self.choices(&[Kind::Opaque]).len() {
            let mut pending = vec![0];
            while let Some(&(seed, _)) = self.choices(&[Kind::Opaque]).get(nth) {
                let is_move =
                    |at: &usize| self.best.choice(*at).is_some_and(|it| it.kind == Kind::Move);
                let end = seed + 1 + (seed + 1..self.best.tokens.len()).take_while(is_move).count();
                let step =
                    |&value: &i128| Token::Choice(Choice { kind: Kind::Move, lo: 0, hi: 1, value });
                let moves: Vec<Token> = pending.iter().map(step).collect();
                match self.attempt(self.best.spliced(end..end, &moves)) {
                    Attempt::Kept => pending = vec![0],
                    Attempt::Rejected => {
                        // It cannot back off further, so it stands on a failing value again.
                        if pending.pop() == Some(0) {
                            break;
                        }
                        pending.push(0);
                    }
                    _ if pending.len() > 512 => break,
                    _ => pending.push(1),
                }
            }
        }
    }
}
