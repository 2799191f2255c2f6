//! `cargo purecheck fuzz`: every law as a coverage-guided fuzz target.
//!
//! `build` compiles the tests with instrumentation, and calls this program back to do so. `laws`
//! asks each test program what it holds, and `campaign` shares the time among those.

mod agent;
mod build;
mod campaign;
mod cli;
mod display;
mod laws;
mod progress;
mod system;

use std::process::ExitCode;

use anyhow::Result;

/// The status with which `cargo test` fails.
const FAILURE: u8 = 101;

fn main() -> ExitCode {
    build::called_back().unwrap_or_else(fuzz).unwrap_or_else(|error| {
        eprintln!("{}: {error:#}", console::style("error").red().bold().for_stderr());
        ExitCode::from(FAILURE)
    })
}

fn fuzz() -> Result<ExitCode> {
    let options = cli::Fuzz::from_arguments();
    let build = build::Build::run(&options.cargo)?;
    let workshop = agent::Workshop::open(&build.folder, &options)?;
    let selection = laws::select(&build.programs, &workshop, &options)?;
    campaign::run(&selection, &workshop, &options)
}
