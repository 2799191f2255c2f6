//! A job on a thread of its own, which another thread follows.

use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};
use std::thread::Builder;

use purecheck_core::internal::Snapshot;

use super::perform::{Pulse, perform};
use crate::registry::Obligation;
use crate::runner::channel::{Closed, Receiver, channel, lock, spawn};
use crate::runner::children;
use crate::runner::config::{environment, whole};
use crate::runner::protocol::{BEAT, Job, Message};

/// The stack size of a main thread on Linux. `RUST_MIN_STACK` can raise it.
const STACK: usize = 8 << 20;

/// Takes a message on the law's own thread, so that it keeps its place in the law's output. What
/// it gives back goes on to [`LawThread::next`].
pub type Relay = Arc<dyn Fn(Message) -> Option<Message> + Send + Sync>;

pub struct LawThread {
    messages: Receiver<Message>,
    pulse: Arc<Pulse>,
    /// The thread's folder under `/proc`, where the system lists its child processes.
    folder: Arc<OnceLock<Option<PathBuf>>>,
}

impl LawThread {
    /// Starts the job. With `keeps_cases`, the running case is recorded for
    /// [`abandon`](Self::abandon) to return.
    pub fn start(job: Job, law: &Obligation, keeps_cases: bool, relay: Relay) -> io::Result<Self> {
        let stack = environment("RUST_MIN_STACK").and_then(|it| usize::try_from(whole(&it)?).ok());
        let thread = Builder::new().stack_size(STACK.max(stack.unwrap_or(0)));
        let thread = thread.name(law.law.name.clone());
        let ((sender, messages), pulse) = (channel(), Arc::new(Pulse::new(keeps_cases)));
        let (law, shared) = (law.clone(), Arc::clone(&pulse));
        let folder: Arc<OnceLock<Option<PathBuf>>> = Arc::default();
        let own_folder = Arc::clone(&folder);
        let work = move || {
            own_folder.get_or_init(children::this_thread);
            let sender = Rc::new(sender);
            let own = Rc::clone(&sender);
            let send = move |message| relay(message).into_iter().for_each(|it| own.send(it));
            let end = perform(job, &law, shared, Rc::new(send));
            sender.send(end.map_or_else(Message::Refused, Message::Done));
            #[cfg(feature = "tokio")]
            crate::integrations::tokio::shut_down();
        };
        spawn(thread, Box::new(work))?;
        Ok(Self { messages, pulse, folder })
    }

    /// The next message, or after a beat the latest tick.
    pub fn next(&self) -> Result<Message, Closed> {
        Ok(self.messages.receive(BEAT)?.unwrap_or_else(|| self.pulse.message()))
    }

    pub fn stop(&self) {
        self.pulse.is_stopping.store(true, Relaxed);
    }

    /// Gives up on the job. A thread cannot be killed, so this kills its child processes, including
    /// any it starts later.
    pub fn abandon(self) -> Option<Snapshot> {
        self.pulse.is_abandoned.store(true, Relaxed);
        if let Some(Some(folder)) = self.folder.get().cloned() {
            children::kill_of_thread(&folder);
            let sweep = move || {
                while folder.exists() {
                    children::kill_of_thread(&folder);
                    std::thread::sleep(BEAT);
                }
            };
            drop(spawn(Builder::new(), Box::new(sweep)));
        }
        lock(self.pulse.snapshot.as_ref()?).take()
    }
}
