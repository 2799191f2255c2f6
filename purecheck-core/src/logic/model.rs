//! Laws about sequences of commands.

use std::any::type_name;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

use super::{Check, Checkable, Meta, Question, law};
use crate::case::{CommandVariant, Evaluation, Outcome, Phase, panics, printed};
use crate::generator::{IntoGenerator, LengthRange, Lengths};
use crate::source::{Contents, Draw, Source};
use crate::tape::mix;

/// A run that has not reached its least length may draw this many more commands for each required step.
const TRIES_A_STEP: usize = 32;

/// States that a system agrees with a model of it, whatever commands they are given.
///
/// `start` makes a fresh model and system. `commands` gives a generator of the commands that suit the
/// model's current state. `step` applies one command to both and judges the result. To skip a command,
/// `step` calls `assume!` before it changes anything. If one variant of the commands is drawn at least
/// 100 times and always skipped, the law is `Vacuous`.
///
/// A counterexample is the shortest failing sequence found, one argument a step. To set the
/// number of steps, or to check something after the last, see [`Model`].
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, model};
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
///
/// The generator must not borrow the model. In edition 2024, a function that returns
/// `impl Generator` has to say so with `+ use<>`, or "one type is more general than the other":
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Generator, model, range};
///
/// fn withdrawals(balance: &u32) -> impl Generator<Value = u32> + use<> {
///     range(0..=*balance)
/// }
///
/// let account = model(|| (100, 100_i64), withdrawals, |balance, account, amount| {
///     *balance -= amount;
///     *account -= i64::from(amount);
///     *account >= 0
/// });
/// account.check().assert(100);
/// ```
#[track_caller]
pub fn model<'a, M, S, G, P>(
    start: impl Fn() -> (M, S) + 'a,
    commands: impl Fn(&M) -> G + 'a,
    step: impl Fn(&mut M, &mut S, G::Value) -> P + 'a,
) -> Meta<Check<'a>>
where
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
{
    let (parts, lengths) = ((start, commands, step), Lengths::of(&(1..)));
    Meta(law(move |case| run(case, &parts, lengths, None::<&fn(M, S)>)))
}

/// A [`model`] with settings: the number of steps in a run, and a check at its end.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Checkable, Model, any};
///
/// let log = Model::new(
///     || (Vec::new(), String::new()),
///     |_model| any::<u8>(),
///     |expected, written, byte| {
///         expected.push(byte);
///         *written += &format!("{byte}\n");
///     },
/// );
/// let reads_back = log.steps(20..=50).finally(|expected, written| {
///     written.lines().map(|line| line.parse::<u8>().unwrap()).eq(expected)
/// });
/// reads_back.check().assert(100);
/// ```
#[must_use = "a proposition says nothing until it is returned from a law, or checked"]
pub struct Model<Start, Commands, Step, Finally> {
    /// `None` only in the placeholder that `assume!` returns.
    parts: Option<(Start, Commands, Step)>,
    lengths: Lengths,
    finally: Option<Finally>,
}

impl<M, S, G, P, Start, Commands, Step> Model<Start, Commands, Step, fn(M, S)>
where
    Start: Fn() -> (M, S),
    Commands: Fn(&M) -> G,
    Step: Fn(&mut M, &mut S, G::Value) -> P,
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
{
    /// The same law as [`model`] states with these arguments.
    #[track_caller]
    pub fn new(start: Start, commands: Commands, step: Step) -> Self {
        Self { parts: Some((start, commands, step)), lengths: Lengths::of(&(1..)), finally: None }
    }

    /// Judges the model and the system after the last step of each run, for instance by closing
    /// the system and opening it again.
    pub fn finally<Q, F>(self, check: F) -> Model<Start, Commands, Step, F>
    where
        F: Fn(M, S) -> Q,
        Q: Checkable,
    {
        Model { parts: self.parts, lengths: self.lengths, finally: Some(check) }
    }
}

impl<Start, Commands, Step, Finally> Model<Start, Commands, Step, Finally> {
    /// Sets how many steps a run has, unless one fails first. By default it has at least one.
    ///
    /// A command that `assume!` leaves out is no step. A run that finds too few is discarded.
    #[track_caller]
    pub fn steps(self, lengths: impl LengthRange) -> Self {
        Self { lengths: Lengths::of(&lengths), ..self }
    }
}

impl<Start, Commands, Step, Finally> Debug for Model<Start, Commands, Step, Finally> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}

impl<M, S, G, P, Q, Start, Commands, Step, Finally> Checkable
    for Model<Start, Commands, Step, Finally>
where
    Start: Fn() -> (M, S),
    Commands: Fn(&M) -> G,
    Step: Fn(&mut M, &mut S, G::Value) -> P,
    Finally: Fn(M, S) -> Q,
    G: IntoGenerator<Value: Debug>,
    P: Checkable,
    Q: Checkable,
{
    const QUANTIFIES: bool = true;

    fn check<'a>(self) -> Check<'a>
    where
        Self: 'a,
    {
        let Self { parts: Some(parts), lengths, finally } = self else { return Check::default() };
        law(move |case| run(case, &parts, lengths, finally.as_ref()))
    }

    fn placeholder() -> Self {
        Self { parts: None, lengths: Lengths::of(&(..)), finally: None }
    }
}

/// Draws and judges one run.
fn run<M, S, G: IntoGenerator<Value: Debug>, P: Checkable, Q: Checkable>(
    case: &mut Evaluation<'_>,
    (start, commands, step): &(
        impl Fn() -> (M, S),
        impl Fn(&M) -> G,
        impl Fn(&mut M, &mut S, G::Value) -> P,
    ),
    lengths: Lengths,
    finally: Option<&impl Fn(M, S) -> Q>,
) -> Draw<Outcome> {
    let bounds @ (least, _) = lengths.bounds(case.source_for("steps"))?;
    if !case.admits(true, Phase::Answering) {
        return Ok(Outcome::Skipped);
    }
    let (mut model, mut system) = start();
    if !case.answered() {
        return Ok(Outcome::Discarded);
    }
    let (length, outer) = next_step(case).open_list(type_name::<G>(), bounds, Contents::Steps);
    let most_tries = if least > 1 { length + TRIES_A_STEP * least } else { length };
    let (mut steps, mut all) = (0, Outcome::Discarded);
    for tries in 0..most_tries {
        if tries >= length && steps >= least {
            break;
        }
        let source = next_step(case);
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
    if let Some(finally) = finally.filter(|_| steps >= least) {
        let Some(question) = Question::put_part(case, true) else { return Ok(Outcome::Skipped) };
        // With a check at the end, the steps alone are no evidence.
        return Ok(question.answer(case, finally(model, system)));
    }
    // Dropping the system counts as law code, so a panic there fails the law.
    Question::<P>::put_part(case, true);
    drop((system, model));
    Ok(if steps < least { Outcome::Discarded } else { all })
}

/// The source from which to draw the next command. A saved case names each command "step".
fn next_step<'a>(case: &'a mut Evaluation<'_>) -> &'a mut Source {
    let source = case.source_for("commands");
    source.name_argument("step");
    source
}

/// Counts a command under its enum variant, and returns that variant's index in `form.commands`.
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

/// Turns a discriminant into a number, which stable Rust allows only through `Hash`.
struct Key(u64);

impl Hasher for Key {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |key, &byte| mix(key, byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
