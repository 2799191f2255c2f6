//! Runs jobs in a worker process, which is reused until it dies or hangs.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, PipeReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use super::channel::{Receiver, Sender, channel, lock, spawn};
use super::{BEAT, Containment, Fault, Host, Job, Message, wire};
use crate::runner::config::random;

/// So many bytes of output are kept, from the end.
const KEPT: usize = 64 << 10;

/// Where a law's output goes.
#[derive(Clone, Copy)]
pub(super) enum Echo {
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
        match echo {
            Echo::Captured => {
                let mut tail = self.tail();
                tail.bytes.extend(bytes);
                let excess = tail.bytes.len().saturating_sub(KEPT);
                tail.bytes.drain(..excess);
                tail.dropped += excess;
            }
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
    messages: Receiver<Message>,
}

pub(super) struct Processes {
    echo: Echo,
    worker: Option<Worker>,
    output: Output,
}

impl Processes {
    pub(super) fn new(echo: Echo) -> Self {
        Self { echo, worker: None, output: Output::default() }
    }

    /// The worker's two streams share one pipe with its messages, so all keep their order.
    fn spawn(&mut self) -> io::Result<Worker> {
        let nonce = format!("{:016x}", random());
        let (reader, writer) = io::pipe()?;
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["--purecheck-worker", &nonce]).stdin(Stdio::piped());
        let child = command.stderr(writer.try_clone()?).stdout(writer).spawn()?;
        let (sender, messages) = channel();
        self.output = Output::default();
        let (output, echo) = (self.output.clone(), self.echo);
        spawn(
            thread::Builder::new(),
            Box::new(move || listen(reader, &nonce, &sender, &output, echo)),
        )?;
        Ok(Worker { child, messages })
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
        _ if aborted => "aborted its process".into(),
        Some(code) => format!("exited its process with status {code}"),
        None => format!("killed its process ({status})"),
    }
}

impl Host for Processes {
    fn start(&mut self, job: &Job) -> Result<(), Fault> {
        // A thread that an earlier law left behind may have ended the worker since.
        self.worker.take_if(|worker| !matches!(worker.child.try_wait(), Ok(None)));
        if self.worker.is_none() {
            let unstarted =
                |error| Fault::Unstarted(format!("no worker process ({error}); try --in-process"));
            self.worker = Some(self.spawn().map_err(unstarted)?);
        }
        *self.output.tail() = Tail::default();
        let stdin = self.worker.as_mut().and_then(|worker| worker.child.stdin.as_mut());
        match stdin.map(|stdin| stdin.write_all(wire::job_line(job).as_bytes())) {
            Some(Ok(())) => Ok(()),
            _ => Err(self.bury()),
        }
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

    fn abandon(&mut self) {
        if let Some(mut worker) = self.worker.take() {
            drop(worker.child.kill());
            drop(worker.child.wait());
        }
    }

    fn output(&mut self) -> String {
        self.output.text()
    }

    fn containment(&self) -> Containment {
        Containment::Kills
    }
}

impl Drop for Processes {
    /// Waiting closes the worker's input, on which it exits in good order, as coverage tools need.
    fn drop(&mut self) {
        if let Some(worker) = &mut self.worker {
            drop(worker.child.wait());
        }
    }
}
