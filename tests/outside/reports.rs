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
