//! Cases that once failed, which are tried before any other.

use super::clause::ClauseSearch;
use super::{Options, numbered};
use crate::case::{Clause, Ending, Event, Executor, Setup, Trial, printed};
use crate::report::{Argument, Findings, Verdict};
use crate::source::Origin;
use crate::tape::Case;

/// A case that a user keeps.
#[derive(Clone)]
pub struct Saved {
    /// That of its file.
    pub name: String,
    /// What draws it.
    pub case: Case,
    /// What that gave when it was saved.
    pub arguments: Vec<Argument>,
}

/// The notes on the saved cases; or the findings on the first that fails or is out of date.
pub(super) fn try_all(
    clauses: &[Clause<'_>],
    options: &Options,
    setup: &Setup,
) -> Result<Vec<String>, Box<Findings>> {
    let mut notes = Vec::new();
    for saved @ Saved { name, case, .. } in &options.saved {
        let outdated = |how: &str| {
            let cause = format!(
                "the saved case {name} no longer gives the arguments that it shows: {how}\n\
                 Pin them with `example(..)`, and delete the file."
            );
            Box::new(Findings::because(Verdict::Unstated, cause))
        };
        let clause = numbered(clauses).find(|(at, it)| *at == case.clause && it.example.is_none());
        let (index, clause) = clause.ok_or_else(|| outdated("the law has fewer clauses now"))?;
        let mut search = ClauseSearch::new(Executor::new(clause, index, setup), options);
        let findings = search.try_one(Origin::replay(case.tape.clone()), 1, Some(name));
        if findings.has_failed() {
            return Err(findings.into());
        }
        let now = search.executor.describe(Origin::replay(case.tape.clone()));
        if !now.is_stopped() && !is_current(saved, &now) {
            let now = now
                .details()
                .description
                .arguments
                .iter()
                .map(|it| format!("{} = {:.200}", it.name, it.value));
            return Err(outdated(&match now.collect::<Vec<_>>().join(", ") {
                now if now.is_empty() => "the generators have changed".into(),
                now => format!("the generators now give {now}"),
            }));
        }
        if findings.discards > 0 {
            let note = format!("the saved case {name} no longer meets the assumptions");
            match options.guide() {
                Some(_) => setup.tell(|| Event::Note(note)),
                None => notes.push(note),
            }
        }
    }
    Ok(notes)
}

fn is_current(saved: &Saved, now: &Trial) -> bool {
    let digests = &now.details().description.digests;
    // A case that is discarded may end before its inner quantifiers draw.
    let reached =
        if matches!(now.ending(), Ending::Discarded) { digests.len() } else { usize::MAX };
    let reached = saved.arguments.iter().take(reached);
    // A generated function prints a table of what the law has asked of it, which a fix may change.
    let stable = reached.filter(|it| !(now.has_functions() && it.value.contains("_ => ")));
    // A nested law draws values that its failure does not show.
    let has_count = now.nests() || digests.len() == saved.arguments.len();
    let mut drawn = digests.iter().map(|&(_, digest)| digest);
    let mut shown = stable.map(|it| printed::digest(&format_args!("{}", it.value)));
    has_count && shown.all(|digest| drawn.any(|other| other == digest))
}
