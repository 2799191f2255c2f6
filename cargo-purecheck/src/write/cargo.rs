//! Runs cargo for an answer.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};

/// What a command prints. Its errors go to the user.
pub fn output_of(command: &mut Command, failure: &str) -> Result<String> {
    let output = command
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo")?;
    ensure!(output.status.success(), "{failure}");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn metadata(command: &mut Command) -> Result<Metadata> {
    let text = output_of(command.arg("--format-version=1"), "cargo cannot read the package")?;
    Ok(MetadataCommand::parse(text)?)
}
