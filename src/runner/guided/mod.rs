//! What a worker needs for a guided search. Other builds have `absent.rs` in place of this.
//!
//! Every worker can reach [`start`], so every program that has laws links the hooks.

mod corpus;
mod hooks;
mod journal;

use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;

use purecheck_core::internal::{Event, Guide};

use crate::runner::protocol::journal::JournalWriter;
use journal::Journal;

/// The guide of a search, and the function that keeps its journal.
pub fn start(
    corpus: &str,
    journal: &str,
    send: Rc<dyn Fn(Event)>,
) -> Result<(Guide, JournalWriter), String> {
    let guide = corpus::guide(corpus.into(), send)?;
    let journal = Journal::create(journal.as_ref());
    let journal = RefCell::new(journal.map_err(|error| format!("cannot keep a journal: {error}"))?);
    Ok((guide, Box::new(move |next| journal.borrow_mut().write(next))))
}

/// If version 0.1.0 of the command has started this program, answers in that version's protocol
/// that it has to be upgraded, and exits.
pub fn refuse_old_command() {
    const REFUSAL: &str = r#"{"event":"error","text":"this purecheck is too new for the command: install cargo-purecheck again"}"#;
    for word in std::env::args_os() {
        if let Some(folder) = word.to_string_lossy().strip_prefix("purecheck:folder=") {
            let events = std::fs::File::options().append(true).open(format!("{folder}/events"));
            drop(events.and_then(|mut events| writeln!(events, "{REFUSAL}")));
            std::process::exit(0);
        }
    }
}
