//! What a worker needs for a guided search. Other builds have `absent.rs` in place of this.
//!
//! Every worker can reach [`start`], so every program that has laws links the hooks.

mod corpus;
mod crashes;
mod hooks;
mod journal;
mod leaks;
mod literals;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod threads;

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use purecheck_core::internal::{Event, Guide, Upcoming};

use crate::runner::protocol::journal::JournalWriter;
pub use corpus::entry as corpus_entry;
pub use crashes::{follow_edges, watch_crashes};
use journal::Journal;
pub use leaks::watch_leaks;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub use threads::scheduler;

/// On other processors, the schedule is left to the system.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn scheduler(_: fn()) -> Option<&'static dyn purecheck_core::internal::Scheduler> {
    None
}

/// The guide of a search, and the function that keeps its journal.
pub fn start(
    corpus: &str,
    longest: u64,
    is_fragile: bool,
    journal: &str,
    words: Vec<Vec<u8>>,
    send: Rc<dyn Fn(Event)>,
) -> Result<(Guide, JournalWriter), String> {
    let mut vocabulary = literals::of_package(&crate::runner::saved::package());
    vocabulary.words.extend(words);
    let guide = corpus::guide(corpus.into(), longest, is_fragile, vocabulary, Rc::clone(&send))?;
    let cannot = |error: io::Error| format!("cannot keep a journal: {error}");
    let journal = RefCell::new(Journal::create(journal.as_ref()).map_err(cannot)?);
    let write = move |next: &Upcoming<'_>| {
        if let Err(error) = journal.borrow_mut().write(next) {
            send(Event::Note(cannot(error) + "; the input of a hang or crash may be lost"));
        }
    };
    Ok((guide, Box::new(write)))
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
