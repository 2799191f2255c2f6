//! The wide source: pseudo-random cases, each with a character of its own.
//!
//! Bugs need several things to coincide, so a case draws all its values in a few styles and not
//! each in any. It also remembers what it has drawn, to give equal and nearly equal values.

mod floats;
mod integers;
mod profile;
mod stretches;
mod text;
mod trees;

pub(crate) use stretches::Stretch;
pub(crate) use text::other_case;

use profile::Profile;

use super::Aim;
use super::rng::Rng;
use crate::choice::Kind;

/// What a macro found in the text of a law: a literal, or the name in a `label!` or `cover!`.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Hint {
    Integer(i128),
    Float(f64),
    Text(&'static str),
    Bytes(&'static [u8]),
    Label(&'static str),
    Cover(&'static str),
}

#[derive(Default)]
struct Literals {
    integers: Vec<i128>,
    floats: Vec<f64>,
    texts: Vec<&'static str>,
    bytes: Vec<&'static [u8]>,
    any: bool,
}

const REMEMBERED: usize = 32;

/// Earlier values of a case: the first few, and a random selection of the rest.
#[derive(Default)]
struct Memory {
    values: [i128; REMEMBERED],
    count: usize,
    last: i128,
}

impl Memory {
    #[inline(always)]
    fn keep(&mut self, value: i128, random: u64) -> i128 {
        if self.count < REMEMBERED {
            self.values[self.count] = value;
            self.count = self.count.wrapping_add(1);
        } else {
            self.values[REMEMBERED / 2 + (random >> 8) as usize % (REMEMBERED / 2)] = value;
        }
        self.last = value;
        value
    }

    /// Any of the values. There must be one.
    fn recall(&self, random: u64) -> i128 {
        let any = self.values[((random >> 48) as usize).wrapping_mul(self.count) >> 16];
        if random >> 45 & 7 == 0 { self.last } else { any }
    }
}

/// One case in so many has long lists, which cost as much as all the others together.
const LONG_PERIOD: u64 = 128;
/// The lists of a case of more than this size are long.
const LONG: usize = 200;
/// Just past where buffers, chunks and narrow counters tend to end.
const LONG_SIZES: [u32; 16] =
    [257, 1024, 512, 1025, 256, 4097, 513, 1023, 255, 1100, 640, 2049, 300, 1280, 511, 1001];
/// In so many long cases, lists other than text go through all those sizes once.
const LONG_CYCLE: u64 = 256;
/// Most lists other than text have at most about this size.
const SHORT: usize = 16;
/// One case in so many counts through the lengths, up to just past the greatest `u8`.
const EXACT_PERIOD: u64 = 16;
const EXACT_LENGTHS: u64 = 260;
/// One case in so many counts through the landmarks, and far fewer once all have had their turn.
const SWEEP_PERIOD: u64 = 4;
const LATE_SWEEP_PERIOD: u64 = 32;
const SWEPT: u64 = 4096;
/// By this case, a lone number has been each landmark of an `i64`, and other styles may join in.
const SWEPT_ONCE: u64 = 2600;
/// From this case on, a few in a row share their styles, which the processor then predicts.
const BATCHED: u64 = 1024;
const BATCH: u64 = 8;

/// Which case of the wide source is drawn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recipe {
    pub(crate) seed: u64,
    /// Counted from 1.
    pub(crate) index: u64,
    /// The index of the case that this one replaces, since that was a repeat; or its own.
    pub(crate) origin: u64,
    pub(crate) aim: Option<Aim>,
}

// The remainders differ, so that no case has two of these roles.
impl Recipe {
    /// Whether lists in this case have hundreds or thousands of elements.
    #[inline(always)]
    pub(crate) fn is_long(self) -> bool {
        self.index % LONG_PERIOD == LONG_PERIOD - 1
    }

    /// Whether this is one of the cases that count through the lengths, to hit any small limit.
    #[inline(always)]
    fn has_exact_length(self) -> bool {
        self.index % EXACT_PERIOD == 4 && self.index < EXACT_PERIOD * EXACT_LENGTHS
    }

    #[inline(always)]
    fn sweeps(self) -> bool {
        self.index % LATE_SWEEP_PERIOD == 2
            || (self.index < SWEPT && self.index % SWEEP_PERIOD == 2)
    }
}

#[derive(Default)]
pub(super) struct Wide {
    recipe: Recipe,
    pub(super) rng: Rng,
    /// For weighted choices. A replacement repeats them, or rare ones would gain.
    pub(super) lots: Rng,
    pub(super) size: u32,
    profile: Profile,
    numbers: &'static [integers::Style],
    letters: &'static [text::Style],
    /// How many more elements the lists of this case should have.
    room: usize,
    last_length: usize,
    /// How many values of the latest list have been arranged.
    position: u64,
    growth: trees::Growth,
    /// The character that is to end the current text, and its turn.
    closing: (u8, usize),
    /// The last value of a rising or falling run.
    run: Option<i128>,
    /// The rest of a word that is being spelled.
    word: &'static [u8],
    /// How many characters the case has.
    turn: usize,
    integers: Memory,
    floats: Memory,
    characters: Memory,
    literals: Literals,
}

impl Wide {
    pub(super) fn new(hints: &[Hint]) -> Self {
        let mut literals = Literals::default();
        for &hint in hints {
            match hint {
                Hint::Integer(value) => {
                    literals.integers.push(value);
                    literals.floats.push(value as f64);
                }
                Hint::Float(value) => literals.floats.push(value),
                Hint::Text(text) => {
                    literals.texts.push(text);
                    literals.bytes.push(text.as_bytes());
                }
                Hint::Bytes(bytes) => literals.bytes.push(bytes),
                Hint::Label(_) | Hint::Cover(_) => continue,
            }
            literals.any = true;
        }
        Self { literals, ..Self::default() }
    }

    pub(super) fn start(&mut self, recipe: Recipe) {
        static SIZES: [u32; 16] = [2, 3, 4, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 160, 200];
        let Recipe { seed, index, origin, .. } = recipe;
        self.lots = Rng(seed ^ origin.wrapping_mul(0xE703_7ED1_A0B4_28DB));
        let batch = if index < BATCHED || origin != index { index } else { index / BATCH * BATCH };
        let profile = Profile(Rng(!seed ^ batch.wrapping_mul(0x9E37_79B9_7F4A_7C15)).next());
        self.recipe = recipe;
        self.rng = Rng(seed ^ index.wrapping_mul(0xD6E8_FEB8_6659_FD93));
        self.take_styles(profile);
        self.resize(SIZES[profile.size()]);
        if recipe.is_long() {
            let size = self.long_size();
            self.resize(size);
            // Three in five, which shares no factor with the number of long sizes.
            if index / LONG_PERIOD % 5 < 3 {
                self.letters = &text::UNEVEN;
            }
        } else if recipe.sweeps() {
            self.numbers = &integers::SWEEPS[(index >= SWEPT_ONCE) as usize];
        } else if recipe.has_exact_length() {
            self.resize((index / EXACT_PERIOD) as u32);
        }
        self.last_length = 0;
        self.turn = 0;
        self.closing.1 = 0;
        self.run = None;
        self.word = &[];
        self.integers.count = 0;
        self.floats.count = 0;
        self.characters.count = 0;
    }

    /// Starts on the gaps in an edited case, with values that are short and near those around them.
    pub(super) fn start_filling(&mut self, seed: u64) {
        self.start(Recipe { seed, ..Recipe::default() });
        self.resize(self.profile.size() as u32 / 4);
        if self.profile.unrelated() != 0 {
            self.numbers = &integers::NEARBY;
        }
    }

    /// Leaves room for a few lists of this size, and for many short ones.
    #[inline(always)]
    fn resize(&mut self, size: u32) {
        (self.size, self.room) = (size, 4 * size as usize + 256);
    }

    fn long_size(&mut self) -> u32 {
        let turn = (self.recipe.index / LONG_PERIOD) as usize;
        let size = LONG_SIZES[turn % LONG_SIZES.len()];
        let is_early = turn < 2 * LONG_SIZES.len();
        if is_early { size } else { size - 1 + self.rng.below(size as usize / 4) as u32 }
    }

    /// Changes the styles.
    pub(super) fn vary(&mut self) {
        let profile = Profile(self.rng.next());
        self.take_styles(profile);
    }

    #[inline(always)]
    fn take_styles(&mut self, profile: Profile) {
        self.profile = profile;
        self.numbers = &integers::MIXES[profile.numbers()];
        self.letters = &text::MIXES[profile.letters().wrapping_mul(text::MIXES.len()) >> 8];
        if self.literals.any && profile.literal() == 0 {
            self.numbers = &integers::LITERAL_MIXES[profile.numbers() & 1];
            self.letters = &text::LITERAL_MIXES[profile.numbers() & 1];
        }
    }

    pub(super) fn choose(&mut self, kind: Kind, lo: i128, hi: i128, repeating: bool) -> i128 {
        match kind {
            Kind::Integer => self.integer(lo, hi, repeating),
            Kind::Char => self.character(lo, hi),
            Kind::Single | Kind::Double => self.float(kind, lo, hi),
            Kind::Flag | Kind::Variant => self.alternative(hi as usize + 1) as i128,
            Kind::Length | Kind::Opaque | Kind::Move => self.rng.between(lo, hi),
        }
    }

    /// Starts an outermost list or recursive value.
    pub(super) fn restart(&mut self) {
        self.run = None;
    }

    /// Takes note of a value that came from a tape.
    pub(super) fn observe(&mut self, kind: Kind, value: i128) {
        let memory = match kind {
            Kind::Integer => &mut self.integers,
            Kind::Char => &mut self.characters,
            Kind::Single | Kind::Double => &mut self.floats,
            _ => return,
        };
        memory.keep(value, self.rng.next());
    }

    /// One of `count`. Half of the cases favour a random subset, since a bug that needs many of
    /// one operation is masked by the others (Groce et al., "Swarm Testing").
    pub(super) fn alternative(&mut self, count: usize) -> usize {
        let mut chosen = self.rng.below(count);
        if self.profile.swarm() >= 4 {
            let favoured =
                self.profile.0.wrapping_mul(2 * count as u64 + 0x9E37_79B9_7F4A_7C15) >> 32;
            let mut tries = 2 << (self.profile.swarm() - 4);
            while tries > 0 && favoured >> (chosen & 31) & 1 == 0 {
                chosen = self.rng.below(count);
                tries -= 1;
            }
        }
        chosen
    }

    pub(super) fn length(&mut self, lo: usize, hi: usize, size: u32, is_text: bool) -> usize {
        self.word = &[];
        let (size, spare) = ((size as usize).min(self.room + 3), hi - lo);
        let random = self.rng.next();
        let (exact, size) = (size, if is_text { size } else { self.thrifty(size, random) });
        let word = if is_text { self.whole_word() } else { None };
        let wanted = match (word, random & 15) {
            _ if self.last_length == 0 && self.recipe.has_exact_length() => exact,
            (Some(length), _) => length,
            (_, 0..=2) if self.last_length > 0 && self.last_length <= 2 * exact => self.last_length,
            (_, 3) if self.literals.any && self.room > 0 => self.literal_length(),
            (_, 4) if spare <= self.room => hi,
            (_, 5) if spare <= self.room => lo + self.rng.below(spare + 1),
            (_, 6 | 7) => lo + size,
            _ if size > LONG && (random & 0x60 != 0 || !is_text) => lo + size,
            _ => usize::MAX,
        };
        let length = match wanted {
            _ if lo <= wanted && wanted <= hi && wanted != usize::MAX => wanted,
            _ if size > LONG && spare <= size => hi,
            _ => lo + self.rng.below(size.min(spare) + 1),
        };
        if is_text {
            self.enclose(length);
        }
        if random & 16 != 0 {
            self.integers.keep(length as i128, random);
        }
        self.take_length(length)
    }

    /// Starts a list of this length.
    #[inline(always)]
    pub(super) fn take_length(&mut self, length: usize) -> usize {
        (self.room, self.last_length, self.position) =
            (self.room.saturating_sub(length), length, 0);
        length
    }

    /// The size of a list other than text. A law does more with an element than with a character,
    /// often in quadratic time, so these are long less often.
    fn thrifty(&self, size: usize, random: u64) -> usize {
        let turn = self.recipe.index / LONG_PERIOD;
        match size {
            ..=SHORT => size,
            _ if size <= LONG && random & 0x700 != 0 => SHORT / 2 + size / 8,
            _ if size <= LONG || turn % LONG_CYCLE < LONG_SIZES.len() as u64 => size,
            _ if turn.is_multiple_of(7) && size < 2000 => size,
            _ => size.min(LONG + 1 + size % 64),
        }
    }

    /// A length next to a number in the law. Most such numbers are not lengths, so long is rare.
    fn literal_length(&mut self) -> usize {
        if self.literals.integers.is_empty() {
            return usize::MAX;
        }
        let length = self.rng.pick(&self.literals.integers).saturating_add(self.rng.between(0, 1));
        let wanted = (0..=20_000).contains(&length) && self.rng.below(length as usize) < LONG;
        if wanted { length as usize } else { usize::MAX }
    }
}
