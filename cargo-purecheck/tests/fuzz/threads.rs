//! `cargo purecheck test`, and laws about threads.

use crate::{Run, SUBJECT, command, files, fuzz};

fn test(arguments: &str) -> Run {
    let arguments = format!("purecheck test --test threads {arguments}");
    Run::of(&mut command(env!("CARGO_BIN_EXE_cargo-purecheck"), &arguments))
}

#[test]
fn sound_laws_hold_and_are_never_proved() {
    let run = test("sound --confidence 200").exited(0);
    run.says("5 passed").says("sound::locks: 200 schedules of up to 2 threads");
    run.says("sound::has_one_thread ... ok (holds").says("has_one_thread: no second thread ran");
}

#[test]
fn each_kind_of_race_is_named_shown_saved_and_replayed() {
    let run = test("racy --confidence 2000").exited(101);
    run.says("7 failed");
    let update = run.report("racy::loses_an_update");
    update.says("amount = 1\n").says("| thread 1").says("  tests/threads.rs:");
    update.says("rerun: cargo purecheck test --test threads -- --exact racy::loses_an_update");
    run.report("racy::misses_a_signal")
        .says("deadlock")
        .says("thread 1 waits at tests/threads.rs:");
    run.report("racy::panics_unseen").says("half done");
    run.report("racy::aborts").says("crash").says("SIGABRT");
    run.report("racy::spins_for_ever").says("livelock");
    run.report("racy::set").says("threads = [[0], [0]]").says("0 -> true");
    run.report("racy::reads_a_pipe").says("unstated").says("as in a read from a pipe");

    let saved = files(&SUBJECT.join("purecheck-cases/threads.racy.misses_a_signal"));
    let text = std::fs::read_to_string(&saved[0]).unwrap();
    assert!(text.matches('(').count() <= 2, "the schedule is shrunk: {text}");
    test("racy::misses_a_signal --confidence 1").exited(101).says("falsified at the saved case");

    let plain = "test --test threads panics_unseen";
    let plain = Run::of(command("cargo", plain).env("PURECHECK_CONFIDENCE", "5"));
    plain.exited(0).says("has a schedule, which only `cargo purecheck test` replays");
}

#[test]
fn the_threads_of_a_fuzzed_law_guide_the_search() {
    let run = fuzz("--test threads sound::locks --confidence 300").exited(0);
    assert!(!run.says(" edges").text.contains(" 0 edges"), "{}", run.text);
}
