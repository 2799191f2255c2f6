//! Laws about sequences of commands.

use std::any::type_name;
use std::fmt::Debug;

use super::{Check, Checkable, Meta, Question, law};
use crate::generator::IntoGenerator;
use crate::run::{Outcome, Phase, Run};
use crate::source::Elements;

/// States that a system agrees with a model of it, whatever commands they are given.
///
/// `start` makes a fresh model and system. `commands` gives those that suit the model as it
/// stands. `step` applies one to both and judges the result. A command is left out if `step`
/// discards it with `assume!`, which it must do before it changes anything.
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
    Meta(law(move |run: &mut Run| {
        if !run.admits(true, Phase::Answering) {
            return Ok(Outcome::Skipped);
        }
        let (mut model, mut system) = start();
        if !run.answered() {
            return Ok(Outcome::Discarded);
        }
        let (length, outer) = run.source_for("commands").enter_list(
            type_name::<G>(),
            (1, usize::MAX),
            Elements::Unknown,
        );
        let mut steps = 0;
        for _ in 0..length {
            let Ok(command) = run.source.draw(&commands(&model).into_generator()) else { continue };
            let shown = run.shown();
            if run.description.is_some() {
                run.show(&format!("step {}", steps + 1), &command);
            }
            let question = Question::put_part(run, true);
            let answer = |it: Question<P>| it.answer(run, step(&mut model, &mut system, command));
            match question.map_or(Outcome::Skipped, answer) {
                Outcome::Held => steps += 1,
                Outcome::Discarded | Outcome::Skipped => run.show_only(shown),
                failure => return Ok(failure),
            }
        }
        run.source.leave(outer);
        Ok(if steps > 0 { Outcome::Held } else { Outcome::Discarded })
    }))
}
