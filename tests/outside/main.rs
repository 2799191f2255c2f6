//! The product as other crates see it. These tests build and run the crates in `tests/fixtures`.

mod blame;
mod clients;
mod command_line;
mod faults;
mod fit;
mod misuse;
mod output;
mod readme;
mod registration;
mod reports;
mod saved;
mod seeds;
mod theories;
mod tutorial;
mod verdicts;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use serde_json::Value;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// A command in the fixtures' folder, with none of the settings that this run was given.
fn command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    let prefixes = [
        "PURECHECK_",
        "RUST_TEST_",
        "NEXTEST",
        "CARGO_MANIFEST_DIR",
        "CARGO_TERM_COLOR",
        "NO_COLOR",
    ];
    for (name, _) in std::env::vars_os() {
        if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
        .current_dir(fixtures())
        .env("CARGO_TARGET_DIR", scratch("fixtures"))
        .env("RUST_BACKTRACE", "0");
    command
}

fn cargo(arguments: &str) -> Command {
    let mut cargo = command(env!("CARGO"));
    cargo.args(arguments.split_whitespace());
    cargo
}

/// The executable of a test target, which is built on first use.
fn target(name: &'static str) -> Command {
    static BUILT: Mutex<BTreeMap<&str, String>> = Mutex::new(BTreeMap::new());
    let mut built = BUILT.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    command(built.entry(name).or_insert_with(|| {
        let build =
            Run::of(&mut cargo(&format!("test --no-run --message-format json --test {name}")))
                .passed();
        let artifacts = build.json();
        artifacts.iter().find_map(|it| it["executable"].as_str()).expect("an executable").into()
    }))
}

fn run(name: &'static str, arguments: &str) -> Run {
    Run::of(target(name).args(arguments.split_whitespace()))
}

/// Runs a target, and gives the lines of its report by name.
fn report(name: &'static str, arguments: &str) -> (Run, BTreeMap<String, Value>) {
    let path =
        scratch(&format!("report-{}-{:?}.jsonl", std::process::id(), std::thread::current().id()));
    let run = Run::of(target(name).args(arguments.split_whitespace()).arg("--report").arg(&path));
    let lines = json_lines(&std::fs::read_to_string(&path).unwrap());
    std::fs::remove_file(path).unwrap();
    (run, lines.into_iter().map(|line| (line["name"].as_str().unwrap().into(), line)).collect())
}

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the command starts");
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        Self { code: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    fn exited(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn passed(self) -> Self {
        self.exited(0)
    }

    #[track_caller]
    fn failed(self) -> Self {
        self.exited(101)
    }

    #[track_caller]
    fn says(&self, text: &str) -> &Self {
        assert!(
            self.stdout.contains(text) || self.stderr.contains(text),
            "no {text:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    fn omits(&self, text: &str) -> &Self {
        assert!(
            !self.stdout.contains(text) && !self.stderr.contains(text),
            "{text:?} in\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    fn json(&self) -> Vec<Value> {
        json_lines(&self.stdout)
    }
}
