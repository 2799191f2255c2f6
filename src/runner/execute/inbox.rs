//! The file through which a worker gets its jobs.
//!
//! Its standard input belongs to the laws, and std can hand a child no further pipe.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::time::Duration;

/// The first wait for a line, which is about what the supervisor takes to send the next job.
const BRIEF: Duration = Duration::from_micros(50);

fn path(nonce: &str) -> PathBuf {
    std::env::temp_dir().join(format!("purecheck-{nonce}"))
}

/// The supervisor's end.
pub(super) struct Outbox(File, PathBuf);

impl Outbox {
    pub(super) fn create(nonce: &str) -> io::Result<Self> {
        let path = path(nonce);
        match File::create_new(&path) {
            Ok(file) => Ok(Self(file, path)),
            Err(error) => {
                Err(io::Error::other(format!("cannot create {}: {error}", path.display())))
            }
        }
    }

    /// An empty line tells the worker to exit.
    pub(super) fn send(&mut self, line: &str, payload: &[u8]) -> io::Result<()> {
        self.0.write_all(format!("{} {line}\n", payload.len()).as_bytes())?;
        self.0.write_all(payload)
    }
}

impl Drop for Outbox {
    fn drop(&mut self) {
        drop(fs::remove_file(&self.1));
    }
}

pub(super) struct Inbox(BufReader<File>);

impl Inbox {
    /// Takes the file's name away, so that nothing is left of it however the run ends.
    pub(super) fn open(nonce: &str) -> io::Result<Self> {
        let file = File::open(path(nonce))?;
        drop(fs::remove_file(path(nonce)));
        Ok(Self(BufReader::new(file)))
    }

    /// Waits for the next line and its payload, and calls `idle` after each long wait.
    pub(super) fn next(&mut self, idle: &dyn Fn()) -> Option<(String, Vec<u8>)> {
        let mut waited = Duration::ZERO;
        let mut wait = || {
            let pause = (waited / 4).clamp(BRIEF, super::BEAT);
            std::thread::sleep(pause);
            waited += pause;
            if pause == super::BEAT {
                idle();
            }
        };
        let (mut line, mut payload) = (Vec::new(), Vec::new());
        while self.0.read_until(b'\n', &mut line).is_ok()
            && line.pop_if(|last| *last == b'\n').is_none()
        {
            wait();
        }
        let (length, line) = str::from_utf8(&line).ok()?.split_once(' ')?;
        let mut rest = self.0.by_ref().take(length.parse().ok()?);
        while rest.read_to_end(&mut payload).is_ok() && rest.limit() > 0 {
            wait();
        }
        (!line.is_empty()).then(|| (line.into(), payload))
    }
}
