//! A test program that has been started with a task. `src/runner/agent` in purecheck is its side.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, ExitStatus, Stdio};

use anyhow::{Context, Result, bail};
use serde::Deserialize;
use tempfile::TempDir;

use crate::build::Program;
use crate::{cli, system};

/// The version of the arguments and events.
const PROTOCOL: u64 = 1;

/// The megabytes for a search's own tables and corpora, for which a law must not be blamed.
const OWN_MEMORY: u64 = 256;

/// A test program, with the arguments that lead to purecheck and to no other test.
#[derive(Clone)]
pub struct Door<'a> {
    pub program: &'a Program,
    /// That of some law, under the built-in harness.
    pub test: Option<String>,
}

pub enum Task<'a> {
    List,
    Search {
        law: &'a str,
        seed: u64,
        confidence: u64,
        unwinds: bool,
    },
    /// Shrinks the case in which a `search` met this `fault`, after so many `cases` of others.
    Examine {
        law: &'a str,
        search: &'a Agent,
        fault: &'a str,
        cases: u64,
        unwinds: bool,
    },
}

#[derive(Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum Event {
    Law(Listing),
    Status(Status),
    Note {
        text: String,
    },
    Error {
        text: String,
    },
    /// A failure that is still being shrunk.
    Found(Verdict),
    Done(Verdict),
    /// The case was discarded by a function that the law called, and the law went on.
    Discarded,
    /// A search has given up on its case.
    Hung,
    /// That case is merely slow. The verdict stands if the law gets no further turn.
    Slow(Verdict),
}

#[derive(Deserialize)]
pub struct Listing {
    pub name: String,
    /// With the name of its crate.
    pub path: String,
    /// The name by which `cargo test` knows it.
    pub test: String,
    pub is_ignored: bool,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub struct Status {
    pub cases: u64,
    pub corpus: u64,
    pub edges: u64,
    /// The case that last reached new code.
    pub found_at: u64,
}

#[derive(Clone, Deserialize)]
pub struct Verdict {
    #[serde(rename = "verdict")]
    pub kind: Kind,
    pub passed: bool,
    pub has_case: bool,
    pub cases: u64,
    pub discards: u64,
    pub report: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Proved,
    Holds,
    Falsified,
    Undecided,
    Unstated,
    Vacuous,
}

/// Starts agents.
pub struct Workshop<'a> {
    scratch: TempDir,
    corpus: PathBuf,
    options: &'a cli::Fuzz,
}

impl<'a> Workshop<'a> {
    pub fn open(folder: &Path, options: &'a cli::Fuzz) -> Result<Self> {
        let scratch = tempfile::Builder::new().prefix("run-").tempdir_in(folder)?;
        Ok(Self { scratch, corpus: folder.join("corpus"), options })
    }

    pub fn start(&self, door: &Door<'_>, task: &Task<'_>) -> Result<Agent> {
        let folder = tempfile::tempdir_in(&self.scratch)?;
        let events = File::create_new(folder.path().join("events"))?;
        let mut command = door.program.command();
        if let Some(test) = &door.test {
            command.args(["--exact", test, "--include-ignored", "--nocapture"]);
        }
        let mut tell = |key: &str, value: &dyn AsRef<OsStr>| {
            let mut word = OsString::from(format!("purecheck:{key}="));
            word.push(value);
            command.arg(word);
        };
        tell("protocol", &PROTOCOL.to_string());
        tell("command", &std::process::id().to_string());
        tell("folder", &folder.path());
        tell("corpus", &self.corpus.join(&door.program.package));
        tell("timeout", &self.options.timeout.as_secs_f64().to_string());
        match *task {
            Task::List => tell("task", &"list"),
            Task::Search { law, seed, confidence, .. } => {
                tell("task", &"search");
                tell("law", &law);
                tell("seed", &seed.to_string());
                tell("confidence", &confidence.to_string());
            }
            Task::Examine { law, search, fault, cases, .. } => {
                tell("task", &"examine");
                tell("law", &law);
                tell("journal", &search.folder.path().join("journal"));
                tell("fault", &fault);
                tell("cases", &cases.to_string());
            }
        }
        if let Task::Search { unwinds: true, .. } | Task::Examine { unwinds: true, .. } = task {
            tell("unwinds", &"");
        }
        // What a failing case prints is seen when it is examined.
        command.stdin(Stdio::null()).stdout(Stdio::null());
        command.stderr(if matches!(task, Task::List) { Stdio::inherit() } else { Stdio::null() });
        let child =
            system::spawn(&mut command, (u64::from(self.options.memory) + OWN_MEMORY) << 20);
        let child =
            child.with_context(|| format!("cannot start {}", door.program.path.display()))?;
        Ok(Agent { child, events, unread: Vec::new(), folder })
    }
}

pub struct Agent {
    child: Child,
    events: File,
    /// The start of a line.
    unread: Vec<u8>,
    folder: TempDir,
}

impl Agent {
    /// Its new events, and its status if they are the last.
    pub fn poll(&mut self) -> Result<(Vec<Event>, Option<ExitStatus>)> {
        let status = self.child.try_wait()?;
        self.events.read_to_end(&mut self.unread)?;
        let whole = memchr::memrchr(b'\n', &self.unread).map_or(0, |end| end + 1);
        let lines: Vec<u8> = self.unread.drain(..whole).collect();
        let events =
            serde_json::Deserializer::from_slice(&lines).into_iter().collect::<Result<Vec<_>, _>>();
        let events = events
            .context("this purecheck is too new for the command: install cargo-purecheck again")?;
        if let Some(Event::Error { text }) =
            events.iter().find(|it| matches!(it, Event::Error { .. }))
        {
            bail!("{text}");
        }
        Ok((events, status))
    }

    /// Has a search end after its current case.
    pub fn stop(&self) -> Result<()> {
        Ok(File::create(self.folder.path().join("stop")).map(drop)?)
    }
}

impl Drop for Agent {
    fn drop(&mut self) {
        system::kill(&mut self.child);
    }
}
