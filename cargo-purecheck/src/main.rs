//! `cargo purecheck`: every law as a coverage-guided fuzz target, and its threads under a scheduler.
//!
//! `build` compiles the tests with instrumentation, and calls this program back to do so. `laws`
//! asks each test program what it holds, and `campaign` shares the time among those. This
//! program is the supervisor of their `jobs`, and a test program is only ever a worker.
//!
//! `write` stands apart: it makes a first suite of laws, and runs none.

mod build;
mod campaign;
mod cli;
mod coverage;
mod dictionary;
mod failures;
mod jobs;
mod launch;
mod laws;
mod progress;
mod replay;
mod rerun;
mod sanitizer;
mod scratch;
mod screen;
mod standing;
mod system;
mod write;

use std::process::ExitCode;

use anyhow::Result;
use purecheck::__command::FAILURE;

fn main() -> ExitCode {
    let as_asked = || match cli::Errand::from_arguments() {
        cli::Errand::Check(options) => fuzz(&options),
        cli::Errand::Write(options) => write::run(&options),
    };
    build::called_back().or_else(write::called_back).unwrap_or_else(as_asked).unwrap_or_else(
        |error| {
            eprintln!("{}: {error:#}", console::style("error").red().bold().for_stderr());
            ExitCode::from(FAILURE)
        },
    )
}

fn fuzz(options: &cli::Fuzz) -> Result<ExitCode> {
    if let Some(cli::ReplayFiles { paths, export: Some(out) }) = &options.replay {
        return replay::export(paths, out);
    }
    match &options.coverage {
        Some(outputs) => coverage::run(outputs, &options.cargo, |built| run(built, options)),
        None => run(&build::Built::run(&options.cargo)?, options),
    }
}

fn run(built: &build::Built, options: &cli::Fuzz) -> Result<ExitCode> {
    let entrances = laws::entrances(&built.programs)?;
    let mut selection = laws::select(&entrances, options)?;
    if let Some(cli::ReplayFiles { paths, .. }) = &options.replay {
        replay::assign(&mut selection, paths, &built.folder, options)?;
    }
    campaign::run(&selection, built, options)
}
