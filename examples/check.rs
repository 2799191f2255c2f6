//! Checks a law from ordinary code, and prints its report: `cargo run --example check`.

use purecheck::prelude::*;

/// The bug: the sum may not fit in a byte.
fn faulty_average(a: u8, b: u8) -> u8 {
    a.wrapping_add(b) / 2
}

/// Tries the law "an average lies between its two numbers" on up to 100,000 cases.
fn report_on(average: fn(u8, u8) -> u8) -> Report {
    foreach(move |(a, b): (u8, u8)| (a.min(b)..=a.max(b)).contains(&average(a, b)))
        .check()
        .report(100_000)
}

fn main() {
    let faulty = report_on(faulty_average);
    println!("The faulty average:\n{faulty}\n");
    assert_eq!(faulty.verdict(), Verdict::Falsified);

    // There are only 65,536 pairs of bytes, so all of them are tried.
    let correct = report_on(u8::midpoint);
    println!("The average of the standard library:\n{correct}");
    assert_eq!(correct.verdict(), Verdict::Proved);
}

#[test]
fn the_outcome_is_as_shown() {
    main();
}
