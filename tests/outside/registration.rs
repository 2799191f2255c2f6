//! Laws are found wherever they are, and their absence is loud.

use std::path::Path;

use crate::{Run, cargo, run, scratch};

fn assert_both_are_found(options: &str) {
    Run::of(&mut cargo(&format!("test --test registration {options}")))
        .passed()
        .says("test hidden::deeper::own ... ok")
        .says("test outside::private::double_is_even ... ok")
        .says("2 passed");
}

#[test]
fn laws_in_private_modules_and_other_crates_are_found() {
    assert_both_are_found("");
}

#[test]
#[ignore = "it takes five more builds, and .ci/slow runs it"]
fn both_back_ends_survive_optimisation() {
    for options in ["--release", "--profile lto"] {
        assert_both_are_found(options);
    }
    for options in ["", "--release", "--profile lto"] {
        assert_both_are_found(&format!("--features linkme {options}"));
    }
    Run::of(&mut cargo("test --features linkme --test empty"))
        .failed()
        .says("no laws are registered");
    Run::of(&mut cargo("test --features linkme --test contract_builtin tour")).passed();
    Run::of(&mut cargo("test -p renamed --features pc/linkme -- holds double"))
        .passed()
        .says("2 passed");
}

#[test]
fn no_laws_is_an_error_that_gives_the_usual_causes() {
    run("empty", "")
        .failed()
        .says("no laws are registered, so nothing would be checked")
        .says("main!(that_crate)");
    run("misnamed", "").failed().says("no laws are registered in the crate `core`");
}

#[test]
fn the_crate_may_be_renamed_or_come_through_another() {
    Run::of(&mut cargo("test -p renamed -- holds double")).passed().says("2 passed");
    Run::of(&mut cargo("test -p through-facade -- --skip fails")).passed().says("2 passed");
}

#[test]
#[ignore = "it builds purecheck four more times, and .ci/slow runs it"]
fn two_versions_in_one_program_keep_to_their_own_laws() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), scratch("two-versions"));
    let next = folder.join("next");
    for part in ["src", "examples", "purecheck-core", "purecheck-macros", "purecheck-patches"] {
        copy(&root.join(part), &next.join(part));
    }
    copy(&root.join("tests/patch_theory.rs"), &next.join("tests/patch_theory.rs"));
    let manifest = include_str!("../../Cargo.toml").replace(env!("CARGO_PKG_VERSION"), "99.0.0");
    std::fs::write(next.join("Cargo.toml"), manifest).unwrap();

    let program = folder.join("program");
    let manifest = format!(
        "[package]\nname = 'program'\nedition = '2024'\n[workspace]\n[[bin]]\nname = 'program'\npath = 'main.rs'\n\
         [dependencies]\npurecheck.path = '{}'\nnext = {{ package = 'purecheck', path = '../next' }}",
        root.display()
    );
    let source = "#[purecheck::meta] fn ours() {} purecheck::main!();
        mod other { use next as purecheck; #[next::meta] fn theirs() -> bool { false } }";
    std::fs::create_dir_all(&program).unwrap();
    std::fs::write(program.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(program.join("main.rs"), source).unwrap();
    for features in ["", "--features purecheck/linkme,next/linkme"] {
        Run::of(cargo(&format!("run {features}")).current_dir(&program)).passed().says("1 passed");
    }
}

fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        for entry in from.read_dir().unwrap().map(Result::unwrap) {
            copy(&entry.path(), &to.join(entry.file_name()));
        }
    } else {
        std::fs::create_dir_all(to.parent().unwrap()).unwrap();
        std::fs::copy(from, to).unwrap();
    }
}
