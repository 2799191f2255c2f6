//! Thread-local state, through which the body of a law reports to the engine without a handle on it.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::panic::Location;
use std::rc::Rc;

use super::panics::{self, Hook, Panic, Tactic};
use super::{Event, Observer};
use crate::report::{Comparison, Label};

/// A check is running on this thread.
const CHECKING: u8 = 1;
const DESCRIBING: u8 = 2;
pub(crate) const DISCARDED: u8 = 4;
pub(crate) const NOTED: u8 = 8;
/// A failing `assume!` unwinds. This is for a law that kept running after `assume!` returned from a helper.
const UNWINDING: u8 = 16;
const SIGNALS: u8 = DISCARDED | NOTED;

/// More remarks would bury the value that they are about.
const MOST_REMARKS: usize = 4;

/// The arguments that a generated function met in the last described run, as text.
pub(crate) type CallLog = Rc<RefCell<Vec<String>>>;

/// What law code and generators have said in the current case.
#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) comparison: Option<Comparison>,
    /// The first false comparison among the clauses of a tuple, with the position of its clause.
    pub(crate) clause: Option<(usize, Comparison)>,
    /// What `Debug` does not show of the value that is being drawn.
    pub(crate) remarks: Vec<String>,
    /// The input of the first `map` closure for the value that is being drawn, as text.
    pub(crate) made_from: Option<String>,
    /// The panics that law code caught.
    pub(crate) caught: Vec<Panic>,
    pub(crate) call_logs: Vec<CallLog>,
    /// How many of `call_logs` the current run has taken.
    logs_taken: usize,
    /// Told of a discard at once, since the case may never end.
    listener: Option<Rc<dyn Observer>>,
    /// The labels that the case has reached. One whose condition held has a count of 1.
    pub(crate) labels: Vec<Label>,
    pub(crate) scores: Vec<Score>,
}

/// A number that the `maximize!` at a place was given.
#[derive(Clone, Copy)]
pub(crate) struct Score {
    pub(crate) place: &'static Location<'static>,
    pub(crate) value: f64,
}

impl Score {
    /// Raises the entry for this place in `scores` to this value, if that is higher. Returns the
    /// entry's index.
    pub(crate) fn raise(self, scores: &mut Vec<Self>) -> usize {
        let at = scores.iter().position(|it| it.place == self.place).unwrap_or_else(|| {
            scores.push(self);
            scores.len() - 1
        });
        scores[at].value = scores[at].value.max(self.value);
        at
    }
}

thread_local! {
    static FLAGS: Cell<u8> = const { Cell::new(0) };
    static NOTES: RefCell<Notes> = RefCell::default();
}

fn is_set(flag: u8) -> bool {
    FLAGS.get() & flag != 0
}

pub(super) fn raise(flag: u8) {
    FLAGS.set(FLAGS.get() | flag);
}

pub(crate) fn with<T>(access: impl FnOnce(&mut Notes) -> T) -> T {
    NOTES.with_borrow_mut(access)
}

/// Takes the flags that law code has raised.
#[inline(always)]
pub(crate) fn signals() -> u8 {
    let flags = FLAGS.with(Cell::get);
    if flags & SIGNALS != 0 {
        FLAGS.set(flags & !SIGNALS);
    }
    flags & SIGNALS
}

/// Ends a case, and gives its notes.
pub(super) fn take() -> Notes {
    Notes { caught: panics::take(), ..NOTES.take() }
}

/// Merges in the notes that law code left in another process.
pub(super) fn adopt(comparison: Option<Comparison>, labels: Vec<Label>) {
    if comparison.is_some() || !labels.is_empty() {
        raise(NOTED);
        with(|notes| (notes.comparison, notes.labels) = (comparison, labels));
    }
}

/// A guard that is held while a case runs that will be shown to the user.
pub(super) struct Describing(Hook);

impl Describing {
    pub(super) fn start(hook: Hook, listener: Option<Rc<dyn Observer>>) -> Self {
        raise(DESCRIBING);
        with(|notes| notes.listener = listener);
        Self(panics::set_hook(hook))
    }
}

impl Drop for Describing {
    fn drop(&mut self) {
        panics::set_hook(self.0);
        FLAGS.set(FLAGS.get() & !DESCRIBING);
    }
}

/// The log of the next generated function, if this run will be shown.
pub(crate) fn call_log() -> Option<CallLog> {
    describing().then(|| {
        with(|notes| {
            notes.logs_taken += 1;
            if notes.call_logs.len() < notes.logs_taken {
                notes.call_logs.push(CallLog::default());
            }
            Rc::clone(&notes.call_logs[notes.logs_taken - 1])
        })
    })
}

/// Gives a check notes of its own, so that a law may perform another check.
pub(crate) struct Session {
    flags: u8,
    notes: Notes,
    hook: Hook,
}

impl Session {
    pub(crate) fn start(unwinding: bool) -> Self {
        let hook = panics::set_hook(Hook::Listens);
        Self {
            flags: FLAGS.replace(CHECKING | (UNWINDING * u8::from(unwinding))),
            notes: NOTES.take(),
            hook,
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        panics::set_hook(self.hook);
        FLAGS.set(self.flags);
        NOTES.set(std::mem::take(&mut self.notes));
    }
}

/// Discards the current case.
///
/// # Panics
/// If no check is running on this thread, where the case would pass for one that held.
#[track_caller]
pub fn discard() {
    assert!(
        is_set(CHECKING),
        "`assume!` failed on a thread that is checking no law: assume on the law's own thread"
    );
    raise(DISCARDED);
    if describing()
        && let Some(listener) = with(|notes| notes.listener.clone())
    {
        listener.hear(Event::Discarded);
    }
    if is_set(UNWINDING) {
        unwind_discarded();
    }
}

/// Leaves a discarded case without a message.
pub(crate) fn unwind_discarded() -> ! {
    std::panic::resume_unwind(Box::new("an assumption does not hold"))
}

/// Whether this run will be shown to the user.
fn describing() -> bool {
    is_set(DESCRIBING)
}

/// Notes a comparison that decides a law, if it is false. Gives `holds` back.
pub fn compared(
    holds: bool,
    text: &str,
    left: Option<&dyn Debug>,
    right: Option<&dyn Debug>,
) -> bool {
    if !holds && describing() {
        let (left, right) = (left.map(panics::show), right.map(panics::show));
        with(|notes| notes.comparison = Some(Comparison { text: text.into(), left, right }));
    }
    holds
}

/// Returns `value`, the clause at this position of a tuple. All clauses are evaluated before any is
/// judged, so this sets the clause's comparison aside before the next one overwrites it.
pub fn clause<P>(position: usize, value: P) -> P {
    set_aside(position);
    value
}

fn set_aside(position: usize) {
    if describing() {
        with(|notes| {
            notes.clause = notes.clause.take().or(notes.comparison.take().map(|it| (position, it)));
        });
    }
}

/// Notes what the value that is being drawn is made from, if that is `Debug`.
pub fn made_from(value: Option<&dyn Debug>) {
    if describing()
        && let Some(text) = value.map(panics::show)
    {
        with(|notes| _ = notes.made_from.get_or_insert(text));
    }
}

/// Adds a remark about the value that is being drawn, if this run will be shown.
pub(crate) fn remark(text: impl FnOnce() -> String) {
    if describing() {
        let text = text();
        with(|notes| {
            notes.remarks.extend(
                (notes.remarks.len() < MOST_REMARKS && !notes.remarks.contains(&text))
                    .then_some(text),
            );
        });
    }
}

/// Counts the current case under `name` if it is `earned`, and demands a share of such cases.
///
/// # Panics
/// If the share is not above 0 and at most 1.
#[track_caller]
pub fn mark(name: &str, earned: bool, demand: Option<f64>) {
    if let Some(share) = demand {
        let _stating = Tactic::enter();
        assert!(0.0 < share && share <= 1.0, "`cover!` takes a share in (0, 1], not {share}");
    }
    if !is_set(CHECKING) {
        return;
    }
    raise(NOTED);
    with(|notes| {
        let label = Label::among(&mut notes.labels, name, demand);
        label.count |= u64::from(earned);
    });
}

/// Notes a score of the current case.
#[track_caller]
pub fn score(value: f64) {
    let score = Score { place: Location::caller(), value };
    if is_set(CHECKING) {
        raise(NOTED);
        with(|notes| score.raise(&mut notes.scores));
    }
}
