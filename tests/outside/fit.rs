//! Laws in crates without std, and beside other crates' attributes.

use crate::{Run, cargo};

#[test]
fn a_crate_without_std_holds_laws() {
    Run::of(&mut cargo("test -p embedded --lib")).passed().says("6 passed");
}

#[test]
#[ignore = "builds other crates' macros"]
fn other_attributes_work_or_name_the_way() {
    let run = |words: &str| {
        Run::of(&mut cargo(&format!("test --manifest-path neighbours/Cargo.toml {words}")))
    };
    run("--lib --test traced -- --test-threads 4")
        .passed()
        .says("3 passed; 0 failed; 1 ignored")
        .says("logs ... ok");
    run("--lib -- --ignored").failed().says("    n = 9\n");
    run("--example misordered")
        .failed()
        .says("put `#[meta]` above it")
        .says("`#[within(elements([..]))]`")
        .says("due to 2 previous errors");
}
