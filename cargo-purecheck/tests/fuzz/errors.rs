//! Each error names its cause.

use std::fs;

use crate::{Run, fuzz, fuzzer, scratch};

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
fn a_wrapper_that_would_be_lost() {
    fuzz("--config build.rustc-wrapper='env'").exited(2).says("set the wrapper in RUSTC_WRAPPER");
}
