//! The failures past which a law has gone on, and what tells one from another.

use purecheck::__command::{Bug, Checked, Fault, Place, Script};

/// What a failure is known by.
pub enum Culprit {
    Bug(Bug),
    /// A hang or crash, with its site. Faults of one kind that have no site count as the same failure.
    Fault(Fault, Option<u32>),
}

#[derive(Default)]
pub struct Failures<'a> {
    pub reports: Vec<Checked<'a>>,
    culprits: Vec<Culprit>,
    /// Whether any failure is new. If so, all the cases that were saved before this run have been tried.
    pub has_new: bool,
    /// The saved cases and seeds that hang or end the process.
    pub left_out: Vec<Place>,
    /// The cost of the searches that a known fault has ended, since one reached new code.
    pub relapses: u32,
    /// Whether a known fault has ever ended a search.
    pub is_fragile: bool,
}

impl<'a> Failures<'a> {
    pub fn add(&mut self, report: Checked<'a>, mut culprit: Option<Culprit>) {
        // Shrinking may have led to another crash, and the first is then still to be reported.
        if let (Some(Culprit::Fault(fault, site)), Some(_)) = (&mut culprit, report.site)
            && !self.has(&Culprit::Fault(fault.clone(), report.site))
        {
            *site = report.site;
        }
        // A case may fail otherwise when it is run alone.
        self.culprits
            .extend(culprit.into_iter().chain(report.findings.bug.clone().map(Culprit::Bug)));
        self.has_new |= !is_known(&report);
        self.reports.push(report);
    }

    pub fn has(&self, culprit: &Culprit) -> bool {
        self.culprits.iter().any(|known| match (known, culprit) {
            (Culprit::Bug(known), Culprit::Bug(bug)) => known.is_like(bug),
            (Culprit::Fault(known, at), Culprit::Fault(fault, site)) => {
                (known, at) == (fault, site)
            }
            _ => false,
        })
    }

    /// Returns the script for a job that goes on past these failures.
    pub fn script(&self) -> Script {
        let mut script = Script { left_out: self.left_out.clone(), ..Script::default() };
        for culprit in &self.culprits {
            match culprit {
                Culprit::Bug(bug) => script.known.push(bug.clone()),
                Culprit::Fault(_, site) => script.sites.extend(site),
            }
        }
        Script { is_fragile: self.is_fragile, ..script }
    }
}

/// Whether the user had the case before this run, as a saved case or an example.
pub fn is_known(report: &Checked<'_>) -> bool {
    matches!(report.findings.place, Some(Place::Saved(_) | Place::Example(_)))
}
