//! The state of one run of a law, apart from its choices.

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use super::{Source, small};
use crate::case::notes;
use crate::choice::tape::Tape;
use crate::report::Argument;

/// Who is running, which decides what a panic means.
#[derive(Clone, Copy, Default)]
pub(crate) enum Phase {
    #[default]
    Drawing,
    /// A law that returns its answer.
    Answering,
    /// A law that can only answer by asserting.
    Asserting,
}

/// Decides, once the arguments are drawn, whether the law is asked.
#[derive(Default)]
pub(crate) enum Gate {
    #[default]
    Open,
    /// Never: the ways to draw the arguments are being counted.
    Closed,
    /// Unless an earlier pass of the small source has asked.
    Fresh,
    /// If a fuzzer's input has lasted.
    Whole,
    /// If the case is simpler than `best`, and no earlier one came out the same. The small source
    /// has tried all that cost less than `cleared`.
    Novel { best: Tape, seen: HashSet<u64>, cleared: u64, repeats: u64 },
}

/// The arguments that a generated function met in the last described run, as text.
pub(crate) type Notebook = Rc<RefCell<Vec<String>>>;

/// Told of the choices and arguments so far, just before law code gets them.
pub(crate) type Announcer = Box<dyn Fn(Tape, &[Argument])>;

/// What a run shows of itself. Only failures and watched cases pay for one.
#[derive(Default)]
pub(crate) struct Description {
    pub(crate) arguments: Vec<Argument>,
    pub(crate) error: Option<String>,
    pub(crate) notebooks: Vec<Notebook>,
    /// How many of the notebooks this run has taken.
    pub(crate) taken: usize,
    pub(crate) announcer: Option<Announcer>,
}

/// One clause of a conjunction that stands under a quantifier.
pub(crate) struct Conjunct {
    pub(crate) conjunction: &'static str,
    pub(crate) index: usize,
    /// Whether any case has met its assumptions.
    pub(crate) met: bool,
}

#[derive(Default)]
pub(crate) struct Run {
    pub(crate) phase: Phase,
    pub(crate) gate: Gate,
    pub(crate) description: Option<Box<Description>>,
    /// Whether law code was reached.
    pub(crate) asked: bool,
    /// Whether `label!` or `cover!` was.
    pub(crate) marked: bool,
    /// The argument that could not be drawn.
    pub(crate) argument: &'static str,
    /// The axiom being evaluated.
    pub(crate) axiom: Option<&'static str>,
    /// Whether, in any run so far, the law's answer was itself quantified.
    pub(crate) nests: bool,
    /// The axioms of all runs so far.
    pub(crate) axioms: Vec<&'static str>,
    pub(crate) conjuncts: Vec<Conjunct>,
}

impl Source {
    /// Whether the law is to be asked about the arguments drawn so far. If its answer `quantifies`,
    /// they are only a part of the case.
    #[inline(always)]
    pub(crate) fn admits(&mut self, quantifies: bool, phase: Phase) -> bool {
        self.run.nests |= quantifies;
        if !matches!(self.run, Run { gate: Gate::Open, description: None, .. })
            && !self.passes_gate(quantifies)
        {
            return false;
        }
        self.run.phase = phase;
        self.run.asked = true;
        true
    }

    fn passes_gate(&mut self, quantifies: bool) -> bool {
        let admitted = match &mut self.run.gate {
            Gate::Open => true,
            Gate::Closed => false,
            Gate::Whole => !self.bytes.is_short,
            Gate::Fresh => self.run.nests || !self.small.is_repeat(),
            Gate::Novel { .. } if quantifies => true,
            Gate::Novel { best, seen, cleared, repeats } => {
                let simpler = self.tape.is_simpler_than(best);
                let tried = !self.run.nests && small::cost(&self.tape) < *cleared;
                let novel = simpler && !tried && seen.insert(self.tape.fingerprint());
                *repeats += u64::from(simpler && !novel);
                novel
            }
        };
        if admitted
            && let Some(description) = &self.run.description
            && let Some(announce) = &description.announcer
        {
            announce(self.tape.closed(), &description.arguments);
        }
        admitted
    }

    /// Notes that law code has returned, and says whether its assumptions held.
    #[inline(always)]
    pub(crate) fn answered(&mut self) -> bool {
        let signals = notes::signals();
        self.run.phase = Phase::Drawing;
        self.run.marked |= signals & notes::MARKED != 0;
        signals & notes::DISCARDED == 0
    }
}

impl Description {
    /// The notebook of the next generated function.
    pub(crate) fn notebook(&mut self) -> Notebook {
        if self.taken == self.notebooks.len() {
            self.notebooks.push(Notebook::default());
        }
        self.taken += 1;
        Rc::clone(&self.notebooks[self.taken - 1])
    }
}
