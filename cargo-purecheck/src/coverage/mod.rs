//! `cargo purecheck coverage`: a replay in a build that counts its lines.
//!
//! `llvm` reads the counters, `lcov` holds the lines, and `table` and `page` show them.

mod lcov;
mod llvm;
mod page;
mod table;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use crate::build::{Built, CargoConfig};
use crate::cli;
use llvm::Llvm;

/// `replay` runs the stored cases. Its status is that of the command.
pub fn run(
    outputs: &cli::Outputs,
    cargo: &cli::Cargo,
    replay: impl FnOnce(&Built) -> Result<ExitCode>,
) -> Result<ExitCode> {
    // The user hears of a missing tool before the build.
    let llvm = Llvm::find(&CargoConfig::load(&cargo.config)?)?;
    let mut built = Built::run(cargo)?;
    let counters = tempfile::tempdir().context("cannot create a folder for the counters")?;
    for program in &mut built.programs {
        // Each process has a mapped file of its own, so no count is lost to a race or a crash.
        program.set("LLVM_PROFILE_FILE", counters.path().join("%m-%p%c.profraw"));
    }
    let status = replay(&built)?;
    let mut files = lcov::parse(&llvm.export(counters.path(), &built.programs)?)?;
    files.retain(|file| built.is_local(&file.path));
    ensure!(!files.is_empty(), "the tests have no code of a local package");
    drop(std::io::stdout().write_all(table::text(&files).as_bytes()));
    if let Some(path) = &outputs.lcov {
        write(path, &lcov::text(&files))?;
    }
    if let Some(folder) = &outputs.html {
        write(&folder.join("index.html"), &page::text(&files)?)?;
    }
    Ok(status)
}

fn write(path: &Path, text: &str) -> Result<()> {
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    written.with_context(|| format!("cannot write {}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}
