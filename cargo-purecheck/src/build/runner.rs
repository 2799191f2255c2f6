//! Learns from cargo how it would start each test program: its folder and its environment.

use std::ffi::OsString;
use std::io::BufReader;
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};
use serde::{Deserialize, Serialize};

use super::Instruments;
use super::config::CargoConfig;

/// Makes this program a runner, and starts the line that it then prints among those of cargo.
const FLAG: &str = "--record-test-program";

/// How cargo has started a runner.
#[derive(Serialize, Deserialize)]
struct Invocation {
    path: PathBuf,
    package: String,
    folder: PathBuf,
    environment: Vec<(OsString, OsString)>,
}

pub struct Program {
    pub path: PathBuf,
    pub package: String,
    /// The package's folder, in which cargo starts its tests.
    pub folder: PathBuf,
    /// The root of its crate, from that folder.
    pub source: PathBuf,
    /// The tests of a macro are built as the macro is, and so are not instrumented.
    pub is_macro: bool,
    pub is_sanitized: bool,
    environment: Vec<(OsString, OsString)>,
    /// The runner that the user has configured for cargo, with its arguments.
    runner: Vec<PathBuf>,
}

impl Program {
    /// Adds a variable to its environment.
    pub fn set(&mut self, name: &str, value: impl Into<OsString>) {
        self.environment.push((name.into(), value.into()));
    }

    pub fn command(&self) -> Command {
        let mut words = self.runner.iter().chain([&self.path]);
        let mut command = Command::new(words.next().unwrap_or(&self.path));
        command.args(words).current_dir(&self.folder);
        command.env_clear().envs(self.environment.iter().cloned());
        command
    }
}

/// Builds the programs that `cargo test` would run, and gives them with all else that was built.
pub(super) fn programs(
    mut cargo: Command,
    config: &CargoConfig,
    triple: &str,
    instruments: &Instruments,
) -> Result<(Vec<Program>, Vec<Artifact>)> {
    let runner = config.runner(triple)?;
    // This path has no spaces, so cargo cannot split it. The runner is set by `--config`, because
    // an environment variable would reach the build scripts and the laws.
    let own = format!("/proc/{}/exe", std::process::id());
    cargo.arg("--config").arg(config.replace_runner(triple, &[&own, FLAG]));
    let (invocations, artifacts) = listen(&mut cargo)?;
    let program = |Invocation { path, package, folder, mut environment }: Invocation| {
        for (name, _) in cargo.get_envs() {
            environment.retain(|it| it.0 != name);
            environment.extend(std::env::var_os(name).map(|value| (name.into(), value)));
        }
        let is_its = |it: &&Artifact| it.executable.as_ref().is_some_and(|it| *it == path);
        let target = artifacts.iter().find(is_its).map(|it| &it.target);
        let source = target.map_or(path.as_path(), |it| it.src_path.as_std_path());
        let source = source.strip_prefix(&folder).unwrap_or(source).into();
        let is_macro = target.is_some_and(cargo_metadata::Target::is_proc_macro);
        let (is_sanitized, runner) = (instruments.sanitizer.is_some() && !is_macro, runner.clone());
        Program { path, package, folder, source, is_macro, is_sanitized, environment, runner }
    };
    Ok((invocations.into_iter().map(program).collect(), artifacts))
}

fn listen(cargo: &mut Command) -> Result<(Vec<Invocation>, Vec<Artifact>)> {
    cargo.arg("--message-format=json-render-diagnostics").stdout(Stdio::piped());
    let mut child = cargo.spawn().context("cannot start cargo")?;
    let output = BufReader::new(child.stdout.take().context("cargo has no output")?);
    let (mut invocations, mut artifacts) = (Vec::new(), Vec::new());
    for message in Message::parse_stream(output) {
        match message.context("cannot read the output of cargo")? {
            Message::CompilerArtifact(artifact) => artifacts.push(artifact),
            Message::TextLine(line) => match line.strip_prefix(FLAG) {
                Some(record) => invocations.push(serde_json::from_str(record)?),
                // A macro has printed it.
                None => eprintln!("{line}"),
            },
            _ => {}
        }
    }
    ensure!(child.wait()?.success(), "the tests do not build");
    Ok((invocations, artifacts))
}

/// Prints how this program was started, if it was as a runner.
pub(super) fn record() -> Option<Result<ExitCode>> {
    let mut words = std::env::args_os().skip(1);
    let path = words.next().filter(|flag| flag == FLAG).and(words.next())?;
    let print = || {
        let invocation = Invocation {
            path: std::path::absolute(path)?,
            package: std::env::var("CARGO_PKG_NAME")?,
            folder: std::env::current_dir()?,
            environment: std::env::vars_os().collect(),
        };
        println!("{FLAG}{}", serde_json::to_string(&invocation)?);
        Ok(ExitCode::SUCCESS)
    };
    Some(print())
}
