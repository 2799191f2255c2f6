//! Runs an async law on the thread that checks it, because `assume!` and `label!` use that thread's state.

use std::fmt::Debug;
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::thread::{self, Thread};

use crate::{Check, Checkable, IntoGenerator, Meta, model};

struct Unpark(Thread);

impl Wake for Unpark {
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

thread_local! {
    static WAKER: Waker = Arc::new(Unpark(thread::current())).into();
}

/// Polls the future, and sleeps between its wakings.
pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = pin!(future);
    WAKER.with(|waker| {
        loop {
            match future.as_mut().poll(&mut Context::from_waker(waker)) {
                Poll::Ready(answer) => return answer,
                Poll::Pending => thread::park(),
            }
        }
    })
}

/// Waits on the runtime of the current law, if it has one.
fn wait<F: Future>(future: F) -> F::Output {
    #[cfg(feature = "tokio")]
    if let Some(runtime) = super::tokio::current() {
        return runtime.block_on(future);
    }
    block_on(future)
}

/// [`model`], with a `start` and a `step` that are async.
///
/// In a `#[meta(tokio)]` law they run on its runtime, so they may spawn tasks and wait for them.
/// Elsewhere they need none.
///
/// ```
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// fn a_queue_keeps_count() -> impl Checkable {
///     async_model(
///         async || (0, Vec::new()),
///         |_| any::<u8>(),
///         async |count, queue, item| {
///             queue.push(std::future::ready(item).await);
///             *count += 1;
///             queue.len() == *count
///         },
///     )
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
pub fn async_model<'a, M, S, G, P>(
    start: impl AsyncFn() -> (M, S) + 'a,
    commands: impl Fn(&M) -> G + 'a,
    step: impl AsyncFn(&mut M, &mut S, G::Value) -> P + 'a,
) -> Meta<Check<'a>>
where
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
{
    model(move || wait(start()), commands, move |model, system, it| wait(step(model, system, it)))
}
