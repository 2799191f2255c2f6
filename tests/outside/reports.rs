//! What a failure shows, under both harnesses.

use crate::{Run, report, run, target};

const TARGETS: [&str; 2] = ["reports", "reports_builtin"];

#[test]
fn a_failure_names_its_clause_and_what_does_not_matter() {
    for name in TARGETS {
        run(name, "clauses").failed().says(
            "    name = \"\"     (or any other tried)\n    size = 500\nin clause 2:\nsize < 500\n    \
             left:  500\n    right: 500\n",
        ).says("pin it: #[meta(example(\"\".to_string(), 500))]\n");
        run(name, "pins_compile").passed();
    }
    let line = &report("reports", "clauses").1["laws::clauses"];
    assert_eq!(
        (line["any"].to_string(), &line["clause"]),
        (r#"[{"name":"name"}]"#.into(), &"2".into())
    );
    assert_eq!(line["counterexample"][0]["value"], "\"\"");
}

#[test]
fn a_failure_says_how_to_pin_its_case_or_else_how_to_save_it() {
    for name in TARGETS {
        run(name, "is_no_request")
            .failed()
            .says(r#"line = b"GET /\r\n""#)
            .says(r#"pin it: #[meta(example(b"GET /\r\n".to_vec()))]"#)
            .omits("save it");
        run(name, "is_instant").failed().says("save it: rerun with PURECHECK_SAVE=1\n");
    }
}

#[test]
fn a_backtrace_is_shown_once_and_only_when_asked_for() {
    for name in TARGETS {
        let traced = Run::of(target(name).arg("indexes").env("RUST_BACKTRACE", "1")).failed();
        traced.says("laws::fourth\n").omits("purecheck_core::");
        assert_eq!(traced.stdout.matches("backtrace:").count(), 1);
        run(name, "indexes").failed().omits("backtrace");
    }
}

#[test]
fn a_hang_after_the_failure_does_not_spoil_its_report() {
    for name in TARGETS {
        run(name, "a_candidate_hangs").failed().says("    xs = [0, 1000]\n").says("the law hung");
        run(name, "another_value_hangs").failed().says("(falsified)").says("    n = 0\n");
    }
}

#[test]
fn a_panic_during_another_shows_both() {
    for name in TARGETS {
        run(name, "panics_twice").says("the real failure").says("the mock was not called");
    }
}

#[test]
fn the_built_in_harness_sets_the_reported_case_apart_and_tells_before_it_dies() {
    let chatters = run("reports_builtin", "chatters").failed();
    chatters
        .says("the reported one follows)\n<trying 1000 & \u{1b}]]>\nlaw laws::chatters ... FAILED");
    run("reports_builtin", "into_a_crash")
        .says("shrinks_into_a_crash is falsified; shrinking xs = [");
}

#[test]
fn a_slow_law_says_how_far_it_is() {
    std::thread::scope(|scope| {
        for name in TARGETS {
            scope.spawn(move || {
                _ = run(name, "is_slow --ignored")
                    .passed()
                    .says(" of 60 after ")
                    .says("`confidence`");
            });
        }
    });
}

#[test]
fn the_formats_of_libtest_are_complete() {
    let list = run("reports", "--list --format json is_slow").passed().json();
    assert_eq!([&list[0]["event"], &list[2]["event"]], ["discovery", "completed"]);
    assert_eq!(
        (&list[1]["ignore_message"], &list[1]["start_col"], &list[1]["end_col"]),
        (&"why".into(), &4.into(), &11.into())
    );
    assert_eq!(
        run("reports", "--format json --shuffle-seed 7 is_slow").json()[0]["shuffle_seed"],
        7
    );
    run("faults", "--nocapture overflows").failed().says("the law overflowed its stack");
    let junit = run("reports", "--format junit chatters is_slow").failed();
    assert!(junit.stdout.starts_with("<?xml") && junit.stdout.lines().count() == 1);
    junit
        .says(r#"failures="1" tests="2" skipped="1""#)
        .says("&#60;trying 1000 &#38; ")
        .omits("\u{1b}");
}
