//! What is known of one law in a campaign.

use std::time::{Duration, Instant};

use purecheck::__command::{Checked, Findings, Job};
use purecheck::Verdict;

use crate::failures::{Culprit, Failures};
use crate::jobs::Searched;
use crate::laws::Selected;

/// Time that led to new code counts this many times less than time that has not. It still counts,
/// or one law that keeps finding would starve the others.
const FRUITFUL_DISCOUNT: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Open,
    /// Under `cargo purecheck test`, its one job is running.
    Sampling,
    Shrinking,
    Ended,
}

/// How far a law is with the sample that `cargo test` takes. Each case of it depends on those
/// before, so one search has to take it all.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Owed,
    Begun,
    Done,
}

/// The progress of one search, or of all the searches of a law together.
#[derive(Clone, Copy, Default)]
pub struct Status {
    pub cases: u64,
    pub corpus: u64,
    pub edges: u64,
    /// The case that last reached new code.
    pub found_at: u64,
    /// The length of the longest list that the law has been given.
    pub longest: u64,
}

impl Status {
    /// Records the corpus's new counts of entries and edges.
    pub fn cover(&mut self, entries: u64, edges: u64) {
        self.corpus = entries;
        if edges > self.edges {
            (self.edges, self.found_at) = (edges, self.cases);
        }
    }
}

pub struct Standing<'a> {
    pub selected: &'a Selected<'a>,
    pub stage: Stage,
    /// The combined status of all its searches, including those still running.
    pub total: Status,
    pub discards: u64,
    /// The cases that its searches have had, or may still have.
    pub granted: u64,
    /// The searches that have been started, and its jobs that are running.
    pub turns: u64,
    pub running: u32,
    /// The time of its searches: in all, and up to the last that reached new code.
    pub spent: Duration,
    spent_at_find: Duration,
    pub found: Instant,
    /// The wall-clock time during which at least one of its searches ran.
    pub active: Duration,
    /// Whether a failing `assume!` is to unwind.
    pub unwinds: bool,
    pub sample: Sampling,
    /// The extra time, beyond the time limit, that each of its workers may spend on one-off set-up.
    pub set_up: Duration,
    /// The law's result so far.
    pub result: Option<Checked<'a>>,
    /// Under `--keep-going`: the earlier failures, what the one that is being shrunk is known by,
    /// and the searches that have ended meanwhile.
    pub failures: Failures<'a>,
    pub suspect: Option<Culprit>,
    pub pending: Vec<(Job, Searched)>,
}

impl<'a> Standing<'a> {
    pub fn new(selected: &'a Selected<'a>) -> Self {
        Self {
            selected,
            stage: Stage::Open,
            total: Status::default(),
            discards: 0,
            granted: 0,
            turns: 0,
            running: 0,
            spent: Duration::ZERO,
            spent_at_find: Duration::ZERO,
            found: Instant::now(),
            active: Duration::ZERO,
            unwinds: false,
            sample: Sampling::Owed,
            set_up: Duration::ZERO,
            result: None,
            failures: Failures::default(),
            suspect: None,
            pending: Vec::new(),
        }
    }

    /// Updates the totals for a search whose status has changed from `before` to `now`.
    pub fn advance(&mut self, before: Status, now: Status) {
        self.total.cases = self.total.cases - before.cases + now.cases;
        self.total.longest = self.total.longest.max(now.longest);
        if now.edges >= self.total.edges {
            self.total.corpus = now.corpus;
        }
        if now.edges > self.total.edges {
            (self.total.edges, self.failures.relapses) = (now.edges, 0);
            self.total.found_at =
                self.total.cases.saturating_sub(now.cases.saturating_sub(now.found_at));
            (self.found, self.spent_at_find) = (Instant::now(), self.spent);
        }
    }

    /// The time spent on the law, counted mostly since its last find. The law with the least debt
    /// runs next.
    pub fn debt(&self) -> Duration {
        self.spent.saturating_sub(self.spent_at_find) + self.spent / FRUITFUL_DISCOUNT
    }

    /// Whether the last third of its cases reached new code.
    pub fn is_growing(&self) -> bool {
        self.total.found_at > self.total.cases - self.total.cases / 3
    }

    /// Forgets a false alarm. Its case is given back to the budget, so that at least one case is
    /// left to run.
    pub fn start_again(&mut self) {
        (self.stage, self.result) = (Stage::Open, None);
        self.granted = self.granted.wrapping_sub(1);
        if self.sample == Sampling::Begun {
            self.sample = Sampling::Owed;
        }
    }

    /// Moves the current failure to the list of earlier ones, and reopens the law.
    pub fn go_on(&mut self) {
        let Some(report) = self.result.take() else { return };
        // Repeating the sample would only reach the same hang or crash, unless that case is left out.
        let is_passable = report.findings.bug.is_some()
            || report.findings.place.as_ref().is_some_and(|it| self.failures.left_out.contains(it));
        if is_passable && self.sample == Sampling::Begun {
            self.sample = Sampling::Owed;
        }
        self.failures.add(report, self.suspect.take());
        self.stage = Stage::Open;
    }

    /// All its failures. A `Vacuous` verdict after other failures is omitted, since it only means
    /// that the search kept meeting known bugs.
    pub fn reports(&self) -> Vec<&Checked<'a>> {
        let earlier = &self.failures.reports;
        let last = self.result.iter().filter(|it| {
            !it.passed() && (earlier.is_empty() || it.findings.verdict != Verdict::Vacuous)
        });
        earlier.iter().chain(last).collect()
    }

    pub fn record(&mut self, findings: Findings) {
        self.result = Some(Checked::new(&self.selected.law, findings));
    }

    /// Takes in the findings of a search that has no case to shrink.
    pub fn conclude(&mut self, findings: Findings) {
        self.discards += findings.discards;
        // A short turn may lack evidence that a later one has.
        let is_final = !matches!(findings.verdict, Verdict::Holds | Verdict::Vacuous);
        if is_final {
            self.stage = Stage::Ended;
        }
        if is_final || self.result.as_ref().is_none_or(|it| it.findings.verdict == Verdict::Vacuous)
        {
            self.record(findings);
        }
    }
}
