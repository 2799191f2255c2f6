//! `--sanitizer`, `--cfg` and `coverage`. `.ci/instruments` runs those that need builds of their own.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::{Run, command, copy, files, fuzz, scratch};

const BOTH: &str = "--cfg fuzzing --sanitizer address";

static UNSOUND: LazyLock<PathBuf> = LazyLock::new(|| {
    drop(std::fs::remove_dir_all(scratch("target/purecheck/corpus/unsound")));
    copy("unsound")
});

fn run(arguments: &str) -> Run {
    Run::of(command(env!("CARGO_BIN_EXE_cargo-purecheck"), arguments).current_dir(&*UNSOUND))
}

fn search(arguments: &str) -> Run {
    run(&format!("fuzz {BOTH} --jobs 1 {arguments}"))
}

/// Runs the `rerun:` line of a report, as a shell would.
fn rerun(report: &Run, folder: &Path) -> Run {
    let line = report.text.lines().find_map(|it| it.strip_prefix("rerun: ")).unwrap();
    let line = line.replace("cargo purecheck", "\"$0\"");
    let mut shell = command("sh", "-c");
    Run::of(shell.args([&line, env!("CARGO_BIN_EXE_cargo-purecheck")]).current_dir(folder))
}

#[test]
fn a_bad_cfg_or_sanitizer_is_refused() {
    fuzz("--cfg a=b").exited(2).says("it must be NAME or NAME=\"VALUE\"");
    fuzz("--sanitizer adress").exited(2).says("possible values: address");
}

#[test]
#[ignore = "it needs a build of its own"]
fn each_memory_error_is_named_shrunk_saved_and_repeated() {
    for (law, name, input, line) in [
        ("overflows", "made a memory error: heap-buffer-overflow", "LONG", 15),
        ("dangles", "made a memory error: heap-use-after-free", "FREE", 24),
        ("leaks", "leaked memory", "KEEP", 31),
    ] {
        let report = search(&format!("--confidence 1e5 {law}")).exited(101).report(law);
        let (name, input) = (format!("the law {name}\n"), format!("packet = b\"{input}\""));
        report.says(&name).says(&input).says(&format!(" at src/lib.rs:{line}\n"));
        assert_eq!(files(&UNSOUND.join(format!("purecheck-cases/unsound.{law}"))).len(), 1);
        rerun(&report, &UNSOUND).exited(101).says("at the saved case").says(&name).says(&input);
    }
}

#[test]
#[ignore = "it needs a build of its own"]
fn a_cache_is_no_leak() {
    search("--confidence 1e4 caches").exited(0);
}

#[test]
#[ignore = "it needs a build of its own"]
fn memory_is_bounded_under_the_sanitizer() {
    let report = search("--confidence 1e5 --memory 64 hoards").exited(101).report("hoards");
    report.says("ran out of memory").says("--memory 64");
    rerun(&report, &UNSOUND).exited(101).says("ran out of memory");
}

#[test]
#[ignore = "it needs a build of its own"]
fn threads_are_scheduled_under_the_sanitizer() {
    run(&format!("test {BOTH} races")).exited(101).says("FAILED (falsified)").says("| thread 1");
}

#[test]
#[ignore = "it needs a build of its own"]
fn a_cfg_reaches_the_dependencies_and_the_rerun() {
    let report = search("--confidence 1e5 reads").exited(101).report("reads");
    report.says(&format!("rerun: cargo purecheck test --lib {BOTH} -- --exact reads\n"));
    rerun(&report, &UNSOUND).exited(101).says("falsified at the saved case");
}
