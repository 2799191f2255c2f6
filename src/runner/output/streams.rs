//! Writes to the two standard streams.

use std::io::{self, Write};

use crate::runner::config::FAILURE;

/// Prints to the standard output. If nobody is reading any more, the run is over.
pub fn print(text: &str) {
    let mut stdout = io::stdout().lock();
    if stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).is_err() {
        std::process::exit(FAILURE.into());
    }
}

/// Writes to the standard error, past the built-in harness, which captures `eprint!`.
pub fn tell(text: &str) {
    drop(io::stderr().write_all(text.as_bytes()));
}
