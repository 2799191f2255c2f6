//! Laws about sequences of commands.

use std::any::type_name;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use super::{Check, Checkable, Meta, Question, law};
use crate::case::panics;
use crate::case::{CommandVariant, Evaluation, Outcome, Phase, printed};
use crate::generator::IntoGenerator;
use crate::source::Contents;
use crate::tape::mix;

/// States that a system agrees with a model of it, whatever commands they are given.
///
/// `start` makes a fresh model and system. `commands` gives those that suit the model as it
/// stands. `step` applies one to both and judges the result. A command is left out if `step`
/// discards it with `assume!`, which it must do before it changes anything. If that befalls a
/// variant of the commands every time, the law is `Vacuous`.
///
/// A counterexample is the shortest failing sequence found, one argument a step.
///
/// ```
/// use purecheck_core::{Checkable, model};
///
/// let counter = model(
///     || (0_u32, 0_u8),
///     |_model| 0..=100_u8,
///     |model, system, amount| {
///         *model += u32::from(amount);
///         *system = system.wrapping_add(amount);
///         *model == u32::from(*system)
///     },
/// );
/// let report = counter.check().report(1000);
/// let steps: Vec<_> = report.counterexample().iter().map(|step| &step.value).collect();
/// assert_eq!(steps, ["56", "100", "100"]);
/// ```
pub fn model<'a, M, S, G, P>(
    start: impl Fn() -> (M, S) + 'a,
    commands: impl Fn(&M) -> G + 'a,
    step: impl Fn(&mut M, &mut S, G::Value) -> P + 'a,
) -> Meta<Check<'a>>
where
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
{
    Meta(law(move |case: &mut Evaluation<'_>| {
        if !case.admits(true, Phase::Answering) {
            return Ok(Outcome::Skipped);
        }
        let (mut model, mut system) = start();
        if !case.answered() {
            return Ok(Outcome::Discarded);
        }
        let (length, outer) = case.source_for("commands").open_list(
            type_name::<G>(),
            (1, usize::MAX),
            Contents::Unknown,
        );
        let (mut steps, mut all) = (0, Outcome::Discarded);
        for _ in 0..length {
            let source = case.source_for("commands");
            let Ok(command) = source.draw(&commands(&model).into_generator()) else { continue };
            let (shown, variant) = (case.shown(), note_drawn(case, &command));
            if case.is_described() {
                case.show(&format!("step {}", steps + 1), &command);
            }
            let Some(question) = Question::put_part(case, true) else { continue };
            match question.answer(case, step(&mut model, &mut system, command)) {
                Outcome::Discarded | Outcome::Skipped => case.show_only(shown),
                failure if failure.fails() => {
                    // A system that has gone wrong may say so again as it is dropped.
                    drop(panics::catch(|| drop((system, model))));
                    return Ok(failure);
                }
                outcome => {
                    case.form.commands[variant].is_accepted = true;
                    all = if steps == 0 { outcome } else { all.max(outcome) };
                    steps += 1;
                }
            }
        }
        case.source.close(outer);
        // To drop the system is its last step.
        Question::<P>::put_part(case, true);
        drop((system, model));
        Ok(all)
    }))
}

/// Counts a command under its variant, and gives the position of that.
fn note_drawn<C: Debug>(case: &mut Evaluation<'_>, command: &C) -> usize {
    let mut key = Key(type_name::<C>().len() as u64);
    std::mem::discriminant(command).hash(&mut key);
    let known = &mut case.form.commands;
    let at = known.iter().position(|it| it.key == key.0).unwrap_or_else(|| {
        let name = printed::head(command);
        known.push(CommandVariant { key: key.0, name, drawn: 0, is_accepted: false });
        known.len() - 1
    });
    known[at].drawn += 1;
    at
}

/// Hashing is the one way to make a number of a discriminant.
struct Key(u64);

impl Hasher for Key {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |key, &byte| mix(key, byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
