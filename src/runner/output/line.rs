//! The line that gives the result of a law.

use std::fmt::Write;

use purecheck_core::internal::grouped;

use super::text::{Color, Palette, inline, message};
use crate::runner::checked::Checked;

impl Checked<'_> {
    /// As in "ok (holds, 10,000 cases)".
    fn status(&self, palette: Palette) -> String {
        let findings = &self.findings;
        let (verdict, counts) = (findings.outcome(), findings.counts());
        match self.passed() {
            true if self.law.refuted => {
                format!("{} ({verdict}, as expected, {counts})", palette.paint(Color::Green, "ok"))
            }
            true => format!("{} ({verdict}, {counts})", palette.paint(Color::Green, "ok")),
            false => format!("{} ({verdict})", palette.paint(Color::Red, "FAILED")),
        }
    }

    /// The result line, and under a pass its labels and any complaint of a generator.
    pub(crate) fn line(&self, start: &str, end: &str, palette: Palette) -> String {
        let mut text = format!("{start}{} ... {}{end}\n", self.law.name, self.status(palette));
        let findings = &self.findings;
        if self.passed() && findings.verdict.passes() {
            text += &self.labels();
            if let Some(cause) = &findings.cause {
                let _ = writeln!(text, "    note: in some cases, {}", message(cause));
            }
            for note in &findings.notes {
                let _ = writeln!(text, "    note: {}", message(note));
            }
        }
        text
    }

    #[allow(clippy::cast_precision_loss, reason = "a share is shown to one decimal")]
    pub(super) fn labels(&self) -> String {
        let findings = &self.findings;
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
