//! The cases under `purecheck-cases/`, beside the package's manifest.

pub mod entry;
mod format;
mod kind;
mod orphans;

use std::path::{Path, PathBuf};

use purecheck_core::internal::{Findings, Saved};

use super::files;
use crate::registry::Law;
pub use kind::FileKind;
pub(super) use orphans::warn as warn_of_orphans;

pub const FOLDER: &str = "purecheck-cases";
const MOST_BYTES: u64 = 16 << 20;

/// The package's folder. Tests start in it, but a law may change the current folder.
pub fn package() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}

fn folder(law: &Law) -> String {
    format!("{FOLDER}/{}", files::folder_name(&law.path))
}

/// The law's own cases, and then those that a rename has left behind.
pub(super) fn load(law: &Law) -> Result<Vec<Saved>, String> {
    let mut cases = load_folder(&folder(law), true)?;
    for name in orphans::adopted(law) {
        cases.extend(load_folder(&format!("{FOLDER}/{name}"), false)?);
    }
    Ok(cases)
}

fn load_folder(folder: &str, is_own: bool) -> Result<Vec<Saved>, String> {
    let names = files::names(&package().join(folder));
    let load = |name: String| {
        let name = format!("{folder}/{name}");
        read(&package().join(&name), &name, is_own)
    };
    names.map_err(|error| format!("cannot read {folder}: {error}"))?.into_iter().map(load).collect()
}

/// The case in a file, which the user knows by this `name`.
pub fn read(path: &Path, name: &str, is_own: bool) -> Result<Saved, String> {
    let bytes = files::read_plain(path, MOST_BYTES);
    match bytes.map_err(|error| error.to_string()).and_then(|bytes| format::parse(&bytes)) {
        Ok((bindings, choices)) => Ok(Saved { name: name.into(), bindings, choices, is_own }),
        Err(reason) => Err(format!("cannot read the saved case {name}: {reason}")),
    }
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
