//! The engine through its public API, without the attributes' harnesses.

mod axioms;
mod blame;
mod collections;
mod decoding;
mod evidence;
mod foreign;
mod generators;
mod growth;
mod integrations;
mod logic;
mod models;
mod names;
mod oracle;
mod promises;
mod recursion;
mod reports;
mod sample;
mod search;
mod shrinking;
mod terms;

use std::fmt::Debug;

use purecheck::prelude::*;

const CONFIDENCE: u64 = 10_000;
const SEEDS: u64 = 3;

fn verdict(proposition: impl Checkable) -> Verdict {
    proposition.check().report(CONFIDENCE).verdict()
}

/// Asserts the verdict, and that the report has this text.
#[track_caller]
fn assert_reports(proposition: impl Checkable, verdict: Verdict, text: &str) {
    let report = proposition.check().report(CONFIDENCE);
    assert!(report.verdict() == verdict && report.to_string().contains(text), "{report}");
}

/// The values of the counterexample, with commas between them.
fn values(report: &Report) -> String {
    let values: Vec<&str> = report.counterexample().iter().map(|it| it.value.as_str()).collect();
    values.join(", ")
}

/// Asserts that on each seed, the law is falsified and shrinks to `expected`.
#[track_caller]
fn assert_smallest(proposition: impl Checkable, expected: &str) {
    let check = proposition.check();
    for seed in 0..SEEDS {
        let report = check.seed(seed).report(CONFIDENCE);
        assert_eq!(
            (report.verdict(), values(&report).as_str()),
            (Verdict::Falsified, expected),
            "seed {seed}"
        );
    }
}

/// Asserts that on each seed, the default generator gives such a value.
#[track_caller]
fn assert_reaches<T: Sample + Debug>(wanted: impl Fn(T) -> bool) {
    let check = foreach(|value| !wanted(value)).check();
    for seed in 0..SEEDS {
        assert!(!check.seed(seed).perform(CONFIDENCE), "missed on seed {seed}");
    }
}
