//! A queue between threads, and one way to start them.
//!
//! `std::sync::mpsc` would do, but each of its uses here adds a quarter of a second to the clean
//! build of every user.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::Builder;
use std::time::Duration;

struct Shared<T> {
    /// The items, and whether the sender is gone.
    state: Mutex<(VecDeque<T>, bool)>,
    changed: Condvar,
}

pub struct Sender<T>(Arc<Shared<T>>);
pub struct Receiver<T>(Arc<Shared<T>>);

/// The sender is gone, and all its items have been taken.
pub struct Closed;

/// Several threads can share the sender in an `Arc`.
pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let shared = Arc::new(Shared { state: Mutex::default(), changed: Condvar::new() });
    (Sender(Arc::clone(&shared)), Receiver(shared))
}

/// Locks a mutex and ignores poisoning. No lock in the runner guards state that a panic could leave
/// half changed.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Sender<T> {
    pub fn send(&self, item: T) {
        lock(&self.0.state).0.push_back(item);
        self.0.changed.notify_one();
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        lock(&self.0.state).1 = true;
        self.0.changed.notify_one();
    }
}

impl<T> Receiver<T> {
    /// The next item, or none if it does not come in time.
    pub fn receive(&self, time: Duration) -> Result<Option<T>, Closed> {
        let mut state = lock(&self.0.state);
        if state.0.is_empty() && !state.1 {
            state =
                self.0.changed.wait_timeout(state, time).unwrap_or_else(PoisonError::into_inner).0;
        }
        match state.0.pop_front() {
            None if state.1 => Err(Closed),
            item => Ok(item),
        }
    }
}

pub fn spawn(thread: Builder, work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    thread.spawn(work).map(drop)
}
