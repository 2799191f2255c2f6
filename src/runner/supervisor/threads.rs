//! Runs jobs on threads of this process.

use std::sync::Arc;

use purecheck_core::internal::Snapshot;

use super::host::{Containment, Fault, Host};
use crate::registry::Obligation;
use crate::runner::protocol::{Job, Message};
use crate::runner::worker::{LawThread, Relay};

pub struct Threads<'a> {
    obligations: &'a [Obligation],
    containment: Containment,
    relay: Relay,
    running: Option<LawThread>,
}

impl<'a> Threads<'a> {
    pub fn watched(obligations: &'a [Obligation], relay: Option<Relay>) -> Self {
        let relay = relay.unwrap_or_else(|| Arc::new(Some));
        Self { obligations, containment: Containment::Leaks, relay, running: None }
    }

    pub fn unwatched(obligations: &'a [Obligation]) -> Self {
        Self { containment: Containment::Waits, ..Self::watched(obligations, None) }
    }
}

impl Host for Threads<'_> {
    fn start(&mut self, job: &Job) -> Result<(), Fault> {
        let (law, keeps_cases) =
            (&self.obligations[job.law], self.containment == Containment::Leaks);
        let thread = LawThread::start(job.clone(), law, keeps_cases, Arc::clone(&self.relay));
        self.running = Some(thread.map_err(|error| Fault::Unstarted(error.to_string()))?);
        Ok(())
    }

    fn next(&mut self) -> Result<Option<Message>, Fault> {
        self.running.as_ref().map(LawThread::next).transpose().map_err(|_| Fault::Panicked)
    }

    fn abandon(&mut self) -> Option<Snapshot> {
        self.running.take()?.abandon()
    }

    fn containment(&self) -> Containment {
        self.containment
    }
}
