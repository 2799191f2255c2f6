//! Finds and orders laws, in time that does not grow with the square of their number.

use std::collections::BinaryHeap;
use std::hash::{DefaultHasher, Hasher};
use std::sync::OnceLock;

use super::item::{Item, ItemKind, items};

/// The indices of the keys, in sorted order. Every sort in the runner goes through this heap, because
/// each instantiation of `sort` adds much more to a clean build.
pub(crate) fn order(keys: &[String]) -> Vec<usize> {
    let mut heap = BinaryHeap::new();
    for (at, key) in keys.iter().enumerate() {
        heap.push((key.as_str(), at));
    }
    let mut order = vec![0; keys.len()];
    while let Some((_, at)) = heap.pop() {
        order[heap.len()] = at;
    }
    order
}

pub(crate) fn sort(texts: &mut Vec<String>) {
    *texts = order(texts).iter().map(|&at| std::mem::take(&mut texts[at])).collect();
}

/// The items that the built-in harness runs as the test with this path.
pub(crate) fn items_of_test(path: &str) -> Vec<&'static Item> {
    static BUCKETS: OnceLock<Vec<Vec<&'static Item>>> = OnceLock::new();
    let buckets = BUCKETS.get_or_init(|| {
        let mut buckets = vec![Vec::new(); items().count() + 1];
        for item in items() {
            if let Some(path) = test_path(item) {
                let at = bucket(&path, buckets.len());
                buckets[at].push(item);
            }
        }
        buckets
    });
    let mut found = buckets[bucket(path, buckets.len())].clone();
    found.retain(|item| test_path(item).is_some_and(|it| it == path));
    found
}

fn test_path(Item { location, kind }: &Item) -> Option<String> {
    match kind {
        ItemKind::Law { .. } => Some(format!("{}::{}", location.module, location.name)),
        ItemKind::Instance { test, .. } => Some(format!("{}::{test}", location.module)),
        _ => None,
    }
}

fn bucket(path: &str, count: usize) -> usize {
    let mut hasher = DefaultHasher::new();
    hasher.write(path.as_bytes());
    usize::try_from(hasher.finish() % count as u64).unwrap_or(0)
}
