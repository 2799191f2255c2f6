//! Runs jobs in a worker process, which is reused until it dies or hangs.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{self, PipeWriter, Write};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use purecheck_core::internal::{Codec, Event, Snapshot};

use super::host::{Containment, Death, Fault, Host};
use crate::runner::channel::{Receiver, channel, lock, spawn};
use crate::runner::children;
use crate::runner::protocol::inbox::{Outbox, nonce};
use crate::runner::protocol::{BEAT, Job, Message, Request, WORKER_ARGUMENT, frames};

/// How many bytes are kept from the end of the output. This is several screens.
const KEPT: usize = 64 << 10;
/// How long to wait for a dead worker's last messages. One of its children may keep the pipe open for ever.
const LAST_WORDS: Duration = Duration::from_millis(500);

/// Says how workers are started.
pub trait Launcher {
    /// Starts a test program with these last `arguments`, and with `pipe` as its standard error.
    /// It must lead a process group of its own.
    fn launch(&self, arguments: [&OsStr; 2], pipe: PipeWriter) -> io::Result<Child>;

    /// What to add to the reason, if no worker can be started.
    fn remedy(&self) -> &'static str {
        ""
    }

    /// The extra time, beyond the time limit, that each worker may spend on one-off set-up.
    fn set_up(&self) -> Duration {
        Duration::ZERO
    }

    /// Says whether the running job is to go on, stop or be killed. It is polled at every beat.
    fn order(&self) -> Order {
        Order::Work
    }
}

/// What is to become of a running job.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    Work,
    /// It ends after its current case.
    Stop,
    Kill,
}

pub struct ThisProgram;

impl Launcher for ThisProgram {
    fn launch(&self, arguments: [&OsStr; 2], pipe: PipeWriter) -> io::Result<Child> {
        let mut command = Command::new(std::env::current_exe()?);
        children::lead_group(&mut command);
        command.args(arguments).stdin(Stdio::null()).stdout(pipe.try_clone()?).stderr(pipe).spawn()
    }

    fn remedy(&self) -> &'static str {
        "; try --in-process"
    }
}

/// Where a law's output goes.
#[derive(Clone, Copy)]
pub enum Echo {
    Captured,
    Stdout,
    Stderr,
}

/// The end of a worker's output. It is kept even when output is not captured, as it tells how a
/// worker died.
#[derive(Default)]
struct Tail {
    bytes: VecDeque<u8>,
    dropped: usize,
}

impl Tail {
    fn add(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
        let excess = self.bytes.len().saturating_sub(KEPT);
        self.bytes.drain(..excess);
        self.dropped += excess;
    }

    fn text(&mut self) -> String {
        let text = String::from_utf8_lossy(self.bytes.make_contiguous());
        match self.dropped {
            0 => text.into(),
            dropped => format!("({dropped} earlier bytes are cut)\n{text}"),
        }
    }
}

struct Worker {
    child: Child,
    requests: Outbox,
    /// The messages, still encoded. Decoding on the reader thread could delay a long one past
    /// [`LAST_WORDS`].
    messages: Receiver<Vec<u8>>,
    /// What is left of its time for set-up.
    set_up: Duration,
}

impl Worker {
    /// Kills the worker and all that it has started. It may be dead already.
    fn kill(&mut self) {
        children::kill_group(self.child.id());
        drop(self.child.kill());
    }
}

pub struct Processes<'a> {
    launcher: &'a dyn Launcher,
    echo: Echo,
    worker: Option<Worker>,
    /// Whether the running job has been told to stop.
    is_stopping: bool,
    tail: Arc<Mutex<Tail>>,
    /// The accounts of the workers that failed between jobs.
    failures: Vec<String>,
}

impl<'a> Processes<'a> {
    pub fn new(launcher: &'a dyn Launcher, echo: Echo) -> Self {
        let (tail, failures) = Default::default();
        Self { launcher, echo, worker: None, is_stopping: false, tail, failures }
    }

    fn spawn(&mut self) -> io::Result<Worker> {
        let (requests, (reader, writer)) = (Outbox::create()?, io::pipe()?);
        let arguments = [WORKER_ARGUMENT.as_ref(), requests.path.as_os_str()];
        let child = self.launcher.launch(arguments, writer)?;
        self.tail = Arc::default();
        let (sender, messages) = channel();
        let (nonce, tail, echo) = (nonce(&requests.path), Arc::clone(&self.tail), self.echo);
        let listen = move || {
            let showing = Message::Event(Event::Showing).to_bytes();
            let hear = |message: Vec<u8>| match message == showing {
                true => *lock(&tail) = Tail::default(),
                false => sender.send(message),
            };
            frames::read(reader, &nonce, &hear, &|output| {
                lock(&tail).add(output);
                match echo {
                    Echo::Captured => {}
                    Echo::Stdout => drop(io::stdout().write_all(output)),
                    Echo::Stderr => drop(io::stderr().write_all(output)),
                }
            });
        };
        spawn(thread::Builder::new(), Box::new(listen))?;
        Ok(Worker { child, requests, messages, set_up: self.launcher.set_up() })
    }

    /// Lets an idle worker exit in good order, as coverage tools and sanitizers need.
    fn retire(&mut self) {
        let Some(worker) = &mut self.worker else { return };
        *lock(&self.tail) = Tail::default();
        if worker.requests.send(&Request::Exit).is_err() {
            worker.kill();
        }
        while self.worker.is_some() {
            if let Err(Fault::Died(_, status)) = self.next()
                && !status.success()
            {
                let output = self.output();
                self.failures.push(format!(
                    "a worker ended with {status}, after its laws had their verdicts\n{output}"
                ));
            }
        }
    }
}

impl Host for Processes<'_> {
    fn start(&mut self, job: &Job) -> Result<(), Fault> {
        // A thread that an earlier law left behind may have ended the worker since.
        if self.worker.as_mut().is_some_and(|it| !matches!(it.child.try_wait(), Ok(None))) {
            self.retire();
        }
        if self.worker.is_none() {
            let remedy = self.launcher.remedy();
            let unstarted =
                |error| Fault::Unstarted(format!("no worker process ({error}){remedy}"));
            self.worker = Some(self.spawn().map_err(unstarted)?);
        }
        (*lock(&self.tail), self.is_stopping) = Default::default();
        let request = Request::Start(job.clone());
        let sent = self.worker.as_mut().map_or(Ok(()), |it| it.requests.send(&request));
        sent.map_err(|error| Fault::Unstarted(format!("its job cannot be written ({error})")))
    }

    fn next(&mut self) -> Result<Option<Message>, Fault> {
        let Some(Worker { child, requests, messages, .. }) = &mut self.worker else {
            return Ok(None);
        };
        match self.launcher.order() {
            Order::Stop if !self.is_stopping => {
                self.is_stopping = requests.send(&Request::Stop).is_ok();
            }
            Order::Work | Order::Stop => {}
            Order::Kill => {
                self.abandon();
                return Err(Fault::Cancelled);
            }
        }
        let received = match messages.receive(BEAT) {
            Ok(None) if matches!(child.try_wait(), Ok(None)) => return Ok(None),
            Ok(None) => messages.receive(LAST_WORDS),
            received => received,
        };
        if let Ok(Some(message)) = received {
            return Message::from_bytes(&message).map(Some).ok_or_else(|| {
                self.abandon();
                Fault::Garbled
            });
        }
        let status = child.wait();
        self.abandon();
        let output = lock(&self.tail).text();
        Err(status.map_or(Fault::Lost, |status| Fault::Died(Death::of(status, &output), status)))
    }

    fn abandon(&mut self) -> Option<Snapshot> {
        let mut worker = self.worker.take()?;
        worker.kill();
        drop(worker.child.wait());
        None
    }

    fn excuse(&mut self, time: Duration) -> bool {
        let Some(Worker { set_up, .. }) = &mut self.worker else { return false };
        *set_up = set_up.saturating_sub(time);
        !set_up.is_zero()
    }

    fn is_out_of_time(&self) -> bool {
        self.launcher.order() != Order::Work
    }

    fn output(&mut self) -> String {
        if matches!(self.echo, Echo::Captured) { lock(&self.tail).text() } else { String::new() }
    }

    fn containment(&self) -> Containment {
        Containment::Kills
    }

    fn finish(&mut self) -> Vec<String> {
        self.retire();
        std::mem::take(&mut self.failures)
    }
}

impl Drop for Processes<'_> {
    fn drop(&mut self) {
        self.retire();
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use crate::runner::config::Config;
    use crate::runner::protocol::Task;
    use crate::runner::supervisor::drive;

    struct Babbler;

    impl Launcher for Babbler {
        fn launch(&self, [_, inbox]: [&OsStr; 2], mut pipe: PipeWriter) -> io::Result<Child> {
            frames::write(&mut pipe, &nonce(inbox.as_ref()), &[0xFF])?;
            let mut command = Command::new("sleep");
            children::lead_group(&mut command);
            command.arg("10").stderr(pipe).spawn()
        }
    }

    #[test]
    fn a_message_that_cannot_be_decoded_ends_the_job() {
        let job = Job::new(0, Config::DEFAULT, Task::Search);
        let run = drive(&mut Processes::new(&Babbler, Echo::Captured), &job, None, &mut |_| {});
        assert!(run.end.err() == Some(Fault::Garbled));
    }
}
