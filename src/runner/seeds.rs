//! Folders of sample files, which a law is given as they are.

use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use purecheck_core::internal::Seed;

use super::files;
use crate::registry::order;

/// The largest seed file. A law over text holds eight bytes for each character, in several copies.
const MOST_BYTES: u64 = 32 << 20;

/// Checks that a seed folder can be loaded, so that a bad one is reported before any law starts.
pub fn check(folder: &str) -> Result<(), String> {
    load(Path::new(""), folder, false).map(drop)
}

/// The paths of the files in a folder, and below it.
pub fn files_in(folder: &str) -> Result<Vec<String>, String> {
    Ok(load(Path::new(""), folder, false)?.into_iter().map(|seed| seed.name).collect())
}

/// The seeds in a `folder` that is named from the `root`, and below it, in the order of their
/// names. None is read yet.
pub(super) fn load(root: &Path, folder: &str, is_own: bool) -> Result<Vec<Seed>, String> {
    let mut walk = SeedWalk { is_own, within: Vec::new(), seeds: Vec::new() };
    walk.folder(&root.join(folder), folder)?;
    if walk.seeds.is_empty() {
        return Err(format!("the seed folder {folder} has no file that is not hidden"));
    }
    Ok(walk.seeds)
}

struct SeedWalk {
    is_own: bool,
    /// The folders that are being read. A link to one of them would lead round for ever.
    within: Vec<PathBuf>,
    seeds: Vec<Seed>,
}

impl SeedWalk {
    fn folder(&mut self, path: &Path, name: &str) -> Result<(), String> {
        let cannot = |error| format!("cannot read the seed folder {name}: {error}");
        let (mut paths, mut names) = (Vec::new(), Vec::new());
        for entry in fs::read_dir(path).map_err(cannot)? {
            let entry = entry.map_err(cannot)?;
            names.push(entry.file_name().to_string_lossy().into_owned());
            paths.push(entry.path());
        }
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        if self.within.contains(&real) {
            return Ok(());
        }
        self.within.push(real);
        for at in order(&names).into_iter().filter(|&at| !names[at].starts_with('.')) {
            let name = format!("{}/{}", name.trim_end_matches('/'), names[at]);
            self.entry(std::mem::take(&mut paths[at]), name)?;
        }
        self.within.pop();
        Ok(())
    }

    fn entry(&mut self, path: PathBuf, name: String) -> Result<(), String> {
        if path.is_dir() {
            return self.folder(&path, &name);
        }
        self.seeds.push(file(path, name, self.is_own)?);
        Ok(())
    }
}

/// The seed in one file, which is not read yet.
pub(super) fn file(path: PathBuf, name: String, is_own: bool) -> Result<Seed, String> {
    files::check(&path, MOST_BYTES)
        .map_err(|error| format!("cannot read the seed {name}: {error}"))?;
    // A law may change the current folder.
    let path = std::path::absolute(&path).unwrap_or(path);
    let read = move || files::read_plain(&path, MOST_BYTES).map_err(|it| it.to_string());
    Ok(Seed { name, read: Rc::new(read), is_own })
}
