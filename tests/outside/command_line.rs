//! The flags of `main!()`.

use crate::{Run, report, run, scratch, target};

fn listed(arguments: &str) -> Vec<String> {
    let run = run("contract", &format!("--list --format terse {arguments}")).passed();
    run.stdout.lines().map(|line| line.strip_suffix(": test").expect(line).into()).collect()
}

#[test]
fn filters_select_from_a_sorted_list() {
    assert!(listed("").is_sorted() && listed("").len() > 80);
    assert_eq!(
        listed("zero_is existentials --skip least"),
        ["tour::existentials", "tour::zero_is_even"]
    );
    assert_eq!(listed("--exact tour::NormalizeLaws<a::Id>::idempotent zero_is_even").len(), 1);
    assert_eq!(listed("--ignored tour"), ["tour::ignored"]);
    run("contract", "--list zero_is").says("tour::zero_is_least: test\n\n2 tests, 0 benchmarks\n");
}

#[test]
fn a_filter_may_match_nothing() {
    run("contract", "no_such_law")
        .passed()
        .says("running 0 tests")
        .says("test result: ok. 0 passed; 0 failed; 0 ignored; 0 measured; ");
}

#[test]
fn ignored_laws_run_when_asked() {
    run("contract", "tour::ignored").passed().says("0 passed; 0 failed; 1 ignored;");
    run("contract", "tour::ignored zero_is_even --ignored").failed().says("0 passed; 1 failed;");
    run("contract", "tour::ignored zero_is_even --include-ignored")
        .failed()
        .says("1 passed; 1 failed;")
        .says("tour::ignored --include-ignored\n");
}

#[test]
fn the_flags_of_libtest_work() {
    run("contract", "-q zero_is asserts").failed().says("\n..F\n");
    run("contract", "--bench zero_is").passed().says("2 ignored");
    run(
        "contract",
        "--bench --test zero_is -Zunstable-options --exclude-should-panic --report-time",
    )
    .passed()
    .says("s>\n");
    run("contract", "--fail-fast --test-threads=1 verdicts").failed().says("0 passed; 1 failed;");
    run("contract", "--color always zero_is").says("\x1b[32mok\x1b[0m");
    run("contract", "--color=auto zero_is").omits("\x1b");
    let log = scratch("log.txt");
    Run::of(target("contract").args(["zero_is_even", "asserts", "--logfile"]).arg(&log)).failed();
    assert_eq!(
        std::fs::read_to_string(log).unwrap(),
        "ok tour::zero_is_even\nfailed verdicts::falsified::asserts\n"
    );
}

#[test]
fn flags_beat_variables_and_a_law_beats_both() {
    let mut command = target("contract");
    command
        .args(["--confidence", "1_000", "clone_is_equal::i64", "insert_then"])
        .env("PURECHECK_CONFIDENCE", "5");
    Run::of(&mut command).passed().says("(holds, 1,000 cases)").says("(holds, 2,000 cases");
    let samples = |seed: u8| {
        run("contract", &format!("clone_is_equal::i64 --samples 50 --seed {seed}")).stdout
    };
    assert!(samples(1) != samples(2) && samples(1) == samples(1));
}

#[test]
fn the_scale_multiplies_every_confidence_once() {
    let laws = ["clone_is_equal::i64", "insert_then"];
    let scaled = |name: &'static str, factor: &str, flags: &[&str]| {
        Run::of(target(name).args(laws).args(flags).env("PURECHECK_SCALE", factor))
    };
    for (name, flags) in [
        ("contract", &[][..]),
        ("contract", &["--in-process"]),
        ("contract_builtin", &["--show-output"]),
    ] {
        scaled(name, "", flags).passed().says("(holds, 10,000 cases)").says("(holds, 2,000 cases");
        scaled(name, "0.1", flags).passed().says("(holds, 1,000 cases)").says("(holds, 200 cases");
        scaled(name, "0", flags).failed().says("PURECHECK_SCALE is \"0\", but must be a finite");
    }
    scaled("contract", "0.1", &["--scale", "2e0", "--confidence", "30"])
        .passed()
        .says("(holds, 60 cases)")
        .says("(holds, 4,000 cases");
    assert_eq!(
        run("contract", "--catalog --scale 1e9").stdout,
        run("contract", "--catalog").stdout
    );
}

#[test]
fn the_scale_is_in_the_report_and_the_rerun_line() {
    let law = "verdicts::falsified::errs";
    for (factor, confidence) in [("1e-9", 1), ("0.5", 5000), ("1e30", u64::MAX)] {
        let (_, lines) = report("contract", &format!("--exact {law} --scale {factor}"));
        assert_eq!(lines[law]["confidence"], confidence);
    }
    run("contract", &format!("--exact {law} --scale 1e2")).failed().says("errs --scale 100\n");
    run("contract", &format!("--exact {law}")).failed().omits("--scale");
    Run::of(target("contract_builtin").args(["--exact", law]).env("PURECHECK_SCALE", "0.5"))
        .failed()
        .says("rerun: PURECHECK_SCALE=0.5 cargo test");
}

#[test]
fn bad_input_is_named_before_any_law_runs() {
    let mistakes = [
        ("--frobnicate", "unknown flag \"--frobnicate\""),
        ("--confidence 0", "--confidence is \"0\""),
        ("--scale 0", "--scale is \"0\""),
        ("--scale -2", "--scale is \"-2\""),
        ("--scale NaN", "--scale is \"NaN\""),
        ("--scale inf", "--scale is \"inf\""),
        ("--scale 2x", "--scale is \"2x\""),
        ("--seed", "--seed needs a value"),
        ("--timeout=-1", "--timeout is \"-1\""),
        ("--budget 0s", "--budget is \"0s\""),
        ("--test-threads 0", "--test-threads is \"0\""),
        ("--exact=yes", "--exact takes no value"),
        ("--format xml", "--format is \"xml\""),
        ("--list --catalog", "--catalog excludes"),
        (
            "--report no/such/folder.jsonl",
            "cannot write the --report file \"no/such/folder.jsonl\"",
        ),
        ("--replay Cargo.toml", "--replay needs a filter that selects one law"),
        ("--replay missing zero_is_even", "cannot read \"missing\""),
    ];
    for (arguments, message) in mistakes {
        assert_eq!(run("contract", arguments).failed().says(message).stdout, "");
    }
}

#[test]
fn help_covers_the_flags() {
    let help = run("contract", "--help").passed();
    let source = include_str!("../../src/runner/cli.rs");
    let flags = source.split('"').filter(|word| word.starts_with("--") && !word.contains(' '));
    for flag in flags.filter(|flag| *flag != "--purecheck-worker") {
        help.says(flag);
    }
}

#[test]
fn samples_are_the_first_cases() {
    let run = run("contract", "--samples 2 clone_is_equal::Vec_u8 falsified::nested").passed();
    assert_eq!(
        run.stdout,
        "tour::clone_is_equal::Vec_u8\n    x = []\n    x = [0]\n\
         verdicts::falsified::nested\n    a = 0, b = 0\n    a = 0, b = 0\n"
    );
}

#[test]
fn a_fuzzers_input_is_replayed_and_shrunk() {
    let input = scratch("crash");
    std::fs::write(&input, [2, 1, 0, 0, 0, 0xFF, 0xFF, 0, 0]).unwrap();
    let replay = |law: &str| Run::of(target("faults").args([law, "--replay"]).arg(&input));
    replay("six::aborts").failed().says("    xs = [1000]\nthe law aborted").says(" --replay ");
    replay("six::is_false").passed().says("ok (holds, 1 case)");
}

/// Users keep these lines, so a field may be added, but none of these may change.
#[test]
fn a_report_line_has_format_one() {
    let line =
        &report("contract", "falsified::errs --skip question").1["verdicts::falsified::errs"];
    let expected = serde_json::json!({
        "format": 1, "name": "verdicts::falsified::errs", "verdict": "falsified", "passed": false,
        "confidence": 10_000, "seed": 0, "cases": 11, "discards": 0, "labels": [],
        "counterexample": [{"name": "n", "value": "10"}], "axiom": null,
        "cause": "returned Err(\"10 has two digits\")", "file": "tests/verdicts.rs", "line": 21,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(line.get(key), Some(value), "{key}");
    }
    let labels = &report("contract", "labelled").1["tour::labelled"]["labels"];
    assert_eq!(labels[1], serde_json::json!({"name": "small", "count": 128, "demand": 0.5}));
}
