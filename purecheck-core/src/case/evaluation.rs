//! A case in progress, as the body of a law sees it.

use std::fmt::Debug;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::conjunction::Conjunctions;
use super::panics::{self, Panic};
use super::trial::Details;
use super::{Body, Clause, Concurrency, Description, Ending, Failure, Gate, Trial, notes};
use crate::report::Verdict;
use crate::source::{Draw, Obstacle, Source};

/// The result of a proposition that did not panic. A conjunction takes the greatest outcome of its clauses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// The law claimed nothing about the case, as with an empty conjunction.
    Empty,
    /// The case does not meet the assumptions.
    Discarded,
    /// The law holds for the case.
    Held,
    /// The engine had no need to ask.
    Skipped,
    /// The law gave `false`.
    False,
    /// The law gave `Err`.
    Error,
}

impl Outcome {
    pub(crate) fn fails(self) -> bool {
        matches!(self, Self::False | Self::Error)
    }
}

/// Which code is running, which decides what a panic means.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Drawing,
    /// A law that returns its answer.
    Answering,
    /// A law that can only answer by asserting.
    Asserting,
    /// The case has this outcome, and its values are being dropped. A panic in a drop does not change it.
    Leaving(Outcome),
}

/// One variant of a model's commands.
pub(crate) struct CommandVariant {
    pub(crate) key: u64,
    pub(crate) name: String,
    pub(crate) drawn: u64,
    pub(crate) is_accepted: bool,
}

/// The parts of a law that its cases have reached so far. Each part needs evidence of its own.
#[derive(Default)]
pub(crate) struct Form {
    pub(crate) axioms: Vec<&'static str>,
    pub(crate) conjunctions: Conjunctions,
    pub(crate) commands: Vec<CommandVariant>,
    /// The seed of the search. It varies the thread schedules of enumerated cases, which are otherwise
    /// the same for every seed.
    pub(crate) seed: u64,
    /// Only a law about threads has this.
    pub(crate) concurrency: Option<Concurrency>,
}

/// Stands between a source and a law, for one case.
pub struct Evaluation<'a> {
    /// Law code may draw from it too, on any thread.
    pub(crate) source: &'a mut Source,
    pub(crate) form: &'a mut Form,
    pub(super) gate: Option<Gate<'a>>,
    pub(super) description: Option<Box<Description>>,
    in_law: Option<&'static AtomicBool>,
    phase: Phase,
    was_asked: bool,
    nests: bool,
    /// Whether law code has left any notes.
    has_notes: bool,
    /// The argument that was drawn last.
    pub(super) argument: &'static str,
    /// The axiom being evaluated.
    axiom: Option<&'static str>,
    /// A hash of the kind of error that the law returned.
    pub(super) error: u64,
}

/// Overwrites the stack frames that law code has left. A stale pointer there would hide a leak from the
/// sanitizer.
#[inline(never)]
fn wipe_stack() {
    /// The bytes of stack that the engine and the sanitizer may take between two cases.
    const WIPED: usize = 16_000;
    std::hint::black_box(&mut [0_u8; WIPED]);
}

impl<'a> Evaluation<'a> {
    #[inline(always)]
    pub(super) fn new(
        source: &'a mut Source,
        form: &'a mut Form,
        in_law: Option<&'static AtomicBool>,
    ) -> Self {
        Self {
            source,
            form,
            gate: None,
            description: None,
            in_law,
            phase: Phase::Drawing,
            was_asked: false,
            nests: false,
            has_notes: false,
            argument: "",
            axiom: None,
            error: 0,
        }
    }

    /// Puts the source's case to the law.
    pub(super) fn attempt(&mut self, clause: &Clause<'_>, is_recorded: bool) -> Trial {
        let evaluate = || {
            if self.is_described() {
                panics::mark_entry();
            }
            self.evaluate(&*clause.body, clause.axiom)
        };
        let mut ending = match panics::catch(evaluate) {
            Ok(Outcome::Held) => Ending::Held,
            Ok(outcome) => self.ending(outcome),
            Err(panic) => self.panicked(panic),
        };
        self.hand_over(false);
        if !matches!(ending, Ending::Held) {
            // A generator may have left a note after which no law code ran, so `answered` has not seen it.
            self.has_notes |= notes::signals() & notes::NOTED != 0;
        }
        let details = match (&self.description, &self.source.log.obstacle) {
            (None, None) if !is_recorded && !self.has_notes => None,
            _ => Some(self.details(is_recorded, &mut ending)),
        };
        let traits = self.source.log.traits.take();
        let (was_asked, nests) = (self.was_asked, self.nests);
        Trial { origin: self.source.finish(), ending, was_asked, nests, traits, details }
    }

    fn details(&mut self, is_recorded: bool, ending: &mut Ending) -> Box<Details> {
        let mut details = Box::<Details>::default();
        (details.argument, details.obstacle) = (self.argument, self.source.log.obstacle.take());
        if let Some(Obstacle::Broken(reason)) = &details.obstacle {
            let (argument, breakage) = (Some(self.argument), Some(reason.clone()));
            *ending = self.fail(Failure {
                verdict: Verdict::Unstated,
                argument,
                breakage,
                ..Failure::FALSE
            });
        }
        if is_recorded {
            details.tape = self.source.recorder.finish();
        }
        if self.has_notes || self.description.is_some() {
            details.notes = notes::take();
        }
        if let Some(description) = self.description.take() {
            details.description = *description;
        }
        details
    }

    /// Runs `body`. If it is an axiom and fails or panics, its name stays in `self.axiom` for the report.
    pub(crate) fn evaluate(&mut self, body: &Body<'_>, axiom: Option<&'static str>) -> Outcome {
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

    /// The source, to draw the argument with this name.
    #[inline(always)]
    pub fn source_for(&mut self, name: &'static str) -> &mut Source {
        self.drawing(name).source
    }

    /// Blames the generator of the argument with this name for whatever goes wrong next.
    #[inline(always)]
    pub fn drawing(&mut self, name: &'static str) -> &mut Self {
        (self.phase, self.argument) = (Phase::Drawing, name);
        self.hand_over(false);
        if self.source.is_grouping() {
            self.source.name_argument(name);
        }
        if let Some(description) = &mut self.description {
            description.start_argument(name, self.source.tape());
        }
        self
    }

    /// Notes the value of the argument that was being drawn, or that there is none.
    #[inline(always)]
    pub(crate) fn drawn<T: Debug>(&mut self, drawn: &Draw<T>) {
        match (drawn, &self.description) {
            (Ok(value), Some(_)) => self.show_drawn(std::any::type_name::<T>(), value),
            (Ok(_), None) => {}
            (Err(_), _) => self.phase = Phase::Leaving(Outcome::Discarded),
        }
    }

    /// Whether to ask the law about the arguments drawn so far. `more` says that further draws may follow.
    #[inline(always)]
    pub(crate) fn admits(&mut self, more: bool, phase: Phase) -> bool {
        self.nests |= more;
        let is_refused = match &mut self.gate {
            _ if self.source.origin().is_misfit() => true,
            Some(gate) => !gate(self.source, more),
            None => false,
        };
        if is_refused {
            self.phase = Phase::Leaving(Outcome::Skipped);
            return false;
        }
        if let Some(description) = &self.description {
            description.announce(self.source.tape());
        }
        (self.phase, self.was_asked) = (phase, true);
        self.hand_over(true);
        true
    }

    /// Notes that law code has returned, and says whether its assumptions held.
    #[inline(always)]
    pub(crate) fn answered(&mut self) -> bool {
        self.hand_over(false);
        let signals = notes::signals();
        self.has_notes |= signals & notes::NOTED != 0;
        let is_discarded = signals & notes::DISCARDED != 0;
        if is_discarded {
            self.phase = Phase::Leaving(Outcome::Discarded);
        }
        !is_discarded
    }

    /// Runs law code that only builds an inner quantifier, without asking the gate. Returns `None` if
    /// that code discards the case.
    pub fn opening<T>(&mut self, open: impl FnOnce() -> T) -> Option<T> {
        self.phase = Phase::Answering;
        Some(open()).filter(|_| self.answered())
    }

    #[inline(always)]
    fn hand_over(&self, to_law: bool) {
        if let Some(in_law) = self.in_law {
            in_law.store(to_law, Relaxed);
            if cfg!(purecheck_asan) && !to_law {
                wipe_stack();
            }
        }
    }

    fn ending(&mut self, outcome: Outcome) -> Ending {
        match outcome {
            Outcome::Held => Ending::Held,
            Outcome::Empty => Ending::Empty,
            Outcome::Discarded if self.was_asked => Ending::Discarded,
            Outcome::Discarded => Ending::Rejected,
            Outcome::Skipped => Ending::Skipped,
            Outcome::False | Outcome::Error => {
                self.fail(Failure { outcome, error: self.error, ..Failure::FALSE })
            }
        }
    }

    fn panicked(&mut self, panic: Panic) -> Ending {
        self.answered();
        self.form.conjunctions.within = None;
        let (verdict, argument) = match self.phase {
            Phase::Leaving(outcome) => return self.ending(outcome),
            Phase::Drawing => (Verdict::Unstated, Some(self.argument)),
            _ if panic.in_tactic => (Verdict::Unstated, None),
            Phase::Answering => (Verdict::Undecided, None),
            Phase::Asserting => (Verdict::Falsified, None),
        };
        self.fail(Failure { verdict, panic: Some(panic), argument, ..Failure::FALSE })
    }

    fn fail(&mut self, failure: Failure) -> Ending {
        Ending::Failed(Box::new(Failure { axiom: self.axiom.take(), ..failure }))
    }
}
