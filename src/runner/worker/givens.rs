//! Loads the cases that a task tries before any other.

use std::path::Path;

use purecheck_core::internal::{Options, Place};

use crate::registry::Law;
use crate::runner::config::IS_BARE;
use crate::runner::protocol::Task;
use crate::runner::saved::FileKind;
use crate::runner::{files, guided, saved, seeds};

/// Loads the task's saved cases and seeds into `options`. The seed folders `offered` to all laws come last.
pub(super) fn load(
    options: &mut Options,
    law: &Law,
    task: &Task,
    offered: &[String],
) -> Result<(), String> {
    match task {
        Task::Search | Task::Fuzz { .. } => load_own(options, law)?,
        Task::Replay { files, corpus, .. } => {
            if let Some(corpus) = corpus {
                load_own(options, law)?;
                for entry in entries(corpus)? {
                    options.saved.push(guided::corpus_entry(&entry)?);
                }
            }
            for file in files {
                match FileKind::of(file)? {
                    FileKind::Saved(_) => {
                        options.saved.push(saved::read(file.as_ref(), file, true)?);
                    }
                    FileKind::Entry => options.saved.push(guided::corpus_entry(file)?),
                    FileKind::Plain => {
                        options.seeds.push(seeds::file(file.into(), file.clone(), false)?);
                    }
                }
            }
        }
        _ => return Ok(()),
    }
    for folder in offered {
        options.seeds.extend(seeds::load("".as_ref(), folder, false)?);
    }
    if let Task::Replay { after: Some(last), .. } = task {
        let places = places(options);
        let done = places.iter().position(|place| place == last).map_or(places.len(), |at| at + 1);
        leave_out(options, &places[..done]);
    }
    Ok(())
}

fn load_own(options: &mut Options, law: &Law) -> Result<(), String> {
    options.saved = saved::load(law)?;
    for folder in law.seeds.iter().filter(|_| !IS_BARE) {
        options.seeds.extend(seeds::load(&saved::package(), folder, true)?);
    }
    Ok(())
}

/// The files of all clauses in a law's corpus.
fn entries(corpus: &str) -> Result<Vec<String>, String> {
    let names = |folder: &str| {
        files::names(Path::new(folder)).map_err(|error| format!("cannot read {folder}: {error}"))
    };
    let mut entries = Vec::new();
    for clause in names(corpus)? {
        let folder = format!("{corpus}/{clause}");
        entries.extend(names(&folder)?.iter().map(|name| format!("{folder}/{name}")));
    }
    Ok(entries)
}

/// Lists the places of the saved cases and seeds, in the order in which they are tried.
fn places(options: &Options) -> Vec<Place> {
    let saved = options.saved.iter().map(|case| Place::Saved(case.name.clone()));
    saved.chain(options.seeds.iter().map(|seed| Place::Seed(seed.name.clone()))).collect()
}

pub(super) fn leave_out(options: &mut Options, places: &[Place]) {
    options.saved.retain(|case| !places.contains(&Place::Saved(case.name.clone())));
    options.seeds.retain(|seed| !places.contains(&Place::Seed(seed.name.clone())));
}
