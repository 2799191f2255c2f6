//! Makes a worker that dies in law code print its crash site, which `protocol::site` reads.

#![allow(unsafe_code, reason = "the system and the sanitizer call these handlers")]

use std::ffi::{c_int, c_void};
use std::io::{Cursor, Write};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use purecheck_core::guided::{Probe, Trace};
use purecheck_core::internal::Options;

use super::hooks::{EDGE, Hooks, IN_LAW};
use crate::runner::protocol::site;

/// SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE and SIGSEGV.
const SIGNALS: [c_int; 6] = [4, 5, 6, 7, 8, 11];
const DEFAULT_HANDLER: usize = 0;
const STDERR: c_int = 2;
/// Whether [`SIGNALS`] and [`SignalAction`] are right for this processor.
const IS_KNOWN: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// A `struct sigaction`. Its mask and flags are only copied, so opaque space is enough for them.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct SignalAction {
    handler: usize,
    rest: [usize; 31],
}

/// The id of the worker, and what each of the signals did before.
static FORMER: OnceLock<(u32, [SignalAction; SIGNALS.len()])> = OnceLock::new();

unsafe extern "C" {
    fn sigaction(signal: c_int, new: *const SignalAction, old: *mut SignalAction) -> c_int;
    fn write(file: c_int, bytes: *const c_void, length: usize) -> isize;
    safe fn raise(signal: c_int) -> c_int;
    safe fn __sanitizer_set_death_callback(callback: extern "C" fn());
}

/// A worker calls this once, before its first job.
pub fn watch_crashes() {
    if !IS_KNOWN {
        return;
    }
    let former = SIGNALS.map(|signal| {
        let mut action = SignalAction::default();
        // SAFETY: a `SignalAction` is larger than what is written to it.
        unsafe { sigaction(signal, null(), &raw mut action) };
        action
    });
    FORMER.get_or_init(|| (std::process::id(), former));
    for (signal, former) in SIGNALS.into_iter().zip(former) {
        let action = SignalAction { handler: (handle as *const ()).expose_provenance(), ..former };
        // SAFETY: the handler takes no lock and allocates nothing.
        unsafe { sigaction(signal, &raw const action, null_mut()) };
    }
    if cfg!(purecheck_asan) {
        __sanitizer_set_death_callback(print_site);
    }
}

/// Makes a single-case job track edges as a search does, so that both report the same crash site.
pub fn follow_edges(options: &mut Options) {
    Hooks.collect(&mut Trace::default());
    options.in_law = Some(&IN_LAW);
}

/// Prints the site, then passes the signal to its former handler, so that std or the sanitizer can
/// report it.
extern "C" fn handle(signal: c_int) {
    print_site();
    let Some(((_, former), at)) = FORMER.get().zip(SIGNALS.iter().position(|&it| it == signal))
    else {
        return;
    };
    // SAFETY: the system gave this action.
    unsafe { sigaction(signal, &raw const former[at], null_mut()) };
    // A former handler needs the fault's address, so it is left to see the fault recur when this returns.
    if former[at].handler == DEFAULT_HANDLER {
        raise(signal);
    }
}

extern "C" fn print_site() {
    // The death of a child, such as one that runs a schedule, is not the worker's.
    if IN_LAW.load(Relaxed) && FORMER.get().is_some_and(|it| it.0 == std::process::id()) {
        let mut line = Cursor::new([0_u8; 64]);
        drop(writeln!(line, "{}{}", site::MARK, EDGE.load(Relaxed)));
        let length = usize::try_from(line.position()).unwrap_or_default();
        // SAFETY: so many bytes of the line have been written.
        unsafe { write(STDERR, line.get_ref().as_ptr().cast(), length) };
    }
}
