//! Prints the values of some generators: `cargo run --example generators`.

use std::fmt::Debug;

use purecheck::prelude::*;

#[derive(Debug, Sample)]
struct Page {
    #[within(1..=500)]
    total: u16,
    // A field's generator can use the fields before it.
    #[within(1..=total)]
    number: u16,
}

/// Prints the values that a check of eight cases would try, and asserts that each is as expected.
fn show<T: Debug>(title: &str, generator: &impl Generator<Value = T>, expected: fn(&T) -> bool) {
    println!("{title}");
    for value in generator.generate(8) {
        println!("    {value:?}");
        assert!(expected(&value));
    }
}

fn main() {
    show("A range:", &range(-50..=50_i32), |n| n.abs() <= 50);

    show("Short lists of digits:", &vec_of(0..10_u8, 1..=5), |list| (1..=5).contains(&list.len()));

    show("A derived type:", &any::<Page>(), |page| page.number <= page.total);

    let addresses = (string_of('a'..='z', 1..=8), elements(["example.com", "example.org"]))
        .map(|(user, host)| format!("{user}@{host}"));
    show("Composed text:", &addresses, |address| address.matches('@').count() == 1);
}

#[test]
fn the_outcome_is_as_shown() {
    main();
}
