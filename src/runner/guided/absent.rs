//! Stands in for the guided search, in a build that `cargo purecheck fuzz` has not made.

// The tests of `literals` need no instrumented build, and would otherwise never run.
#[cfg(test)]
#[allow(dead_code, reason = "only a guided search reads a package")]
#[path = "literals.rs"]
mod literals;

use std::rc::Rc;

use purecheck_core::internal::{Event, Guide, Options, Saved, Scheduler};

use crate::runner::protocol::journal::JournalWriter;

pub fn start(
    _: &str,
    _: u64,
    _: bool,
    _: &str,
    _: Vec<Vec<u8>>,
    _: Rc<dyn Fn(Event)>,
) -> Result<(Guide, JournalWriter), String> {
    Err("this program was not built for fuzzing".into())
}

pub fn corpus_entry(name: &str) -> Result<Saved, String> {
    Err(format!("{name} is a corpus entry, which only `cargo purecheck replay` runs"))
}

pub fn scheduler(_: fn()) -> Option<&'static dyn Scheduler> {
    None
}

pub fn watch_leaks(_: &mut Options) -> Option<Rc<dyn Fn(bool)>> {
    None
}

pub fn watch_crashes() {}

pub fn follow_edges(_: &mut Options) {}

pub fn refuse_old_command() {}
