//! Does the jobs that a supervisor gives: the only part of the runner that runs a law.

mod givens;
mod perform;
mod process;
mod thread;

pub use perform::search_here;
pub use process::{Harness, serve_if_asked};
pub use thread::{LawThread, Relay};
