//! The corpus of one clause, as a folder that several searches share.
//!
//! A file is a header, a packed tape and a checksum. It is named after its contents, so corpora
//! pool by copying.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io;
use std::path::PathBuf;

use crate::runner::files::{self, hash};

const HEADER: &[u8] = b"purecheck corpus 1\n";
const MOST_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct Shelf {
    folder: PathBuf,
    /// The files that the search has written or been given, with the hashes of their entries.
    held: HashMap<String, u64>,
    /// The hashes of the names of those that it has dropped. Another search may need one, and write it again.
    dropped: HashSet<u64>,
}

fn entry(contents: &[u8]) -> Option<&[u8]> {
    let (entry, checksum) = contents.strip_prefix(HEADER)?.split_last_chunk()?;
    (hash(entry) == u64::from_le_bytes(*checksum)).then_some(entry)
}

impl Shelf {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, ..Self::default() }
    }

    /// See `Guide::exchange`. `note` hears of damaged files.
    pub(super) fn exchange(
        &mut self,
        corpus: &[&[u8]],
        waiting: &[&[u8]],
        note: &dyn Fn(String),
    ) -> io::Result<Vec<Vec<u8>>> {
        let names = files::names(&self.folder)?;
        let hashes: Vec<u64> = corpus.iter().chain(waiting).map(|entry| hash(entry)).collect();
        let mut present: HashSet<u64> =
            names.iter().filter_map(|it| self.held.get(it).copied()).collect();
        for (entry, &checksum) in corpus.iter().zip(&hashes).filter(|it| present.insert(*it.1)) {
            let name = format!("{checksum:016x}");
            files::write(&self.folder, &name, &[HEADER, entry, &checksum.to_le_bytes()].concat())?;
            self.held.insert(name, checksum);
        }
        let needed: HashSet<u64> = hashes.into_iter().collect();
        for (name, _) in self.held.extract_if(|_, checksum| !needed.contains(checksum)) {
            drop(fs::remove_file(self.folder.join(&name)));
            self.dropped.insert(hash(name.as_bytes()));
        }
        let mut new = Vec::new();
        for name in names {
            if self.held.contains_key(&name) || self.dropped.contains(&hash(name.as_bytes())) {
                continue;
            }
            let path = self.folder.join(&name);
            let contents = if path.is_file() { files::read(&path, MOST_BYTES).ok() } else { None };
            if let Some(entry) = contents.as_deref().and_then(entry) {
                self.held.insert(name, hash(entry));
                new.push(entry.into());
            } else if path.exists() {
                drop(fs::remove_file(&path));
                self.dropped.insert(hash(name.as_bytes()));
                note(format!("dropped the damaged corpus entry {}", path.display()));
            }
        }
        Ok(new)
    }
}
