//! Runs obligations: under the built-in harness, under `main!()`, or for a fuzzer.

#[cfg(purecheck_fuzz)]
mod agent;
mod builtin;
mod catalog;
mod cli;
mod config;
mod execute;
mod files;
mod fuzzing;
mod output;
mod samples;
mod saved;
mod selection;
mod suite;

use std::process::ExitCode;

pub use builtin::{doctest, test};
use cli::{Action, Arguments};
pub use config::{seconds, whole};
pub use fuzzing::fuzz;
pub use output::rerun::Build;
use output::rerun::Target;
pub use output::text::inline;

/// Whether there may be no process, thread, clock or file. A law then runs on the test's own thread.
const IS_BARE: bool = cfg!(any(target_family = "wasm", miri));

/// The status with which libtest fails.
const FAILURE: u8 = 101;

/// The `main` of a `harness = false` target, which also runs the laws of `crates`.
pub fn main(module: &'static str, file: &'static str, build: Build, crates: &[&str]) -> ExitCode {
    let target = Target { module, file, build };
    // `cargo purecheck fuzz` looks for these bytes, as for those that mark each test of a law.
    #[cfg(purecheck_fuzz)]
    std::hint::black_box("\0purecheck door main\0");
    #[cfg(purecheck_fuzz)]
    agent::divert(&target, crates, false);
    match run(&target, crates) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(FAILURE),
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(FAILURE)
        }
    }
}

fn run(target: &Target, crates: &[&str]) -> Result<bool, String> {
    let arguments = Arguments::parse(std::env::args_os().skip(1))?;
    let registry = || selection::Registry::load(target.name(), crates);
    match &arguments.action {
        Action::Help => output::print(cli::HELP),
        Action::Serve(nonce) => execute::serve(&registry()?.obligations, nonce),
        Action::List => output::print(&registry()?.list(&arguments)),
        Action::Catalog => output::print(&catalog::text(&registry()?, &arguments)),
        Action::Samples(count) => return Ok(samples::print(&registry()?, &arguments, *count)),
        Action::Run if IS_BARE => return builtin::run_suite(&registry()?, &arguments, target),
        Action::Run | Action::Replay(_) => return suite::run(&registry()?, &arguments, target),
    }
    Ok(true)
}
