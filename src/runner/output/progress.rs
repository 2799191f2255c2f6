//! What is shown, on the standard error, of laws that are still running.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use purecheck_core::internal::{Findings, grouped};

use super::failure::evidence;
use super::pace::Pace;
use super::streams::tell;
use super::text::Palette;
use crate::runner::cli::is_terminal;

/// A law that has run this long gets the status line.
const SLOW: Duration = Duration::from_millis(500);
/// After this, libtest warns that a test is still running.
#[allow(clippy::duration_suboptimal_units, reason = "Rust 1.88 has no `from_mins`")]
const OVERDUE: Duration = Duration::from_secs(60);
/// The width of the status line. The terminal's is unknown, and a line that wraps cannot be erased.
const WIDTH: usize = 79;

struct Running<'a> {
    name: &'a str,
    pace: Pace,
    case: u64,
    is_overdue: bool,
    /// When the law failed, with its findings until they have been shown.
    failure: Option<(Instant, Option<Findings>)>,
}

pub(super) struct Progress<'a> {
    running: Vec<Running<'a>>,
    is_live: bool,
    /// The status line that is on the screen.
    status: String,
}

impl<'a> Progress<'a> {
    /// `has_screen` says that nothing else writes where the status line would be.
    pub(super) fn new(has_screen: bool) -> Self {
        let is_live = has_screen && is_terminal(&io::stdout()) && is_terminal(&io::stderr());
        Self { running: Vec::new(), is_live, status: String::new() }
    }

    pub(super) fn start(&mut self, name: &'a str, confidence: u64) {
        self.running.push(Running {
            name,
            pace: Pace::start(confidence),
            case: 0,
            is_overdue: false,
            failure: None,
        });
    }

    pub(super) fn reach(&mut self, name: &str, case: u64) {
        if let Some(law) = self.running.iter_mut().find(|law| law.name == name) {
            law.case = case;
        }
    }

    pub(super) fn fail(&mut self, name: &str, findings: Findings) {
        if let Some(law) = self.running.iter_mut().find(|law| law.name == name) {
            law.failure.get_or_insert((Instant::now(), Some(findings)));
        }
    }

    pub(super) fn finish(&mut self, name: &str) {
        self.running.retain(|law| law.name != name);
    }

    /// The laws that have become overdue since the last call.
    pub(super) fn overdue(&mut self) -> Vec<&'a str> {
        let late = self.running.iter_mut().filter(|law| law.pace.started.elapsed() > OVERDUE);
        late.filter_map(|law| (!std::mem::replace(&mut law.is_overdue, true)).then_some(law.name))
            .collect()
    }

    /// Makes room for other output.
    pub(super) fn clear(&mut self) {
        self.set_status(String::new());
    }

    fn set_status(&mut self, status: String) {
        if status != self.status {
            drop(write!(io::stderr(), "\r\x1b[K{status}"));
            self.status = status;
        }
    }

    pub(super) fn refresh(&mut self, palette: Palette) {
        // A failure is shown early only if shrinking it is slow. The delay is longer for a log than for
        // a terminal.
        let delay = Duration::from_millis(if self.is_live { 100 } else { 2000 });
        for at in 0..self.running.len() {
            let Running { name, pace, case, failure, .. } = &mut self.running[at];
            if failure.is_none()
                && let Some(news) = pace.news(name, *case)
            {
                self.clear();
                tell(&news);
                continue;
            }
            if let Some((since, findings)) = failure
                && let Some(findings) = findings.take_if(|_| since.elapsed() > delay)
            {
                let text = format!(
                    "{name} is {}; shrinking this:\n{}",
                    findings.headline(),
                    evidence(&findings, palette)
                );
                self.clear();
                tell(&text);
            }
        }
        if self.is_live {
            let slow = self.running.iter().filter(|law| law.pace.started.elapsed() > SLOW);
            let parts: Vec<String> = slow.map(Running::status).collect();
            self.set_status(parts.join(" | ").chars().take(WIDTH).collect());
        }
    }
}

impl Running<'_> {
    fn status(&self) -> String {
        let stage = if self.failure.is_some() {
            "shrinking".into()
        } else {
            format!("case {}", grouped(self.case))
        };
        format!("[{} s, {stage}] {}", self.pace.started.elapsed().as_secs(), self.name)
    }
}
