//! Where the choices of a case come from.

mod bytes;
mod layout;
mod replay;
pub(crate) mod rng;
pub(crate) mod run;
pub(crate) mod small;
mod structure;
pub(crate) mod wide;

pub use layout::Layout;
pub(crate) use structure::Elements;
pub use structure::variant;
pub use wide::Hint;

use run::Run;

use crate::choice::tape::{Role, Tape, Token};
use crate::choice::{Choice, Kind};

/// The result of drawing a value.
pub type Draw<T> = Result<T, NoValue>;

/// A draw gave no value, as when a filter rejects it. Pass it on with `?`: the case is discarded.
#[derive(Debug)]
pub struct NoValue(());

/// Why a draw gave no value.
#[derive(Clone)]
pub(crate) enum Obstacle {
    Filtered,
    /// The generator cannot give one, at least for the arguments drawn so far.
    Invalid(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Small,
    Wide,
    /// From a tape, with the simplest choices where it has none.
    Replay,
    /// From a tape, with wide choices where it has none.
    Mutant,
    Bytes,
}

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

/// The supply of choices that a generator turns into a value.
///
/// The engine enumerates, samples, records and edits those choices. That is why every generator
/// shrinks, and why a generator must depend on nothing else.
#[allow(clippy::struct_excessive_bools, reason = "two are derived, and kept for speed")]
pub struct Source {
    pub(crate) mode: Mode,
    /// Wide and not recording, so groups do not matter: the hot path.
    plain: bool,
    recording: bool,
    /// Whether groups are read or written.
    pub(crate) grouping: bool,
    scope: Scope,
    /// The variants chosen in this case.
    nodes: u32,
    plans: Vec<layout::Plan>,
    pub(crate) small: small::Small,
    pub(crate) wide: wide::Wide,
    pub(crate) replay: replay::Replay,
    pub(crate) bytes: bytes::Bytes,
    pub(crate) tape: Tape,
    /// Why a draw gave no value, until the case has been counted.
    pub(crate) obstacle: Option<Obstacle>,
    /// Some draw had more values than an enumeration visits, so nothing can be proved.
    pub(crate) boundless: bool,
    pub(crate) run: Run,
}

impl Source {
    pub(crate) fn new(hints: &[Hint]) -> Self {
        Self {
            mode: Mode::Small,
            plain: false,
            recording: false,
            grouping: false,
            scope: Scope::default(),
            nodes: 0,
            plans: Vec::new(),
            small: small::Small::default(),
            wide: wide::Wide::new(hints),
            replay: replay::Replay::default(),
            bytes: bytes::Bytes::default(),
            tape: Tape::default(),
            obstacle: None,
            boundless: false,
            run: Run::default(),
        }
    }

    /// Returns to the start of the current case.
    #[inline(always)]
    pub(crate) fn rewind(&mut self, recording: bool) {
        self.recording = recording;
        self.plain = matches!(self.mode, Mode::Wide) && !recording;
        self.grouping = recording || matches!(self.mode, Mode::Replay | Mode::Mutant);
        self.nodes = 0;
        if recording {
            self.tape.tokens.clear();
        }
        match self.mode {
            Mode::Small => self.small.rewind(),
            Mode::Wide => self.wide.rewind(),
            Mode::Replay => self.replay.rewind(),
            Mode::Bytes => self.bytes.rewind(),
            Mode::Mutant => {
                self.replay.rewind();
                self.wide.rewind();
            }
        }
        let size = self.wide.size;
        self.scope = Scope {
            depth: 0,
            size,
            fuel: size / 2 + 1,
            repeating: false,
            planted: false,
            recursing: false,
        };
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self, lo: i128, hi: i128) -> i128 {
        if self.plain {
            self.wide.integer(lo, hi, self.scope.repeating)
        } else {
            self.choose(Kind::Integer, lo, hi)
        }
    }

    #[inline(always)]
    pub(crate) fn character(&mut self, lo: i128, hi: i128) -> i128 {
        if self.plain { self.wide.character(lo, hi) } else { self.choose(Kind::Char, lo, hi) }
    }

    pub(crate) fn choose(&mut self, kind: Kind, lo: i128, hi: i128) -> i128 {
        let value = match self.scripted(kind, lo, hi) {
            Some(value) => value,
            None => self.wide.choose(kind, lo, hi, self.scope.repeating),
        };
        self.record(kind, lo, hi, value)
    }

    /// A flag that the wide source seldom raises.
    pub(crate) fn seldom(&mut self) -> bool {
        let value = self.scripted(Kind::Flag, 0, 1);
        let value = value.unwrap_or_else(|| self.wide.rng.one_in(6).into());
        self.record(Kind::Flag, 0, 1, value) == 1
    }

    /// The value of a choice, unless it is the wide source's to make.
    #[inline(always)]
    fn scripted(&mut self, kind: Kind, lo: i128, hi: i128) -> Option<i128> {
        match self.mode {
            Mode::Wide => None,
            Mode::Small => Some(self.small.choose(kind, lo, hi)),
            Mode::Bytes => Some(self.bytes.choose(kind, lo, hi)),
            Mode::Replay => {
                let value = self.replay.choose(kind, lo, hi);
                Some(value.unwrap_or_else(|| Choice::simplest(kind, lo, hi).value))
            }
            Mode::Mutant => {
                let value = self.replay.choose(kind, lo, hi)?;
                self.wide.observe(kind, value);
                Some(value)
            }
        }
    }

    #[inline(always)]
    fn record(&mut self, kind: Kind, lo: i128, hi: i128, value: i128) -> i128 {
        if self.recording {
            self.tape.tokens.push(Token::Choice(Choice { kind, lo, hi, value }));
        }
        value
    }

    /// Records an integer that was drawn with the rest of its list, as if it had been drawn alone.
    pub(crate) fn record_element(&mut self, generator: &str, lo: i128, hi: i128, value: i128) {
        self.open(generator, Role::Value);
        self.record(Kind::Integer, lo, hi, value);
        self.close();
    }

    pub(crate) fn open(&mut self, generator: &str, role: Role) {
        if self.recording {
            // Type names differ most at their ends, and a collision only wastes a candidate.
            let end = generator.as_bytes().last_chunk().map_or(0, |end| u64::from_le_bytes(*end));
            let label = crate::choice::tape::mix(end, (generator.len() * 4 + role as usize) as u64);
            self.tape.tokens.push(Token::Open(label as u32, role));
        }
        if matches!(self.mode, Mode::Replay | Mode::Mutant) {
            self.replay.open();
        }
    }

    fn close(&mut self) {
        if self.recording {
            self.tape.tokens.push(Token::Close);
        }
        if matches!(self.mode, Mode::Replay | Mode::Mutant) {
            self.replay.close();
        }
    }

    /// Takes back a draw that a filter rejected, if another try could go differently.
    pub(crate) fn retry(&mut self, recorded: usize, tries: u32) -> Draw<()> {
        if self.mode != Mode::Wide || tries == 64 {
            self.obstacle = Some(Obstacle::Filtered);
            return Err(NoValue(()));
        }
        self.tape.tokens.truncate(recorded);
        if tries % 2 == 1 {
            self.wide.vary();
            self.scope.size = self.scope.size.clamp(tries, 64);
        }
        Ok(())
    }
}

/// Gives up the case because a generator has no value, for this reason.
pub fn invalid(source: &mut Source, reason: String) -> NoValue {
    source.obstacle = Some(Obstacle::Invalid(reason));
    NoValue(())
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
    while source.mode == Mode::Replay
        && let Some(Choice { kind: Kind::Move, value, .. }) = source.replay.peek()
    {
        if !step(value == 1) {
            return Err(NoValue(()));
        }
        source.choose(Kind::Move, 0, 1);
    }
    Ok(())
}

/// `min`, without the call that it costs unoptimised.
#[inline(always)]
fn least(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

/// `max`, likewise.
#[inline(always)]
fn greatest(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}
