//! A law together with the result of checking it.

use std::time::Duration;

use purecheck_core::Verdict;
use purecheck_core::internal::Findings;

use crate::registry::Law;

pub struct Checked<'a> {
    pub law: &'a Law,
    pub findings: Findings,
    /// What the reported case printed, or the end of a passing law's output.
    pub output: String,
    pub time: Duration,
    /// Where the reported case ended its process, in an instrumented build.
    pub site: Option<u32>,
}

impl<'a> Checked<'a> {
    /// For findings whose output and time were not recorded.
    pub fn new(law: &'a Law, findings: Findings) -> Self {
        Self { law, findings, output: String::new(), time: Duration::ZERO, site: None }
    }

    pub fn passed(&self) -> bool {
        let verdict = self.findings.verdict;
        if self.law.refuted { verdict == Verdict::Falsified } else { verdict.passes() }
    }
}
