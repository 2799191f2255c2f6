//! A place where jobs run, and the ways in which a job can fail to end.

use std::process::ExitStatus;
use std::time::Duration;

use purecheck_core::internal::Snapshot;

use crate::runner::config::Config;
use crate::runner::protocol::{Job, Message};

/// Part of the account of a hang.
pub const TIMED_OUT: &str = "timed out: one case gave no answer";

/// Runs jobs, one at a time.
pub trait Host {
    fn start(&mut self, job: &Job) -> Result<(), Fault>;

    /// The next message, or none after a beat.
    fn next(&mut self) -> Result<Option<Message>, Fault>;

    /// Gives up on the running job. A job that is left running may hold a lock that earlier cases
    /// need, so the search cannot be repeated to find its case. A host that leaves it running
    /// returns the case here.
    fn abandon(&mut self) -> Option<Snapshot>;

    /// Charges `time` to the worker's allowance for set-up. Returns whether any allowance is left.
    fn excuse(&mut self, _time: Duration) -> bool {
        false
    }

    /// Whether shrinking is to end with the best case so far.
    fn is_out_of_time(&self) -> bool {
        false
    }

    /// What the job has printed since it began, or since it last said that it was showing a case.
    fn output(&mut self) -> String {
        String::new()
    }

    fn containment(&self) -> Containment;

    /// Ends the host, and gives an account of each process that failed outside a job, as one does
    /// when a sanitizer has found a leak.
    fn finish(&mut self) -> Vec<String> {
        Vec::new()
    }
}

/// What a host can do about a law that does not return.
#[derive(Clone, Copy, PartialEq)]
pub enum Containment {
    /// Nothing: a debugger may be holding it.
    Waits,
    /// Leave it running, which cannot be done often.
    Leaks,
    Kills,
}

#[derive(Clone, PartialEq)]
pub enum Fault {
    Hung,
    Died(Death, ExitStatus),
    /// Its thread panicked where the engine catches nothing.
    Panicked,
    /// Its process cannot be waited for.
    Lost,
    /// Its worker sent a message that cannot be decoded.
    Garbled,
    /// It could not be started, for a reason that is not the law's.
    Unstarted(String),
    /// Its launcher has had it killed.
    Cancelled,
}

impl Fault {
    /// Whether the place of the crash identifies the bug. The stack or the memory may run out anywhere.
    pub(super) fn has_site(&self) -> bool {
        matches!(self, Self::Died(Death::Abort | Death::Signal | Death::MemoryError(_), _))
    }

    /// What the law did.
    pub fn text(&self, config: Config) -> String {
        match self {
            Self::Hung => format!("{TIMED_OUT} within {} s", config.timeout),
            Self::Died(Death::StackOverflow, _) => "overflowed its stack".into(),
            Self::Died(Death::OutOfMemory, _) => "ran out of memory".into(),
            Self::Died(Death::Leak, _) => "leaked memory".into(),
            Self::Died(Death::MemoryError(kind), _) => format!("made a memory error: {kind}"),
            Self::Died(Death::Abort, _) => "aborted its process".into(),
            Self::Died(Death::Exit(code), _) => format!("exited its process with status {code}"),
            Self::Died(Death::Signal, status) => format!("killed its process ({status})"),
            Self::Panicked => "panicked outside any case".into(),
            Self::Lost => "lost its process".into(),
            Self::Garbled => "lost its worker, which sent a message that cannot be decoded".into(),
            Self::Unstarted(reason) => format!("could not be started: {reason}"),
            Self::Cancelled => "was interrupted".into(),
        }
    }
}

/// What ended a process.
#[derive(Clone, PartialEq)]
pub enum Death {
    StackOverflow,
    OutOfMemory,
    Leak,
    /// A memory error, with the sanitizer's name for it, such as `heap-use-after-free`.
    MemoryError(String),
    Abort,
    Exit(i32),
    Signal,
}

impl Death {
    /// Classifies a death. std aborts on both a stack overflow and a failed allocation, so only the
    /// output tells them apart.
    pub(super) fn of(status: ExitStatus, output: &str) -> Self {
        if let Some(death) = Self::by_sanitizer(output).filter(|_| !status.success()) {
            return death;
        }
        #[cfg(unix)]
        let aborted = {
            const SIGABRT: i32 = 6;
            std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGABRT)
        };
        #[cfg(not(unix))]
        let aborted = exception(status) == Some(FAIL_FAST);
        match status.code() {
            _ if !status.success() && output.contains("has overflowed its stack") => {
                Self::StackOverflow
            }
            _ if aborted && output.contains("memory allocation of") => Self::OutOfMemory,
            _ if aborted => Self::Abort,
            Some(code) if exception(status).is_none() => Self::Exit(code),
            _ => Self::Signal,
        }
    }

    fn by_sanitizer(output: &str) -> Option<Self> {
        if output.contains("AddressSanitizer: hard rss limit exhausted") {
            return Some(Self::OutOfMemory);
        }
        let summary = output.rsplit_once("SUMMARY: AddressSanitizer: ")?.1.lines().next()?;
        Some(match summary.split(' ').next()? {
            _ if summary.contains(" leaked in ") => Self::Leak,
            "stack-overflow" => Self::StackOverflow,
            "out-of-memory" | "allocation-size-too-big" => Self::OutOfMemory,
            kind => Self::MemoryError(kind.into()),
        })
    }
}

/// The exception with which std aborts on Windows.
#[cfg(not(unix))]
const FAIL_FAST: u32 = 0xC000_0409;

/// Windows has no signals. It gives the code of the exception that ended a process as its status.
fn exception(status: ExitStatus) -> Option<u32> {
    status.code().map(i32::cast_unsigned).filter(|code| cfg!(windows) && code >> 28 == 0xC)
}
