//! All that `cargo purecheck` uses. It depends on this exact version, so any release may change it.

pub use purecheck_core::internal::{
    Bug, Event, Findings, GUIDED_LEAD, PROVABLE, Place, SCHEDULE, Snapshot, Symptom, grouped, mix,
};

pub use super::checked::Checked;
pub use super::config::{Config, FAILURE, seconds, whole};
pub use super::files::{folder_name, is_partial};
pub use super::output::failure::text as report;
pub use super::output::text::{Palette, inline};
pub use super::protocol::journal::read as read_journal;
pub use super::protocol::{Job, Listing, MARKER, Message, Script, Task};
pub use super::rerun::{one_test, quoted};
pub use super::saved::entry::read as read_entry;
pub use super::saved::{FOLDER as SAVED_FOLDER, FileKind, read as read_saved, save};
pub use super::seeds::{check as check_seeds, files_in};
pub use super::supervisor::{
    Death, Echo, Fault, Launcher, NOT_ALONE, Order, Processes, TIMED_OUT, check, drive,
};
pub use crate::registry::Law;
