//! What is known of one law in a campaign.

use std::time::{Duration, Instant};

use crate::agent::{Door, Kind, Status, Verdict};

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Open,
    Shrinking,
    Ended,
}

pub struct Law<'a> {
    pub door: Door<'a>,
    pub name: String,
    /// What the user sees, which no other law has.
    pub title: String,
    pub stage: Stage,
    /// Of all its searches, running ones too.
    pub total: Status,
    pub discards: u64,
    /// The cases that its searches have had, or may still have.
    pub granted: u64,
    /// The searches that have been started.
    pub turns: u64,
    /// The time of its searches: in all, and up to the last that reached new code.
    pub spent: Duration,
    spent_at_find: Duration,
    pub found: Instant,
    /// The time in which any of them ran.
    pub active: Duration,
    /// Whether a failing `assume!` is to unwind.
    pub unwinds: bool,
    /// The one that stands so far.
    pub verdict: Option<Verdict>,
}

impl<'a> Law<'a> {
    pub fn new(door: Door<'a>, name: String, title: String) -> Self {
        Self {
            door,
            name,
            title,
            stage: Stage::Open,
            total: Status::default(),
            discards: 0,
            granted: 0,
            turns: 0,
            spent: Duration::ZERO,
            spent_at_find: Duration::ZERO,
            found: Instant::now(),
            active: Duration::ZERO,
            unwinds: false,
            verdict: None,
        }
    }

    /// Takes in the status of a search that last had the one `before`.
    pub fn advance(&mut self, before: Status, now: Status) {
        self.total.cases = self.total.cases - before.cases + now.cases;
        if now.edges >= self.total.edges {
            self.total.corpus = now.corpus;
        }
        if now.edges > self.total.edges {
            self.total.edges = now.edges;
            self.total.found_at =
                self.total.cases.saturating_sub(now.cases.saturating_sub(now.found_at));
            (self.found, self.spent_at_find) = (Instant::now(), self.spent);
        }
    }

    /// The law with the least has the next turn. Time in which nothing was found weighs most.
    pub fn debt(&self) -> Duration {
        self.spent.saturating_sub(self.spent_at_find) + self.spent / 8
    }

    /// Whether the last third of its cases reached new code.
    pub fn is_growing(&self) -> bool {
        self.total.found_at > self.total.cases - self.total.cases / 3
    }

    /// Takes in the verdict of a search that has no case to shrink.
    pub fn conclude(&mut self, verdict: Verdict) {
        self.discards += verdict.discards;
        // A short turn may lack evidence that a later one has.
        let is_final = !matches!(verdict.kind, Kind::Holds | Kind::Vacuous);
        if is_final {
            self.stage = Stage::Ended;
        }
        if is_final || self.verdict.as_ref().is_none_or(|it| it.kind == Kind::Vacuous) {
            self.verdict = Some(verdict);
        }
    }
}
