//! The folder for the journals of one run, and the clearing of what killed runs have left.
//!
//! A run holds a lock on its folder, which the system takes away however the run ends.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use purecheck::__command::is_partial;
use tempfile::TempDir;

const PREFIX: &str = "run-";

pub struct Scratch {
    pub folder: TempDir,
    _lock: File,
}

impl Scratch {
    /// Creates the folder in `parent`, and removes what killed runs have left there and in `stores`.
    pub fn create(parent: &Path, stores: &[PathBuf]) -> io::Result<Self> {
        // No other run may see the new folder before it is locked. Where the file system has no
        // locks, every run counts as alive.
        let turn = File::open(parent)?;
        drop(turn.lock());
        let mut is_alone = true;
        for run in entries(parent).filter(|path| name(path).starts_with(PREFIX)) {
            match File::open(&run).is_ok_and(|it| it.try_lock().is_ok()) {
                true => drop(fs::remove_dir_all(run)),
                false => is_alone = false,
            }
        }
        if is_alone {
            for store in stores {
                remove_parts(store);
            }
        }
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(parent)?;
        let lock = File::open(folder.path())?;
        drop(lock.lock());
        Ok(Self { folder, _lock: lock })
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn name(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

fn remove_parts(folder: &Path) {
    for path in entries(folder).filter(|path| !path.is_symlink()) {
        if path.is_dir() {
            remove_parts(&path);
        } else if is_partial(name(&path)) {
            drop(fs::remove_file(path));
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn only_what_a_dead_run_has_left_is_cleared() {
        let root = tempfile::tempdir().unwrap();
        let (root, stores) = (root.path(), [root.path().join("corpus")]);
        let leave = |file: &str| {
            let path = root.join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, "").unwrap();
            path
        };
        let files =
            ["run-dead/journal", "corpus/1/.0123456789abcdef", "corpus/1/.keep", "corpus/1/a"];
        let files = files.map(leave);
        let first = Scratch::create(root, &stores).unwrap();
        assert_eq!(files.map(|it| it.exists()), [false, false, true, true]);
        let part = leave("corpus/1/.0123456789abcdef");
        Scratch::create(root, &stores).unwrap();
        assert!(first.folder.path().exists() && part.exists());
    }
}
