//! The standard traits keep their contracts. Only an `impl` that is written by hand can break one.

use super::add_instance;
use crate::write::suite::Suite;

const ORDER: &[&str] = &["PartialEq", "PartialOrd", "Ord"];

/// A theory, the traits that it needs, those that it puts to the test, and why it should hold.
type Candidate = (&'static str, &'static [&'static str], &'static [&'static str], &'static str);

/// Each of these includes those after it that apply, so only the first is written.
const COMPARISONS: [Candidate; 4] = [
    ("OrdLaws", &["Ord"], ORDER, "`Ord` promises a total order that agrees with `==` and `<`."),
    (
        "PartialOrdLaws",
        &["PartialOrd"],
        ORDER,
        "`PartialOrd` promises an order that agrees with `==`.",
    ),
    ("EqLaws", &["Eq"], &["PartialEq"], "`Eq` promises that `==` is an equivalence."),
    (
        "PartialEqLaws",
        &["PartialEq"],
        &["PartialEq"],
        "`PartialEq` promises that `==` is symmetric and transitive.",
    ),
];

const OTHERS: [Candidate; 3] = [
    (
        "HashLaws",
        &["Hash", "PartialEq"],
        &["Hash", "PartialEq"],
        "`Hash` promises that equal values hash alike.",
    ),
    ("CloneLaws", &["Clone", "PartialEq"], &["Clone"], "`Clone` promises an equal value."),
    (
        "BorrowHashLaws<str>",
        &["Borrow<str>", "Hash", "Eq"],
        &["Borrow<str>"],
        "`Borrow` promises that a map finds a key by its borrowed form.",
    ),
];

pub(super) fn write(suite: &mut Suite<'_>) {
    for subject in suite.api.types.values() {
        let applies = |(_, needed, tested, _): &Candidate| {
            needed.iter().all(|it| subject.implements(it)) && subject.has_by_hand(tested)
        };
        let rows = COMPARISONS
            .into_iter()
            .find(applies)
            .into_iter()
            .chain(OTHERS.into_iter().filter(applies));
        for (theory, .., reason) in rows {
            add_instance(suite, subject, theory, reason);
        }
    }
}
