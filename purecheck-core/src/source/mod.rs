//! Supplies the choices of a case, and records them.

mod budget;
mod enumeration;
mod input;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod layout;
mod lists;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod log;
mod origin;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod random;
mod reading;
mod recorder;
mod redraw;
mod replay;
mod spare;
#[allow(missing_debug_implementations, reason = "only `internal` exports its types")]
mod spelling;
mod variants;

pub(crate) use enumeration::{Odometer, cost};
pub use layout::Layout;
pub(crate) use lists::{Contents, Plain};
pub(crate) use log::{Account, Obstacle, Traits};
pub use log::{Site, broken, settle};
pub(crate) use origin::Origin;
pub use random::Hint;
pub(crate) use random::{Aim, MOST_EVEN_ELEMENTS, Recipe, Sampler, other_case};
pub use reading::FILE_READER;
pub(crate) use reading::{Fit, Reading};
pub use redraw::Redraw;
pub(crate) use spare::Spares;
pub use spelling::{ChoiceScript, Spelled, spelled};

use crate::rng::Rng;
use crate::tape::{Choice, Domain, Kind, Role, Tag, Tape};
use crate::term::Term;
use budget::{Budget, Scope};
use log::Log;
pub(crate) use recorder::Mark;
use recorder::Recorder;
use replay::Filling;

/// The values that a filter may reject in a random case, before it discards the case.
const MOST_RETRIES: u32 = 64;
/// The odds of a flag that picks an unusual form of a value.
const UNUSUAL_FORM: usize = 6;

/// The result of drawing a value.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Draw, Generator, Source, from_fn, range};
///
/// fn percentage(source: &mut Source) -> Draw<String> {
///     let number = source.draw(&range(0..=100))?;
///     Ok(format!("{number}%"))
/// }
///
/// assert_eq!(from_fn(percentage).generate(2), ["0%", "1%"]);
/// ```
pub type Draw<T> = Result<T, NoValue>;

/// The error of a draw that gave no value, as when a filter rejects it.
///
/// Pass it on with `?`, which discards the case.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Generator, NoValue, from_fn, range};
///
/// // The range is empty if `high` is 0, and `?` then discards the case.
/// let ordered = from_fn(|source| -> Result<_, NoValue> {
///     let high = source.draw(&range(0..3))?;
///     Ok((source.draw(&range(0..high))?, high))
/// });
/// assert_eq!(ordered.generate(10), [(0, 1), (0, 2), (1, 2)]);
/// ```
#[derive(Debug)]
pub struct NoValue(());

/// The supply of choices that a generator turns into a value.
///
/// The engine enumerates, samples, records and edits those choices. That is why every generator
/// shrinks, and why a generator must depend on nothing else.
///
/// ```
/// # use purecheck_core as purecheck;
/// use purecheck::{Draw, Generator, Source, from_fn, range};
///
/// fn list_and_index(source: &mut Source) -> Draw<(Vec<u8>, usize)> {
///     let list: Vec<u8> = source.any()?;
///     let index = source.draw(&range(0..=list.len()))?;
///     Ok((list, index))
/// }
///
/// assert!(from_fn(list_and_index).generate(100).iter().all(|(list, index)| *index <= list.len()));
/// ```
pub struct Source {
    origin: Origin,
    /// Makes the choices that the origin leaves open.
    sampler: Sampler,
    pub(crate) recorder: Recorder,
    pub(crate) budget: Budget,
    pub(crate) log: Log,
}

opaque_debug!(Source);

impl Source {
    pub(crate) fn new(hints: &[Hint]) -> Self {
        let (recorder, budget, log) = Default::default();
        Self { origin: Origin::NONE, sampler: Sampler::new(hints), recorder, budget, log }
    }

    /// Starts a case, and records it unless it takes more than `most_tokens`.
    pub(crate) fn start(&mut self, mut origin: Origin, most_tokens: usize) {
        match &mut origin {
            Origin::Enumerated(odometer) => odometer.rewind(),
            Origin::Random(recipe) => self.sampler.start(*recipe),
            Origin::Input(input) => input.rewind(),
            Origin::Reading(reading) => self.sampler.start(Recipe::first(reading.rewind())),
            Origin::Replay(replay) => match replay.rewind() {
                Filling::Simplest => {}
                Filling::Nearby(seed) => self.sampler.start_filling(seed),
                Filling::Unrelated(seed) => self.sampler.start(Recipe::first(seed)),
            },
        }
        self.origin = origin;
        self.recorder.start(most_tokens);
        self.budget.start(self.sampler.size);
    }

    /// Ends a case, and gives its origin back.
    #[inline(always)]
    pub(crate) fn finish(&mut self) -> Origin {
        std::mem::replace(&mut self.origin, Origin::NONE)
    }

    #[inline(always)]
    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The choices so far, if they are recorded.
    pub(crate) fn tape(&self) -> &Tape {
        &self.recorder.tape
    }

    /// Whether groups are read or written.
    #[inline(always)]
    pub(crate) fn is_grouping(&self) -> bool {
        self.recorder.is_on || self.origin.is_replay()
    }

    #[inline(always)]
    pub(crate) fn reading(&mut self) -> Option<&mut Reading> {
        if let Origin::Reading(reading) = &mut self.origin { Some(reading) } else { None }
    }

    /// Says that what is drawn next is the argument of this name.
    pub(crate) fn name_argument(&mut self, name: &'static str) {
        self.recorder.tag(Tag::Argument(name));
        if let Some(reading) = self.reading() {
            reading.name_argument(name);
        }
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self, lo: i128, hi: i128) -> i128 {
        match self.origin {
            Origin::Random(_) if !self.recorder.is_on => {
                self.recorder.digest.add(self.sampler.integer(lo, hi, self.budget.scope.repeating))
            }
            _ => self.choose(Kind::Integer, lo, hi),
        }
    }

    pub(crate) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        let value = match self.scripted(kind, lo, hi) {
            Some(value) => value,
            None => self.sampler.value(kind, lo, hi, self.budget.scope.repeating),
        };
        self.recorder.add(kind, lo, hi, value)
    }

    /// Makes a choice. A random case takes it from `pick`, and ignores its own styles.
    pub(crate) fn choose_by(
        &mut self,
        kind: Kind,
        lo: i128,
        hi: i128,
        pick: impl FnOnce(&mut Rng) -> i128,
    ) -> i128 {
        let value = self.scripted(kind, lo, hi).unwrap_or_else(|| pick(&mut self.sampler.rng));
        self.recorder.add(kind, lo, hi, value)
    }

    /// Draws a flag that is seldom true in a random case.
    pub(crate) fn seldom(&mut self) -> bool {
        // A value that was saved in a narrower type has no such flag.
        if let Some(Term::Leaf(Kind::Integer, _)) = self.reading().and_then(|it| it.peek()) {
            return self.recorder.add(Kind::Flag, 0, 1, 0) == 1;
        }
        self.choose_by(Kind::Flag, 0, 1, |rng| rng.one_in(UNUSUAL_FORM).into()) == 1
    }

    /// The value of a choice, unless the origin leaves it to chance.
    fn scripted(&mut self, kind: Kind, lo: i128, hi: i128) -> Option<i128> {
        match &mut self.origin {
            Origin::Random(_) => None,
            Origin::Enumerated(odometer) => Some(odometer.choose(kind, lo, hi)),
            Origin::Input(input) => Some(input.choose(kind, lo, hi)),
            Origin::Reading(reading) => {
                let domain = Domain { kind, lo, hi };
                reading.choose(domain).or_else(|| reading.fills_simply().then(|| domain.simplest()))
            }
            Origin::Replay(replay) => match (replay.choose(kind, lo, hi), replay.filling) {
                (None, Filling::Simplest) => Some(Choice::simplest(kind, lo, hi).value),
                (value @ None, _) | (value, Filling::Simplest) => value,
                (Some(value), _) => {
                    self.sampler.observe(kind, value);
                    Some(value)
                }
            },
        }
    }

    /// Starts the group of a value from the generator of this name.
    pub(crate) fn open(&mut self, generator: &str, role: Role) {
        if self.recorder.is_on {
            self.recorder.open(generator, role);
        }
        self.enter_group();
    }

    /// Ends a group, and returns to the scope around it.
    #[inline(always)]
    pub(crate) fn close(&mut self, outer: Scope) {
        self.budget.scope = outer;
        if self.recorder.is_on {
            self.recorder.close();
        }
        if self.origin.is_replay() {
            self.leave_group();
        }
    }

    /// Goes into the next group of the case that is being drawn again, if there is one.
    #[inline(always)]
    fn enter_group(&mut self) {
        match &mut self.origin {
            Origin::Replay(replay) => replay.open(),
            Origin::Reading(reading) => reading.open(),
            _ => {}
        }
    }

    fn leave_group(&mut self) {
        match &mut self.origin {
            Origin::Replay(replay) => replay.close(),
            Origin::Reading(reading) => reading.close(),
            _ => {}
        }
    }

    /// The move of a foreign shrinker that comes next in the case that is being drawn again.
    fn next_move(&self) -> Option<i128> {
        match &self.origin {
            Origin::Replay(replay) if replay.filling == Filling::Simplest => {
                replay.peek().filter(|it| it.kind == Kind::Move).map(|it| it.value)
            }
            Origin::Reading(reading) => match reading.peek()? {
                Term::Leaf(Kind::Move, value) => Some(*value),
                _ => None,
            },
            _ => None,
        }
    }

    /// A random seed that the tape does not record. Returns `None` if this case must repeat an earlier
    /// one exactly.
    pub(crate) fn fresh_seed(&mut self) -> Option<u64> {
        match &self.origin {
            Origin::Enumerated(_) | Origin::Input(_) => Some(opaque(self)),
            Origin::Replay(replay) if !matches!(replay.filling, Filling::Nearby(_)) => None,
            Origin::Reading(_) => None,
            _ => Some(self.recorder.digest.add(self.sampler.rng.next().into()) as u64),
        }
    }

    /// Records what `draw` takes from the `script`, in place of all choices since the `mark`.
    pub(crate) fn rewrite(&mut self, mark: Mark, script: ChoiceScript, draw: &dyn Fn(&mut Self)) {
        if self.recorder.is_on {
            self.recorder.take_back(mark);
            let outer = std::mem::replace(&mut self.origin, script.into_origin());
            draw(self);
            self.origin = outer;
        }
    }

    /// Rewinds a rejected draw to `mark`, and returns true, if another try could give a different value.
    pub(crate) fn retry(&mut self, mark: Mark, tries: u32) -> bool {
        if !matches!(self.origin, Origin::Random(_)) || tries == MOST_RETRIES {
            return false;
        }
        self.recorder.take_back(mark);
        // The styles and the size of this case may never give what the filter wants.
        if tries % 2 == 1 {
            self.sampler.vary();
            self.budget.scope.size = self.budget.scope.size.clamp(tries, MOST_RETRIES);
        }
        true
    }
}

/// Bits that do not shrink, to seed a foreign generator.
pub fn opaque(source: &mut Source) -> u64 {
    source.log.traits.is_boundless = true;
    source.choose(Kind::Opaque, 0, u64::MAX.into()) as u64
}

/// Lets the shrinker steer a foreign one from the value that [`opaque`] has just seeded.
///
/// `step(false)` simplifies, `step(true)` backs off, and each says whether it could.
///
/// # Errors
/// If a move cannot be made.
pub fn walk(source: &mut Source, step: &mut dyn FnMut(bool) -> bool) -> Draw<()> {
    while let Some(value) = source.next_move() {
        if !step(value == 1) {
            return Err(NoValue(()));
        }
        source.choose(Kind::Move, 0, 1);
    }
    Ok(())
}

/// Draws from one origin, and gives the value with the choices that it really took.
#[cfg(test)]
pub(crate) fn drawn<G: crate::Generator>(generator: &G, origin: Origin) -> Draw<(G::Value, Tape)> {
    let mut source = Source::new(&[]);
    source.start(origin, usize::MAX);
    Ok((source.draw(generator)?, source.recorder.tape))
}
