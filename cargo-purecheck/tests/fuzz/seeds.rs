//! Searches that start from what the user has.

use std::fs;

use crate::{Run, SUBJECT, fuzz, fuzzer};

fn write_seed(folder: &str) {
    fs::create_dir_all(SUBJECT.join(folder)).unwrap();
    fs::write(SUBJECT.join(folder).join("signed"), b"key:7Qx-93!mZ;\x03abc").unwrap();
}

#[test]
fn an_example_is_edited() {
    fuzz("--confidence 3e5 from_example").exited(101).says("falsified at case");
}

#[test]
fn the_seeds_of_the_flag_are_tried_and_edited() {
    fuzz("--seeds missing").exited(2).says("cannot read the seed folder missing");
    write_seed("samples");
    let run = fuzz("--confidence 3e5 --seeds samples from_flag").exited(101);
    run.report("seeded::from_flag").says("falsified at case");
    for law in ["seeded::from_flag_aborts", "seeded::from_flag_fails"] {
        run.report(law).says(" at the seed ").says("samples/signed").says("saved as");
    }
    run.says("from_flag_in_vain ... ok")
        .says("note: seeded::from_flag_in_vain: it has no argument");
}

#[test]
fn an_example_that_fails_is_named_and_not_saved() {
    let run = fuzz("--confidence 100 seeded::pinned").exited(101);
    run.report("seeded::pinned_aborts").says("undecided at example 1");
    run.report("seeded::pinned_fails").says("it shrinks to text = \"way\"");
    assert!(!run.text.contains("saved as"), "{}", run.text);
}

#[test]
fn a_clause_that_has_moved_finds_its_corpus() {
    write_seed("once");
    fuzz("--confidence 1000 --seeds once gains_a_clause").exited(0);
    let run = Run::of(fuzzer("--jobs 1 --confidence 1000 gains_a_clause").env("CHANGED", "1"));
    let run = run.exited(101);
    run.says("in clause 2").says("/1 no longer fit the law, and are kept");
    assert_eq!(run.text.matches("no longer fit").count(), 1, "{}", run.text);
}
