//! What `cargo test` builds and runs, the command does too, or names.

use std::fs;

use crate::{Run, copy, fuzzer, scratch};

#[test]
fn a_workspace_is_built_and_run_as_by_cargo() {
    let project = copy("project");
    let fuzz = |arguments: &str| {
        let mut fuzzer = fuzzer(&format!("--workspace --jobs 1 --confidence 2e5 {arguments}"));
        Run::of(fuzzer.current_dir(&project).env_remove("RUSTC_WRAPPER"))
    };
    let in_a_macro = "derive::in_a_macro is in a proc-macro crate, which cannot be fuzzed";
    fuzz("")
        .exited(101)
        .says("test has_its_environment ... ok (proved")
        .says("test is_instrumented ... FAILED (falsified)")
        .says("test shop::twin (shop, src/lib.rs) ... ok (proved")
        .says("test shop::twin (shop, src/main.rs) ... FAILED (falsified)")
        .says("note: several laws of shop have the path shop::twin")
        .says("note: engine is a dylib")
        .says(&format!("note: {in_a_macro}"))
        .says("2 passed; 2 failed; 1 ignored");
    fuzz("in_a_macro").exited(101).says(&format!("error: {in_a_macro}"));
    let host = Run::of(std::process::Command::new("rustc").arg("--print=host-tuple")).text;
    let runner = format!("--config target.{}.runner=['env','CURRENCY=CHF']", host.trim());
    fuzz(&format!("{runner} environment")).exited(101).says("CHF");
}

#[test]
fn a_static_program_without_laws_links() {
    let folder = scratch("static");
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = "[workspace]\n[package]\nname = 'linked'\nedition = '2024'\n";
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/lib.rs"), "#[test] fn plain() {}").unwrap();
    let flags = "-Ctarget-feature=+crt-static -Clink-arg=-fuse-ld=bfd";
    let run = Run::of(fuzzer("").current_dir(folder).env("RUSTFLAGS", flags));
    run.says("error: there are no laws");
}
