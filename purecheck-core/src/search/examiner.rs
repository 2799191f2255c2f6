//! Runs a clause once, and says how that ended.

use std::rc::Rc;

use super::{Case, Observer, Options, Step};
use crate::case::notes;
use crate::case::panics::{self, Panic};
use crate::logic::{Clause, Outcome};
use crate::report::Verdict;
use crate::source::Source;
use crate::source::run::{Description, Phase};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Held,
    Discarded,
    /// Discarded by a generator, before any law code ran.
    Rejected,
    Skipped,
    /// [`Examiner::failure`] says how.
    Failed,
    /// By the observer.
    Stopped,
}

/// The way in which a case failed.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) verdict: Verdict,
    pub(super) outcome: Outcome,
    pub(super) panic: Option<Panic>,
    pub(super) axiom: Option<&'static str>,
    /// The argument whose generator panicked.
    pub(super) argument: Option<&'static str>,
}

impl Failure {
    /// Whether both look like one bug. Messages hold values, so only places are compared.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let place = |failure: &Self| failure.panic.as_ref().map(|panic| panic.location.clone());
        (self.verdict, self.outcome, self.axiom) == (other.verdict, other.outcome, other.axiom)
            && place(self) == place(other)
    }
}

pub(super) struct Examiner<'a> {
    pub(super) clause: &'a Clause<'a>,
    index: usize,
    pub(super) source: Source,
    pub(super) observer: Option<Rc<dyn Observer>>,
    /// The number of the current case.
    pub(super) case: u64,
    /// The latest.
    pub(super) failure: Failure,
    _session: notes::Session,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(clause: &'a Clause<'a>, index: usize, options: &Options) -> Self {
        let (verdict, outcome) = (Verdict::Falsified, Outcome::False);
        Self {
            clause,
            index,
            source: Source::new(&[clause.hints, options.hints].concat()),
            observer: options.observer.clone(),
            case: 0,
            failure: Failure { verdict, outcome, panic: None, axiom: None, argument: None },
            _session: notes::Session::start(),
        }
    }

    /// Runs the source's current case.
    #[inline(always)]
    pub(super) fn run(&mut self, recording: bool) -> Ending {
        let Some(observer) = &self.observer else { return self.run_now(recording) };
        match observer.step(self.case) {
            Step::Run => self.run_now(recording),
            Step::Describe => self.run_announced(Rc::clone(observer)),
            Step::Skip => Ending::Skipped,
            Step::Stop => Ending::Stopped,
        }
    }

    fn run_announced(&mut self, observer: Rc<dyn Observer>) -> Ending {
        let clause = self.index;
        let described = self.source.run.description.is_some();
        self.source.run.description.get_or_insert_default().announcer =
            Some(Box::new(move |tape, arguments| {
                observer.asking(Case { clause, tape }, arguments);
            }));
        notes::set_describing(described, true);
        let ending = self.run_now(true);
        notes::set_describing(described, false);
        self.source.run.description.take_if(|_| !described);
        ending
    }

    /// Runs the current case again, and keeps what it shows of itself.
    pub(super) fn describe(&mut self) -> (Ending, Description) {
        let mut notebooks = Vec::new();
        loop {
            let second = !notebooks.is_empty();
            if let Some(observer) = &self.observer {
                observer.showing();
            }
            self.source.run.description =
                Some(Box::new(Description { notebooks, ..Description::default() }));
            notes::with(|notes| notes.comparison = None);
            notes::set_describing(true, false);
            let ending = self.run(true);
            notes::set_describing(false, false);
            let description = *self.source.run.description.take().unwrap_or_default();
            // A generated function knows its arguments only after the law has run.
            if second || description.notebooks.is_empty() {
                return (ending, description);
            }
            notebooks = description.notebooks;
        }
    }

    #[inline]
    fn run_now(&mut self, recording: bool) -> Ending {
        let (source, clause) = (&mut self.source, self.clause);
        source.rewind(recording);
        source.run.asked = false;
        let ending = match panics::catch(|| clause.evaluate(source)) {
            Ok(Outcome::Held) => Ending::Held,
            Ok(Outcome::Discarded) if self.source.run.asked => Ending::Discarded,
            Ok(Outcome::Discarded) => Ending::Rejected,
            Ok(Outcome::Skipped) => Ending::Skipped,
            Ok(outcome) => self.fail(Verdict::Falsified, outcome, None, None),
            Err(panic) => self.panicked(panic),
        };
        if self.source.run.marked {
            self.source.run.marked = false;
            notes::tally(ending == Ending::Held);
        }
        ending
    }

    fn panicked(&mut self, panic: Panic) -> Ending {
        let signals = notes::signals();
        let run = &mut self.source.run;
        run.marked |= signals & notes::MARKED != 0;
        let (verdict, argument) = match std::mem::take(&mut run.phase) {
            _ if signals & notes::DISCARDED != 0 => {
                run.axiom = None;
                return Ending::Discarded;
            }
            Phase::Drawing => (Verdict::Unstated, Some(run.argument)),
            _ if signals & notes::TACTIC_PANICKED != 0 => (Verdict::Unstated, None),
            Phase::Answering => (Verdict::Undecided, None),
            Phase::Asserting => (Verdict::Falsified, None),
        };
        self.fail(verdict, Outcome::False, Some(panic), argument)
    }

    fn fail(
        &mut self,
        verdict: Verdict,
        outcome: Outcome,
        panic: Option<Panic>,
        argument: Option<&'static str>,
    ) -> Ending {
        let axiom = self.source.run.axiom.take();
        self.failure = Failure { verdict, outcome, panic, axiom, argument };
        Ending::Failed
    }
}
