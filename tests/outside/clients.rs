//! Editors, cargo-nextest, and the shell into which a rerun line is pasted.

use crate::{Run, cargo, run, scratch};

#[test]
fn the_run_buttons_of_rust_analyzer_work() {
    run("contract", "tour::zero_is_even --exact --nocapture --include-ignored")
        .passed()
        .says("1 passed");
    run("contract", "verdicts::unstated --nocapture").failed().says("6 failed");
}

#[test]
fn editors_get_the_events_of_libtest() {
    for flags in [
        "-Z unstable-options --format=json --nocapture",
        "--format=json -Z unstable-options --show-output",
    ] {
        let events = run(
            "contract",
            &format!("tour::ignored zero_is_even asserts --test-threads 1 {flags}"),
        )
        .failed()
        .json();
        let kinds: Vec<String> = events
            .iter()
            .map(|it| format!("{} {}", it["type"], it["event"]).replace('"', ""))
            .collect();
        assert_eq!(
            kinds.join(", "),
            "suite started, test started, test ignored, test started, test ok, test started, test failed, suite failed"
        );
        assert!(
            events[0]["test_count"] == 3 && events[7]["passed"] == 1 && events[7]["ignored"] == 1
        );
        assert_eq!(events[6]["name"], "verdicts::falsified::asserts");
        assert!(events[6]["stdout"].as_str().unwrap().contains("n = 1001"));
    }
}

#[cfg(unix)]
#[test]
fn a_rerun_line_gives_the_same_failure() {
    let failure = |run: &Run| -> String {
        let start = run.stdout.find("falsified at").expect(&run.stdout);
        run.stdout[start..].split("\n\n").next().unwrap().into()
    };
    for member in ["renamed", "through-facade"] {
        let settings = [("PURECHECK_SEED", "9"), ("PURECHECK_CONFIDENCE", "2e4")];
        let first =
            failure(&Run::of(cargo(&format!("test --tests -p {member}")).envs(settings)).failed());
        let line = first.split_once("rerun: ").unwrap().1.lines().next().unwrap();
        let again = Run::of(crate::command("sh").args(["-c", line])).failed();
        assert_eq!(failure(again.says("0 passed; 1 failed")), first);
        assert!(line.contains(" -p ") && line.contains("20000"), "{line}");
    }
}

#[test]
#[ignore = "it needs cargo-nextest, and .ci/run runs it"]
fn nextest_gives_each_law_its_status() {
    let run =
        Run::of(&mut cargo("nextest run --profile ci --test faults six:: chatters")).exited(100);
    run.says("8 tests run: 2 passed, 6 failed").omits("trying 0");
    let junit = [scratch("fixtures"), crate::fixtures().join("target")]
        .map(|folder| folder.join("nextest/ci/junit.xml"));
    let junit = junit.iter().find_map(|path| std::fs::read_to_string(path).ok()).unwrap();
    assert!(
        junit.contains("tests=\"8\"")
            && junit.contains("failures=\"6\"")
            && junit.contains("overflowed its stack")
    );
}

#[test]
#[ignore = "it needs cargo-nextest, and .ci/run runs it"]
fn nextest_partitions_an_archive() {
    let archive = scratch("laws.tar.zst");
    Run::of(cargo("nextest archive --test contract --archive-file").arg(&archive)).passed();
    let passes = |part: u32| {
        let mut nextest =
            cargo(&format!("nextest run tour:: --partition hash:{part}/2 --archive-file"));
        Run::of(nextest.arg(&archive)).passed().stderr.matches(" PASS [").count()
    };
    let all = run("contract", "tour::").stdout.matches(" ... ok").count();
    let (first, second) = (passes(1), passes(2));
    assert!(first > 0 && second > 0 && first + second == all);
}
