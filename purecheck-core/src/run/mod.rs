//! What is learnt while a case is put to a law. It does not matter here how the case was chosen.

mod conjunction;
mod description;
mod ending;
mod gate;
mod seen;

use std::fmt::Debug;

pub(crate) use conjunction::Conjunction;
use conjunction::Conjunctions;
pub(crate) use description::{Description, Intent};
pub use ending::Outcome;
pub(crate) use ending::{Ending, Failure};
pub(crate) use gate::Gate;
use seen::Seen;

use crate::case::notes::{self, Score};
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
    /// The case is over, and only values are still being dropped. It ends so, whatever they do.
    Leaving(Ending),
}

/// Whether law code is running, on any thread. The coverage of generators would only be noise.
#[cfg(purecheck_fuzz)]
pub static IN_LAW: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);

#[inline(always)]
#[cfg_attr(not(purecheck_fuzz), allow(unused_variables))]
fn hand_over(to_law: bool) {
    #[cfg(purecheck_fuzz)]
    IN_LAW.store(to_law, std::sync::atomic::Ordering::Relaxed);
}

/// One variant of a model's commands.
pub(crate) struct Command {
    pub(crate) key: u64,
    pub(crate) name: String,
    pub(crate) drawn: u64,
    pub(crate) is_accepted: bool,
}

/// What all runs so far have shown of the law's form.
#[derive(Default)]
pub(crate) struct Form {
    /// Whether its answer was itself quantified.
    pub(crate) nests: bool,
    pub(crate) axioms: Vec<&'static str>,
    pub(crate) conjunctions: Conjunctions,
    pub(crate) commands: Vec<Command>,
}

/// Stands between a source and a law, for one case after another.
pub struct Run {
    pub(crate) source: Source,
    pub(crate) gate: Gate,
    seen: Seen,
    pub(crate) description: Option<Description>,
    pub(crate) form: Form,
    phase: Phase,
    /// Whether law code was reached.
    pub(crate) asked: bool,
    /// Whether `label!`, `cover!` or `maximize!` was.
    marked: bool,
    /// What `maximize!` was given in this case, if it was accepted.
    pub(crate) scores: Vec<Score>,
    /// The argument that was drawn last.
    pub(crate) argument: &'static str,
    /// The axiom being evaluated.
    axiom: Axiom,
    /// The kind of error that the law has returned.
    error: u64,
    /// The latest.
    pub(crate) failure: Failure,
}

impl Run {
    pub(crate) fn new(source: Source) -> Self {
        Self {
            source,
            gate: Gate::Open,
            seen: Seen::default(),
            description: None,
            form: Form::default(),
            phase: Phase::Drawing,
            asked: false,
            marked: false,
            scores: Vec::new(),
            argument: "",
            axiom: None,
            error: 0,
            failure: Failure::FALSE,
        }
    }

    /// From now on, no case so far counts as tried.
    #[cfg(purecheck_fuzz)]
    pub(crate) fn forget_cases(&mut self) {
        self.seen = Seen::default();
    }

    /// Puts the source's current case to the law of this body and axiom.
    pub(crate) fn attempt(&mut self, body: &Body<'_>, axiom: Axiom, recording: bool) -> Ending {
        self.source.rewind(recording);
        self.asked = false;
        if !matches!(self.scores.as_slice(), []) {
            self.scores.clear();
        }
        let mut ending = match panics::catch(|| self.evaluate(body, axiom)) {
            Ok(Outcome::Held) => Ending::Held,
            Ok(Outcome::Empty) => Ending::Empty,
            Ok(Outcome::Discarded) => self.discarded(),
            Ok(Outcome::Skipped) => Ending::Skipped,
            Ok(outcome) => {
                let error = std::mem::take(&mut self.error);
                self.fail(Failure { outcome, error, ..Failure::FALSE })
            }
            Err(panic) => self.panicked(panic),
        };
        hand_over(false);
        if let breakage @ Some(_) = self.source.take_breakage() {
            let (verdict, argument) = (Verdict::Unstated, Some(self.argument));
            ending = self.fail(Failure { verdict, argument, breakage, ..Failure::FALSE });
        }
        if !matches!(ending, Ending::Held) {
            // A generator may have raised a signal, which no answer has taken.
            self.marked |= notes::signals() & notes::MARKED != 0;
        }
        if self.marked {
            self.marked = false;
            notes::tally(matches!(ending, Ending::Held | Ending::Empty), &mut self.scores);
        }
        ending
    }

    /// Leaves the name of the axiom, if it is one, where it fails or panics.
    pub(crate) fn evaluate(&mut self, body: &Body<'_>, axiom: Axiom) -> Outcome {
        self.phase = Phase::Drawing;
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
        match &drawn {
            Ok(value) if self.description.is_some() => {
                self.show_drawn(name, std::any::type_name::<G::Value>(), value);
            }
            Ok(_) => {}
            Err(_) => self.phase = Phase::Leaving(self.discarded()),
        }
        drawn
    }

    /// The source, to draw the argument with this name in some other way.
    #[inline(always)]
    pub fn source_for(&mut self, name: &'static str) -> &mut Source {
        &mut self.drawing(name).source
    }

    /// Blames the generator of the argument with this name for whatever goes wrong next.
    #[inline(always)]
    pub fn drawing(&mut self, name: &'static str) -> &mut Self {
        (self.phase, self.argument) = (Phase::Drawing, name);
        hand_over(false);
        if let Some(description) = &mut self.description {
            description.start = self.source.tape().tokens.len();
            description.announcer.iter().for_each(|announce| announce(Intent::Draw(name)));
        }
        self
    }

    /// Whether the law is to be asked about the arguments drawn so far. If `more` follows, they
    /// are only a part of the case.
    #[inline(always)]
    pub(crate) fn admits(&mut self, more: bool, phase: Phase) -> bool {
        self.form.nests |= more;
        if !self.gate.admits(&self.source, &mut self.seen, self.form.nests, more) {
            self.phase = Phase::Leaving(Ending::Skipped);
            return false;
        }
        if let Some(Description { announcer: Some(announce), arguments, .. }) = &self.description {
            announce(Intent::Ask(self.source.tape().closed(), arguments));
        }
        (self.phase, self.asked) = (phase, true);
        hand_over(true);
        true
    }

    /// Notes that law code has returned, and says whether its assumptions held.
    #[inline(always)]
    pub(crate) fn answered(&mut self) -> bool {
        hand_over(false);
        let signals = notes::signals();
        self.marked |= signals & notes::MARKED != 0;
        let is_discarded = signals & notes::DISCARDED != 0;
        if is_discarded {
            self.phase = Phase::Leaving(Ending::Discarded);
        }
        !is_discarded
    }

    /// Runs law code that only states a quantifier, whatever the gate. None if it discards the case.
    pub fn opening<T>(&mut self, open: impl FnOnce() -> T) -> Option<T> {
        self.phase = Phase::Answering;
        Some(open()).filter(|_| self.answered())
    }

    fn discarded(&self) -> Ending {
        if self.asked { Ending::Discarded } else { Ending::Rejected }
    }

    fn panicked(&mut self, panic: Panic) -> Ending {
        self.answered();
        self.form.conjunctions.within = None;
        let (verdict, argument) = match self.phase {
            Phase::Leaving(ending) => {
                self.axiom = None;
                return ending;
            }
            Phase::Drawing => (Verdict::Unstated, Some(self.argument)),
            _ if panic.in_tactic => (Verdict::Unstated, None),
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
