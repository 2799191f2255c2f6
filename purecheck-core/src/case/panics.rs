//! Catches the panics of laws without printing them, and leaves all others alone.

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
    static LOCATION: RefCell<Option<String>> = const { RefCell::new(None) };
}

#[derive(Clone)]
pub(crate) struct Panic {
    pub(crate) message: String,
    pub(crate) location: Option<String>,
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
            LOCATION.set(info.location().map(ToString::to_string));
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

fn caught(payload: &(dyn std::any::Any + Send)) -> Panic {
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    let message = text.unwrap_or("(the payload is not text)").into();
    Panic { message, location: LOCATION.take() }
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
