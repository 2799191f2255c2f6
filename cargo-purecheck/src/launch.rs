//! Starts a test program as a worker.

use std::ffi::OsStr;
use std::io::{self, PipeWriter};
use std::process::{Child, Stdio};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use memchr::memmem;
use purecheck::__command::{Launcher, MARKER, Order};

use crate::build::Program;
use crate::{sanitizer, system};

/// In an instrumented program, this comes before the path of each law's test, or before `main`.
/// Every release has these bytes, so that each can tell that another's program has laws.
const TEST_MARKER: &str = "\0purecheck door ";
/// Part of the name of a symbol in each program whose purecheck is older than that marker.
const OLD_RUNNER: &[u8] = b"9purecheck6runner7execute";
/// The start of [`MARKER`], which the number of a protocol follows.
const PROTOCOL_MARKER: &str = "\0purecheck protocol ";

/// The megabytes for a search's own tables and corpora, for which a law must not be blamed.
const OWN_MEMORY: u64 = 256;
/// A case takes up to this many times the size of its file in memory, as it is unpacked and copied.
const UNPACKING: u64 = 64;

/// A test program, with the way to reach purecheck in it and no other test.
pub struct Entrance<'a> {
    pub program: &'a Program,
    /// The name of any one law's test, if the program uses the built-in harness.
    test: Option<String>,
}

/// The texts that follow a marker, each up to a zero byte.
fn marked<'a>(bytes: &'a [u8], marker: &'a str) -> impl Iterator<Item = &'a str> {
    memmem::find_iter(bytes, marker).filter_map(|at| {
        let rest = &bytes[at + marker.len()..];
        str::from_utf8(&rest[..memchr::memchr(0, rest)?]).ok()
    })
}

/// Why this command cannot work with a program that has laws, if it cannot.
fn mismatch(bytes: &[u8]) -> Option<&'static str> {
    let protocols = |bytes| marked(bytes, PROTOCOL_MARKER).flat_map(str::parse::<u32>);
    let own = protocols(MARKER.as_bytes()).next();
    match protocols(bytes).max() {
        _ if memmem::find(bytes, MARKER.as_bytes()).is_some() => None,
        newest if newest > own => Some("too new for this command: install cargo-purecheck again"),
        _ => Some("too old for this command: upgrade it"),
    }
}

impl<'a> Entrance<'a> {
    /// None if the program has no laws. It is never started to find out, as it may take any
    /// argument for an order to run its tests.
    pub fn find(program: &'a Program) -> Result<Option<Self>> {
        let bytes = std::fs::read(&program.path)
            .with_context(|| format!("cannot read {}", program.path.display()))?;
        let paths = || marked(&bytes, TEST_MARKER);
        let test = paths().find_map(|path| Some(path.split_once("::")?.1.to_owned()));
        let has_laws = test.is_some() || paths().any(|path| path == "main");
        if (has_laws || memmem::find(&bytes, OLD_RUNNER).is_some())
            && let Some(mismatch) = mismatch(&bytes)
        {
            bail!("{} has a purecheck that is {mismatch}", program.package);
        }
        Ok(has_laws.then_some(Self { program, test }))
    }
}

/// Starts the workers of one job, and passes them the orders of another thread.
pub struct Launch<'a> {
    entrance: &'a Entrance<'a>,
    /// The megabytes that a law may allocate.
    pub memory: u32,
    /// The extra time, beyond the time limit, that each worker may spend on one-off set-up.
    set_up: Duration,
    /// Whether what the law prints on its standard output is wanted. It would slow a search.
    captures: bool,
    order: Mutex<Order>,
}

/// The bytes that a worker may allocate, if its law may allocate so many megabytes.
fn worker_memory(megabytes: u32) -> u64 {
    (u64::from(megabytes) + OWN_MEMORY) << 20
}

/// The bytes of the longest corpus entry that such a worker can take in.
pub fn longest_entry(megabytes: u32) -> u64 {
    worker_memory(megabytes) / UNPACKING
}

impl<'a> Launch<'a> {
    pub fn new(entrance: &'a Entrance<'a>, memory: u32, set_up: Duration, captures: bool) -> Self {
        Self { entrance, memory, set_up, captures, order: Mutex::default() }
    }

    pub fn is_killed(&self) -> bool {
        self.order() == Order::Kill
    }

    pub fn give(&self, order: Order) {
        *self.order.lock().unwrap_or_else(PoisonError::into_inner) = order;
    }
}

impl Launcher for Launch<'_> {
    fn launch(&self, arguments: [&OsStr; 2], pipe: PipeWriter) -> io::Result<Child> {
        let mut command = self.entrance.program.command();
        if let Some(test) = &self.entrance.test {
            command.args(["--exact", test, "--include-ignored", "--nocapture"]);
        }
        let stdout = if self.captures { pipe.try_clone()?.into() } else { Stdio::null() };
        command.args(arguments).stdin(Stdio::null()).stdout(stdout).stderr(pipe);
        let bytes = worker_memory(self.memory);
        if self.entrance.program.is_sanitized {
            sanitizer::configure(&mut command, bytes);
            return system::spawn(&mut command, None);
        }
        system::spawn(&mut command, Some(bytes))
    }

    fn set_up(&self) -> Duration {
        self.set_up
    }

    fn order(&self) -> Order {
        *self.order.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_older_side_is_told_to_upgrade() {
        assert_eq!(mismatch(MARKER.as_bytes()), None);
        assert!(mismatch(b"\0purecheck door main\0").unwrap().contains("too old"));
        assert!(mismatch(b"\0purecheck protocol 1\0").unwrap().contains("too old"));
        assert!(mismatch(b"\0purecheck protocol 999\0").unwrap().contains("too new"));
    }
}
