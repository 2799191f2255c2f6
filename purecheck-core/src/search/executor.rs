//! Runs a clause once, under the eyes of the observer.

use std::rc::Rc;

use super::{Goal, Observer, Options, Step};
use crate::case::notes;
use crate::case::panics::{self, Hook};
use crate::choice::case::Case;
use crate::logic::Clause;
use crate::run::{Description, Ending, Intent, Run};
use crate::source::{Origin, Source};

pub(super) struct Executor<'a> {
    pub(super) clause: &'a Clause<'a>,
    pub(super) index: usize,
    pub(super) run: Run,
    pub(super) options: &'a Options,
    /// The number of the current case.
    pub(super) case: u64,
    /// Its name, if it is a saved one.
    pub(super) saved: Option<&'a str>,
    _session: notes::Session,
}

impl<'a> Executor<'a> {
    pub(super) fn new(clause: &'a Clause<'a>, index: usize, options: &'a Options) -> Self {
        Self {
            clause,
            index,
            run: Run::new(Source::new(&[clause.hints, options.hints].concat())),
            options,
            case: 0,
            saved: None,
            _session: notes::Session::start(options.unwinds),
        }
    }

    #[inline(always)]
    pub(super) fn try_case(&mut self, origin: Origin, recording: bool) -> Ending {
        self.run.source.load(origin);
        self.try_again(recording)
    }

    /// Runs the source's current case.
    #[inline(always)]
    pub(super) fn try_again(&mut self, recording: bool) -> Ending {
        let Clause { body, axiom, .. } = self.clause;
        #[cfg(purecheck_fuzz)]
        if let Some(guide) = &self.options.guide {
            guide.starting(&|bytes| self.run.source.origin().pack(self.index, bytes));
        }
        let Some(observer) = &self.options.observer else {
            return self.run.attempt(&**body, *axiom, recording);
        };
        if self.options.snapshots {
            observer.starting(self.index, self.run.source.origin().snapshot());
        }
        match observer.step(self.case) {
            Step::Run => self.run.attempt(&**body, *axiom, recording),
            Step::Describe => self.try_announced(Rc::clone(observer)),
            Step::Skip => Ending::Skipped,
            Step::Stop => Ending::Stopped,
        }
    }

    fn try_announced(&mut self, observer: Rc<dyn Observer>) -> Ending {
        let (clause, described) = (self.index, self.run.description.is_some());
        let listener = Rc::clone(&observer);
        notes::with(|notes| notes.on_discard = Some(Box::new(move || listener.discarded())));
        self.run.description.get_or_insert_default().announcer =
            Some(Box::new(move |intent| match intent {
                Intent::Draw(argument) => observer.drawing(argument),
                Intent::Ask(tape, arguments) => observer.asking(Case { clause, tape }, arguments),
            }));
        notes::with(|notes| notes.call_logs.truncate(if described { usize::MAX } else { 0 }));
        notes::set_describing(true);
        let hook = panics::set_hook(Hook::Echoes);
        let ending = self.run.attempt(&*self.clause.body, self.clause.axiom, true);
        panics::set_hook(hook);
        notes::with(|notes| notes.on_discard = None);
        notes::set_describing(described);
        self.run.description.take_if(|_| !described);
        ending
    }

    /// Runs the current case again, and keeps what it shows of itself.
    pub(super) fn describe(&mut self) -> (Ending, Description) {
        notes::with(|notes| notes.call_logs.clear());
        let first = self.describe_once();
        // A generated function knows its arguments only after the law has run.
        if notes::with(|notes| notes.call_logs.is_empty()) { first } else { self.describe_once() }
    }

    fn describe_once(&mut self) -> (Ending, Description) {
        if let Some(observer) = &self.options.observer {
            observer.showing();
        }
        self.run.description = Some(Description::default());
        notes::with(|notes| (notes.comparison, notes.clause, notes.caught) = Default::default());
        notes::set_describing(true);
        let hook = panics::set_hook(if self.options.goal == Goal::Explanation {
            Hook::Traces
        } else {
            Hook::Listens
        });
        let ending = self.try_again(true);
        panics::set_hook(hook);
        notes::set_describing(false);
        (ending, self.run.description.take().unwrap_or_default())
    }
}
