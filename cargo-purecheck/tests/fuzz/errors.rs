//! Each error names its cause.

use std::fs;

use crate::{Run, SUBJECT, command, fuzz, fuzzer, scratch};

/// Fuzzes a crate that has this library and no dependency.
fn fuzz_library(name: &str, source: &str) -> Run {
    let folder = scratch(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!("[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n");
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    Run::of(fuzzer("").current_dir(folder))
}

#[test]
fn a_build_error_is_the_compilers() {
    let run = fuzz_library("broken", "pub const N: u8 = \"1\";").exited(101);
    run.says("mismatched types").says("error: the tests do not build");
}

#[test]
fn no_laws() {
    fuzz_library("empty", "#[test] fn plain() {}").exited(101).says("error: there are no laws");
    fuzz("--test lawless --bin tool").exited(101).says("error: there are no laws");
}

#[test]
fn a_filter_that_leaves_nothing() {
    fuzz("plain").exited(101).says("match none of the");
    fuzz("--exact correct").exited(101).says("match none of the");
    fuzz("meaning::ignored").exited(101).says("pass --include-ignored");
}

#[test]
fn a_bad_duration() {
    for flag in ["--time=soon", "--time=0", "--time=-1s", "--timeout=1e99"] {
        fuzz(flag).exited(2).says("such as 90, 30s or 10m");
    }
    Run::of(fuzzer("").env("PURECHECK_TIMEOUT", "5x")).exited(2).says("such as 90, 30s or 10m");
}

#[test]
fn another_platform() {
    let run = fuzz("--target x86_64-pc-windows-msvc").exited(101);
    run.says("cannot instrument for x86_64-pc-windows-msvc: that needs Linux");
}

#[test]
fn a_bad_setting() {
    fuzz("--config absent.toml").exited(101).says("absent.toml is neither a file nor KEY=VALUE");
}

#[test]
fn a_library_of_another_release_is_told_apart() {
    for (name, protocol, advice) in [
        ("older", "", "too old for this command: upgrade it"),
        ("newer", "purecheck protocol 999", "too new for this command: install cargo-purecheck"),
    ] {
        let markers = format!("\0purecheck door {name}::law\0{protocol}\0");
        let source = format!("#[test] fn law() {{ std::hint::black_box({markers:?}); }}");
        fuzz_library(name, &source)
            .exited(101)
            .says(&format!("{name} has a purecheck that is {advice}"));
    }
}

/// The first release of the command starts a program so, and reads its answer from a file.
#[test]
fn the_first_command_is_told_to_upgrade() {
    let run = fuzz("--test own_main no_such_law").exited(101);
    let (_, rest) = run.text.split_once("Running tests/own_main.rs (").unwrap();
    let (program, folder) = (SUBJECT.join(rest.split_once(")\n").unwrap().0), scratch("first"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("events"), "").unwrap();
    let mut first = command(program.to_str().unwrap(), "purecheck:protocol=1 purecheck:task=list");
    Run::of(first.arg(format!("purecheck:folder={}", folder.display()))).exited(0);
    let event: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.join("events")).unwrap()).unwrap();
    assert_eq!(event["event"], "error");
    assert!(event["text"].as_str().unwrap().ends_with("install cargo-purecheck again"));
}

/// A runner gives the worker a tiny disk for its journal, which no other process sees.
#[test]
fn a_full_disk() {
    if !command("unshare", "-rm true").status().is_ok_and(|it| it.success()) {
        return eprintln!("skipped, as this system allows no private mounts");
    }
    let script = "for run in $CARGO_TARGET_DIR/purecheck/run-*; do \
                  mount -t tmpfs -o size=4k none $run; done; exec \"$@\"";
    let runner = ["unshare", "-rm", "sh", "-c", script, "sh"];
    let setting = format!("--config=target.'cfg(unix)'.runner={runner:?}");
    let run = Run::of(fuzzer("--confidence 10 --exact laws::correct").arg(setting)).exited(101);
    run.says("error: cannot fuzz laws::correct: cannot keep a journal: No space left");
}
