//! The failures past which a law has gone on, and what tells one from another.

use purecheck::__command::{Bug, Checked, Fault, Place, Script};

/// What a failure is known by.
pub enum Culprit {
    Bug(Bug),
    /// A hang or a death has no place, so all of a kind count as one.
    Fault(Fault),
}

#[derive(Default)]
pub struct Failures<'a> {
    pub reports: Vec<Checked<'a>>,
    culprits: Vec<Culprit>,
    /// Whether one is new, so that all the cases that were saved before this run have been tried.
    pub has_new: bool,
    /// The saved cases and seeds that hang or end the process.
    pub left_out: Vec<Place>,
    /// How many searches a known fault has ended, since one reached new code.
    pub relapses: u32,
}

impl<'a> Failures<'a> {
    pub fn add(&mut self, report: Checked<'a>, culprit: Option<Culprit>) {
        // A case may fail otherwise when it is run alone.
        self.culprits
            .extend(culprit.into_iter().chain(report.findings.bug.clone().map(Culprit::Bug)));
        self.has_new |= !is_known(&report);
        self.reports.push(report);
    }

    pub fn has(&self, culprit: &Culprit) -> bool {
        self.culprits.iter().any(|known| match (known, culprit) {
            (Culprit::Bug(known), Culprit::Bug(bug)) => known.is_like(bug),
            (Culprit::Fault(known), Culprit::Fault(fault)) => known == fault,
            _ => false,
        })
    }

    /// That of a job which goes on past them.
    pub fn script(&self) -> Script {
        let bugs = self.culprits.iter().filter_map(|culprit| match culprit {
            Culprit::Bug(bug) => Some(bug.clone()),
            Culprit::Fault(_) => None,
        });
        Script { known: bugs.collect(), left_out: self.left_out.clone(), ..Script::default() }
    }
}

/// Whether the user had the case before this run, as a saved case or an example.
pub fn is_known(report: &Checked<'_>) -> bool {
    matches!(report.findings.place, Some(Place::Saved(_) | Place::Example(_)))
}
