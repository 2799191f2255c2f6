//! Runs laws: under the built-in harness, under `main!()`, or for a fuzzer.
//!
//! A `supervisor` gives jobs to a `worker`, in the terms of the `protocol`. `builtin`, `suite` and
//! `cargo purecheck` choose the jobs, and `output` prints what came of them.

mod builtin;
mod catalog;
mod channel;
mod checked;
mod children;
mod cli;
pub mod command;
mod config;
mod files;
mod fuzzing;
#[cfg_attr(not(purecheck_fuzz), path = "guided/absent.rs")]
mod guided;
mod list;
mod output;
mod protocol;
mod rerun;
mod samples;
mod saved;
mod seeds;
mod selection;
mod suite;
mod supervisor;
mod worker;

use std::process::ExitCode;

pub use builtin::{doctest, test};
use cli::{Action, Arguments};
use config::{FAILURE, IS_BARE};
pub use fuzzing::fuzz;
pub use guided::scheduler;
pub use rerun::Build;
use rerun::TestTarget;

/// The `main` of a `harness = false` target, which also runs the laws of `crates`.
pub fn main(module: &'static str, file: &'static str, build: Build, crates: &[&str]) -> ExitCode {
    let target = TestTarget { module, file, build };
    // Every release of `cargo purecheck` looks for this marker in the test binary. Each law's test has
    // a similar one.
    std::hint::black_box("\0purecheck door main\0");
    worker::serve_if_asked(&target, crates, worker::Harness::Main);
    match run(&target, crates) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(FAILURE),
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(FAILURE)
        }
    }
}

fn run(target: &TestTarget, crates: &[&str]) -> Result<bool, String> {
    let arguments = Arguments::parse(std::env::args_os().skip(1))?;
    let registry = || selection::Registry::load(target.name(), crates);
    match &arguments.action {
        Action::Help => output::print(cli::HELP),
        Action::List => output::print(&list::text(&registry()?, &arguments)),
        Action::Catalog => output::print(&catalog::text(&registry()?, &arguments)),
        Action::Samples(count) => return Ok(samples::print(&registry()?, &arguments, *count)),
        Action::Run if IS_BARE => return builtin::run_suite(&registry()?, &arguments, target),
        Action::Run | Action::Replay(_) => return suite::run(&registry()?, &arguments, target),
    }
    Ok(true)
}
