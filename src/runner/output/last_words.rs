//! Says how to find the input of a law that kills the built-in harness.
//!
//! No safe code runs after an abort, so another process has to speak. `sort`, which Unix and Windows
//! both have, prints what it was given once its input closes, and the system closes that at a death.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use super::text::inline;

/// They are said only if this process ends before they are dropped.
pub struct LastWords(Child);

impl LastWords {
    /// An error means that this system has no such program, or starts none.
    pub fn leave(law: &str) -> io::Result<Self> {
        let mut sort = Command::new("sort");
        // In another locale it may refuse a name that is not ASCII.
        sort.env("LC_ALL", "C").stdin(Stdio::piped()).stdout(io::stderr()).stderr(Stdio::null());
        let mut words = Self(sort.spawn()?);
        let line = format!(
            "note: the tests ended while the law `{}` was running. To get the input on which a law \
             aborts, overflows its stack or exits, run `cargo purecheck fuzz`, or put it in a target \
             with `harness = false` and `purecheck::main!();`\n",
            inline(law)
        );
        words.0.stdin.as_mut().map_or(Ok(()), |input| input.write_all(line.as_bytes()))?;
        Ok(words)
    }
}

impl Drop for LastWords {
    fn drop(&mut self) {
        // `wait` would close the input first, perhaps before the kill has taken effect.
        let _input = self.0.stdin.take();
        if self.0.kill().is_ok() {
            drop(self.0.wait());
        }
    }
}
