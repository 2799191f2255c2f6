//! Catches the panics of laws without printing them, and leaves all others alone.

use std::any::Any;
use std::backtrace::{Backtrace, BacktraceStatus};
use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::io::Write as _;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::sync::Once;

use super::notes;

/// What the hook does with a panic on this thread.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hook {
    /// No check is running.
    PassesOn,
    /// The hook notes the location, and prints nothing.
    Listens,
    /// Like `Listens`, and it captures a backtrace if `RUST_BACKTRACE` asks for one.
    Traces,
    /// Like `Listens`, and it calls the previous hook, since the process may die before it reports the panic.
    Echoes,
}

/// The most panics that are kept of one run. The earliest are dropped.
const MOST_PANICS: usize = 8;

thread_local! {
    static HOOK: Cell<Hook> = const { Cell::new(Hook::PassesOn) };
    /// The panics of this run that the engine has not caught. The law may have caught them.
    static PANICS: RefCell<Vec<Panic>> = const { RefCell::new(Vec::new()) };
    /// The backtrace at the start of the case that is being described.
    static ENTRY: RefCell<Option<Rc<Backtrace>>> = const { RefCell::new(None) };
    /// Whether the latest panic has unwound through a tactic.
    static IN_TACTIC: Cell<bool> = const { Cell::new(false) };
}

#[derive(Clone)]
pub(crate) struct Panic {
    pub(crate) message: String,
    /// None if it began on another thread, or another hook was in place.
    pub(crate) location: Option<String>,
    pub(crate) in_tactic: bool,
    /// The backtraces at the panic and at the start of its case.
    backtraces: Option<[Rc<Backtrace>; 2]>,
}

/// Each frame as its function and its place. Stable Rust gives a backtrace only as text.
fn frames(backtrace: &Backtrace) -> Vec<String> {
    let mut frames = Vec::<String>::new();
    for line in backtrace.to_string().lines().map(str::trim) {
        match (line.strip_prefix("at "), frames.last_mut()) {
            (Some(place), Some(frame)) => *frame = format!("{frame}\n    at {place}"),
            _ => frames.push(line.split_once(": ").map_or(line, |it| it.1).into()),
        }
    }
    frames
}

/// Whether a frame is the engine's own, or a closure's call. An inlined one has no path in its name.
fn is_noise(frame: &str) -> bool {
    let name = frame.trim_start_matches(['<', '&']);
    ["purecheck_core::", "purecheck::", "core::ops::function::"]
        .iter()
        .any(|it| name.starts_with(it))
        || ["purecheck-core", "src/registry/statement.rs"].iter().any(|it| frame.contains(it))
}

fn capture() -> Option<Rc<Backtrace>> {
    let backtrace = (HOOK.get() == Hook::Traces).then(Backtrace::capture);
    backtrace.filter(|it| it.status() == BacktraceStatus::Captured).map(Rc::new)
}

/// Records the frames that lead to a case, so that they can be cut from its backtraces.
pub(super) fn mark_entry() {
    ENTRY.set(capture());
}

impl Panic {
    /// The frames from the panic up to the start of its case.
    pub(crate) fn frames(&self) -> Option<String> {
        let [mut own, entry] = self.backtraces.as_ref()?.each_ref().map(|it| frames(it));
        let shared = own.iter().rev().zip(entry.iter().rev()).take_while(|(a, b)| a == b).count();
        own.truncate(own.len() - shared);
        // This is how std marks the end of its own frames.
        let start = own.iter().position(|it| it.contains("__rust_end_short_backtrace"));
        own.drain(..start.map_or(0, |at| at + 1));
        own.retain(|frame| !is_noise(frame));
        Some(own.join("\n"))
    }

    /// Goes on with a panic that began in another process.
    pub(super) fn resume(message: String, location: Option<String>) -> ! {
        note(Self { message: message.clone(), location, in_tactic: false, backtraces: None });
        panic::resume_unwind(Box::new(message))
    }

    /// Whether it began in the engine's own code, and not at a call of the user's.
    pub(super) fn is_the_engines(&self) -> bool {
        let folder = &file!()[..file!().len() - "case/panics.rs".len()];
        // In the core's unit tests the path is relative, so it would match the tests' own panics too.
        !cfg!(test) && self.location.as_ref().is_some_and(|it| it.starts_with(folder))
    }

    pub(crate) fn of_the_engine(&self) -> String {
        format!(
            "purecheck itself {}\nThis is a bug in purecheck, and not in the law. Please report it.",
            self.text()
        )
    }

    pub(crate) fn text(&self) -> String {
        match &self.location {
            Some(location) => format!("panicked at {location}:\n{}", self.message),
            None => format!("panicked:\n{}", self.message),
        }
    }
}

/// Whether the current case will be shown to a person.
pub(crate) fn is_tracing() -> bool {
    HOOK.get() == Hook::Traces
}

/// Sets what the hook does on this thread, and returns the previous setting.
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
        let (hook, message) = (HOOK.get(), message(info.payload()));
        // These are how std announces that a panic cannot be caught, and the process will abort.
        let is_fatal =
            ["panic in a destructor during cleanup", "panic in a function that cannot unwind"]
                .contains(&&*message);
        if is_fatal && hook != Hook::Echoes {
            for panic in take() {
                let _ = writeln!(std::io::stderr(), "{}", panic.text());
            }
        }
        if hook != Hook::PassesOn {
            let backtraces =
                capture().and_then(|own| Some([own, ENTRY.with_borrow(Clone::clone)?]));
            let location = info.location().map(ToString::to_string);
            note(Panic { message, location, in_tactic: false, backtraces });
        }
        if matches!(hook, Hook::PassesOn | Hook::Echoes) || is_fatal || cfg!(panic = "abort") {
            previous(info);
        }
    }));
}

fn note(panic: Panic) {
    IN_TACTIC.set(false);
    notes::raise(notes::NOTED);
    let _ = PANICS.try_with(|panics| {
        let mut panics = panics.borrow_mut();
        let excess = (panics.len() + 1).saturating_sub(MOST_PANICS);
        panics.drain(..excess);
        panics.push(panic);
    });
}

/// The panics since the last call that the engine has not caught.
pub(crate) fn take() -> Vec<Panic> {
    PANICS.try_with(RefCell::take).unwrap_or_default()
}

/// Whether `run` panics. The panic is expected, so it leaves no note in the report.
pub fn panics(run: impl FnOnce()) -> bool {
    catch(run).is_err()
}

#[inline(always)]
pub(crate) fn catch<T>(run: impl FnOnce() -> T) -> Result<T, Panic> {
    panic::catch_unwind(AssertUnwindSafe(run)).map_err(|payload| caught(&*payload))
}

fn caught(payload: &(dyn Any + Send)) -> Panic {
    let message = message(payload);
    let own = PANICS.with_borrow_mut(|panics| panics.pop_if(|it| it.message == message));
    let (location, backtraces) = own.map_or((None, None), |it| (it.location, it.backtraces));
    Panic { message, location, in_tactic: IN_TACTIC.take(), backtraces }
}

fn message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<&str>().copied();
    let text = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("(the payload is not text)").into()
}

/// A guard that is held while a tactic runs, to tell the tactic's panic from a law's.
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
