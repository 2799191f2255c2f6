//! The file in which a guided search records its running case, since the search cannot be repeated
//! to find it.
//!
//! It holds the number of the case and the length of its snapshot, in eight bytes each, and then
//! the snapshot.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use purecheck_core::internal::{Codec, Snapshot, Upcoming};

/// Writes down the case that is about to run.
pub type JournalWriter = Box<dyn Fn(&Upcoming<'_>)>;

/// Returns the number of the last case, and the case itself unless it was too large. Returns `None`
/// if no case was started.
#[inline] // Only the command calls this, so no test build has to compile it.
pub fn read(path: &Path) -> Option<(u64, Option<Snapshot>)> {
    let (mut file, mut number, mut length) = (File::open(path).ok()?, [0; 8], [0; 8]);
    file.read_exact(&mut number).and_then(|()| file.read_exact(&mut length)).ok()?;
    let (length, mut case) = (u64::from_le_bytes(length), Vec::new());
    file.take(length).read_to_end(&mut case).ok()?;
    (length > 0).then(|| (u64::from_le_bytes(number), Snapshot::from_bytes(&case)))
}
