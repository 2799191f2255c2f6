//! A verdict names the right party, under both harnesses.

use crate::run;

#[test]
fn each_law_gets_its_verdict_and_input() {
    for (target, start) in [("blame", "test "), ("blame_builtin", "law ")] {
        let run = run(target, "--show-output --test-threads 4 laws:: neighbour").failed();
        let lines = run.stdout.lines().filter_map(|line| line.strip_prefix(start));
        let results: Vec<&str> = lines.filter(|line| line.ends_with(')')).collect();
        assert_eq!(results.len(), 11, "{}", run.stdout);
        for line in results {
            assert!(line.contains(&format!("({}", line.split("::").nth(1).unwrap())), "{line}");
        }
        run.says("callee_assumes ... ok (proved, 256 cases, 1 discarded)")
            .says("note: in some cases, the generator of `m` gave no value")
            .says("    xs = [1000]\n")
            .says("    _checked = Checked(9)\npanicked")
            .says("    n = 77\nthe law timed out")
            .says("`assume!` failed on a thread that is checking no law")
            .says("    first = 0\nthe generator of `_second` panicked")
            .says("    _outer = false\nthe generator of `_inner`, or the `Debug` of its value, timed out");
    }
}

#[cfg(unix)]
#[test]
fn a_law_and_its_children_have_an_empty_input() {
    run("blame", "reads_its_input").passed().says("1 passed");
}

#[test]
fn a_worker_that_fails_at_its_exit_fails_the_run() {
    run("blame", "leaks")
        .failed()
        .says("test workers::leaks ... ok")
        .says("error: a worker ended with")
        .says("    | 1000 bytes have leaked\n")
        .says("test result: FAILED. 1 passed");
}
