//! What the search finds, and what each kind of law means to it.

use crate::{Run, SUBJECT, fuzz, fuzzer};

#[test]
fn deep_bugs_are_found_and_shrunk() {
    let run = fuzz("--confidence 2e6 magic machine conjunction threaded").exited(101);
    run.report("laws::magic").says("packet = Data { tag: 1592642302 }");
    run.report("laws::machine").says("71234567").says("89765432");
    run.report("laws::conjunction").says("= 123456789\n");
    run.report("laws::threaded").says("n = 192837465\n");
    run.says("0 passed; 4 failed");
}

#[test]
fn the_ordinary_sample_has_its_share() {
    fuzz("--seed 1 --confidence 6e4 one_length").exited(101).says("xs = [<233 times 0>]");
}

#[test]
fn each_law_of_a_theory_is_searched() {
    let run = fuzz("--confidence 2e4 EqLaws").exited(101);
    run.says("reflexive ... FAILED (falsified)").says("Id(987654321)");
    run.says("symmetric ... ok (holds");
}

#[test]
fn the_confidence_is_the_number_of_cases_and_only_laws_run() {
    for jobs in [1, 3] {
        let arguments = format!("--exact laws::correct --confidence 200_000 --jobs {jobs}");
        let run = Run::of(&mut fuzzer(&arguments)).exited(0);
        run.says("laws::correct ... ok (holds, 200,000 cases").says("coverage st");
    }
    assert!(!SUBJECT.join("plain-test-ran").exists());
}

#[test]
fn laws_keep_their_meaning() {
    fuzz("--confidence 2e4 meaning")
        .exited(101)
        .says("::proved ... ok (proved, 512 cases)")
        .says("::refuted ... ok (falsified, as expected")
        .says("::unrefuted ... FAILED (holds)")
        .says("::ignored ... ignored")
        .says("::vacuous ... FAILED (vacuous)")
        .says("::uncovered ... ok (holds")
        .says("::assumes_in_a_callee ... ok (holds");
    assert!(!SUBJECT.join("purecheck-cases/subject.laws.meaning.refuted").exists());
    fuzz("--ignored").exited(101).says("n = 7\n").says("0 passed; 1 failed");
    fuzz("--time 0.001 meaning::proved meaning::uncovered meaning::assumes")
        .exited(0)
        .says("3 passed; 0 failed; 0 ignored");
}

#[test]
fn laws_of_one_name_are_told_apart() {
    fuzz("namesake")
        .exited(0)
        .says("test subject::namesake ... ok (proved, 256 cases)")
        .says("test own_main::namesake ... ok (proved, 2 cases)");
}

#[test]
fn a_turn_does_not_cut_the_sample_short() {
    fuzz("--time 1h faults::turns").exited(0).says("2 passed");
}

#[test]
fn a_domain_that_could_be_proved_is_sampled_too() {
    let run = fuzz("last_port").exited(101);
    let (_, rest) = run.text.split_once("falsified at case ").unwrap();
    let case: u32 = rest.split_once(", ").unwrap().0.replace(',', "").parse().unwrap();
    assert!(case <= 20_000, "{}", run.text);
}

#[test]
fn a_backtrace_ends_at_the_law() {
    let run = Run::of(fuzzer("--confidence 1000 --exact laws::traced").env("RUST_BACKTRACE", "1"));
    let report = run.exited(101).report("laws::traced");
    let (_, frames) = report.says("backtrace:\n").text.split_once("backtrace:\n").unwrap();
    let (frames, _) = frames.split_once("\nrerun: ").unwrap();
    assert!(frames.lines().last().unwrap().contains("src/laws.rs"), "{frames}");
}
