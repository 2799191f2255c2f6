//! Asks the test programs for their laws, and selects among them.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use purecheck::__command::{
    Config, Echo, Fault, Job, Law, Listing, Message, Processes, Task, drive, folder_name, mix,
};

use crate::build::Program;
use crate::cli;
use crate::launch::{Entrance, Launch};
use crate::rerun::Rerun;

/// A law, with the way to run it.
pub struct Selected<'a> {
    pub entrance: &'a Entrance<'a>,
    /// Its position among the laws of its program.
    pub index: usize,
    pub law: Law,
    /// The name that the user sees, qualified as far as is needed to tell it from the other laws.
    pub title: String,
    /// The name of its corpus, among those of its package.
    pub corpus: String,
    pub rerun: Rerun,
    /// Its task under `replay`.
    pub replay: Option<Task>,
}

pub struct Selection<'a> {
    pub laws: Vec<Selected<'a>>,
    pub ignored: Vec<String>,
    pub filtered_out: usize,
    pub notes: Vec<String>,
}

/// Returns the entrances of the programs that have laws.
pub fn entrances(programs: &[Program]) -> Result<Vec<Entrance<'_>>> {
    programs.iter().filter_map(|program| Entrance::find(program).transpose()).collect()
}

fn list(entrance: &Entrance<'_>, options: &cli::Fuzz) -> Result<Listing> {
    let (launch, mut listing) =
        (Launch::new(entrance, options.memory, Duration::ZERO, false), None);
    // The time limit is for a case, and none is run.
    let job = Job::new(0, Config { timeout: f64::INFINITY, ..Config::DEFAULT }, Task::List);
    let run = drive(&mut Processes::new(&launch, Echo::Stderr), &job, None, &mut |message| {
        if let Message::Listing(heard) = message {
            listing = Some(heard.clone());
        }
    });
    match run.end {
        Ok(_) => listing.context("it named none"),
        Err(Fault::Unstarted(reason)) => Err(anyhow!(reason)),
        Err(Fault::Died(_, status)) => bail!("it ended with {status}, and named none"),
        Err(fault) => bail!("it {}", fault.text(job.config)),
    }
}

pub fn select<'a>(entrances: &'a [Entrance<'a>], options: &cli::Fuzz) -> Result<Selection<'a>> {
    let (mut laws, mut ignored, mut filtered_out) = (Vec::new(), Vec::new(), 0);
    let (mut seen, mut notes, mut of_macros) = (HashSet::new(), Vec::new(), None);
    for entrance @ Entrance { program, .. } in entrances {
        let listing = list(entrance, options)
            .with_context(|| format!("cannot list the laws of {}", program.path.display()))?;
        for (index, law) in listing.laws.into_iter().enumerate() {
            let is_first = seen.insert((&program.package, law.path.clone()));
            let rerun = Rerun::new(&listing.cargo_test, &program.folder, &law, options);
            if !is_selected(&law, options) {
                filtered_out += 1;
            } else if !is_first && law.name == law.path {
                // `main!(a)` runs laws that the tests of `a` have too, under their whole paths.
            } else if law.ignored.is_some() && !options.ignored && !options.include_ignored {
                ignored.push(law.name);
            } else if program.is_macro {
                let (path, rerun) = (&law.path, &rerun.plain);
                let note = format!(
                    "{path} is in a proc-macro crate, which cannot be fuzzed: run `{rerun}`"
                );
                notes.push(of_macros.insert(note).clone());
                ignored.push(law.name);
            } else {
                let (title, mut corpus) = (law.name.clone(), folder_name(&law.path));
                if !is_first {
                    corpus = folder_name(&format!("{}::{}", law.path, program.source.display()));
                    notes.push(format!(
                        "several laws of {} have the path {}, and so share their saved cases",
                        program.package, law.path
                    ));
                }
                laws.push(Selected { entrance, index, law, title, corpus, rerun, replay: None });
            }
        }
    }
    tell_apart(&mut laws, |it| it.law.path.clone());
    tell_apart(&mut laws, |Selected { law, entrance: Entrance { program, .. }, .. }| {
        format!("{} ({}, {})", law.path, program.package, program.source.display())
    });
    if let Some(note) = of_macros.filter(|_| laws.is_empty()) {
        bail!(note);
    }
    match (laws.is_empty(), ignored.first(), filtered_out) {
        (false, ..) => Ok(Selection { laws, ignored, filtered_out, notes }),
        (_, Some(name), _) => {
            bail!("every law that is selected is ignored: pass --include-ignored to fuzz {name}")
        }
        (_, _, 0) => bail!(
            "there are no laws in the selected test targets: mark a function `#[purecheck::meta]`, or check `--features`"
        ),
        _ => bail!("the filters and the partition match none of the {filtered_out} laws"),
    }
}

/// Gives a `longer` title to the laws that share theirs.
fn tell_apart(laws: &mut [Selected<'_>], longer: fn(&Selected<'_>) -> String) {
    let mut counts = HashMap::<String, usize>::new();
    for law in &*laws {
        *counts.entry(law.title.clone()).or_default() += 1;
    }
    for law in laws.iter_mut().filter(|law| counts[&law.title] > 1) {
        law.title = longer(law);
    }
}

fn is_selected(law: &Law, options: &cli::Fuzz) -> bool {
    let matches = |filter: &String| {
        [&law.name, &law.test]
            .iter()
            .any(|name| if options.exact { *name == filter } else { name.contains(filter) })
    };
    let hash = law.path.bytes().fold(0, |hash, byte| mix(hash, byte.into()));
    (options.filters.is_empty() || options.filters.iter().any(matches))
        && !options.skip.iter().any(matches)
        && (law.ignored.is_some() || !options.ignored)
        && options.partition.is_none_or(|(share, shares)| hash % shares + 1 == share)
}
