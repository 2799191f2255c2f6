//! Laws that do not return.

use crate::{Run, command, fuzz};

#[test]
fn each_fault_has_a_shrunk_input_and_stays_found() {
    // The second run meets them as saved cases.
    for confidence in ["1e6", "1"] {
        let run = fuzz(&format!("--confidence {confidence} --memory 512 fatal aborts_under_main"));
        for (law, how, input) in [
            ("faults::fatal::hangs", "timed out", 11_223_344),
            ("faults::fatal::aborts", "aborted", 22_334_455),
            ("faults::fatal::exits", "exit", 33_445_566),
            ("faults::fatal::overflows", "stack", 44_556_677),
            ("faults::fatal::allocates", "memory", 55_667_788),
            ("aborts_under_main", "aborted", 66_778_899),
        ] {
            run.says(&format!("test {law} ... FAILED (undecided)"));
            run.report(law).says(how).says(&format!("xs = [{input}]\n"));
        }
        run.exited(101);
    }
}

#[test]
fn the_memory_of_the_search_is_not_held_against_the_law() {
    fuzz("--confidence 1e5 --memory 64 --exact laws::correct").exited(0).says("100,000 cases");
}

#[test]
fn a_slow_case_has_a_note_and_the_search_goes_on() {
    fuzz("--confidence 150 faults::slow")
        .exited(0)
        .says("note: faults::slow has a slow case")
        .says("faults::slow ... ok (holds, 150 cases");
}

#[test]
fn a_fault_that_needs_earlier_cases_is_named() {
    let run = fuzz("--confidence 1000 stateful").exited(101);
    run.report("faults::stateful::hangs").says("the law hung, but not when its case ran alone");
    run.report("faults::stateful::exits").says("the law exited with status 0, but not when");
}

#[test]
fn a_leak_is_named_and_no_case_is_blamed() {
    let run = fuzz("--confidence 1e6 --memory 64 faults::leaks").exited(101);
    let report = run.report("faults::leaks");
    report.says("memory grew from case to case").says("the limit of `--memory 64`");
    assert!(!report.text.contains("n = ") && !report.text.contains("saved"), "{}", run.text);
}

#[test]
fn a_sample_has_the_time_limit_of_an_ordinary_test() {
    let run = |arguments: &str| {
        let mut command = command(env!("CARGO_BIN_EXE_cargo-purecheck"), arguments);
        Run::of(command.arg("dawdles").env("SLOW", "1").env("PURECHECK_TIMEOUT", ""))
    };
    run("test").exited(0).says("1 passed");
    run("test --timeout 0.2").exited(101).says("within 0.2 s").says("test --lib --timeout 0.2 --");
    run("fuzz --jobs 1").exited(101).says("within 5 s").says("test --lib --timeout 5 --");
}

#[test]
fn a_set_up_is_no_hang() {
    fuzz("--confidence 1000 --timeout 0.9 sets_up").exited(0).says("sets_up has a set-up");
}

#[test]
fn an_allocator_may_take_a_lock() {
    fuzz("--confidence 2e4 under_a_lock").exited(0);
}
