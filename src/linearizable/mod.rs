//! Checks a concurrent structure against a sequential model.

mod history;

use std::fmt::{Debug, Write};
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::{panic, thread};

use purecheck_core::internal::{Objection, ask, law};

use crate::{Check, IntoGenerator, Meta, vec_of};
use history::{Invocation, has_order};

/// States that a system behaves as if each call took effect at one instant, whatever threads make
/// the calls. Return it from a `#[meta(threads)]` law.
///
/// `start` makes a fresh model and system. A case has a few of the `calls` to make first, and then
/// a few for each of two or three threads. It holds if some order of the calls gives the same
/// results `on_model` as they had `on_system`. A call that ended before another began must come
/// first in that order.
///
/// ```
/// use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
///
/// use purecheck::prelude::*;
///
/// #[meta(threads, confidence = 100)]
/// fn a_swap_is_one_step() -> impl Checkable {
///     purecheck::linearizable(
///         || (0, AtomicU8::new(0)),
///         any::<u8>(),
///         |model, &new| std::mem::replace(model, new),
///         |system, &new| system.swap(new, SeqCst),
///     )
/// }
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[track_caller]
pub fn linearizable<'a, M, S, G, R>(
    start: impl Fn() -> (M, S) + 'a,
    calls: G,
    on_model: impl Fn(&mut M, &G::Value) -> R + 'a,
    on_system: impl Fn(&S, &G::Value) -> R + Sync + 'a,
) -> Meta<Check<'a>>
where
    M: Clone,
    S: Sync,
    G: IntoGenerator<Value: Debug + Sync, Generator: 'a>,
    R: PartialEq + Debug + Send,
{
    let calls = calls.into_generator();
    Meta(law(move |case| {
        let first = case.argument("first", &vec_of(&calls, ..=3))?;
        let threads = case.argument("threads", &vec_of(vec_of(&calls, 1..=3), 2..=3))?;
        Ok(ask(case, || {
            let (model, system) = start();
            let history = perform(&first, &threads, &|call| on_system(&system, call));
            let is_explained =
                has_order(&model, &history.iter().flatten().collect::<Vec<_>>(), &on_model);
            Objection((!is_explained).then(|| account(&history)))
        }))
    }))
}

/// The calls that were made first, and then those of each thread.
fn perform<'a, C: Sync, R: Send>(
    first: &'a [C],
    threads: &'a [Vec<C>],
    apply: &(impl Fn(&C) -> R + Sync),
) -> Vec<Vec<Invocation<'a, C, R>>> {
    let clock = AtomicU32::new(0);
    let invoke = |call: &'a C| {
        let (start, result) = (clock.fetch_add(1, SeqCst), apply(call));
        Invocation { call, result, start, end: clock.fetch_add(1, SeqCst) }
    };
    let mut history = vec![first.iter().map(invoke).collect()];
    thread::scope(|scope| {
        let running: Vec<_> = threads
            .iter()
            .map(|calls| scope.spawn(move || calls.iter().map(invoke).collect()))
            .collect();
        history.extend(
            running
                .into_iter()
                .map(|it| it.join().unwrap_or_else(|panic| panic::resume_unwind(panic))),
        );
    });
    history
}

fn account<C: Debug, R: Debug>(history: &[Vec<Invocation<'_, C, R>>]) -> String {
    let mut text = String::from("no order of these calls gives the same results on the model");
    for (thread, calls) in history.iter().enumerate().filter(|it| !it.1.is_empty()) {
        let _ =
            if thread == 0 { write!(text, "\nfirst:") } else { write!(text, "\nthread {thread}:") };
        for Invocation { call, result, start, end } in calls {
            let _ = write!(text, "\n    {call:?} -> {result:?}    (from tick {start} to {end})");
        }
    }
    text
}
