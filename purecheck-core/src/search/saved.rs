//! Cases that once failed, which are tried before any other.

use super::evidence::Evidence;
use super::executor::Executor;
use super::{Options, failure};
use crate::case::{digest, notes};
use crate::choice::case::Case;
use crate::logic::Check;
use crate::report::{Argument, Findings, Verdict};
use crate::run::{Description, Ending};
use crate::source::Origin;
use crate::source::small::Odometer;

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
pub(super) fn try_all(check: &Check<'_>, options: &Options) -> Result<Vec<String>, Box<Findings>> {
    let mut notes = Vec::new();
    for saved @ Saved { name, case, .. } in &options.saved {
        let outdated = |how: &str| {
            let cause = format!(
                "the saved case {name} no longer gives the arguments that it shows: {how}\n\
                 Pin them with `example(..)`, and delete the file."
            );
            Box::new(Findings::because(Verdict::Unstated, cause))
        };
        let clause = check.clause(case.clause).filter(|clause| clause.example.is_none());
        let clause = clause.ok_or_else(|| outdated("the law has fewer clauses now"))?;
        let executor = &mut Executor::new(clause, case.clause, options);
        (executor.case, executor.saved) = (1, Some(name.as_str()));
        let ending = executor.try_case(Origin::replay(case.tape.clone()), false);
        if ending == Ending::Failed {
            return Err(
                failure::explain(executor, &Evidence::default(), &Odometer::default()).into()
            );
        }
        let (again, description) = executor.describe();
        if again != Ending::Stopped && !is_current(saved, &description, ending, executor) {
            let now =
                description.arguments.iter().map(|it| format!("{} = {:.200}", it.name, it.value));
            return Err(outdated(&match now.collect::<Vec<_>>().join(", ") {
                now if now.is_empty() => "the generators have changed".into(),
                now => format!("the generators now give {now}"),
            }));
        }
        if matches!(ending, Ending::Discarded | Ending::Rejected) {
            notes.push(format!("the saved case {name} no longer meets the assumptions"));
        }
    }
    Ok(notes)
}

fn is_current(saved: &Saved, now: &Description, ending: Ending, executor: &Executor<'_>) -> bool {
    // A case that is discarded may end before its inner quantifiers draw.
    let reached = if ending == Ending::Discarded { now.digests.len() } else { usize::MAX };
    let reached = saved.arguments.iter().take(reached);
    // A generated function prints a table of what the law has asked of it, which a fix may change.
    let has_functions = notes::with(|notes| !notes.call_logs.is_empty());
    let stable = reached.filter(|it| !(has_functions && it.value.contains("_ => ")));
    // A nested law draws values that its failure does not show.
    let has_count = executor.run.form.nests || now.digests.len() == saved.arguments.len();
    let mut drawn = now.digests.iter().map(|&(_, digest)| digest);
    let mut shown = stable.map(|it| digest::of(&format_args!("{}", it.value)));
    has_count && shown.all(|digest| drawn.any(|other| other == digest))
}
