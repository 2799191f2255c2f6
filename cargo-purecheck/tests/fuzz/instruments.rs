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
fn memory_errors_of_one_kind_are_told_apart_by_their_sites() {
    let run = search("--confidence 2e4 --keep-going strays_twice").exited(101);
    run.says("FAILED (2 new, 0 known)").says("READ of size 1").says("WRITE of size 1");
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

#[test]
fn each_of_several_failures_has_its_own_rerun() {
    let run = fuzz("--keep-going --confidence 1e4 --exact laws::fails_twice").exited(101);
    for report in run.text.split("\n---- ").skip(1) {
        let report = Run { code: None, text: report.into() };
        let (own, other) = if report.text.contains("the first bug") {
            ("first", "second")
        } else {
            ("second", "first")
        };
        let again = rerun(&report, &crate::SUBJECT).exited(101);
        let text = &again.says(&format!("the {own} bug")).text;
        assert!(!text.contains(&format!("the {other} bug")), "{text}");
    }
    run.says("the first bug").says("the second bug");
}

#[test]
fn a_tool_of_another_llvm_is_refused_before_the_build() {
    let mut coverage = command(env!("CARGO_BIN_EXE_cargo-purecheck"), "coverage");
    Run::of(coverage.env("LLVM_COV", "true")).exited(101).says("must name an llvm-cov of LLVM ");
}

#[test]
#[ignore = "it needs a build of its own"]
fn coverage_counts_the_corpus_and_the_seeds() {
    let coverage = |flags: &str| {
        let run = run(&format!("coverage tags --html page --lcov lines.info {flags}")).exited(0);
        let row = run.text.lines().find(|it| it.starts_with("src/tags.rs")).expect(&run.text);
        assert!(!run.text.contains("src/runner"), "{}", run.text);
        row.split_once("%  ").unwrap().1.to_owned()
    };
    let read = |name: &str| std::fs::read_to_string(UNSOUND.join(name)).unwrap();
    std::fs::create_dir(UNSOUND.join("seeds")).unwrap();
    std::fs::write(UNSOUND.join("seeds/one"), "other").unwrap();
    assert_eq!(coverage("--seeds seeds"), "3, 6");
    run("fuzz --jobs 1 --confidence 1e4 tags").exited(0);
    assert_eq!(coverage(""), "6");
    let lines = read("lines.info");
    let tags = lines.split_once("src/tags.rs\n").unwrap().1;
    assert!(tags.contains("DA:6,0\n") && !tags.contains("DA:3,0\n"), "{lines}");
    let page = read("page/index.html");
    assert!(page.contains("&lt;/td&gt;&lt;script&gt;document.title = 'never' &amp;&amp; 1"));
    assert!(!page.contains("<script"));
}
