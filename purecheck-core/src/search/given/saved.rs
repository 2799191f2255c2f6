//! Cases that once failed.

use super::{Application, Givens, run};
use crate::case::{Ending, Executor, SCHEDULE, Trial, printed};
use crate::report::{Findings, Place, Verdict};
use crate::source::Origin;
use crate::tape::Tape;
use crate::term::Binding;

/// A case that a user keeps.
#[derive(Clone)]
pub struct Saved {
    /// The name of its file.
    pub name: String,
    /// Its arguments. In format 1 they are only known as they were printed.
    pub bindings: Vec<Binding>,
    /// In format 1, the number of its clause and its choices.
    pub choices: Option<(usize, Tape)>,
    /// Whether it was saved for this law. A case that may belong to another law is allowed not to fit.
    pub is_own: bool,
}

/// The notes on the saved cases, or the findings on the first that fails or cannot be applied.
pub(super) fn try_all(
    givens: &mut Givens<'_>,
    saved: &[Saved],
) -> Result<Vec<String>, Box<Findings>> {
    let mut notes = Vec::new();
    for case @ Saved { name, bindings, .. } in saved {
        let place = Place::Saved(name.clone());
        let application = match replay(givens, case, &place)? {
            Some(application) => {
                givens.tried += 1;
                application
            }
            None => givens.put(bindings.clone(), &place)?,
        };
        let is_unscheduled =
            |it: &Executor<'_>| it.form().concurrency.is_some_and(|it| it.scheduler.is_none());
        if bindings.iter().any(|it| it.name == SCHEDULE)
            && givens.executors.iter().any(is_unscheduled)
        {
            notes
                .push(format!("{place} has a schedule, which only `cargo purecheck test` replays"));
        }
        let reason = match application {
            Application::Held(_, doubts) => {
                let advice = "Bring its file up to date, or delete it";
                notes.extend((!doubts.is_empty()).then(|| {
                    format!("{place} may no longer guard the law: {}. {advice}", doubts.join("; "))
                }));
                continue;
            }
            Application::Discarded => {
                notes.push(format!("{place} no longer meets the assumptions"));
                continue;
            }
            Application::Misfit(reason) => reason,
            Application::Unclaimed => "the law has no argument that can take its values".into(),
        };
        if !case.is_own {
            notes.push(format!("{place} was left out: {reason}"));
            continue;
        }
        let cause = format!(
            "{place} no longer gives the arguments that it shows: {reason}\n\
             Write a value that the law can have in its `argument:` line, or delete the file."
        );
        return Err(Findings::because(Verdict::Unstated, cause).into());
    }
    Ok(notes)
}

/// Tries the choices of a case of format 1. None if it has none, or they now give other arguments.
fn replay(
    givens: &mut Givens<'_>,
    case: &Saved,
    place: &Place,
) -> Result<Option<Application>, Box<Findings>> {
    let Some((clause, tape)) = &case.choices else { return Ok(None) };
    let Some(executor) = givens.executors.get_mut(*clause) else { return Ok(None) };
    run(executor, Origin::replay(tape.clone()), place)?;
    // A corpus entry shows no arguments that could have changed.
    if case.bindings.is_empty() {
        return Ok(Some(Application::Held(0, Vec::new())));
    }
    let now = executor.describe(Origin::replay(tape.clone()));
    Ok(match now.ending() {
        _ if !now.is_stopped() && !is_current(&case.bindings, &now) => None,
        Ending::Discarded | Ending::Rejected => Some(Application::Discarded),
        _ => Some(Application::Held(0, Vec::new())),
    })
}

fn is_current(bindings: &[Binding], now: &Trial) -> bool {
    let digests = &now.details().description.digests;
    // A case that is discarded may end before its inner quantifiers draw.
    let reached =
        if matches!(now.ending(), Ending::Discarded) { digests.len() } else { usize::MAX };
    let reached = bindings.iter().take(reached).filter_map(|it| it.shown.as_ref());
    // A generated function prints a table of what the law has asked of it, which a fix may change.
    let stable = reached.filter(|it| !(now.has_functions() && it.contains("_ => ")));
    // A nested law draws values that its failure does not show.
    let has_count = now.nests() || digests.len() == bindings.len();
    let mut drawn = digests.iter().map(|&(_, digest)| digest);
    let mut shown = stable.map(|it| printed::digest(&format_args!("{it}")));
    has_count && shown.all(|digest| drawn.any(|other| other == digest))
}
