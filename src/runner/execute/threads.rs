//! Runs jobs on threads of this process.

use std::sync::Arc;
use std::thread;

use super::channel::{Closed, Receiver, channel, lock, spawn};
use super::job::Progress;
use super::{BEAT, Containment, Fault, Host, Job, Message, Task};
use crate::registry::Obligation;
use crate::runner::config::{environment, whole};

/// That of a main thread on Linux. `RUST_MIN_STACK` can raise it.
const STACK: usize = 8 << 20;

pub(in crate::runner) fn law_thread(name: &str) -> thread::Builder {
    let stack = environment("RUST_MIN_STACK").and_then(|it| usize::try_from(whole(&it)?).ok());
    thread::Builder::new().name(name.into()).stack_size(STACK.max(stack.unwrap_or(0)))
}

type Tap = Arc<dyn Fn(&Message) + Send + Sync>;

pub(in crate::runner) struct Threads<'a> {
    obligations: &'a [Obligation],
    containment: Containment,
    /// Takes the law's messages on its own thread, so that they keep their place in its output.
    relay: Option<Arc<dyn Fn(Message) + Send + Sync>>,
    /// Hears them there, and passes them on.
    tap: Tap,
    running: Option<(Receiver<Message>, Arc<Progress>)>,
}

impl<'a> Threads<'a> {
    pub(in crate::runner) fn watched(obligations: &'a [Obligation]) -> Self {
        Self {
            obligations,
            containment: Containment::Leaks,
            relay: None,
            tap: Arc::new(|_| {}),
            running: None,
        }
    }

    pub(in crate::runner) fn tapped(self, tap: Tap) -> Self {
        Self { tap, ..self }
    }

    pub(super) fn unwatched(obligations: &'a [Obligation]) -> Self {
        Self { containment: Containment::Waits, ..Self::watched(obligations) }
    }

    pub(super) fn relaying(
        obligations: &'a [Obligation],
        relay: Arc<dyn Fn(Message) + Send + Sync>,
    ) -> Self {
        Self { relay: Some(relay), ..Self::unwatched(obligations) }
    }
}

impl Host for Threads<'_> {
    fn start(&mut self, job: &Job) -> Result<(), Fault> {
        let (sender, messages) = channel();
        let progress = Arc::new(Progress::new(self.containment == Containment::Leaks));
        self.running = Some((messages, Arc::clone(&progress)));
        let (job, obligation, relay) =
            (job.clone(), self.obligations[job.law].clone(), self.relay.clone());
        let thread = law_thread(&obligation.name);
        let tap = Arc::clone(&self.tap);
        let work = move || {
            let sender = Arc::new(sender);
            let own = Arc::clone(&sender);
            let send = move |message: Message| match &relay {
                Some(relay) => relay(message),
                None => {
                    tap(&message);
                    own.send(message);
                }
            };
            sender.send(Message::Done(job.perform(&obligation, progress, Box::new(send))));
        };
        spawn(thread, Box::new(work)).map_err(|error| Fault::Unstarted(error.to_string()))
    }

    fn next(&mut self) -> Result<Option<Message>, Fault> {
        let Some((messages, progress)) = &self.running else { return Ok(None) };
        match messages.receive(BEAT) {
            Ok(message) => Ok(message.or_else(|| Some(progress.message()))),
            Err(Closed) => Err(Fault::Died("panicked outside any case".into())),
        }
    }

    fn abandon(&mut self) -> Option<Task> {
        let (_, progress) = self.running.take()?;
        let (clause, case) = lock(progress.snapshot.as_ref()?).take()?;
        Some(Task::Revisit(clause, case))
    }

    fn output(&mut self) -> String {
        String::new()
    }

    fn containment(&self) -> Containment {
        self.containment
    }
}
