//! What the runner prints and writes.

mod diff;
pub mod early;
pub mod failure;
mod fold;
mod interleaving;
pub mod json;
mod junit;
pub mod last_words;
mod line;
pub mod pace;
mod progress;
pub mod reporter;
mod streams;
pub mod text;

pub use streams::{print, tell};
