//! A search that is guided by what the code under test does. `cargo purecheck fuzz` compiles it.
//!
//! It is the ordinary search with one more feedback, the `corpus`, and one more strategy, which
//! edits the cases in that.

mod corpus;
mod edits;
mod hints;
mod restarts;
mod sequence;
mod shapes;
mod strategy;
mod trace;

use std::cell::RefCell;
use std::rc::Rc;

pub use trace::{Comparison, Measure, Operands, Trace};

use super::evidence::Evidence;
use super::executor::Executor;
use super::schedule::{Schedule, Share};
use super::{Options, census, failure, saved, search_clause};
use crate::choice::tape::mix;
use crate::logic::Check;
use crate::report::{Findings, Verdict};
use crate::run::Ending;
use crate::source::Origin;
use crate::source::small::Odometer;
use corpus::Corpus;

/// A domain of up to so many cases is tried whole.
pub const PROVABLE: u64 = 1 << 17;
/// Several clauses take turns, each at first with so many cases.
const FIRST_TURN: u64 = 1 << 12;

/// Sees into the code under test, and keeps a corpus beyond the search.
pub trait Guide {
    /// A case is about to run. `pack` writes what [`examine`] takes.
    fn starting(&self, pack: &dyn Fn(&mut Vec<u8>));
    /// Has the trace of the next case hold its comparisons.
    fn compare_next(&self);
    /// What law code has done in the latest case.
    fn collect(&self, trace: &mut Trace);
    /// A case has been kept. The corpus now has so many entries, which take so many edges.
    fn kept(&self, entries: usize, edges: usize);
    /// Whether [`Self::exchange`] is wanted now.
    fn is_due(&self) -> bool;
    /// Takes the corpus, and gives the stored entries that it has not given yet. Those
    /// that it has given are all in the corpus, or `waiting` to be tried, or of no use.
    fn exchange(&self, corpus: &[&[u8]], waiting: &[&[u8]]) -> Vec<Vec<u8>>;
    /// The search of a clause starts, with an empty corpus.
    fn begin(&self, clause: usize);
}

/// Adds the guide's feedback and strategy, if there is one.
pub(super) fn join(schedule: &mut Schedule, executor: &Executor<'_>) {
    let Some(guide) = &executor.options.guide else { return };
    let corpus = Rc::new(RefCell::new(Corpus::new(Rc::clone(guide), executor.index)));
    let strategy = Box::new(strategy::Guided::new(Rc::clone(&corpus)));
    schedule.add(Box::new(corpus), (strategy, Share::OneIn(2), Share::AllButOneIn(32)));
}

/// Searches until a case fails, all clauses are proved, the confidence is spent on them together,
/// or the observer stops it. `cover!` demands nothing, since these cases are no fair sample.
pub fn fuzz(check: &Check<'_>, options: &Options) -> Findings {
    let mut all = Findings::new(Verdict::Proved);
    match saved::try_all(check, options) {
        Ok(notes) => all.notes = notes,
        Err(findings) => return *findings,
    }
    let (examples, mut open): (Vec<_>, Vec<_>) =
        check.numbered().partition(|it| it.1.example.is_some());
    let first = options.seed as usize % open.len().max(1);
    open.rotate_left(first);
    let mut waiting: std::collections::VecDeque<_> =
        examples.into_iter().chain(open).map(|it| (it, FIRST_TURN)).collect();
    let mut latest = std::collections::BTreeMap::new();
    while let Some(((number, clause), turn)) = waiting.pop_front() {
        let executor = &mut Executor::new(clause, number, options);
        let left = options.confidence - all.cases;
        let exhaustive = census::fits(executor, left.min(PROVABLE));
        let most = if exhaustive || waiting.is_empty() {
            left
        } else {
            turn.min(left.div_ceil(waiting.len() as u64 + 1))
        };
        let next = search_clause(executor, most, mix(options.seed, all.cases), exhaustive);
        (all.cases, all.discards) = (all.cases + next.cases, all.discards + next.discards);
        if next.place.is_some() {
            return Findings { cases: all.cases, ..next };
        }
        let (is_proved, is_stopped) =
            (next.verdict == Verdict::Proved, next.cases < most && !exhaustive);
        // A lack of evidence counts only if no turn had any.
        if latest.get(&number).is_none_or(|earlier: &Findings| !earlier.verdict.passes())
            || is_proved
        {
            latest.insert(number, next);
        }
        if all.cases == options.confidence || (is_stopped && !is_proved) {
            break;
        }
        if !is_proved && !exhaustive {
            waiting.push_back(((number, clause), 2 * turn));
        }
    }
    let has_all = latest.len() == check.clauses.len();
    let is_proved = has_all && latest.values().all(|it| it.verdict == Verdict::Proved);
    let lack = latest.into_values().find(|it| !it.verdict.passes());
    all.verdict = if is_proved { Verdict::Proved } else { Verdict::Holds };
    lack.map_or(all.clone(), |lack| Findings { cases: all.cases, discards: all.discards, ..lack })
}

/// Tries the case that [`Guide::starting`] was given, as the one with this number, and shrinks it
/// if it fails. It is `Vacuous` if it is discarded.
pub fn examine(check: &Check<'_>, packed: &[u8], number: u64, options: &Options) -> Findings {
    let case =
        Origin::unpack(packed).and_then(|(at, origin)| Some((at, check.clause(at)?, origin)));
    let Some((index, clause, origin)) = case else { return Findings::new(Verdict::Holds) };
    let (executor, mut evidence) =
        (&mut Executor::new(clause, index, options), Evidence::default());
    executor.case = number;
    match executor.try_case(origin, false) {
        Ending::Failed => failure::explain(executor, &evidence, &Odometer::default()),
        ending => {
            evidence.count(ending, &mut executor.run);
            Findings {
                arguments: executor.describe().1.arguments,
                ..evidence.of_one_case(executor)
            }
        }
    }
}
