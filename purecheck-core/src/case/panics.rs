//! Catches the panics of laws without printing them, and leaves all others alone.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// What the hook does with a panic on this thread.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hook {
    /// No check is running.
    PassesOn,
    /// It notes the place, and prints nothing.
    Listens,
    /// It does both, since the process may not live to report the panic.
    Echoes,
}

thread_local! {
    static HOOK: Cell<Hook> = const { Cell::new(Hook::PassesOn) };
    /// The latest that the hook has seen. The law may have caught it.
    static LATEST: RefCell<Option<Panic>> = const { RefCell::new(None) };
    /// Whether that one has unwound through a tactic.
    static IN_TACTIC: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone)]
pub(crate) struct Panic {
    pub(crate) message: String,
    /// None if it began on another thread, or another hook was in place.
    pub(crate) location: Option<String>,
    pub(crate) in_tactic: bool,
}

impl Panic {
    pub(crate) fn text(&self) -> String {
        match &self.location {
            Some(location) => format!("panicked at {location}:\n{}", self.message),
            None => format!("panicked:\n{}", self.message),
        }
    }
}

/// Sets what the hook does, and gives what it did.
pub(crate) fn set_hook(hook: Hook) -> Hook {
    static INSTALLED: Once = Once::new();
    if !std::thread::panicking() {
        INSTALLED.call_once(install);
    }
    HOOK.replace(hook)
}

/// Puts a hook before the current one. Only a hook is told where a panic happened.
fn install() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if HOOK.get() != Hook::PassesOn {
            let location = info.location().map(ToString::to_string);
            LATEST.set(Some(Panic {
                message: message(info.payload()),
                location,
                in_tactic: false,
            }));
            IN_TACTIC.set(false);
        }
        if HOOK.get() != Hook::Listens {
            previous(info);
        }
    }));
}

#[inline(always)]
pub(crate) fn catch<T>(run: impl FnOnce() -> T) -> Result<T, Panic> {
    panic::catch_unwind(AssertUnwindSafe(run)).map_err(|payload| caught(&*payload))
}

fn caught(payload: &(dyn Any + Send)) -> Panic {
    let message = message(payload);
    let location = LATEST.take().filter(|it| it.message == message).and_then(|it| it.location);
    Panic { message, location, in_tactic: IN_TACTIC.take() }
}

fn message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("(the payload is not text)").into()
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
            IN_TACTIC.set(true);
        }
    }
}

/// The `Debug` text of a value, or what went wrong in making it.
pub(crate) fn show(value: &dyn Debug) -> String {
    use std::fmt::Write;
    let mut text = String::new();
    match catch(|| write!(text, "{value:?}")) {
        Ok(Ok(())) => text,
        Ok(Err(_)) => "<its Debug returned an error>".into(),
        Err(panic) => format!("<its Debug panicked: {}>", panic.message),
    }
}
