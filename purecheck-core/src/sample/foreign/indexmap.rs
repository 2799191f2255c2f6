//! The collections of indexmap, in the order of drawing.

use std::hash::{BuildHasher, Hash};

use indexmap::{IndexMap, IndexSet};

use crate::sample::Sample;
use crate::source::{Draw, Layout, Source};

sets! {
    [T: Sample + Eq + Hash, S: BuildHasher + Default] IndexSet<T, S>: T;
    [K: Sample + Eq + Hash, V: Sample, S: BuildHasher + Default] IndexMap<K, V, S>: (K, V);
}
