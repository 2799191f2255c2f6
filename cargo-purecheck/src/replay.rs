//! Decides which law each file of `replay` is for, and writes a stored case as a plain file.

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Error, Result, bail, ensure};
use purecheck::__command::{FileKind, Task, files_in, folder_name, read_entry, read_saved};

use crate::laws::{Selected, Selection};
use crate::{cli, jobs};

/// Gives each law its replay task. With no `paths`, a law replays all its stored cases, including
/// its corpus in `folder`.
pub fn assign(
    selection: &mut Selection<'_>,
    paths: &[String],
    folder: &Path,
    options: &cli::Fuzz,
) -> Result<()> {
    let Selection { laws, notes, filtered_out, .. } = selection;
    let (mut shares, mut strays) = (vec![Vec::new(); laws.len()], Vec::new());
    for path in paths {
        let is_folder = Path::new(path).is_dir();
        // If a filter selects one law, a named file goes to that law, whichever law it was saved for.
        let is_directed = !is_folder && laws.len() == 1 && !options.filters.is_empty();
        for file in if is_folder { files_in(path).map_err(Error::msg)? } else { vec![path.clone()] }
        {
            let (kind, mut is_taken) = (FileKind::of(&file).map_err(Error::msg)?, false);
            for (law, share) in laws.iter().zip(&mut shares) {
                if is_directed || is_for(law, &file, &kind) {
                    share.push(file.clone());
                    is_taken = true;
                }
            }
            ensure!(
                is_taken || is_folder,
                "{file} is a case of no selected law: name one law after `--` to try it there"
            );
            strays.extend((!is_taken).then_some(file));
        }
    }
    if let Some(first) = strays.first() {
        let count = strays.len();
        notes.push(format!("{count} of the files are cases of no selected law, such as {first}"));
    }
    let selected = laws.len();
    for (mut law, files) in std::mem::take(laws).into_iter().zip(shares) {
        let corpus = paths.is_empty().then(|| jobs::corpus(&law, folder)).transpose()?;
        if corpus.is_some() || !files.is_empty() {
            law.replay = Some(Task::Replay { files, corpus, after: None });
            laws.push(law);
        }
    }
    *filtered_out += selected - laws.len();
    ensure!(!laws.is_empty(), "none of the files is a case of a selected law");
    Ok(())
}

fn is_for(law: &Selected<'_>, file: &str, kind: &FileKind) -> bool {
    let is_in = |folder: &str| Path::new(file).ancestors().any(|it| it.ends_with(folder));
    match kind {
        FileKind::Saved(path) => *path == law.law.path || is_in(&folder_name(&law.law.path)),
        FileKind::Entry => is_in(&law.corpus),
        FileKind::Plain => true,
    }
}

/// Writes a case's first argument of bytes or text to `out`. That needs no law, so nothing is built.
pub fn export(paths: &[String], out: &Path) -> Result<ExitCode> {
    let [path] = paths else {
        bail!("--export takes one saved case or corpus entry, not {}", paths.len())
    };
    let case = match FileKind::of(path).map_err(Error::msg)? {
        FileKind::Entry => read_entry(path.as_ref()),
        FileKind::Saved(_) | FileKind::Plain => read_saved(path.as_ref(), path, true),
    };
    let case = case.map_err(Error::msg)?;
    ensure!(
        !case.bindings.is_empty() || case.choices.is_none(),
        "{path} is of the first format, which holds choices and no values"
    );
    let (name, contents) = (case.bindings.iter())
        .find_map(|binding| Some((&binding.name, binding.contents()?)))
        .with_context(|| format!("{path} has no argument of bytes or text"))?;
    std::fs::write(out, &contents).with_context(|| format!("cannot write {}", out.display()))?;
    eprintln!("wrote the {} bytes of `{name}` to {}", contents.len(), out.display());
    if case.bindings.len() > 1 {
        eprintln!("note: the case has other arguments, which the file does not hold");
    }
    Ok(ExitCode::SUCCESS)
}
