//! Tells of a failure at once, under the built-in harness.
//!
//! The next run of the law may kill the process, and with it all that the harness has captured.

use std::cell::Cell;
use std::sync::Mutex;

use purecheck_core::internal::{Event, Findings};

use super::streams::tell;
use super::text::{brief, inline};
use crate::registry::Law;
use crate::runner::channel::lock;

thread_local! {
    /// Whether the current job has shrunk its failure. Each job has a thread of its own.
    static IS_SHRUNK: Cell<bool> = const { Cell::new(false) };
}

pub struct EarlyReport {
    name: String,
    prints: bool,
    /// The failures that have been printed. A search that is restarted after a hang finds the same ones
    /// again.
    told: Mutex<Vec<String>>,
}

impl EarlyReport {
    pub fn new(law: &Law) -> Self {
        Self { name: inline(&law.name), prints: law.prints, told: Mutex::default() }
    }

    /// This is called on the law's thread.
    pub fn hear(&self, event: &Event) {
        match event {
            Event::Failed(findings) => self.tell("shrinking", findings),
            Event::Shrunk(findings) => {
                IS_SHRUNK.set(true);
                self.tell("shrunk to", findings);
            }
            // Stable Rust can neither drop the captured output of other cases, nor see whether there is
            // any. So an empty line sets it off, which does no harm if there is none.
            Event::Showing if IS_SHRUNK.get() => {
                println!();
                if self.prints {
                    println!("(anything above is from other cases; the reported one follows)");
                }
            }
            _ => {}
        }
    }

    fn tell(&self, stage: &str, findings: &Findings) {
        let arguments: Vec<String> = findings
            .arguments
            .iter()
            .map(|it| format!("{} = {}", inline(&it.name), brief(it.shown())))
            .collect();
        let (arguments, mut told) = (arguments.join(", "), lock(&self.told));
        if !told.contains(&arguments) {
            let verb = if findings.has_panicked() { "has" } else { "is" };
            tell(&format!("{} {verb} {}; {stage} {arguments}\n", self.name, findings.outcome()));
            told.push(arguments);
        }
    }
}
