//! Tells by its start what a file holds.

use std::fs::File;
use std::io::Read;

use super::format;
use crate::runner::files;

/// This many bytes are read, which leaves room for comments before the header.
const START: u64 = 64 << 10;

pub enum FileKind {
    /// A saved case, with the path of its law.
    Saved(String),
    /// An entry of a corpus.
    Entry,
    Plain,
}

impl FileKind {
    pub fn of(path: &str) -> Result<Self, String> {
        let mut start = Vec::new();
        files::check(path.as_ref(), u64::MAX)
            .and_then(|()| File::open(path)?.take(START).read_to_end(&mut start))
            .map_err(|error| format!("cannot read {path}: {error}"))?;
        Ok(match format::law_of(&start) {
            Some(law) => Self::Saved(law),
            None if start.starts_with(b"purecheck corpus ") => Self::Entry,
            None => Self::Plain,
        })
    }
}
