//! Checks the selected obligations, several at a time.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;

use super::Target;
use super::cli::{Action, Arguments};
use super::execute::{self, BEAT, Message, Task, examine};
use super::output::Checked;
use super::output::reporter::{Reporter, Update};
use super::selection::Registry;

/// Says whether all passed.
pub(super) fn run(
    registry: &Registry,
    arguments: &Arguments,
    target: &Target,
) -> Result<bool, String> {
    let mut selected = registry.selected(arguments);
    let task = match &arguments.action {
        Action::Replay(_) if selected.len() != 1 => {
            return Err(format!(
                "--replay needs a filter that selects one law, not {}",
                selected.len()
            ));
        }
        Action::Replay(path) => Task::Bytes(
            std::fs::read(path).map_err(|error| format!("cannot read {path:?}: {error}"))?,
        ),
        _ => Task::Search,
    };
    if let Some(seed) = arguments.shuffle {
        selected.sort_by_cached_key(|law| {
            let mut hasher = DefaultHasher::new();
            (seed, law).hash(&mut hasher);
            hasher.finish()
        });
    }
    let mut reporter = Reporter::start(registry, arguments, target, &selected)?;
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads =
        arguments.threads.map_or_else(cores, |count| usize::try_from(count).unwrap_or(usize::MAX));
    let queue = Queue { registry, arguments, task, laws: &selected, next: AtomicUsize::new(0) };
    let (sender, updates) = mpsc::channel();
    thread::scope(|scope| {
        for _ in 0..threads.min(selected.len()) {
            let (queue, sender) = (&queue, sender.clone());
            scope.spawn(move || queue.work(&sender));
        }
        drop(sender);
        loop {
            match updates.recv_timeout(BEAT) {
                Ok((law, update)) => reporter.update(law, update),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            reporter.refresh();
        }
    });
    reporter.finish()
}

struct Queue<'a> {
    registry: &'a Registry,
    arguments: &'a Arguments,
    task: Task,
    laws: &'a [usize],
    next: AtomicUsize,
}

impl<'a> Queue<'a> {
    fn work(&self, sender: &Sender<(usize, Update<'a>)>) {
        let mut host = execute::host(&self.registry.obligations, self.arguments);
        while let Some(&law) = self.laws.get(self.next.fetch_add(1, Ordering::Relaxed)) {
            let obligation = &self.registry.obligations[law];
            let send = |update: Update<'a>| drop(sender.send((law, update)));
            send(Update::Started);
            if let Some(reason) = self.arguments.ignores(obligation) {
                send(Update::Ignored(reason));
                continue;
            }
            let config = self.arguments.config;
            let outcome =
                examine(&mut *host, law, obligation, config, &self.task, &mut |message| {
                    match message {
                        Message::Tick { case, .. } => send(Update::Reached(*case)),
                        Message::Failed(findings) => {
                            send(Update::Shrinking(Box::new(findings.clone())))
                        }
                        _ => {}
                    }
                });
            let checked = Checked { obligation, outcome };
            if self.arguments.fail_fast && !checked.passed() {
                self.next.store(self.laws.len(), Ordering::Relaxed);
            }
            send(Update::Finished(Box::new(checked)));
        }
    }
}
