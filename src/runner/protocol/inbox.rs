//! The file through which a worker gets its requests.
//!
//! Its standard input belongs to the laws, and std can hand a child no further pipe.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use purecheck_core::internal::Codec;

use super::messages::{Blob, Request};
use crate::runner::config::random;

/// The random name of an inbox also marks the frames of its worker.
pub fn nonce(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// The supervisor's end.
pub struct Outbox {
    file: File,
    pub path: PathBuf,
}

impl Outbox {
    pub fn create() -> io::Result<Self> {
        // A worker may start in another folder.
        let name = format!("purecheck-{:016x}", random());
        let path = std::path::absolute(std::env::temp_dir().join(name))?;
        match File::create_new(&path) {
            Ok(file) => Ok(Self { file, path }),
            Err(error) => {
                Err(io::Error::other(format!("cannot create {}: {error}", path.display())))
            }
        }
    }

    /// The request goes with its length, so the worker can tell when it has all of it.
    pub fn send(&mut self, request: &Request) -> io::Result<()> {
        self.file.write_all(&Blob(request.to_bytes()).to_bytes())
    }
}

impl Drop for Outbox {
    fn drop(&mut self) {
        drop(fs::remove_file(&self.path));
    }
}

pub struct Inbox {
    file: File,
    unread: Vec<u8>,
}

impl Inbox {
    /// Opens the file and unlinks it, so that it is not left behind however the run ends.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        drop(fs::remove_file(path));
        Ok(Self { file, unread: Vec::new() })
    }

    /// The next request, if it has come.
    pub fn poll(&mut self) -> io::Result<Option<Request>> {
        self.file.read_to_end(&mut self.unread)?;
        let mut rest = &self.unread[..];
        let Some(Blob(request)) = Blob::decode(&mut rest) else { return Ok(None) };
        self.unread = rest.into();
        Ok(Some(Request::from_bytes(&request).ok_or(io::ErrorKind::InvalidData)?))
    }
}
