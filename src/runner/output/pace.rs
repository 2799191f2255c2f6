//! Says now and then how far a slow law is, and what would make it quicker.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use purecheck_core::internal::grouped;

use super::text::inline;

const FIRST: Duration = Duration::from_secs(5);
#[allow(clippy::duration_suboptimal_units, reason = "Rust 1.88 has no `from_mins`")]
const LONGEST_GAP: Duration = Duration::from_secs(300);

const REMEDIES: &str = "    note: to spend less, lower its `confidence`, bound its lists with \
`#[within(vec_of(any(), ..100))]`, or set `opt-level = 1` under `[profile.test]`\n";

static HAS_ADVISED: AtomicBool = AtomicBool::new(false);

pub struct Pace {
    pub(super) started: Instant,
    confidence: u64,
    due: Duration,
}

impl Pace {
    pub fn start(confidence: u64) -> Self {
        Self { started: Instant::now(), confidence, due: FIRST }
    }

    /// The lines to print of the law with this name, if any are due.
    pub fn news(&mut self, name: &str, case: u64) -> Option<String> {
        let time = Some(self.started.elapsed()).filter(|time| *time >= self.due)?;
        self.due = time + time.min(LONGEST_GAP);
        let (case, confidence) = (grouped(case), grouped(self.confidence));
        let remedies = if HAS_ADVISED.swap(true, Relaxed) { "" } else { REMEDIES };
        Some(format!(
            "{} is at case {case} of {confidence} after {} s\n{remedies}",
            inline(name),
            time.as_secs()
        ))
    }
}
