//! The library's theories, both ways.

use std::collections::BTreeSet;

use crate::{report, run};

#[test]
fn each_law_passes_a_lawful_subject_and_catches_a_broken_one() {
    // A law is known by its theory and its own name, which end its full name.
    let law = |name: &str| {
        let (theory, law) = name.rsplit_once("::").unwrap();
        format!("{law} of {}", theory.rsplit("::").next().unwrap().split('<').next().unwrap())
    };
    let (run, lawful) = report("theories", "lawful::");
    run.passed();
    let broken = report("theories", "broken::").1;
    let falsified = broken.iter().filter(|(_, line)| line["verdict"] == "falsified");
    let caught: BTreeSet<String> = falsified.map(|(name, _)| law(name)).collect();
    assert_eq!(lawful.keys().map(|name| law(name)).collect::<BTreeSet<_>>(), caught);
    assert_eq!(caught.len(), 55);

    // No flaw gets by because the law for it has caught another.
    let instance = |name: &String| name.rsplit_once(">::").map(|(instance, _)| instance.to_owned());
    let falsified = broken.iter().filter(|(_, line)| line["verdict"] == "falsified");
    assert_eq!(
        falsified.map(|(name, _)| instance(name)).collect::<BTreeSet<_>>(),
        broken.keys().map(instance).collect()
    );
}

#[test]
fn a_failure_shows_its_subject_in_the_users_terms() {
    run("theories", "broken::single_pass::last").failed().says(", where a new iterator gives [0]");
    run("theories", "equal_values_hash_alike")
        .failed()
        .says("hasher_input(&a) == hasher_input(&b)");
}

#[test]
fn the_types_of_std_raise_no_false_alarm() {
    run("theories_std", "").passed();
}

#[cfg(feature = "serde")]
#[test]
fn serde_laws_blame_the_type_and_not_the_parser() {
    let run = |filter: &str| {
        let arguments = format!("test --features serde --test theories_json -- {filter}");
        crate::Run::of(&mut crate::cargo(&arguments))
    };
    run("lawful::").passed().says("SerdeLaws<List>::round_trip ... ok");
    run("broken::").failed().says("    a = Some(None)\n").says("    a = inf\n").omits("... ok");
    run("serde_json_is_as_it_ships").passed().says("serde_json_is_as_it_ships ... ok");
}

#[test]
fn the_catalog_lists_every_kind_and_what_is_unused() {
    run("contract", "--catalog")
        .passed()
        .says("  obligation tour::simplify_keeps_value (assertive) tests/tour.rs:33\n      Simplifying keeps the value.\n  ")
        .says("  tactic tour::at_most_all (tactical) tests/tour.rs:61\n      No byte is less than `x`.\n")
        .says("  axiom tour::Absorbs (tactical) tests/tour.rs:74\n      One value swallows all others.\n")
        .says("  theory tour::NormalizeLaws (assertive) ")
        .says("  witness tour::Root (operational) ")
        .says("\n\nwarning: no obligation uses the axiom tour::Forgotten\nwarning: no obligation uses the theory tour::ForgottenLaws\n")
        .omits("uses the axiom tour::Shifts")
        .omits("purecheck::laws");
}
