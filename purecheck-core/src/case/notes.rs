//! How the body of a law, which has no handle on the engine, speaks to it.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::rc::Rc;

use super::panics::{self, Hook};
use crate::report::{Comparison, Label};

/// A check is running on this thread.
const CHECKING: u8 = 1;
const DESCRIBING: u8 = 2;
pub(crate) const DISCARDED: u8 = 4;
pub(crate) const MARKED: u8 = 8;
pub(crate) const TACTIC_PANICKED: u8 = 16;
const SIGNALS: u8 = DISCARDED | MARKED | TACTIC_PANICKED;

/// Labels beyond this many are counted together, which bounds the memory.
const MOST_LABELS: usize = 256;

/// The arguments that a generated function met in the last described run, as text.
pub(crate) type CallLog = Rc<RefCell<Vec<String>>>;

#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) comparison: Option<Comparison>,
    pub(crate) call_logs: Vec<CallLog>,
    /// How many of those the current run has taken.
    logs_taken: usize,
    pub(crate) labels: Vec<Label>,
    /// The labels that the current case has earned.
    earned: Vec<usize>,
}

thread_local! {
    static FLAGS: Cell<u8> = const { Cell::new(0) };
    static NOTES: RefCell<Notes> = RefCell::default();
}

fn is_set(flag: u8) -> bool {
    FLAGS.get() & flag != 0
}

fn raise(flag: u8) {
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

pub(crate) fn set_describing(describing: bool) {
    FLAGS.set(CHECKING | (DESCRIBING * u8::from(describing)));
    with(|notes| notes.logs_taken = 0);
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
    pub(crate) fn start() -> Self {
        let hook = panics::set_hook(Hook::Listens);
        Self { flags: FLAGS.replace(CHECKING), notes: NOTES.take(), hook }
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
pub fn discard() {
    raise(DISCARDED);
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
    raise(MARKED);
    with(|notes| {
        let find = |labels: &[Label], name: &str| labels.iter().position(|it| it.name == name);
        let crowded = notes.labels.len() >= MOST_LABELS && demand.is_none();
        let at = find(&notes.labels, name).unwrap_or_else(|| {
            let name = if crowded { "(other labels)" } else { name };
            find(&notes.labels, name).unwrap_or_else(|| {
                notes.labels.push(Label::new(name.into(), 0, None));
                notes.labels.len() - 1
            })
        });
        if demand > notes.labels[at].demand {
            notes.labels[at].demand = demand;
        }
        if earned && !notes.earned.contains(&at) {
            notes.earned.push(at);
        }
    });
}

/// Ends a case for the labels, which count it only if it was `accepted`.
pub(crate) fn tally(accepted: bool) {
    with(|notes| {
        for at in notes.earned.drain(..) {
            notes.labels[at].count += u64::from(accepted);
        }
    });
}

/// Lives while a tactic runs, to tell its panic from a law's.
pub struct Tactic(());

impl Tactic {
    /// Starts a tactic.
    pub fn enter() -> Self {
        Self(())
    }
}

impl Drop for Tactic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            raise(TACTIC_PANICKED);
        }
    }
}
