//! Catches the panics of laws without printing them, and leaves all others alone.

use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::notes::{self, CHECKING, LOUD};

#[derive(Clone, Default)]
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

/// Puts a hook before the current one. Only a hook is told where a panic happened.
pub(super) fn listen() {
    static INSTALLED: Once = Once::new();
    if std::thread::panicking() {
        return;
    }
    INSTALLED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if notes::is_set(CHECKING) {
                let location = info.location().map(ToString::to_string);
                notes::with(|notes| notes.panic = Some(Panic { message: String::new(), location }));
            }
            if !notes::is_set(CHECKING) || notes::is_set(LOUD) {
                previous(info);
            }
        }));
    });
}

#[inline(always)]
pub(crate) fn catch<T>(run: impl FnOnce() -> T) -> Result<T, Panic> {
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(value) => Ok(value),
        Err(payload) => Err(caught(&*payload)),
    }
}

fn caught(payload: &(dyn std::any::Any + Send)) -> Panic {
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    let message = text.unwrap_or("(the payload is not text)").into();
    Panic { message, ..notes::with(|notes| notes.panic.take()).unwrap_or_default() }
}

/// The `Debug` text of a value, or what went wrong in making it.
pub fn show(value: &dyn Debug) -> String {
    use std::fmt::Write;
    let mut text = String::new();
    match catch(|| write!(text, "{value:?}")) {
        Ok(Ok(())) => text,
        Ok(Err(_)) => "<its Debug returned an error>".into(),
        Err(panic) => format!("<its Debug panicked: {}>", panic.message),
    }
}
