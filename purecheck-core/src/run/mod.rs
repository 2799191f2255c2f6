//! What is learnt while a case is put to a law. It does not matter here how the case was chosen.

mod description;
mod ending;
mod gate;

use std::fmt::Debug;

pub(crate) use description::Description;
pub use ending::Outcome;
pub(crate) use ending::{Ending, Failure};
pub(crate) use gate::Gate;

use crate::case::notes;
use crate::case::panics::{self, Panic};
use crate::generator::Generator;
use crate::report::Verdict;
use crate::source::{Draw, Source};

/// Draws a case, and asks the law.
pub(crate) type Body<'a> = dyn Fn(&mut Run) -> Draw<Outcome> + 'a;

/// The path of the axiom that a body states, if any.
type Axiom = Option<&'static str>;

/// Who is running, which decides what a panic means.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Drawing,
    /// A law that returns its answer.
    Answering,
    /// A law that can only answer by asserting.
    Asserting,
}

/// One clause of a conjunction that stands under a quantifier.
pub(crate) struct Conjunct {
    conjunction: &'static str,
    pub(crate) index: usize,
    /// Whether any case has met its assumptions.
    pub(crate) met: bool,
}

/// What all runs so far have shown of the law's form.
#[derive(Default)]
pub(crate) struct Form {
    /// Whether its answer was itself quantified.
    pub(crate) nests: bool,
    pub(crate) axioms: Vec<&'static str>,
    pub(crate) conjuncts: Vec<Conjunct>,
}

/// Stands between a source and a law, for one case after another.
pub struct Run {
    pub(crate) source: Source,
    pub(crate) gate: Gate,
    pub(crate) description: Option<Description>,
    pub(crate) form: Form,
    phase: Phase,
    /// Whether law code was reached.
    pub(crate) asked: bool,
    /// Whether `label!` or `cover!` was.
    marked: bool,
    /// The argument that was drawn last.
    pub(crate) argument: &'static str,
    /// The axiom being evaluated.
    axiom: Axiom,
    /// The latest.
    pub(crate) failure: Failure,
}

impl Run {
    pub(crate) fn new(source: Source) -> Self {
        Self {
            source,
            gate: Gate::Open,
            description: None,
            form: Form::default(),
            phase: Phase::Drawing,
            asked: false,
            marked: false,
            argument: "",
            axiom: None,
            failure: Failure::FALSE,
        }
    }

    /// Puts the source's current case to the law of this body and axiom.
    pub(crate) fn attempt(&mut self, body: &Body<'_>, axiom: Axiom, recording: bool) -> Ending {
        self.source.rewind(recording);
        self.asked = false;
        let ending = match panics::catch(|| self.evaluate(body, axiom)) {
            Ok(Outcome::Held) => Ending::Held,
            Ok(Outcome::Discarded) if self.asked => Ending::Discarded,
            Ok(Outcome::Discarded) => Ending::Rejected,
            Ok(Outcome::Skipped) => Ending::Skipped,
            Ok(outcome) => self.fail(Failure { outcome, ..Failure::FALSE }),
            Err(panic) => self.panicked(panic),
        };
        if self.marked {
            self.marked = false;
            notes::tally(ending == Ending::Held);
        }
        ending
    }

    /// Leaves the name of the axiom, if it is one, where it fails or panics.
    pub(crate) fn evaluate(&mut self, body: &Body<'_>, axiom: Axiom) -> Outcome {
        let Some(axiom) = axiom else { return body(self).unwrap_or(Outcome::Discarded) };
        let outer = self.axiom.replace(axiom);
        if !self.form.axioms.contains(&axiom) {
            self.form.axioms.push(axiom);
        }
        let outcome = self.evaluate(body, None);
        if !outcome.fails() {
            self.axiom = outer;
        }
        outcome
    }

    /// Draws the argument with this name.
    ///
    /// # Errors
    /// If the generator gives no value.
    pub fn argument<G: Generator<Value: Debug>>(
        &mut self,
        name: &'static str,
        generator: &G,
    ) -> Draw<G::Value> {
        let drawn = self.source_for(name).draw(generator);
        if let (Some(_), Ok(value)) = (&self.description, &drawn) {
            self.show(name, value);
        }
        drawn
    }

    /// The source, to draw the argument with this name in some other way.
    #[inline(always)]
    pub fn source_for(&mut self, name: &'static str) -> &mut Source {
        self.argument = name;
        &mut self.source
    }

    /// Whether the law is to be asked about the arguments drawn so far. If `more` follows, they
    /// are only a part of the case.
    #[inline(always)]
    pub(crate) fn admits(&mut self, more: bool, phase: Phase) -> bool {
        self.form.nests |= more;
        if !self.gate.admits(&self.source, self.form.nests, more) {
            return false;
        }
        if let Some(Description { announcer: Some(announce), arguments, .. }) = &self.description {
            announce(self.source.tape().closed(), arguments);
        }
        (self.phase, self.asked) = (phase, true);
        true
    }

    /// Notes that law code has returned, and says whether its assumptions held.
    #[inline(always)]
    pub fn answered(&mut self) -> bool {
        let signals = notes::signals();
        self.phase = Phase::Drawing;
        self.marked |= signals & notes::MARKED != 0;
        signals & notes::DISCARDED == 0
    }

    /// Keeps track of a clause, so that its neighbours cannot hide that it is vacuous.
    pub(crate) fn note_conjunct(&mut self, of: &'static str, index: usize, outcome: Outcome) {
        let (known, met) = (&mut self.form.conjuncts, outcome == Outcome::Held);
        match known.iter_mut().find(|it| it.index == index && it.conjunction == of) {
            Some(conjunct) => conjunct.met |= met,
            None => known.push(Conjunct { conjunction: of, index, met }),
        }
    }

    fn panicked(&mut self, panic: Panic) -> Ending {
        let signals = notes::signals();
        self.marked |= signals & notes::MARKED != 0;
        let (verdict, argument) = match std::mem::replace(&mut self.phase, Phase::Drawing) {
            _ if signals & notes::DISCARDED != 0 => {
                self.axiom = None;
                return Ending::Discarded;
            }
            Phase::Drawing => (Verdict::Unstated, Some(self.argument)),
            _ if signals & notes::TACTIC_PANICKED != 0 => (Verdict::Unstated, None),
            Phase::Answering => (Verdict::Undecided, None),
            Phase::Asserting => (Verdict::Falsified, None),
        };
        self.fail(Failure { verdict, panic: Some(panic), argument, ..Failure::FALSE })
    }

    fn fail(&mut self, failure: Failure) -> Ending {
        self.failure = Failure { axiom: self.axiom.take(), ..failure };
        Ending::Failed
    }
}
