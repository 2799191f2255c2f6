//! Runs a guided search on a thread, and watches it from another.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use purecheck_core::internal::guided::{self, Guide, Trace};
use purecheck_core::internal::{Case, Findings, Goal, Observer, Options, Snapshot, Step};
use purecheck_core::{Argument, Verdict};

use super::events::{Events, event};
use super::journal::Journal;
use super::shelf::Shelf;
use super::{Agent, argument, hooks};
use crate::registry::Obligation;
use crate::runner::config::Config;
use crate::runner::execute::{BEAT, law_thread};
use crate::runner::saved;

/// The beats between two reports of progress, and between two exchanges of the corpus.
const STATUS_BEATS: u64 = 4;
const EXCHANGE_BEATS: u64 = 20;

/// What the two threads share.
#[derive(Default)]
struct Board {
    runs: AtomicU64,
    cases: AtomicU64,
    entries: AtomicU64,
    edges: AtomicU64,
    /// The case that last reached new code.
    found_at: AtomicU64,
    is_due: AtomicBool,
    is_stopped: AtomicBool,
    is_over: AtomicBool,
}

struct Lookout {
    board: &'static Board,
    events: &'static Events,
    journal: RefCell<Journal>,
    corpus: PathBuf,
    shelf: RefCell<Shelf>,
    compares_next: Cell<bool>,
    /// The number of the case within the turn of its clause.
    case: Cell<u64>,
}

impl Guide for Lookout {
    fn begin(&self, clause: usize) {
        self.shelf.replace(Shelf::new(self.corpus.join((clause + 1).to_string())));
    }

    fn starting(&self, pack: &dyn Fn(&mut Vec<u8>)) {
        self.journal.borrow_mut().set_case(pack);
        hooks::start_case(self.compares_next.take());
    }

    fn compare_next(&self) {
        self.compares_next.set(true);
    }

    fn collect(&self, trace: &mut Trace) {
        hooks::collect(trace);
    }

    fn kept(&self, entries: usize, edges: usize) {
        self.board.entries.store(entries as u64, Relaxed);
        if self.board.edges.fetch_max(edges as u64, Relaxed) < edges as u64 {
            self.board.found_at.store(self.board.cases.load(Relaxed), Relaxed);
        }
    }

    fn is_due(&self) -> bool {
        self.board.is_due.load(Relaxed) && self.board.is_due.swap(false, Relaxed)
    }

    fn exchange(&self, corpus: &[&[u8]], waiting: &[&[u8]]) -> Vec<Vec<u8>> {
        let note = |text: String| self.events.send(&event("note").text("text", &text));
        self.shelf.borrow_mut().exchange(corpus, waiting, &note).unwrap_or_else(|error| {
            note(format!("cannot keep the corpus in {}: {error}", self.corpus.display()));
            Vec::new()
        })
    }
}

impl Observer for Lookout {
    fn step(&self, case: u64) -> Step {
        let Board { runs, cases, is_stopped, .. } = self.board;
        runs.store(runs.load(Relaxed) + 1, Relaxed);
        // A law that has not had a case has no evidence yet.
        if is_stopped.load(Relaxed) && cases.load(Relaxed) > 0 {
            return Step::Stop;
        }
        if self.case.replace(case) != case && case > 0 {
            cases.store(cases.load(Relaxed) + 1, Relaxed);
            self.journal.borrow_mut().set_number(cases.load(Relaxed));
        }
        Step::Run
    }

    fn starting(&self, _: usize, _: Snapshot) {}

    fn drawing(&self, _: &str) {}

    fn asking(&self, _: Case, _: &[Argument]) {}

    fn discarded(&self) {}

    fn showing(&self) {}

    fn failed(&self, _: &Findings) {}
}

impl Agent {
    /// The findings, unless a case hangs.
    pub(super) fn search(
        &self,
        law: &Obligation,
        config: Config,
    ) -> Result<Option<Findings>, String> {
        if !hooks::has_instrumented_code() {
            return Err("the compiler has instrumented no code, so a search would be blind".into());
        }
        let saved = match saved::load(law) {
            Ok(saved) => saved,
            Err(reason) => return Ok(Some(Findings::because(Verdict::Unstated, reason))),
        };
        let journal = Journal::create(&self.folder.join("journal"));
        let journal = journal.map_err(|error| format!("cannot keep a journal: {error}"))?;
        let (board, events): (&Board, _) = (Box::leak(Box::default()), self.events);
        let (corpus, unwinds) = (Self::corpus_of(law), argument("unwinds").is_some());
        let (law, watcher, thread) = (law.clone(), thread::current(), law_thread(&law.name));
        let search = thread.spawn(move || {
            let (shelf, compares_next, case) = Default::default();
            let lookout = Rc::new(Lookout {
                board,
                events,
                journal: journal.into(),
                corpus,
                shelf,
                compares_next,
                case,
            });
            let options = Options {
                seed: config.seed,
                hints: law.hints,
                goal: Goal::Verdict,
                unwinds,
                observer: Some(lookout.clone()),
                guide: Some(lookout),
                saved,
                ..Options::new(config.confidence)
            };
            let findings = guided::fuzz(&law.check(), &options);
            board.is_over.store(true, Relaxed);
            watcher.unpark();
            findings
        });
        let search = search.map_err(|error| format!("cannot start a thread: {error}"))?;
        let has_ended = self
            .watch(board, config.limit(), &|| board.is_over.load(Relaxed) || search.is_finished());
        self.report(board);
        if !has_ended {
            self.events.send(&event("hung"));
        }
        Ok(has_ended.then(|| search.join().ok()).flatten())
    }

    /// Says whether the search came to its end.
    fn watch(&self, board: &Board, limit: Duration, is_over: &dyn Fn() -> bool) -> bool {
        let (mut runs, mut stalled) = (0, Duration::ZERO);
        for beat in 1.. {
            let looked = Instant::now();
            thread::park_timeout(BEAT);
            if is_over() {
                return true;
            }
            // A long gap means that this process was suspended, which is not the law's time.
            stalled += looked.elapsed().min(4 * BEAT);
            if std::mem::replace(&mut runs, board.runs.load(Relaxed)) != runs {
                stalled = Duration::ZERO;
            }
            if stalled > limit.saturating_add(2 * BEAT) {
                break;
            }
            board.is_stopped.fetch_or(self.folder.join("stop").exists(), Relaxed);
            board.is_due.fetch_or(beat % EXCHANGE_BEATS == 0, Relaxed);
            if beat % STATUS_BEATS == 0 {
                self.report(board);
            }
        }
        false
    }

    fn report(&self, Board { cases, entries, edges, found_at, .. }: &Board) {
        let numbers =
            [("cases", cases), ("corpus", entries), ("edges", edges), ("found_at", found_at)];
        self.events.send(
            &numbers
                .iter()
                .fold(event("status"), |it, (key, number)| it.raw(key, &number.load(Relaxed))),
        );
    }
}
