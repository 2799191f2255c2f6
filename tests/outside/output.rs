//! Long values, early word of a failure, the rerun line and libtest's formats.

use crate::{Run, cargo, run, scratch};

const TARGETS: [&str; 2] = ["output_main", "output_builtin"];

fn test(flags: &str, target: &str, arguments: &str) -> Run {
    let profile = "--config profile.other.inherits='dev'";
    Run::of(&mut cargo(&format!("test {profile} -p output {flags} --test {target} -- {arguments}")))
}

fn reruns_with(flags: &str) {
    for target in TARGETS {
        test(flags, target, "never").failed().says(&format!(
            "rerun: cargo test -p output {flags} --test {target} -- --exact laws::never\n"
        ));
    }
}

#[test]
fn the_rerun_line_has_the_features() {
    reruns_with("--features extra,usual");
    reruns_with("--no-default-features --features extra");
}

#[test]
#[ignore = "builds another profile and platform"]
fn the_rerun_line_has_the_profile_and_platform() {
    let version = Run::of(&mut cargo("-vV")).passed().stdout;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    reruns_with(&format!("--profile other --target {host} --no-default-features"));
}

#[test]
fn the_element_that_matters_is_shown() {
    for target in TARGETS {
        test("", target, "page")
            .failed()
            .says("    bytes = [<1,724 times 0>, 200, <2,371 times 0>]\n");
    }
}

#[test]
fn the_built_in_harness_tells_of_each_failure_once() {
    let told = |law: &str| -> Vec<String> {
        let stderr = test("", "output_builtin", law).stderr;
        stderr.lines().filter(|line| line.starts_with("laws::")).map(String::from).collect()
    };
    let page = told("page");
    assert!(page.len() == 2 && page[0].len() < 300, "{page:?}");
    assert_eq!(
        page[1],
        "laws::page is falsified; shrunk to bytes = [<1,724 times 0>, 200, <2,371 times 0>]"
    );
    assert_eq!(told("never"), ["laws::never is falsified; shrinking _n = 0"]);
    assert!(told("expected").is_empty());
    assert!(told("capacity")[0].starts_with("laws::capacity has panicked; shrinking n = "));
}

#[test]
fn the_reported_case_has_one_header() {
    let chatters = test("", "output_builtin", "chatters").failed();
    chatters.says("the reported one follows)\ntrying 1000\nlaw laws::chatters ... FAILED");
    assert_eq!(chatters.stdout.matches("the reported one follows").count(), 1);
    test("", "output_builtin", "divides").failed().omits("anything above");
}

#[test]
fn a_panic_reads_as_a_failure() {
    for target in TARGETS {
        test("", target, "divides")
            .failed()
            .says("divides ... FAILED (panicked)\n")
            .says("\npanicked at case 1, ")
            .omits("undecided");
    }
}

#[test]
fn a_value_keeps_its_lines_and_a_message_loses_its_colours() {
    for target in TARGETS {
        test("", target, "scripted")
            .failed()
            .says("    script =\n        push(0);\n        push(0);\n")
            .says("\n    too long\\u{7}\n");
    }
}

#[test]
fn only_a_death_of_the_built_in_harness_says_how_to_get_its_input() {
    test("", "output_builtin", "aborts").says("the law `laws::aborts` was running").says("main!()");
    test("", "output_builtin", "never expected").failed().omits("was running");
}

#[test]
fn a_budget_ends_a_sample_and_the_nearest_one_wins() {
    let with = |budget: &str, target: &str, arguments: &str| {
        let mut cargo =
            cargo(&format!("test -p output --test {target} -- --show-output {arguments}"));
        Run::of(cargo.env("PURECHECK_BUDGET", budget))
    };
    for target in TARGETS {
        with("9h", target, "budgeted").passed().says("ok (holds, ").says("the budget");
        with("50ms", target, "endless").passed().says("ok (holds, ").says("the budget");
        with("soon", target, "endless").failed().says("PURECHECK_BUDGET is \"soon\"");
    }
    with("9h", "output_main", "endless --budget 0.05").passed().says("the budget");
    with("1m", "output_builtin", "never").failed().says("rerun: PURECHECK_BUDGET=60 cargo test");
}

#[test]
fn the_log_says_why_a_law_is_ignored() {
    let path = scratch("ignored.log");
    let mut cargo = cargo("test -p output --test output_main -- lingers --logfile");
    Run::of(cargo.arg(&path)).passed();
    assert_eq!(std::fs::read_to_string(path).unwrap(), "ignored: a minute laws::lingers\n");
}

#[test]
fn junit_shows_a_worker_that_failed() {
    run("blame", "--format junit leaks")
        .failed()
        .says(r#"errors="1" failures="0" tests="2""#)
        .says("<error>a worker ended with");
}

#[test]
#[ignore = "takes a minute"]
fn json_warns_once_of_a_long_law() {
    let events = test("", "output_main", "--format json --ignored").passed().json();
    let kinds: Vec<&str> = events.iter().filter_map(|it| it["event"].as_str()).collect();
    assert_eq!(kinds, ["started", "started", "timeout", "ok", "ok"]);
}
