//! Laws that hang, die, chatter or forge.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{Run, report, run, target};

#[test]
fn every_fault_is_a_verdict_with_a_shrunk_input() {
    let (run, laws) = report("faults", "--test-threads 1 six:: exits aborts");
    let expected = [
        ("six::is_false", "falsified", "1000", ""),
        ("six::panics", "undecided", "1000", "index out of bounds"),
        ("six::aborts", "undecided", "[1000]", "aborted its process"),
        ("six::overflows", "undecided", "1000", "overflowed its stack"),
        ("six::hangs", "undecided", "10", "within 0.5 s"),
        ("exits_quietly", "undecided", "1099511627777", "exited its process with status 0"),
        ("aborts_while_shrinking", "falsified", "5001", ""),
    ];
    for (name, verdict, value, cause) in expected {
        let law = &laws[name];
        assert!(law["verdict"] == verdict && law["counterexample"][0]["value"] == value, "{law}");
        assert!(law["cause"].as_str().unwrap_or_default().contains(cause), "{law}");
    }
    assert_eq!(laws["six::passes"]["verdict"], "proved");
    assert_eq!(laws["generator_aborts"]["verdict"], "unstated");
    run.failed().says("output:\n    | given [1000]\nrerun: ").says("1 passed; 8 failed;");
}

#[test]
fn the_built_in_harness_survives_a_hang_and_hides_only_the_panics_of_laws() {
    let run = Run::of(target("faults_builtin").env("PURECHECK_TIMEOUT", "0.3")).failed();
    run.says("    n = 7\nthe law timed out")
        .says("a plain test's panic")
        .omits("the check's panic");
    run.says("rerun: PURECHECK_TIMEOUT=0.3 cargo test --test faults_builtin -- --exact hangs\n");
    assert_eq!(run.stdout.matches("the law's panic").count(), 1);
}

#[test]
fn only_the_last_case_shows_its_output() {
    let captured = run("faults", "chatters --test-threads 2").failed();
    captured.says("output:\n    | trying 1000\nrerun: ").omits("flag is");
    assert_eq!(captured.stdout.matches("trying").count(), 1);
    run("faults", "chatters_and --show-output")
        .passed()
        .says("    | flag is false;flag is true;\n");
    for flag in ["--no-capture", "--nocapture", "--in-process"] {
        run("faults", &format!("--exact chatters {flag}"))
            .failed()
            .says("trying 0\ntrying 1\ntrying ");
    }
}

#[test]
fn text_cannot_forge_a_line_or_drive_the_terminal() {
    let (text, laws) = report("faults", "forges");
    text.says("\\u{1b}[2J").omits("\ntest forged").omits("\x1b").omits("\r").omits("\0");
    assert_eq!(laws["forges"]["counterexample"][0]["value"], "\ntest forged ... ok\n\x1b[2J\"\\");
    assert_eq!(run("faults", "forges --format json --nocapture").json().len(), 4);
}

#[test]
fn long_values_are_folded_and_compared_by_a_diff() {
    let run = run("faults", "differs needs_a_long").failed();
    run.says("    - ...496, 497, 498, 499, 500, 501, ")
        .says("    + ...496, 497, 498, 499, 7, 501, ");
    run.says("xs = [<1,000 times 0>]");
    assert!(run.stdout.lines().all(|line| line.len() < 120));
}

#[test]
fn the_first_failure_is_shown_while_shrinking_goes_on() {
    let mut command = target("faults");
    let mut child = command
        .args(["--ignored", "shrinks_slowly"])
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.unwrap().unwrap().starts_with("shrinks_slowly is falsified at case "));
}

#[cfg(target_os = "linux")]
#[test]
fn no_worker_outlives_its_supervisor() {
    for signal in ["-KILL", "-INT", "-TERM"] {
        let mut command = target("faults");
        let mut child = command
            .args(["--ignored", "never_ends", "--nocapture"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        let worker = lines.find_map(|line| line.strip_prefix("worker ").map(String::from)).unwrap();
        let is_alive = || {
            std::fs::read_to_string(format!("/proc/{worker}/stat"))
                .is_ok_and(|it| !it.contains(") Z"))
        };
        assert!(is_alive());
        Run::of(crate::command("sh").args(["-c", &format!("kill {signal} {}", child.id())]))
            .passed();
        // A shell's background job inherits a deafness to Ctrl-C.
        std::thread::sleep(std::time::Duration::from_millis(50));
        child.kill().unwrap();
        child.wait().unwrap();
        let is_gone = |_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            !is_alive()
        };
        assert!((0..3000).any(is_gone), "after {signal}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn no_child_of_a_hung_law_outlives_the_run() {
    for name in ["faults", "faults_builtin"] {
        let file = crate::scratch(&format!("children-of-{name}"));
        std::fs::write(&file, "").unwrap();
        // A child that held a pipe open would be waited for.
        let mut command = target(name);
        command.args(["--ignored", "waits_for_a_child"]).env("CHILDREN", &file);
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap();
        let children = std::fs::read_to_string(file).unwrap();
        assert!(status.code() == Some(101) && !children.is_empty());
        for child in children.split_whitespace() {
            let is_gone = |_| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                let stat = std::fs::read_to_string(format!("/proc/{child}/stat"));
                !stat.is_ok_and(|it| !it.contains(") Z"))
            };
            assert!((0..3000).any(is_gone), "under {name}");
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert_eq!(Run::of(target("faults").stdout(writer)).failed().stderr, "");
}

#[test]
fn a_death_that_needs_earlier_cases_says_so() {
    let run = run("faults", "--ignored wears_out").failed();
    run.says("undecided at case ").says("    _n = ");
    run.says("the law aborted its process, but not when its case ran alone");
}
