//! What reaches the engine from law code by a side door: its notes, panics and `Debug`.

pub(crate) mod digest;
pub(crate) mod expression;
pub(crate) mod notes;
pub(crate) mod panics;
