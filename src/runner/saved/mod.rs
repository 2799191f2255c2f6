//! The cases under `purecheck-cases/`, beside the package's manifest.

mod format;

use std::path::{Path, PathBuf};

use purecheck_core::internal::{Findings, Saved};

use super::files;
use super::output::tell;
use super::output::text::inline;
use crate::registry::{self, Law, crate_of};

const FOLDER: &str = "purecheck-cases";
const MOST_BYTES: u64 = 16 << 20;

/// Tests run in their package's folder, but a law may leave it.
pub fn package() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}

fn folder(law: &Law) -> String {
    format!("{FOLDER}/{}", files::folder_name(&law.path))
}

pub(super) fn load(law: &Law) -> Result<Vec<Saved>, String> {
    let folder = folder(law);
    let names = files::names(&package().join(&folder));
    let load = |name: String| {
        let name = format!("{folder}/{name}");
        let path = package().join(&name);
        // To open a pipe would wait for ever.
        let bytes = if path.is_file() {
            files::read(&path, MOST_BYTES)
        } else {
            Err(std::io::Error::other("it is not a file"))
        };
        match bytes.map_err(|error| error.to_string()).and_then(|bytes| format::parse(&bytes)) {
            Ok((bindings, choices)) => Ok(Saved { name, bindings, choices }),
            Err(reason) => Err(format!("cannot read the saved case {name}: {reason}")),
        }
    };
    names.map_err(|error| format!("cannot read {folder}: {error}"))?.into_iter().map(load).collect()
}

/// Saves the failing case, if there is one, with a note on how that went. Gives its file, and
/// whether that is new.
pub fn save(package: &Path, law: &Law, findings: &mut Findings) -> Option<(PathBuf, bool)> {
    let case = findings.case.as_ref().filter(|_| !law.refuted)?;
    let (folder, text) = (folder(law), format::text(&law.path, &case.bindings));
    let name = format!(
        "{:016x}.txt",
        files::hash(format!("{} {}", case.clause, case.tape.stored()).as_bytes())
    );
    let path = package.join(&folder).join(&name);
    let is_new = !path.exists();
    let written = match text.len() as u64 {
        _ if !is_new => Ok(()),
        ..=MOST_BYTES => files::write(&package.join(&folder), &name, text.as_bytes()),
        _ => Err(std::io::Error::other("it is too large")),
    };
    findings.notes.push(match &written {
        Ok(()) => format!("saved as {folder}/{name}"),
        Err(error) => format!("cannot save the case as {folder}/{name}: {error}"),
    });
    written.is_ok().then_some((path, is_new))
}

/// Warns of the folders that have the name of the crate `own`, and of none of its laws.
pub(super) fn warn_of_orphans(own: &str) {
    let mut names = files::names(&package().join(FOLDER)).unwrap_or_default();
    names.retain(|name| name.starts_with(&format!("{}.", files::folder_name(own))));
    if names.is_empty() {
        return;
    }
    let mut is_claimed = vec![false; names.len()];
    let items = registry::items().filter(|it| crate_of(it.location.module) == own);
    for obligation in registry::obligations(&items.collect::<Vec<_>>(), own) {
        if let Ok(at) = names.binary_search(&files::folder_name(&obligation.law.path)) {
            is_claimed[at] = true;
        }
    }
    for (name, _) in names.iter().zip(is_claimed).filter(|(_, is_claimed)| !is_claimed) {
        let warning = format!(
            "warning: {FOLDER}/{name} belongs to no law of this build: if that was renamed, rename this too"
        );
        tell(&(inline(&warning) + "\n"));
    }
}
