//! What reaches the engine from law code by a side door: its notes and its panics.

pub(crate) mod notes;
pub(crate) mod panics;
