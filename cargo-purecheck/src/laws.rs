//! Finds the laws in the test programs, and selects among them.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use memchr::memmem;
use purecheck::__private::mix;

use crate::agent::{Door, Event, Listing, Task, Workshop};
use crate::build::Program;
use crate::cli;

/// In an instrumented program, this comes before the path of each law's test, or before `main`.
const DOOR: &[u8] = b"\0purecheck door ";
/// Part of the name of a symbol in each program that runs laws, also if it has no doors.
const OLD_RUNNER: &[u8] = b"9purecheck6runner7execute";

pub struct Selection<'a> {
    pub laws: Vec<(Door<'a>, Listing)>,
    pub ignored: Vec<String>,
    pub filtered_out: usize,
}

impl Selection<'_> {
    /// What to call a law: its name, with its crate if another law has that name too.
    pub fn title(&self, law: &Listing) -> String {
        let is_shared = self.laws.iter().filter(|(_, other)| other.name == law.name).count() > 1;
        if is_shared { law.path.clone() } else { law.name.clone() }
    }
}

/// None if the program has no laws. It is never started to find out, as it may take any argument
/// for an order to run its tests.
fn door(program: &Program) -> Result<Option<Door<'_>>> {
    let bytes = std::fs::read(&program.path)
        .with_context(|| format!("cannot read {}", program.path.display()))?;
    let path = |at: usize| {
        let rest = &bytes[at + DOOR.len()..];
        str::from_utf8(&rest[..memchr::memchr(0, rest)?]).ok()
    };
    let paths: Vec<&str> = memmem::find_iter(&bytes, DOOR).filter_map(path).collect();
    let test = paths.iter().find_map(|path| Some(path.split_once("::")?.1.to_owned()));
    if test.is_some() || paths.contains(&"main") {
        return Ok(Some(Door { program, test }));
    }
    ensure!(
        memmem::find(&bytes, OLD_RUNNER).is_none(),
        "{} has a purecheck that is too old for this command: upgrade it",
        program.package
    );
    Ok(None)
}

fn list(door: &Door<'_>, workshop: &Workshop<'_>) -> Result<Vec<Listing>> {
    let (mut agent, mut laws) = (workshop.start(door, &Task::List)?, Vec::new());
    loop {
        let (events, status) = agent.poll()?;
        laws.extend(
            events
                .into_iter()
                .filter_map(|it| if let Event::Law(law) = it { Some(law) } else { None }),
        );
        match status {
            None => std::thread::sleep(Duration::from_millis(1)),
            Some(status) if status.success() && !laws.is_empty() => return Ok(laws),
            Some(status) => bail!("it ended with {status}, and named none"),
        }
    }
}

pub fn select<'a>(
    programs: &'a [Program],
    workshop: &Workshop<'_>,
    options: &cli::Fuzz,
) -> Result<Selection<'a>> {
    let mut selection = Selection { laws: Vec::new(), ignored: Vec::new(), filtered_out: 0 };
    // `main!(a)` runs laws that the tests of `a` have too.
    let mut seen = HashSet::new();
    for program in programs {
        let Some(door) = door(program)? else { continue };
        let laws = list(&door, workshop)
            .with_context(|| format!("cannot list the laws of {}", program.path.display()))?;
        for law in laws {
            if !is_selected(&law, options) {
                selection.filtered_out += 1;
            } else if seen.insert((&program.package, law.path.clone())) {
                if law.is_ignored && !options.ignored && !options.include_ignored {
                    selection.ignored.push(law.name);
                } else {
                    selection.laws.push((door.clone(), law));
                }
            }
        }
    }
    match selection {
        Selection { ref laws, .. } if !laws.is_empty() => Ok(selection),
        Selection { ignored, .. } if !ignored.is_empty() => {
            bail!(
                "every law that is selected is ignored: pass --include-ignored to fuzz {}",
                ignored[0]
            )
        }
        Selection { filtered_out: 0, .. } => {
            bail!(
                "there are no laws in the selected test targets: mark a function `#[purecheck::meta]`, or check `--features`"
            )
        }
        Selection { filtered_out, .. } => {
            bail!("the filters and the partition match none of the {filtered_out} laws")
        }
    }
}

fn is_selected(law: &Listing, options: &cli::Fuzz) -> bool {
    let matches = |filter: &String| {
        [&law.name, &law.test]
            .iter()
            .any(|name| if options.exact { *name == filter } else { name.contains(filter) })
    };
    let hash = law.path.bytes().fold(0, |hash, byte| mix(hash, byte.into()));
    (options.filters.is_empty() || options.filters.iter().any(matches))
        && !options.skip.iter().any(matches)
        && (law.is_ignored || !options.ignored)
        && options.partition.is_none_or(|(share, shares)| hash % shares + 1 == share)
}
