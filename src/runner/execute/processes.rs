//! Runs jobs in a worker process, which is reused until it dies or hangs.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, PipeReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use super::channel::{Receiver, Sender, channel, lock, spawn};
use super::inbox::Outbox;
use super::{BEAT, Containment, Fault, Host, Job, Message, Task, wire};
use crate::runner::config::random;

/// So many bytes of output are kept, from the end.
const KEPT: usize = 64 << 10;

/// Where a law's output goes.
#[derive(Clone, Copy)]
pub(in crate::runner) enum Echo {
    Captured,
    Stdout,
    Stderr,
}

#[derive(Default)]
struct Tail {
    bytes: VecDeque<u8>,
    dropped: usize,
}

#[derive(Clone, Default)]
struct Output(Arc<Mutex<Tail>>);

impl Output {
    fn tail(&self) -> MutexGuard<'_, Tail> {
        lock(&self.0)
    }

    fn add(&self, bytes: &[u8], echo: Echo) {
        // What is let through is kept too, as it tells how a worker died.
        let mut tail = self.tail();
        tail.bytes.extend(bytes);
        let excess = tail.bytes.len().saturating_sub(KEPT);
        tail.bytes.drain(..excess);
        tail.dropped += excess;
        drop(tail);
        match echo {
            Echo::Captured => {}
            Echo::Stdout => drop(io::stdout().write_all(bytes)),
            Echo::Stderr => drop(io::stderr().write_all(bytes)),
        }
    }

    fn text(&self) -> String {
        let mut tail = self.tail();
        let text = String::from_utf8_lossy(tail.bytes.make_contiguous()).into_owned();
        if tail.dropped == 0 {
            text
        } else {
            format!("({} earlier bytes are cut)\n{text}", tail.dropped)
        }
    }
}

struct Worker {
    child: Child,
    jobs: Outbox,
    messages: Receiver<Message>,
}

pub(in crate::runner) struct Processes {
    echo: Echo,
    worker: Option<Worker>,
    output: Output,
    /// The accounts of the workers that failed between jobs.
    failures: Vec<String>,
}

impl Processes {
    pub(in crate::runner) fn new(echo: Echo) -> Self {
        Self { echo, worker: None, output: Output::default(), failures: Vec::new() }
    }

    /// The worker's two streams share one pipe with its messages, so all keep their order.
    fn spawn(&mut self) -> io::Result<Worker> {
        let nonce = format!("{:016x}", random());
        let (jobs, (reader, writer)) = (Outbox::create(&nonce)?, io::pipe()?);
        let mut command = Command::new(std::env::current_exe()?);
        let arguments = vec!["--purecheck-worker".into(), OsString::from(&nonce)];
        #[cfg(purecheck_fuzz)]
        let arguments = crate::runner::agent::worker_arguments(&nonce).unwrap_or(arguments);
        command.args(arguments).stdin(Stdio::null());
        let child = command.stderr(writer.try_clone()?).stdout(writer).spawn()?;
        let (sender, messages) = channel();
        self.output = Output::default();
        let (output, echo) = (self.output.clone(), self.echo);
        spawn(
            thread::Builder::new(),
            Box::new(move || listen(reader, &nonce, &sender, &output, echo)),
        )?;
        Ok(Worker { child, jobs, messages })
    }

    /// Lets an idle worker exit in good order, as coverage tools and sanitizers need.
    fn retire(&mut self) {
        let Some(mut worker) = self.worker.take() else { return };
        *self.output.tail() = Tail::default();
        if worker.jobs.send("", &[]).is_err() {
            drop(worker.child.kill());
        }
        let Some(status) = worker.child.wait().ok().filter(|status| !status.success()) else {
            return;
        };
        while let Ok(Some(_)) = worker.messages.receive(20 * BEAT) {}
        let output = self.output();
        self.failures.push(format!(
            "a worker ended with {status}, after its laws had their verdicts\n{output}"
        ));
    }

    fn bury(&mut self) -> Fault {
        let status = self.worker.take().map(|mut worker| worker.child.wait());
        match status {
            Some(Ok(status)) => Fault::Died(cause_of_death(status, &self.output.text())),
            _ => Fault::Died("lost its process".into()),
        }
    }
}

/// Sorts what a worker writes into messages and output.
fn listen(pipe: PipeReader, nonce: &str, messages: &Sender<Message>, output: &Output, echo: Echo) {
    let (mut pipe, mut line, mut payload) = (BufReader::new(pipe), Vec::new(), Vec::new());
    // A frame begins with a line end of its own, so each is held back until the next line is seen.
    let mut held = false;
    while pipe.by_ref().take(KEPT as u64).read_until(b'\n', &mut line).is_ok_and(|count| count > 0)
    {
        let ended = line.pop_if(|last| *last == b'\n').is_some();
        if let Some((part, is_last)) = wire::unframe(&line, nonce) {
            held = false;
            payload.extend_from_slice(part);
            match is_last.then(|| wire::parse_message(&std::mem::take(&mut payload))).flatten() {
                Some(Message::Showing) => *output.tail() = Tail::default(),
                Some(message) => messages.send(message),
                None => {}
            }
        } else {
            if std::mem::replace(&mut held, ended) {
                line.insert(0, b'\n');
            }
            output.add(&line, echo);
        }
        line.clear();
    }
    if held {
        output.add(b"\n", echo);
    }
}

fn cause_of_death(status: ExitStatus, output: &str) -> String {
    #[cfg(unix)]
    let aborted = std::os::unix::process::ExitStatusExt::signal(&status) == Some(6);
    #[cfg(not(unix))]
    let aborted = false;
    match status.code() {
        _ if !status.success() && output.contains("has overflowed its stack") => {
            "overflowed its stack".into()
        }
        _ if aborted && output.contains("memory allocation of") => "ran out of memory".into(),
        _ if aborted => "aborted its process".into(),
        Some(code) => format!("exited its process with status {code}"),
        None => format!("killed its process ({status})"),
    }
}

impl Host for Processes {
    fn start(&mut self, job: &Job) -> Result<(), Fault> {
        // A thread that an earlier law left behind may have ended the worker since.
        if self.worker.as_mut().is_some_and(|it| !matches!(it.child.try_wait(), Ok(None))) {
            self.retire();
        }
        if self.worker.is_none() {
            let unstarted =
                |error| Fault::Unstarted(format!("no worker process ({error}); try --in-process"));
            self.worker = Some(self.spawn().map_err(unstarted)?);
        }
        *self.output.tail() = Tail::default();
        let (line, payload) = wire::job_line(job);
        let sent = self.worker.as_mut().map_or(Ok(()), |it| it.jobs.send(&line, payload));
        sent.map_err(|error| Fault::Unstarted(format!("its job cannot be written ({error})")))
    }

    fn next(&mut self) -> Result<Option<Message>, Fault> {
        let Some(worker) = &mut self.worker else { return Ok(None) };
        let received = match worker.messages.receive(BEAT) {
            Ok(None) if matches!(worker.child.try_wait(), Ok(None)) => return Ok(None),
            // It is dead. Its last words may be on their way, or a child of its holds the pipe.
            Ok(None) => worker.messages.receive(20 * BEAT),
            received => received,
        };
        match received {
            Ok(Some(message)) => Ok(Some(message)),
            _ => Err(self.bury()),
        }
    }

    fn abandon(&mut self) -> Option<Task> {
        if let Some(mut worker) = self.worker.take() {
            drop(worker.child.kill());
            drop(worker.child.wait());
        }
        None
    }

    fn output(&mut self) -> String {
        if matches!(self.echo, Echo::Captured) { self.output.text() } else { String::new() }
    }

    fn containment(&self) -> Containment {
        Containment::Kills
    }

    fn finish(&mut self) -> Vec<String> {
        self.retire();
        std::mem::take(&mut self.failures)
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        self.retire();
    }
}
