//! The same laws under both harnesses.

use std::collections::BTreeSet;

use crate::{Run, cargo, report, run, target};

#[test]
fn each_law_gets_its_verdict() {
    let (run, laws) = report("contract", "");
    assert!(laws.len() > 80);
    for (name, law) in &laws {
        let expected = name.strip_prefix("verdicts::").and_then(|rest| rest.split("::").next());
        assert_eq!(law["passed"], expected.is_none(), "{law}");
        assert!(expected.is_none_or(|verdict| law["verdict"] == verdict), "{law}");
    }
    run.failed()
        .says("test tour::simplify_keeps_value ... ok (holds, 10,000 cases)\n")
        .says("test tour::insert_then_remove ... ok (holds, 2,000 cases, ")
        .says("test tour::zero_is_even ... ok (proved, 1 case)\n")
        .says("test tour::ignored ... ignored, too slow\n")
        .says("test tour::NormalizeLaws<a::Id>::idempotent ... ok (proved, 256 cases)\n")
        .says("test tour::NormalizeLaws<b::Id>::idempotent ... ok (proved, 20 cases)\n")
        .says("     50.0% even (128)\n     50.0% small (128)\n      0.0% impossible (never)\n")
        .says("test verdicts::vacuous::cover_is_missed ... FAILED (vacuous)\n")
        .omits("configured_out");
}

#[test]
fn both_harnesses_agree() {
    let results = |run: &Run, start: &str| -> BTreeSet<String> {
        let lines = run.stdout.lines().filter_map(|line| line.strip_prefix(start));
        lines.filter(|line| line.ends_with(')')).map(String::from).collect()
    };
    let (own, builtin) =
        (run("contract", "").failed(), run("contract_builtin", "--show-output").failed());
    assert_eq!(results(&own, "test "), results(&builtin, "law "));
    builtin
        .says("test verdicts::falsified::generic::Vec_u8 ... FAILED\n")
        .says("test tour::Root_witness::sound ... ok\n");
}

#[test]
fn a_failure_reads_as_the_manual_says() {
    for name in ["contract", "contract_builtin"] {
        run(name, "split_keeps_total").failed().says(&format!(
            "falsified at case 3, tests/verdicts.rs:11
    total = 1
    parts = 2
split(total, parts).iter().sum::<u32>() == total
    left:  0
    right: 1
rerun: cargo test --test {name} -- --exact verdicts::falsified::split_keeps_total\n"
        ));
    }
}

#[test]
fn each_failure_names_its_cause() {
    run("contract", "verdicts::")
        .says("    n = 1001\npanicked at tests/verdicts.rs:17:9:\n    assertion `left == right` failed: too large")
        .says("    n = 10\nreturned Err(\"10 has two digits\")")
        .says("    a = 100\n    b = 0\na - b < 100\n")
        .says("of axiom Associative")
        .says("falsified at example 2")
        .says("    p = {0 => true, _ => false}\n")
        .says("    shy = <its Debug panicked: no looking>")
        .says("the law is not pure")
        .says("the generator of `n` gave no value: the range 5..5 is empty")
        .says("Never` has no variants")
        .says("Endless` has no base case")
        .says("    limit = 0\na tactic panicked")
        .says("the filter in the generator of `n` let no case through")
        .says("cover \"tiny\" demands 50.0% of the cases, and got 1.6% (4 of 256)");
}

#[test]
fn results_do_not_depend_on_threads_order_or_company() {
    let alone = report("contract", "--test-threads 1 falsified tour::insert").1;
    assert_eq!(
        report("contract", "--test-threads 3 --shuffle-seed 5 falsified tour::insert").1,
        alone
    );
    assert_eq!(report("contract", "--in-process falsified tour::insert").1, alone);
    let name = "verdicts::falsified::returns_early";
    assert_eq!(report("contract", &format!("--exact {name}")).1[name], alone[name]);
}

#[test]
fn the_environment_sets_defaults_under_both() {
    for name in ["contract", "contract_builtin"] {
        let with = |variable: &str, value: &str| {
            Run::of(
                target(name)
                    .args(["--show-output", "clone_is_equal::i64", "insert_then"])
                    .env(variable, value),
            )
        };
        with("PURECHECK_CONFIDENCE", "1e2")
            .passed()
            .says("(holds, 100 cases)")
            .says("(holds, 2,000 cases");
        with("PURECHECK_CONFIDENCE", "").passed().says("(holds, 10,000 cases)");
        for (variable, value) in
            [("PURECHECK_CONFIDENCE", "0"), ("PURECHECK_SEED", "-1"), ("PURECHECK_TIMEOUT", "soon")]
        {
            with(variable, value)
                .failed()
                .says(&format!("{variable} is \"{value}\", but must be"))
                .omits("holds");
        }
    }
}

#[test]
fn laws_in_a_library_need_no_set_up() {
    Run::of(&mut cargo("test --lib")).passed().says("test private::double_is_even ... ok");
}

#[test]
#[ignore = "it needs clippy, and .ci/run runs it"]
fn generated_code_is_clean_under_pedantic_clippy() {
    Run::of(&mut cargo("clippy --lib --test contract --test contract_builtin")).passed();
}
