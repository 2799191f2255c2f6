//! What the properties ask of either kind of tree. No mutant touches these.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeMap;

macro_rules! queries {
    ($tree:ty) => {
        impl $tree {
            /// The entries, from left to right.
            pub(super) fn entries(&self) -> Vec<(i32, bool)> {
                let mut entries = Vec::new();
                self.append_to(&mut entries);
                entries
            }

            /// The sorted map that the tree stands for.
            pub(super) fn model(&self) -> BTreeMap<i32, bool> {
                self.entries().into_iter().collect()
            }

            /// The value at `key`.
            pub(super) fn get(&self, key: i32) -> Option<bool> {
                let Self::Node(.., left, k, v, right) = self else {
                    return None;
                };
                match key.cmp(k) {
                    Less => left.get(key),
                    Equal => Some(*v),
                    Greater => right.get(key),
                }
            }

            /// Whether the keys strictly increase from left to right.
            pub(super) fn is_ordered(&self) -> bool {
                self.is_ordered_between(i64::MIN, i64::MAX)
            }

            fn is_ordered_between(&self, low: i64, high: i64) -> bool {
                let Self::Node(.., left, k, _, right) = self else {
                    return true;
                };
                let k = i64::from(*k);
                low < k
                    && k < high
                    && left.is_ordered_between(low, k)
                    && right.is_ordered_between(k, high)
            }

            fn append_to(&self, entries: &mut Vec<(i32, bool)>) {
                if let Self::Node(.., left, k, v, right) = self {
                    left.append_to(entries);
                    entries.push((*k, *v));
                    right.append_to(entries);
                }
            }
        }
    };
}

queries!(super::bst::Tree);
queries!(super::rbt::Tree);
