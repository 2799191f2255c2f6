//! Checks the selected obligations, several at a time.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use purecheck_core::internal::Event;

use super::channel::{Sender, channel, lock};
use super::cli::{Action, Arguments, Format};
use super::output::reporter::{Reporter, Update};
use super::output::tell;
use super::output::text::inline;
use super::protocol::{BEAT, Blob, Job, Message, Task};
use super::rerun::TestTarget;
use super::saved::FileKind;
use super::selection::Registry;
use super::{files, saved, seeds, supervisor};

/// The largest fuzzer input that `--replay` reads, in bytes.
const MOST_INPUT: u64 = 64 << 20;

/// Runs the selected laws, and returns whether all passed.
pub(super) fn run(
    registry: &Registry,
    arguments: &Arguments,
    target: &TestTarget,
) -> Result<bool, String> {
    let mut selected = registry.selected(arguments);
    let task = match &arguments.action {
        Action::Replay(_) if selected.len() != 1 => {
            return Err(format!(
                "--replay needs a filter that selects one law, not {}",
                selected.len()
            ));
        }
        Action::Replay(path) if matches!(FileKind::of(path), Ok(FileKind::Saved(_))) => {
            Task::Replay { files: vec![path.clone()], corpus: None, after: None }
        }
        Action::Replay(path) => match files::read(path.as_ref(), MOST_INPUT) {
            Ok(input) => Task::Input(Blob(input)),
            Err(error) => return Err(format!("cannot read {path:?}: {error}")),
        },
        _ => Task::Search,
    };
    arguments.seeds.iter().try_for_each(|folder| seeds::check(folder))?;
    if let Some(seed) = arguments.shuffle {
        for last in 1..selected.len() {
            let mut hasher = DefaultHasher::new();
            (seed, last).hash(&mut hasher);
            selected.swap(last, usize::try_from(hasher.finish() % (last as u64 + 1)).unwrap_or(0));
        }
    }
    saved::warn_of_orphans(registry.own);
    let mut reporter = Reporter::start(registry, arguments, target, &selected)?;
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads =
        arguments.threads.map_or_else(cores, |count| usize::try_from(count).unwrap_or(usize::MAX));
    let queue = Queue { registry, arguments, task, laws: &selected, next: AtomicUsize::new(0) };
    let (sender, updates) = channel();
    let sender = Arc::new(sender);
    let mishaps = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for _ in 0..threads.min(selected.len()) {
            let (queue, sender) = (&queue, sender.clone());
            let mishaps = &mishaps;
            scope.spawn(move || {
                let own = queue.work(&sender);
                lock(mishaps).extend(own);
            });
        }
        drop(sender);
        while let Ok(news) = updates.receive(BEAT) {
            if let Some((at, update)) = news {
                reporter.update(at, update);
            }
            reporter.refresh();
        }
    });
    reporter.finish(&lock(&mishaps))
}

struct Queue<'a> {
    registry: &'a Registry,
    arguments: &'a Arguments,
    task: Task,
    laws: &'a [usize],
    next: AtomicUsize,
}

impl<'a> Queue<'a> {
    /// Checks laws from the queue until it is empty. Returns the errors that belong to no law.
    fn work(&self, sender: &Sender<(usize, Update<'a>)>) -> Vec<String> {
        let mut host = supervisor::host(&self.registry.obligations, self.arguments);
        while let at = self.next.fetch_add(1, Ordering::Relaxed)
            && let Some(&index) = self.laws.get(at)
        {
            let law = &self.registry.obligations[index].law;
            let send = |update: Update<'a>| sender.send((at, update));
            send(Update::Started);
            if let Some(reason) = self.arguments.ignores(law) {
                send(Update::Ignored(reason));
                continue;
            }
            let mut job = Job::new(index, self.arguments.config.for_law(law), self.task.clone());
            job.script.keeps_case = matches!(job.task, Task::Replay { .. });
            job.seeds.clone_from(&self.arguments.seeds);
            let checked = supervisor::check(&mut *host, law, job, &mut |message| match message {
                Message::Tick { case, .. } => send(Update::Reached(*case)),
                // No other format shows the notes of a law that passes.
                Message::Event(Event::Note(note)) if self.arguments.format != Format::Pretty => {
                    tell(&format!("note: {}\n", inline(note)));
                }
                Message::Event(Event::Failed(findings)) => {
                    send(Update::Shrinking(Box::new(findings.clone())));
                }
                _ => {}
            });
            if self.arguments.fail_fast && !checked.passed() {
                self.next.store(self.laws.len(), Ordering::Relaxed);
            }
            send(Update::Finished(Box::new(checked)));
        }
        host.finish()
    }
}
