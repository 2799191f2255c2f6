//! Runs one case. [`Executor::run`] takes the origin of its choices, and returns a [`Trial`] with the
//! result. How the case was chosen does not matter here.

mod conjunction;
mod description;
mod evaluation;
mod expression;
pub(crate) mod notes;
mod observer;
pub(crate) mod panics;
pub(crate) mod printed;
mod schedule;
mod trial;

use std::rc::Rc;
use std::sync::atomic::AtomicBool;

pub(crate) use conjunction::Conjunction;
pub(crate) use description::Description;
pub(crate) use evaluation::{CommandVariant, Form, Phase};
pub use evaluation::{Evaluation, Outcome};
pub(crate) use notes::Score;
pub use observer::{Event, Observer, Snapshot, Step, Upcoming};
pub(crate) use schedule::Concurrency;
pub use schedule::{Execution, Finish, SCHEDULE, Scheduler, Switch, ThreadSchedule};
pub use trial::generator_of;
pub(crate) use trial::{Ending, Failure, Trial};

use crate::report::{Bug, Place};
use crate::source::{Account, Draw, Hint, Origin, Source};
use description::Depth;
use panics::Hook;

/// A case of more tokens is too slow to edit, so a search does not record it.
const MOST_STUDIED: usize = 1 << 17;

/// Draws a case, and asks the law.
pub(crate) type Body<'a> = dyn Fn(&mut Evaluation<'_>) -> Draw<Outcome> + 'a;

/// One part of a conjunction, which is searched by itself.
#[derive(Clone)]
pub(crate) struct Clause<'a> {
    pub(crate) body: Rc<Body<'a>>,
    pub(crate) seed: Option<u64>,
    /// The path of the axiom that it states.
    pub(crate) axiom: Option<&'static str>,
    pub(crate) hints: &'static [Hint],
    /// Its number among the pinned examples, if it is one.
    pub(crate) example: Option<usize>,
}

impl<'a> Clause<'a> {
    pub(crate) fn of(body: impl Fn(&mut Evaluation<'_>) -> Draw<Outcome> + 'a) -> Self {
        Self { body: Rc::new(body), seed: None, axiom: None, hints: &[], example: None }
    }
}

/// What a search is for. Each takes more work than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub enum Goal {
    /// Only to run the cases.
    Cases,
    /// A verdict, so a failure is confirmed and a proof is audited.
    Verdict,
    /// A report, so a failure is shrunk.
    Counterexample,
    /// A report for a person, which says what else was found and what does not matter.
    Explanation,
}

/// What all cases of a search have in common.
pub(crate) struct Setup {
    pub(crate) goal: Goal,
    pub(crate) seed: u64,
    pub(crate) hints: &'static [Hint],
    pub(crate) observer: Option<Rc<dyn Observer>>,
    /// Set while law code runs, so that the coverage of generators can be ignored.
    pub(crate) in_law: Option<&'static AtomicBool>,
    pub(crate) is_guided: bool,
    pub(crate) known: Vec<Bug>,
}

impl Setup {
    pub(crate) fn tell(&self, event: impl FnOnce() -> Event) {
        if let Some(observer) = &self.observer {
            observer.hear(event());
        }
    }
}

/// Decides, once the arguments are drawn, whether the law is asked. It is told if more of the case
/// may follow, as under a nested quantifier.
pub(crate) type Gate<'a> = &'a mut dyn FnMut(&Source, bool) -> bool;

/// How much is kept of a case. Each takes more work than the one before.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Detail {
    Ending,
    /// Its tape, unless that is too long to study.
    ShortTape,
    Tape,
    /// A digest of each argument, and no tape.
    Digests,
    /// Its tape, and all that a report shows.
    Arguments,
}

pub(crate) struct Mode<'a> {
    pub(crate) detail: Detail,
    pub(crate) gate: Option<Gate<'a>>,
}

impl From<Detail> for Mode<'_> {
    fn from(detail: Detail) -> Self {
        Self { detail, gate: None }
    }
}

/// Runs the cases of one clause.
pub(crate) struct Executor<'a> {
    pub(crate) clause: &'a Clause<'a>,
    /// The number by which a saved case knows the clause.
    pub(crate) index: usize,
    pub(crate) setup: &'a Setup,
    /// The number of the current case, for the observer. It stays fixed while a failure is explained.
    pub(crate) number: u64,
    /// The example, saved case or seed that the current case is or was shrunk from.
    pub(crate) given: Option<Place>,
    source: Source,
    form: Form,
}

impl<'a> Executor<'a> {
    pub(crate) fn new(clause: &'a Clause<'a>, index: usize, setup: &'a Setup) -> Self {
        let source = Source::new(&[clause.hints, setup.hints].concat());
        let form = Form { seed: clause.seed.unwrap_or(setup.seed), ..Form::default() };
        let given = clause.example.map(Place::Example);
        Self { clause, index, setup, number: 0, given, source, form }
    }

    /// A fresh executor for the same clause, for cases that must not count as evidence.
    pub(crate) fn aside(&self) -> Self {
        Self { number: self.number, ..Self::new(self.clause, self.index, self.setup) }
    }

    /// The parts of the law that this executor's cases have reached.
    pub(crate) fn form(&self) -> &Form {
        &self.form
    }

    /// How often each generator has given or refused a value in this executor's cases.
    pub(crate) fn accounts(&self) -> &[Account] {
        &self.source.log.accounts
    }

    pub(crate) fn run(&mut self, origin: Origin, Mode { detail, gate }: Mode<'_>) -> Trial {
        let mut listener = None;
        if let Some(observer) = &self.setup.observer {
            match observer.step(&Upcoming {
                number: self.number,
                clause: self.index,
                origin: &origin,
                given: &self.given,
            }) {
                Step::Run => {}
                Step::Describe => listener = Some(observer),
                Step::Skip => return Trial::unrun(origin, Ending::Skipped),
                Step::Stop => return Trial::unrun(origin, Ending::Stopped),
            }
        }
        let (most_tokens, hook) = match (listener, detail) {
            (Some(_), _) => (usize::MAX, Some(Hook::Echoes)),
            (None, Detail::Ending | Detail::Digests) => (0, None),
            (None, Detail::ShortTape) => (MOST_STUDIED, None),
            (None, Detail::Tape) => (usize::MAX, None),
            (None, Detail::Arguments) if self.setup.goal == Goal::Explanation => {
                (usize::MAX, Some(Hook::Traces))
            }
            (None, Detail::Arguments) => (usize::MAX, Some(Hook::Listens)),
        };
        self.source.start(origin, most_tokens);
        let mut case = Evaluation::new(&mut self.source, &mut self.form, self.setup.in_law);
        if let Some(gate) = gate {
            case.gate = Some(gate);
        }
        let Some(hook) = hook else {
            if let Detail::Digests = detail {
                case.description = Some(Description::shallow(Depth::Digest));
            } else if let Origin::Reading(_) = case.source.origin() {
                case.description = Some(Description::shallow(Depth::Nothing));
            }
            return case.attempt(self.clause, most_tokens > 0);
        };
        case.description = Some(Description::full(listener.map(|it| (Rc::clone(it), self.index))));
        let _describing = notes::Describing::start(hook, listener.cloned());
        case.attempt(self.clause, true)
    }

    /// Turns a failure that matches a known bug into `Ending::Empty`, so that the search goes on.
    pub(crate) fn excuse(&self, trial: &mut Trial) {
        let is_known = |bug: Bug| self.setup.known.iter().any(|known| known.is_like(&bug));
        if trial.failure().is_some_and(|failure| is_known(failure.bug(self.index))) {
            trial.ending = Ending::Empty;
        }
    }

    /// Runs a case, and records everything that a report shows.
    pub(crate) fn describe(&mut self, origin: Origin) -> Trial {
        self.setup.tell(|| Event::Showing);
        let trial = self.run(origin, Detail::Arguments.into());
        if !trial.has_functions() {
            return trial;
        }
        // A generated function knows its arguments only after the law has run.
        notes::with(|notes| notes.call_logs.clone_from(&trial.details().notes.call_logs));
        self.setup.tell(|| Event::Showing);
        self.run(trial.into_origin(), Detail::Arguments.into())
    }
}

#[cfg(test)]
mod tests {
    use crate::internal::law;
    use crate::{Verdict, range};

    use super::{Outcome, Phase};

    #[test]
    fn law_code_on_another_thread_can_make_a_choice_that_shrinks() {
        let check = law(|case| {
            if !case.admits(true, Phase::Answering) {
                return Ok(Outcome::Skipped);
            }
            let source = &mut *case.source;
            let draw = || source.draw(&range(0..1_000_000_u32));
            let number = std::thread::scope(|scope| scope.spawn(draw).join().unwrap())?;
            case.show("number", &number);
            Ok(if number < 777 { Outcome::Held } else { Outcome::False })
        });
        let report = check.report(100);
        assert_eq!(
            (report.verdict(), &*report.counterexample()[0].value),
            (Verdict::Falsified, "777")
        );
    }
}
