//! The worker process. It takes requests from its inbox, and answers through the pipe that carries
//! its output.
//!
//! It writes to the pipe at each beat, busy or not. Once the supervisor has ended, the write fails,
//! and the worker kills its process group. So neither a hung law nor its children outlive the
//! supervisor.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::process::exit;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use purecheck_core::Verdict;
use purecheck_core::internal::{Codec, Event, Findings};

use super::thread::{LawThread, Relay};
use crate::registry::{Law, Obligation};
use crate::runner::channel::lock;
use crate::runner::config::FAILURE;
use crate::runner::protocol::inbox::{Inbox, nonce};
use crate::runner::protocol::{
    BEAT, Job, Listing, MARKER, Message, Request, Task, WORKER_ARGUMENT, frames,
};
use crate::runner::rerun::TestTarget;
use crate::runner::selection::Registry;
use crate::runner::{children, guided};

/// The first wait for a request, which is about what the supervisor takes to send the next job.
const BRIEF: Duration = Duration::from_micros(50);

/// What runs the tests of a program.
#[derive(Clone, Copy, PartialEq)]
pub enum Harness {
    BuiltIn,
    Main,
}

/// If this program was started as a worker, serves the laws of its target and of `crates`, and exits.
pub fn serve_if_asked(target: &TestTarget, crates: &[&str], harness: Harness) {
    std::hint::black_box(MARKER);
    guided::refuse_old_command();
    let mut words = std::env::args_os();
    let Some(inbox) = words.find(|word| word == WORKER_ARGUMENT).and_then(|_| words.next()) else {
        return;
    };
    guided::watch_crashes();
    let registry = Registry::load(target.name(), crates);
    let served = serve(inbox.as_ref(), registry.as_ref(), target, harness);
    exit(if served.is_ok() { 0 } else { FAILURE.into() });
}

fn serve(
    path: &Path,
    registry: Result<&Registry, &String>,
    target: &TestTarget,
    harness: Harness,
) -> io::Result<()> {
    let (mut inbox, send) = (Inbox::open(path)?, sender(nonce(path))?);
    while let Some(job) = next_job(&mut inbox, &send)? {
        send(match (registry, &job.task) {
            (Err(reason), _) => Message::Refused(reason.clone()),
            (Ok(registry), Task::List) => {
                send(Message::Listing(listing(registry, target, harness)));
                Message::Done(Findings::new(Verdict::Holds))
            }
            (Ok(registry), _) => follow(&registry.obligations[job.law], job, &mut inbox, &send)?,
        });
    }
    Ok(())
}

/// Waits for the next job. Returns `None` if the worker is to exit.
fn next_job(inbox: &mut Inbox, send: &Relay) -> io::Result<Option<Job>> {
    let mut waited = Duration::ZERO;
    loop {
        match inbox.poll()? {
            Some(Request::Start(job)) => return Ok(Some(job)),
            Some(Request::Exit) => return Ok(None),
            Some(Request::Stop) | None => {}
        }
        // The delay that polling adds is at most a quarter of the wait.
        let pause = (waited / 4).clamp(BRIEF, BEAT);
        std::thread::sleep(pause);
        waited += pause;
        if pause == BEAT {
            send(Message::Tick { tick: 0, case: 0 });
        }
    }
}

/// Does a job, and gives its last message.
fn follow(law: &Obligation, job: Job, inbox: &mut Inbox, send: &Relay) -> io::Result<Message> {
    let thread = LawThread::start(job, law, false, Arc::clone(send))?;
    loop {
        match thread.next().map_err(|_| io::ErrorKind::Other)? {
            tick @ Message::Tick { .. } => send(tick),
            last => return Ok(last),
        };
        if let Some(Request::Stop) = inbox.poll()? {
            thread.stop();
        }
    }
}

fn listing(registry: &Registry, target: &TestTarget, harness: Harness) -> Listing {
    // Under `main!()`, each law of a theory is a test of its own.
    let describe = |Obligation { law, .. }: &Obligation| match harness {
        Harness::BuiltIn => law.clone(),
        Harness::Main => Law { test: law.name.clone(), ..law.clone() },
    };
    let laws = registry.obligations.iter().map(describe).collect();
    Listing { cargo_test: target.cargo_test(false), laws }
}

fn sender(nonce: String) -> io::Result<Relay> {
    let pipe = Mutex::new(unlocked_stderr()?);
    Ok(Arc::new(move |message| {
        // These messages begin or end the output of a case.
        if let Message::Event(Event::Showing | Event::Failed(_) | Event::Shrunk(_))
        | Message::Done(_) = message
        {
            drop(io::stdout().flush());
        }
        let bytes = message.to_bytes();
        if frames::write(&mut *lock(&pipe), &nonce, &bytes).is_err() {
            children::kill_group(std::process::id());
            exit(0);
        }
        None
    }))
}

/// The standard error without its lock, which a hung law may be holding.
fn unlocked_stderr() -> io::Result<File> {
    #[cfg(unix)]
    return std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned().map(File::from);
    #[cfg(windows)]
    return std::os::windows::io::AsHandle::as_handle(&io::stderr())
        .try_clone_to_owned()
        .map(File::from);
    #[cfg(not(any(unix, windows)))]
    return Err(io::ErrorKind::Unsupported.into());
}
