//! The library's theories, both ways.

use std::collections::BTreeSet;

use crate::{report, run};

#[test]
fn each_law_passes_a_lawful_subject_and_catches_a_broken_one() {
    // A law is known by its theory and its own name, which end its full name.
    let law = |name: &str| name.rsplit("::").take(2).collect::<Vec<_>>().join(" of ");
    let (run, lawful) = report("theories", "lawful::");
    run.passed();
    let broken = report("theories", "broken::").1;
    let falsified = broken.iter().filter(|(_, line)| line["verdict"] == "falsified");
    let caught: BTreeSet<String> = falsified.map(|(name, _)| law(name)).collect();
    assert_eq!(lawful.keys().map(|name| law(name)).collect::<BTreeSet<_>>(), caught);
    assert_eq!(caught.len(), 32);
}

#[cfg(feature = "serde")]
#[test]
fn serde_laws_catch_what_json_cannot_tell_apart() {
    let run =
        crate::Run::of(&mut crate::cargo("test --features serde --test theories -- SerdeLaws"))
            .failed();
    run.says("SerdeLaws<Vec<(String, u64)>>::round_trip ... ok").says("    a = Some(None)\n");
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
