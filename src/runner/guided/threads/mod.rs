//! Runs the threads of a law one at a time, as the core's `Machine` decides.
//!
//! `process` forks for each schedule. In the child, `atomics` and `calls` catch what the threads
//! do, and tell the `baton`, which lets one of them go on. `places` says where a thread stands, and
//! `chronicle` carries the results back to the parent.

#![allow(unsafe_code, reason = "it stands between a program and its system")]
#![allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss)]

mod atomics;
mod baton;
mod calls;
mod chronicle;
mod places;
mod process;

use purecheck_core::internal::{Execution, Finish, Scheduler, ThreadSchedule};

/// Returns the scheduler. `trial` runs a fence compiled with the law's code, to check that atomics
/// are instrumented.
#[allow(clippy::unnecessary_wraps, reason = "other builds have none")]
pub fn scheduler(trial: fn()) -> Option<&'static dyn Scheduler> {
    Some(if atomics::are_caught(trial) { &process::Forking } else { &Blind })
}

/// Refuses to run, since no race would be seen.
struct Blind;

impl Scheduler for Blind {
    fn run(&self, _: &ThreadSchedule, _: &mut dyn FnMut() -> Vec<u8>) -> Execution {
        let why = "the compiler has not instrumented the law's atomics, so no race would be seen: \
                   is link-time optimisation forced on?";
        chronicle::ended(Finish::Escaped(why.into()))
    }
}
