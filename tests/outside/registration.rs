//! Laws are found wherever they are, and their absence is loud.

use crate::{Run, cargo, run};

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
#[ignore = "it takes five more builds, and .ci/run runs it"]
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
