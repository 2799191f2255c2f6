//! Reads files of bounded size, and writes them whole or not at all.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use purecheck_core::internal::{grouped, mix};

use super::config::{IS_BARE, random};
use crate::registry::sort;

/// The contents of a file, unless it has more than `most` bytes.
pub(super) fn read(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most {
        return Err(too_large(most));
    }
    Ok(bytes)
}

fn too_large(most: u64) -> io::Error {
    io::Error::other(format!("it is over the limit of {} bytes", grouped(most)))
}

/// Refuses all but a plain file of up to `most` bytes. To open a pipe would wait for ever.
pub(super) fn check(path: &Path, most: u64) -> io::Result<()> {
    match fs::metadata(path)? {
        file if !file.is_file() => Err(io::Error::other("it is not a file")),
        file if file.len() > most => Err(too_large(most)),
        _ => Ok(()),
    }
}

/// The contents of a file that passes that [`check`].
pub(super) fn read_plain(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    check(path, most).and_then(|()| read(path, most))
}

/// Writes a file atomically: under a hidden name first, and then renamed.
pub(super) fn write(folder: &Path, name: &str, contents: &[u8]) -> io::Result<()> {
    let partial = folder.join(format!(".{:016x}", random()));
    fs::create_dir_all(folder)?;
    let written =
        fs::write(&partial, contents).and_then(|()| fs::rename(&partial, folder.join(name)));
    written.inspect_err(|_| drop(fs::remove_file(partial)))
}

/// Whether this is the name of a file that is not yet whole, or that a killed process has left.
pub fn is_partial(name: &str) -> bool {
    name.strip_prefix('.').is_some_and(|it| it.len() == 16 && u64::from_str_radix(it, 16).is_ok())
}

/// The names in a folder that are not hidden, in order. A folder that does not exist has none.
pub(super) fn names(folder: &Path) -> io::Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    if IS_BARE {
        return Ok(names);
    }
    let entries = match fs::read_dir(folder) {
        Err(error)
            if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::Unsupported) =>
        {
            return Ok(names);
        }
        entries => entries?,
    };
    for entry in entries {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if !name.starts_with('.') {
            names.push(name);
        }
    }
    sort(&mut names);
    Ok(names)
}

pub(super) fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(bytes.len() as u64, |hash, &byte| mix(hash, byte.into()))
}

/// The path of a law as a name that every file system takes. Users' folders have these names.
pub fn folder_name(path: &str) -> String {
    const LONGEST: usize = 120;
    let mut name = String::new();
    for byte in path.replace("::", ".").bytes() {
        let _ = match byte {
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'.' => {
                write!(name, "{}", char::from(byte))
            }
            _ => write!(name, "%{byte:02X}"),
        };
    }
    if name.len() > LONGEST {
        format!("{name:.LONGEST$}-{:016x}", hash(path.as_bytes()))
    } else {
        name
    }
}
