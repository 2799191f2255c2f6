//! The file of a corpus entry: a header, the arguments of a case, and a checksum.
//!
//! This is a stored format.

use std::path::Path;

use purecheck_core::internal::{Codec, Saved, Tape};

use crate::runner::files::{self, hash};

pub const HEADER: &[u8] = b"purecheck corpus 2\n";
const OLD_HEADER: &[u8] = b"purecheck corpus 1\n";
/// A file of more bytes would not fit the memory that a corpus may take.
pub const MOST_BYTES: u64 = 64 << 20;

/// The case in a file. One of the first format has only its choices.
#[inline] // An ordinary test build never calls this, and so need not compile it.
pub fn read(path: &Path) -> Result<Saved, String> {
    let name = path.display().to_string();
    let clause = || path.parent()?.file_name()?.to_str()?.parse::<usize>().ok()?.checked_sub(1);
    let decode = |contents: &[u8]| {
        let (header, rest) = contents.split_at_checked(HEADER.len())?;
        let (entry, checksum) = rest.split_last_chunk()?;
        match header {
            _ if hash(entry) != u64::from_le_bytes(*checksum) => None,
            HEADER => Some((Vec::from_bytes(entry)?, None)),
            OLD_HEADER => {
                let tape = Tape::from_corpus_format_1(entry)?;
                Some((Vec::new(), Some((clause().unwrap_or(0), tape))))
            }
            _ => None,
        }
    };
    let contents = files::read_plain(path, MOST_BYTES)
        .map_err(|error| format!("cannot read {name}: {error}"))?;
    let (bindings, choices) = decode(&contents)
        .ok_or_else(|| format!("the corpus entry {name} is damaged: delete it"))?;
    Ok(Saved { name, bindings, choices, is_own: false })
}
