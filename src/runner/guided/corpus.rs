//! The corpus of each clause, as a folder that several searches share.
//!
//! A file is named by the hash of its contents, so corpora can be merged by copying files.

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};
use std::{fs, io};

use purecheck_core::guided::{self, Store, Stored, Suitability, Vocabulary};
use purecheck_core::internal::{Codec, Event, Guide, Saved, Tape, bindings, grouped};

use super::hooks;
use crate::runner::files::{self, hash};
use crate::runner::saved::entry::{self, HEADER, MOST_BYTES};

/// How long a find may wait to be written, and so to be seen by other searches.
const PERIOD: Duration = Duration::from_millis(500);

/// The guided search of a law whose corpus is in this `folder`. It leaves out a file of more than
/// the `longest` bytes.
pub(super) fn guide(
    folder: PathBuf,
    longest: u64,
    is_fragile: bool,
    vocabulary: Vocabulary,
    send: Rc<dyn Fn(Event)>,
) -> Result<Guide, String> {
    if !hooks::has_instrumented_code() {
        return Err("the compiler has instrumented no code, so a search would be blind".into());
    }
    let totals = Rc::default();
    Ok(guided::guide(&hooks::IN_LAW, Rc::new(hooks::Hooks), vocabulary, move |clause| {
        let path = folder.join((clause + 1).to_string());
        let store = CorpusFolder::new(path, longest, Rc::clone(&send), Rc::clone(&totals));
        Box::new(CorpusFolder { is_fragile, ..store })
    }))
}

struct CorpusFolder {
    path: PathBuf,
    longest: u64,
    send: Rc<dyn Fn(Event)>,
    due: Instant,
    is_fragile: bool,
    /// The name of each case in the corpus, by its number.
    names: HashMap<u64, String>,
    /// The files that the search has written or been given, and has not dropped.
    held: HashSet<String>,
    /// The hashed names of all files seen, so that a dropped file is not reread if another search
    /// rewrites it.
    known: HashSet<u64>,
    /// The lengths and paths of the files that are still to be read, the shortest last.
    unread: Vec<(u64, PathBuf)>,
    /// The name of the file that was read last, unless that is another clause's.
    taken: Option<String>,
    /// How many files have not fitted the law, since the user was last told.
    unfit: u64,
    /// The entries and edges of this clause, and of all clauses together.
    counts: (u64, u64),
    totals: Rc<Cell<(u64, u64)>>,
}

fn read(path: &Path) -> Option<Stored> {
    Some(match entry::read(path).ok()? {
        Saved { choices: Some((_, tape)), .. } => Stored::Choices(tape),
        Saved { bindings, .. } => Stored::Bindings(bindings),
    })
}

/// The case in a file of a corpus.
pub fn entry(name: &str) -> Result<Saved, String> {
    entry::read(name.as_ref())
}

fn with_length(path: PathBuf) -> (u64, PathBuf) {
    (fs::metadata(&path).map_or(0, |it| it.len()), path)
}

/// Lists the files of the law's other clauses. Read errors are left for those clauses' searches to report.
fn entries_beside(clause: &Path) -> Vec<(u64, PathBuf)> {
    let within = |folder: PathBuf| {
        files::names(&folder).unwrap_or_default().into_iter().map(move |name| folder.join(name))
    };
    within(clause.with_file_name("")).flat_map(within).map(with_length).collect()
}

impl CorpusFolder {
    fn new(
        path: PathBuf,
        longest: u64,
        send: Rc<dyn Fn(Event)>,
        totals: Rc<Cell<(u64, u64)>>,
    ) -> Self {
        let (names, held, known, counts) = Default::default();
        // A new clause starts from the others' entries, since it may have been renumbered or split
        // from one.
        let unread = if path.exists() { Vec::new() } else { entries_beside(&path) };
        Self {
            path,
            longest,
            send,
            due: Instant::now(),
            is_fragile: false,
            names,
            held,
            known,
            unread,
            taken: None,
            unfit: 0,
            counts,
            totals,
        }
    }

    fn try_exchange(&mut self, corpus: &[(u64, &Tape)]) -> io::Result<()> {
        let (present, mut names) = (files::names(&self.path)?, HashMap::new());
        for &(number, tape) in corpus {
            // Another search may have removed a file that this one still needs.
            let name = match self.names.remove(&number) {
                Some(name) if present.binary_search(&name).is_ok() => name,
                _ => self.write(tape, &present)?,
            };
            names.insert(number, name);
        }
        let needed: HashSet<&String> = names.values().collect();
        for name in self.held.extract_if(|name| !needed.contains(name)) {
            drop(fs::remove_file(self.path.join(name)));
        }
        self.names = names;
        for name in present.into_iter().filter(|name| self.known.insert(hash(name.as_bytes()))) {
            self.unread.push(with_length(self.path.join(name)));
        }
        self.unread.sort_unstable_by(|a, b| b.cmp(a));
        Ok(())
    }

    /// Writes a case unless it is `present`, and gives its name.
    fn write(&mut self, tape: &Tape, present: &[String]) -> io::Result<String> {
        let entry = bindings(tape).to_bytes();
        let checksum = hash(&entry);
        let name = format!("{checksum:016x}");
        if present.binary_search(&name).is_err() {
            files::write(&self.path, &name, &[HEADER, &entry, &checksum.to_le_bytes()].concat())?;
        }
        self.known.insert(hash(name.as_bytes()));
        self.held.insert(name.clone());
        Ok(name)
    }
}

impl Store for CorpusFolder {
    fn is_due(&self) -> bool {
        Instant::now() >= self.due
    }

    fn is_fragile(&self) -> bool {
        self.is_fragile
    }

    fn exchange(&mut self, corpus: &[(u64, &Tape)]) {
        if let Err(error) = self.try_exchange(corpus) {
            let law = self.path.parent().unwrap_or(&self.path).display();
            (self.send)(Event::Note(format!("cannot keep the corpus in {law}: {error}")));
        }
        self.due = Instant::now() + PERIOD;
    }

    fn take(&mut self) -> Option<Stored> {
        while let Some((length, path)) = self.unread.pop() {
            let own = path.strip_prefix(&self.path).ok().map(|it| it.display().to_string());
            if length > self.longest && length <= MOST_BYTES {
                let path = path.display();
                let note = format!("left out the corpus entry {path}, as it needs more `--memory`");
                (self.send)(Event::Note(note));
            } else if let Some(case) = read(&path) {
                self.taken = own;
                return Some(case);
            } else if own.is_some() && path.exists() {
                drop(fs::remove_file(&path));
                let note = format!("dropped the damaged corpus entry {}", path.display());
                (self.send)(Event::Note(note));
            }
        }
        if self.unfit > 0 {
            let (count, path) = (grouped(std::mem::take(&mut self.unfit)), self.path.display());
            let note =
                format!("{count} of the entries in {path} no longer fit the law, and are kept");
            (self.send)(Event::Note(note));
        }
        None
    }

    fn hear(&mut self, suitability: Suitability) {
        match (suitability, self.taken.take()) {
            (Suitability::Same, Some(name)) => _ = self.held.insert(name),
            (Suitability::Unfit, Some(_)) => self.unfit += 1,
            _ => {}
        }
    }

    fn report(&mut self, entries: usize, edges: usize, longest: usize) {
        let (new, all) = ((entries as u64, edges as u64), self.totals.get());
        let old = std::mem::replace(&mut self.counts, new);
        let (entries, edges) = (all.0 - old.0 + new.0, all.1 - old.1 + new.1);
        self.totals.set((entries, edges));
        (self.send)(Event::Coverage { entries, edges, longest: longest as u64 });
    }
}
