//! What a failing law says from its own thread, under the built-in harness.

use std::cell::Cell;
use std::sync::Mutex;

use purecheck_core::internal::Findings;

use super::tell;
use super::text::{brief, inline};
use crate::runner::execute::Message;
use crate::runner::execute::channel::lock;

thread_local! {
    /// Each job has a thread, and announces its failure before shrinking and after.
    static FAILURES: Cell<u32> = const { Cell::new(0) };
}

pub(in crate::runner) struct Herald {
    name: String,
    /// A search that is run again, past a hang, finds the same failures.
    told: Mutex<Vec<String>>,
}

impl Herald {
    pub(in crate::runner) fn new(name: &str) -> Self {
        Self { name: inline(name), told: Mutex::default() }
    }

    pub(in crate::runner) fn hear(&self, message: &Message) {
        match message {
            Message::Failed(findings) => {
                let is_first = FAILURES.replace(FAILURES.get() + 1) == 0;
                self.announce(if is_first { "shrinking" } else { "shrunk to" }, findings);
            }
            // Stable Rust cannot withhold what the other cases have printed.
            Message::Showing if FAILURES.get() == 2 => {
                println!("\n(anything above is from other cases; the reported one follows)");
            }
            _ => {}
        }
    }

    /// The next run may kill the process, and with it all that was captured.
    fn announce(&self, stage: &str, findings: &Findings) {
        let arguments: Vec<String> = findings
            .arguments
            .iter()
            .map(|it| format!("{} = {}", inline(&it.name), brief(&it.value)))
            .collect();
        let (arguments, mut told) = (arguments.join(", "), lock(&self.told));
        if !told.contains(&arguments) {
            tell(&format!("{} is {}; {stage} {arguments}\n", self.name, findings.verdict));
            told.push(arguments);
        }
    }
}
