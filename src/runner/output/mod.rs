//! What the runner prints and writes.

mod diff;
pub(super) mod failure;
mod fold;
pub(super) mod herald;
pub(super) mod json;
mod junit;
pub(super) mod pace;
mod progress;
pub(super) mod reporter;
pub(super) mod rerun;
pub(super) mod text;

use std::fmt::Write as _;
use std::io::{self, Write as _};

use purecheck_core::Verdict;
use purecheck_core::internal::grouped;

use super::FAILURE;
use super::execute::Outcome;
use crate::registry::Obligation;
use text::{Color, Palette, inline};

/// Prints to the standard output. If nobody is reading any more, the run is over.
pub(super) fn print(text: &str) {
    let mut stdout = io::stdout().lock();
    if stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).is_err() {
        std::process::exit(FAILURE.into());
    }
}

/// Writes to the standard error, past the built-in harness, which captures `eprint!`.
pub(super) fn tell(text: &str) {
    drop(io::stderr().write_all(text.as_bytes()));
}

/// An obligation with its outcome.
pub(super) struct Checked<'a> {
    pub(super) obligation: &'a Obligation,
    pub(super) outcome: Outcome,
}

impl Checked<'_> {
    pub(super) fn passed(&self) -> bool {
        let verdict = self.outcome.findings.verdict;
        if self.obligation.settings.refuted {
            verdict == Verdict::Falsified
        } else {
            verdict.passes()
        }
    }

    /// As in "ok (holds, 10,000 cases)".
    fn status(&self, palette: Palette) -> String {
        let findings = &self.outcome.findings;
        let (verdict, counts) = (findings.verdict, findings.counts());
        match self.passed() {
            true if self.obligation.settings.refuted => {
                format!("{} ({verdict}, as expected, {counts})", palette.paint(Color::Green, "ok"))
            }
            true => format!("{} ({verdict}, {counts})", palette.paint(Color::Green, "ok")),
            false => format!("{} ({verdict})", palette.paint(Color::Red, "FAILED")),
        }
    }

    /// The result line, and under a pass its labels and any complaint of a generator.
    pub(super) fn line(&self, start: &str, end: &str, palette: Palette) -> String {
        let mut text =
            format!("{start}{} ... {}{end}\n", self.obligation.name, self.status(palette));
        let findings = &self.outcome.findings;
        if self.passed() && findings.verdict.passes() {
            text += &self.labels();
            if let Some(cause) = &findings.cause {
                let _ = writeln!(text, "    note: in some cases, {}", inline(cause));
            }
            for note in &findings.notes {
                let _ = writeln!(text, "    note: {}", inline(note));
            }
        }
        text
    }

    #[allow(clippy::cast_precision_loss, reason = "a share is shown to one decimal")]
    fn labels(&self) -> String {
        let findings = &self.outcome.findings;
        let accepted = (findings.cases - findings.discards).max(1);
        let mut text = String::new();
        for label in &findings.labels {
            let share = 100.0 * label.count as f64 / accepted as f64;
            let count = if label.count == 0 { "never".into() } else { grouped(label.count) };
            let _ = writeln!(text, "    {share:5.1}% {} ({count})", inline(&label.name));
        }
        text
    }
}
