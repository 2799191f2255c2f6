//! How the body of a law, which has no handle on the engine, speaks to it.

use std::cell::{Cell, RefCell};

use super::panics::{self, Panic};
use crate::report::{Comparison, Label};

/// A check is running on this thread.
pub(super) const CHECKING: u8 = 1;
const DESCRIBING: u8 = 2;
pub(crate) const DISCARDED: u8 = 4;
pub(crate) const MARKED: u8 = 8;
pub(crate) const TACTIC_PANICKED: u8 = 16;
/// Panics are printed as usual, since the process may not live to report them.
pub(super) const LOUD: u8 = 32;
const SIGNALS: u8 = DISCARDED | MARKED | TACTIC_PANICKED;

/// Labels beyond this many are counted together, which bounds the memory.
const MOST_LABELS: usize = 256;

#[derive(Default)]
pub(crate) struct Notes {
    pub(crate) comparison: Option<Comparison>,
    pub(super) panic: Option<Panic>,
    pub(crate) labels: Vec<Label>,
    /// The labels that the current case has earned.
    earned: Vec<usize>,
}

thread_local! {
    static FLAGS: Cell<u8> = const { Cell::new(0) };
    static NOTES: RefCell<Notes> = RefCell::default();
}

pub(super) fn is_set(flag: u8) -> bool {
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

pub(crate) fn set_describing(describing: bool, loud: bool) {
    FLAGS.set(CHECKING | (DESCRIBING * u8::from(describing)) | (LOUD * u8::from(loud)));
}

/// Gives a check notes of its own, so that a law may perform another check.
pub(crate) struct Session {
    flags: u8,
    notes: Notes,
}

impl Session {
    pub(crate) fn start() -> Self {
        panics::listen();
        Self { flags: FLAGS.replace(CHECKING), notes: NOTES.take() }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        FLAGS.set(self.flags);
        NOTES.set(std::mem::take(&mut self.notes));
    }
}

/// Discards the current case.
pub fn discard() {
    raise(DISCARDED);
}

/// Whether this run will be shown to the user.
pub fn describing() -> bool {
    is_set(DESCRIBING)
}

/// Notes the comparison that made a law false.
pub fn compared(text: &str, left: Option<String>, right: Option<String>) {
    with(|notes| notes.comparison = Some(Comparison { text: text.into(), left, right }));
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
