//! Says how to find the input of a law that kills the built-in harness.
//!
//! No safe code runs after an abort, so another process has to print the message. One `sed` serves all
//! laws. It prints the last line that it was given when its input closes, as happens when this process
//! dies.

use std::io::{self, Write};
use std::process::{ChildStdin, Command, Stdio};
use std::sync::{LazyLock, Mutex};

use super::text::inline;
use crate::runner::channel::lock;

/// The laws that are running.
static RUNNING: Mutex<Vec<String>> = Mutex::new(Vec::new());
/// The input of that `sed`, or `None` on a system without one, such as Windows.
static SPEAKER: LazyLock<Option<ChildStdin>> = LazyLock::new(|| {
    let mut sed = Command::new("sed");
    // In another locale it may refuse a name that is not ASCII.
    sed.args(["-n", "${/./p;}"]).env("LC_ALL", "C");
    sed.stdin(Stdio::piped()).stdout(io::stderr()).stderr(Stdio::null()).spawn().ok()?.stdin
});

/// A guard for a running law. The message is printed only if the process ends before this is dropped.
pub struct LastWords(String);

impl LastWords {
    pub fn leave(law: &str) -> Self {
        let mut running = lock(&RUNNING);
        running.push(law.into());
        update(&running);
        Self(law.into())
    }
}

impl Drop for LastWords {
    fn drop(&mut self) {
        let mut running = lock(&RUNNING);
        running.retain(|it| *it != self.0);
        update(&running);
    }
}

fn update(running: &[String]) {
    let line = match running {
        [] => "\n".into(),
        _ => format!(
            "note: the tests ended while the law `{}` was running. To get the input on which a law \
             aborts, overflows its stack or exits, run `cargo purecheck fuzz`, or put it in a target \
             with `harness = false` and `purecheck::main!();`\n",
            inline(&running.join("` and the law `"))
        ),
    };
    // A failed write is ignored, since it does not affect the check.
    drop(SPEAKER.as_ref().map(|mut speaker| speaker.write_all(line.as_bytes())));
}
