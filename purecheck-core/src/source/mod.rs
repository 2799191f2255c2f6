//! Where the choices of a case come from.

mod bytes;
mod digest;
mod layout;
mod lengths;
mod origin;
#[cfg(purecheck_fuzz)]
pub(crate) mod packed;
mod replay;
pub(crate) mod rng;
mod sites;
pub(crate) mod small;
mod spare;
mod structure;
mod weights;
pub(crate) mod wide;

pub use layout::Layout;
pub(crate) use lengths::Aim;
pub(crate) use origin::Origin;
pub use origin::Snapshot;
pub(crate) use sites::Obstacle;
pub use sites::{Site, broken, settle};
pub(crate) use spare::Spares;
pub(crate) use structure::{Elements, variant};
pub use wide::Hint;

use crate::choice::tape::{Role, Tape, Token, mix};
use crate::choice::{Choice, Kind};
use digest::Digest;
use rng::Rng;
use wide::Recipe;

/// The values that a filter may reject in a wide case, before it discards the case.
const MOST_RETRIES: u32 = 64;

/// The result of drawing a value.
pub type Draw<T> = Result<T, NoValue>;

/// A draw gave no value, as when a filter rejects it. Pass it on with `?`: the case is discarded.
#[derive(Debug)]
pub struct NoValue(());

/// What a value may spend. Its parts get shares, and it is restored when the value is complete.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope {
    depth: u32,
    /// About how long a list may be.
    size: u32,
    /// About how many more nodes a recursive value may have.
    fuel: u32,
    /// Within a list or a recursive value.
    repeating: bool,
    /// Within a recursive value.
    planted: bool,
    /// Within a branch of a recursive value.
    recursing: bool,
}

/// A point in a case, to which a draw can be taken back.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    tokens: usize,
    digest: Digest,
}

/// The supply of choices that a generator turns into a value.
///
/// The engine enumerates, samples, records and edits those choices. That is why every generator
/// shrinks, and why a generator must depend on nothing else.
#[allow(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Source {
    origin: Origin,
    recording: bool,
    tape: Tape,
    digest: Digest,
    scope: Scope,
    /// The variants chosen in this case.
    nodes: u32,
    plans: Vec<layout::Plan>,
    wide: wide::Wide,
    /// Why the latest draw of this case that gave no value did so.
    obstacle: Option<Obstacle>,
    /// What is wrong with a generator of this case.
    breakage: Option<String>,
    accounts: Vec<sites::Account>,
    /// Whether some value has been too deep.
    ran_away: bool,
    /// Some draw had more values than an enumeration visits, so nothing can be proved.
    boundless: bool,
    /// Some alternatives have had weights.
    weighs: bool,
    stated: lengths::Stated,
    /// Whether this source finds [`Spares`] for another.
    is_spare: bool,
}

impl Source {
    pub(crate) fn new(hints: &[Hint]) -> Self {
        Self {
            origin: Origin::replay(Tape::default()),
            recording: false,
            tape: Tape::default(),
            digest: Digest::EMPTY,
            scope: Scope::default(),
            nodes: 0,
            plans: Vec::new(),
            wide: wide::Wide::new(hints),
            obstacle: None,
            breakage: None,
            accounts: Vec::new(),
            ran_away: false,
            boundless: false,
            weighs: false,
            stated: lengths::Stated::default(),
            is_spare: false,
        }
    }

    /// Makes this the current case.
    #[inline(always)]
    pub(crate) fn load(&mut self, origin: Origin) {
        self.origin = origin;
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The choices of the last run that was recorded.
    pub(crate) fn tape(&self) -> &Tape {
        &self.tape
    }

    pub(crate) fn take_obstacle(&mut self) -> Option<Obstacle> {
        self.obstacle.take()
    }

    pub(crate) fn take_breakage(&mut self) -> Option<String> {
        self.breakage.take()
    }

    pub(crate) fn is_boundless(&self) -> bool {
        self.boundless
    }

    pub(crate) fn mark_boundless(&mut self) {
        self.boundless = true;
    }

    /// Forgets what the cases so far have shown of the generators.
    pub(crate) fn forget(&mut self) {
        (self.boundless, self.ran_away) = (false, false);
        self.accounts.clear();
        (self.weighs, self.stated) = Default::default();
    }

    /// Returns to the start of the current case.
    pub(crate) fn rewind(&mut self, recording: bool) {
        (self.recording, self.nodes) = (recording, 0);
        (self.digest, self.stated.met) = (Digest::EMPTY, 0);
        self.obstacle = None;
        if recording {
            self.tape.tokens.clear();
        }
        match &mut self.origin {
            Origin::Small(odometer) => odometer.borrow_mut().rewind(),
            Origin::Wide(recipe) => self.wide.start(*recipe),
            Origin::Replay(replay) => replay.rewind(),
            Origin::Bytes(bytes) => bytes.rewind(),
            Origin::Mutant(replay, seed) => {
                replay.rewind();
                match replay.is_loose {
                    true => self.wide.start(Recipe { seed: *seed, index: 1, origin: 1, aim: None }),
                    false => self.wide.start_filling(*seed),
                }
            }
        }
        let (size, fuel) = (self.wide.size, self.wide.size / 2 + 1);
        self.scope =
            Scope { depth: 0, size, fuel, repeating: false, planted: false, recursing: false };
    }

    #[inline(always)]
    pub(crate) fn is_wide(&self) -> bool {
        matches!(self.origin, Origin::Wide(_))
    }

    /// Whether groups are read or written.
    #[inline(always)]
    pub(crate) fn is_grouping(&self) -> bool {
        match self.origin {
            Origin::Replay(_) | Origin::Mutant(..) => true,
            _ => self.recording,
        }
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self, lo: i128, hi: i128) -> i128 {
        match self.origin {
            Origin::Wide(_) if !self.recording => {
                self.digest.add(self.wide.integer(lo, hi, self.scope.repeating))
            }
            _ => self.choose(Kind::Integer, lo, hi),
        }
    }

    #[inline(always)]
    pub(crate) fn character(&mut self, lo: i128, hi: i128) -> i128 {
        match self.origin {
            Origin::Wide(_) if !self.recording => self.digest.add(self.wide.character(lo, hi)),
            _ => self.choose(Kind::Char, lo, hi),
        }
    }

    pub(crate) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        let value = match self.scripted(kind, lo, hi) {
            Some(value) => value,
            None => self.wide.choose(kind, lo, hi, self.scope.repeating),
        };
        self.record(kind, lo, hi, value)
    }

    /// A choice that the wide source makes by `pick`, and not in its own styles.
    pub(crate) fn choose_by(
        &mut self,
        kind: Kind,
        lo: i128,
        hi: i128,
        pick: impl FnOnce(&mut Rng) -> i128,
    ) -> i128 {
        let value = self.scripted(kind, lo, hi).unwrap_or_else(|| pick(&mut self.wide.rng));
        self.record(kind, lo, hi, value)
    }

    /// A flag that the wide source seldom raises.
    pub(crate) fn seldom(&mut self) -> bool {
        self.choose_by(Kind::Flag, 0, 1, |rng| rng.one_in(6).into()) == 1
    }

    /// The value of a choice, unless it is the wide source's to make.
    fn scripted(&mut self, kind: Kind, lo: i128, hi: i128) -> Option<i128> {
        match &mut self.origin {
            Origin::Wide(_) => None,
            Origin::Small(odometer) => Some(odometer.borrow_mut().choose(kind, lo, hi)),
            Origin::Bytes(bytes) => Some(bytes.choose(kind, lo, hi)),
            Origin::Replay(replay) => {
                let value = replay.choose(kind, lo, hi);
                Some(value.unwrap_or_else(|| Choice::simplest(kind, lo, hi).value))
            }
            Origin::Mutant(replay, _) => {
                let value = replay.choose(kind, lo, hi)?;
                self.wide.observe(kind, value);
                Some(value)
            }
        }
    }

    fn record(&mut self, kind: Kind, lo: i128, hi: i128, value: i128) -> i128 {
        if self.recording {
            self.tape.tokens.push(Token::Choice(Choice { kind, lo, hi, value }));
        }
        self.digest.add(value)
    }

    pub(crate) fn open(&mut self, generator: &str, role: Role) {
        if self.recording {
            // Type names differ most at their ends, and a collision only wastes a candidate.
            let end = generator.as_bytes().last_chunk().map_or(0, |end| u64::from_le_bytes(*end));
            let label = mix(end, (generator.len() * 4 + role as usize) as u64);
            self.tape.tokens.push(Token::Open(label as u32, role));
        }
        if let Origin::Replay(replay) | Origin::Mutant(replay, _) = &mut self.origin {
            replay.open();
        }
    }

    #[inline(always)]
    fn close(&mut self) {
        if self.recording {
            self.tape.tokens.push(Token::Close);
        }
        if let Origin::Replay(replay) | Origin::Mutant(replay, _) = &mut self.origin {
            replay.close();
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { tokens: self.tape.tokens.len(), digest: self.digest }
    }

    /// Takes back a draw that is of no use, if another try could go differently.
    pub(crate) fn retry(&mut self, mark: Mark, tries: u32) -> bool {
        if !self.is_wide() || tries == MOST_RETRIES {
            return false;
        }
        self.tape.tokens.truncate(mark.tokens);
        self.digest = mark.digest;
        if tries % 2 == 1 {
            self.wide.vary();
            self.scope.size = self.scope.size.clamp(tries, MOST_RETRIES);
        }
        true
    }
}

/// Bits that do not shrink, to seed a foreign generator.
pub fn opaque(source: &mut Source) -> u64 {
    source.boundless = true;
    source.choose(Kind::Opaque, 0, u64::MAX.into()) as u64
}

/// Lets the shrinker steer a foreign one from the value that [`opaque`] has just seeded.
///
/// `step(false)` simplifies, `step(true)` backs off, and each says whether it could.
///
/// # Errors
/// If a move cannot be made.
pub fn walk(source: &mut Source, step: &mut dyn FnMut(bool) -> bool) -> Draw<()> {
    while let Origin::Replay(replay) = &source.origin
        && let Some(Choice { kind: Kind::Move, value, .. }) = replay.peek()
    {
        if !step(value == 1) {
            return Err(NoValue(()));
        }
        source.choose(Kind::Move, 0, 1);
    }
    Ok(())
}
