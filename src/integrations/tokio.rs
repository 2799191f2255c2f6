//! Runs a law within a tokio runtime: its body, and its generators, steps and drops too.

use std::cell::RefCell;
use std::rc::Rc;

use purecheck_core::internal::hosted;
use tokio::runtime::{Builder, Runtime};

use crate::Check;

thread_local! {
    static CURRENT: RefCell<Option<Rc<Runtime>>> = const { RefCell::new(None) };
    /// The runtime that all cases of a law share. Each law runs on a thread of its own.
    static SHARED: RefCell<Option<Rc<Runtime>>> = const { RefCell::new(None) };
}

pub(super) fn current() -> Option<Rc<Runtime>> {
    CURRENT.with_borrow(Clone::clone)
}

fn shared_runtime() -> Rc<Runtime> {
    SHARED.with_borrow_mut(|shared| Rc::clone(shared.get_or_insert_with(|| start(|_| {}))))
}

/// Ends the runtime of this thread's law. That joins threads, so it cannot be left to the destructor
/// of a thread-local, during which Windows lets no other thread end.
pub fn shut_down() {
    drop(SHARED.take());
}

fn start(set_up: fn(&mut Builder)) -> Rc<Runtime> {
    let mut builder = Builder::new_current_thread();
    set_up(builder.enable_all());
    builder.build().expect("tokio cannot start a runtime").into()
}

fn within<T>(runtime: &Rc<Runtime>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Rc<Runtime>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0.take());
        }
    }

    let _entered = (Restore(CURRENT.replace(Some(Rc::clone(runtime)))), runtime.enter());
    work()
}

/// Waits for the body of a law.
pub fn block_on<F: Future>(future: F) -> F::Output {
    current().unwrap_or_else(shared_runtime).block_on(future)
}

/// The check, with one runtime for all its cases.
pub fn shared(check: Check<'_>) -> Check<'_> {
    hosted(check, |case| within(&shared_runtime(), case))
}

/// The check, with a new runtime for each case.
pub fn fresh(check: Check<'_>, set_up: fn(&mut Builder)) -> Check<'_> {
    hosted(check, move |case| within(&start(set_up), case))
}
