//! `cargo purecheck` as a user runs it, mostly on a copy of `tests/fixture`.
//!
//! The tests share that copy and its build, so no two of them search the same law.

#![cfg(target_os = "linux")]

mod errors;
mod faults;
mod instruments;
mod keeping;
mod nightly;
mod projects;
mod seeds;
mod signals;
mod threads;
mod unseen;
mod verdicts;
mod write;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz").join(name)
}

/// The copy, with no saved case and no corpus from an earlier run.
static SUBJECT: LazyLock<PathBuf> = LazyLock::new(|| {
    drop(fs::remove_dir_all(scratch("target/purecheck/corpus")));
    copy("fixture")
});

/// A fresh copy of a folder of `tests`.
fn copy(name: &str) -> PathBuf {
    let (own, copy) = (Path::new(env!("CARGO_MANIFEST_DIR")), scratch(name));
    drop(fs::remove_dir_all(&copy));
    fs::create_dir_all(&copy).unwrap();
    let root = own.parent().unwrap();
    let sources = [own.join(format!("tests/{name}/.")), root.join("Cargo.lock")];
    Run::of(Command::new("cp").arg("-Rp").args(sources).arg(&copy)).exited(0);
    let manifest = fs::read_to_string(copy.join("Cargo.toml")).unwrap();
    let root = serde_json::to_string(root).unwrap();
    fs::write(copy.join("Cargo.toml"), manifest.replace("\"../../..\"", &root)).unwrap();
    copy
}

/// A command in the copy, with none of the settings that this run was given.
fn command(program: &str, arguments: &str) -> Command {
    let mut command = Command::new(program);
    let prefixes = ["PURECHECK_", "RUST_TEST_", "NEXTEST", "CARGO_TERM_COLOR", "CLICOLOR"];
    for (name, _) in std::env::vars_os() {
        if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command.args(arguments.split_whitespace()).current_dir(&*SUBJECT);
    command.env("CARGO_TARGET_DIR", scratch("target")).env("RUST_BACKTRACE", "0");
    command
}

fn fuzzer(arguments: &str) -> Command {
    command(env!("CARGO_BIN_EXE_cargo-purecheck"), &format!("purecheck fuzz {arguments}"))
}

/// A run of one job, whose cases do not depend on the timing of others.
fn fuzz(arguments: &str) -> Run {
    Run::of(&mut fuzzer(&format!("--jobs 1 {arguments}")))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
}

struct Run {
    code: Option<i32>,
    /// Both streams.
    text: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Self { code: output.status.code(), text }
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        command.output().expect("the command starts").into()
    }

    #[track_caller]
    fn exited(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.text);
        self
    }

    #[track_caller]
    fn says(&self, text: &str) -> &Self {
        assert!(self.text.contains(text), "no {text:?} in\n{}", self.text);
        self
    }

    /// What is printed of the failure of one law.
    #[track_caller]
    fn report(&self, law: &str) -> Self {
        let heading = format!("---- {law} ----\n");
        let (_, rest) = self.says(&heading).text.split_once(&heading).unwrap();
        Self { code: self.code, text: rest.split("\n---- ").next().unwrap().into() }
    }
}
