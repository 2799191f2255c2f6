//! The other methods of an iterator agree with `next`.

use super::add_instance;
use crate::write::suite::Suite;

/// Each trait, and why its theory should hold. The later theories include the first.
const TRAITS: [(&str, &str); 4] = [
    ("Iterator", "`size_hint`, `nth`, `fold` and the rest must agree with `next`."),
    ("DoubleEndedIterator", "Both ends must take from the same items, and meet."),
    ("ExactSizeIterator", "`len` must be the number of items that are left."),
    ("FusedIterator", "After its end, it must never give another item."),
];

pub(super) fn write(suite: &mut Suite<'_>) {
    // The theories compare an iterator with its clone.
    for subject in suite.api.types.values().filter(|it| it.implements("Clone")) {
        let mut traits: Vec<_> =
            TRAITS.into_iter().filter(|it| subject.has_by_hand(&[it.0])).collect();
        for (name, reason) in traits.split_off(usize::from(traits.len() > 1)) {
            add_instance(suite, subject, &format!("{name}Laws"), reason);
        }
    }
}
