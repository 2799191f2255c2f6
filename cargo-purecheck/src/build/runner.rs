//! Learns from cargo how it would start each test program: its folder and its environment.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

const FLAG: &str = "--record-test-program";

#[derive(Serialize, Deserialize)]
pub struct Program {
    pub path: PathBuf,
    pub package: String,
    /// That of the package, in which cargo starts its tests.
    pub folder: PathBuf,
    environment: Vec<(OsString, OsString)>,
}

impl Program {
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.current_dir(&self.folder).env_clear().envs(self.environment.iter().cloned());
        command
    }
}

/// Builds the programs that `cargo test` would run.
pub(super) fn programs(mut cargo: Command, triple: &str) -> Result<Vec<Program>> {
    let own = std::env::current_exe()?;
    let own = own.to_str().context("the path of cargo-purecheck is not UTF-8")?;
    // The variable replaces a runner that is configured, but is split at blanks.
    if own.contains(char::is_whitespace) {
        cargo.arg(format!(
            "--config=target.{triple}.runner={}",
            serde_json::to_string(&[own, FLAG])?
        ));
    } else {
        let triple = triple.to_uppercase().replace(['-', '.'], "_");
        cargo.env(format!("CARGO_TARGET_{triple}_RUNNER"), format!("{own} {FLAG}"));
    }
    let output = cargo.stderr(Stdio::inherit()).output().context("cannot start cargo")?;
    ensure!(output.status.success(), "the tests do not build");
    let programs = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    programs.collect::<Result<_, _>>().context("cargo has started something other than the tests")
}

/// Prints how this program was started, if it was as a runner.
pub(super) fn record() -> Option<Result<ExitCode>> {
    let mut words = std::env::args_os().skip(1);
    let path = words.next().filter(|flag| flag == FLAG).and(words.next())?;
    let print = || {
        let package = std::env::var("CARGO_PKG_NAME")?;
        let environment = std::env::vars_os().filter_map(super::wrapper::as_it_was).collect();
        let program = Program {
            path: std::path::absolute(path)?,
            package,
            folder: std::env::current_dir()?,
            environment,
        };
        println!("{}", serde_json::to_string(&program)?);
        Ok(ExitCode::SUCCESS)
    };
    Some(print())
}
