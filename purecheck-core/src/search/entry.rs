//! The public ways to start a search.

use std::cell::RefCell;

use super::{Goal, Options, replay_bytes, search};
use crate::generator::Generator;
use crate::logic::{Check, ask, law};
use crate::report::{Report, Verdict};

impl Check<'_> {
    /// Whether it passes on at most `confidence` cases a clause. Nothing is shrunk.
    #[must_use]
    pub fn perform(&self, confidence: u64) -> bool {
        search(self, &Options { goal: Goal::Verdict, ..Options::new(confidence) }).verdict.passes()
    }

    /// Tries at most `confidence` cases a clause, and shrinks the first that fails.
    #[must_use]
    pub fn report(&self, confidence: u64) -> Report {
        Report(search(self, &Options::new(confidence)))
    }

    /// [`report`](Self::report), as an assertion. It also marks the arguments that do not matter.
    ///
    /// ```should_panic
    /// use purecheck_core::{Checkable, foreach};
    ///
    /// foreach(|n: u16| n < 777).check().assert(10_000);
    /// ```
    ///
    /// # Panics
    /// Unless it passes, with the report as a `String`.
    #[track_caller]
    pub fn assert(&self, confidence: u64) {
        let report =
            Report(search(self, &Options { goal: Goal::Explanation, ..Options::new(confidence) }));
        assert!(report.verdict().passes(), "{report}");
    }

    /// Tries the one case that a fuzzer's `input` encodes, and shrinks it if it fails.
    ///
    /// An input that is too short for a case, or whose case is discarded, gives `Vacuous`.
    #[must_use]
    pub fn report_bytes(&self, input: &[u8]) -> Report {
        Report(replay_bytes(self, input, &Options::new(1)))
    }
}

/// See [`Generator::generate`].
pub(crate) fn generate<G: Generator>(generator: &G, count: usize) -> Vec<G::Value> {
    let values = RefCell::new(Vec::new());
    let collect = law(|run| {
        let value = run.source.draw(generator)?;
        Ok(ask(run, || values.borrow_mut().push(value)))
    });
    let options = Options { goal: Goal::Cases, ..Options::new(count as u64) };
    let findings = search(&collect, &options);
    assert!(findings.verdict != Verdict::Unstated, "{}", findings.cause.unwrap_or_default());
    values.take()
}
