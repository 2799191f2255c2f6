//! Pseudo-random cases, each drawn in a few styles of its own.
//!
//! Bugs need several things to coincide, so all values of a case share a few styles. A case also
//! remembers what it has drawn, to give equal and nearly equal values.

mod floats;
mod integers;
mod lengths;
mod profile;
mod recipe;
mod stretches;
mod text;
mod trees;

pub(crate) use lengths::MOST_EVEN_ELEMENTS;
pub(crate) use recipe::{Aim, Recipe};
pub(crate) use stretches::Stretch;
pub(crate) use text::other_case;

use crate::rng::Rng;
use crate::tape::{Domain, Kind, mix};
use profile::Profile;
use recipe::{EXACT_PERIOD, LONG_PERIOD};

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

/// An alternative that a swarm run leaves out is redrawn up to this often. The bound matters only if
/// all alternatives are left out.
const INSISTENCE: u32 = 64;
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

    /// One of the remembered values, at random. The memory must not be empty.
    fn recall(&self, random: u64) -> i128 {
        let any = self.values[((random >> 48) as usize).wrapping_mul(self.count) >> 16];
        if random >> 45 & 7 == 0 { self.last } else { any }
    }
}

/// By this case, a law with one `i64` has seen every landmark, so other styles may be mixed in.
const SWEPT_ONCE: u64 = 2600;
/// From this case on, each `BATCH` cases in a row share their styles, which helps branch prediction.
const BATCHED: u64 = 1024;
const BATCH: u64 = 8;

/// Makes the random choices of one case after another.
#[derive(Default)]
pub(crate) struct Sampler {
    recipe: Recipe,
    pub(super) rng: Rng,
    /// The random numbers for weighted choices. The replacement of a repeated case reuses them, since
    /// redrawing would make rare alternatives more common.
    pub(super) lots: Rng,
    pub(super) size: u32,
    profile: Profile,
    numbers: &'static [integers::NumberStyle],
    letters: &'static [text::TextStyle],
    /// How many more elements the lists of this case should have.
    room: usize,
    last_length: usize,
    /// The length that the next list is to have, and how many lists of its site there have been.
    aimed: Option<usize>,
    aimed_lists: u32,
    /// How many more elements a case with even lengths may have.
    even_room: usize,
    /// How often an alternative that is not favoured is drawn anew. In half of the cases, never.
    swarm: u32,
    /// In a model's run that leaves out some alternatives wholly, the seed that says which.
    left_out: Option<u64>,
    /// How many values of the latest list have been arranged.
    position: u64,
    growth: trees::Growth,
    /// The closing quote or bracket of the current text, and the value of `turn` at which it is due.
    closing: (u8, usize),
    /// The last value of a rising or falling run.
    run: Option<i128>,
    /// The rest of a word that is being spelled.
    word: &'static [u8],
    /// How many characters the case has drawn so far.
    turn: usize,
    integers: Memory,
    floats: Memory,
    characters: Memory,
    literals: Literals,
}

impl Sampler {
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
        let Recipe { seed, index, replaces, .. } = recipe;
        self.lots = Rng(seed ^ replaces.wrapping_mul(0xE703_7ED1_A0B4_28DB));
        let batch =
            if index < BATCHED || replaces != index { index } else { index / BATCH * BATCH };
        let profile = Profile(Rng(!seed ^ batch.wrapping_mul(0x9E37_79B9_7F4A_7C15)).next());
        self.recipe = recipe;
        self.rng = Rng(seed ^ index.wrapping_mul(0xD6E8_FEB8_6659_FD93));
        self.take_styles(profile);
        self.resize(SIZES[profile.size()]);
        if let Some(Aim::Even { .. }) = recipe.aim {
            (self.numbers, self.swarm, self.even_room) = (&integers::EVEN, 0, MOST_EVEN_ELEMENTS);
        } else if recipe.is_long() {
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
        (self.last_length, self.aimed_lists, self.left_out) = (0, 0, None);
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

    /// Changes the styles.
    pub(super) fn vary(&mut self) {
        let profile = Profile(self.rng.next());
        self.take_styles(profile);
    }

    #[inline(always)]
    fn take_styles(&mut self, profile: Profile) {
        (self.profile, self.swarm) = (profile, [0, 0, 0, 0, 2, 4, 8, 16][profile.swarm()]);
        self.numbers = &integers::MIXES[profile.numbers()];
        self.letters = &text::MIXES[profile.letters().wrapping_mul(text::MIXES.len()) >> 8];
        if self.literals.any && profile.literal() == 0 {
            self.numbers = &integers::LITERAL_MIXES[profile.numbers() & 1];
            self.letters = &text::LITERAL_MIXES[profile.numbers() & 1];
        }
    }

    /// A sampler for fresh values in an edited case.
    pub(crate) fn for_gaps(seed: u64) -> Self {
        let mut sampler = Self::default();
        sampler.start_filling(seed);
        sampler
    }

    /// A value for an element of a list.
    pub(crate) fn choose(&mut self, Domain { kind, lo, hi }: Domain) -> i128 {
        self.value(kind, lo, hi, true)
    }

    /// Draws a random value. `repeating` is true within a list or a recursive value.
    #[inline(always)]
    pub(super) fn value(&mut self, kind: Kind, lo: i128, hi: i128, repeating: bool) -> i128 {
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
    pub(crate) fn observe(&mut self, kind: Kind, value: i128) {
        let memory = match kind {
            Kind::Integer => &mut self.integers,
            Kind::Char => &mut self.characters,
            Kind::Single | Kind::Double => &mut self.floats,
            _ => return,
        };
        memory.keep(value, self.rng.next());
    }

    /// Picks one of `count` alternatives. Half of the cases favour a random subset, since a bug that
    /// needs many of one operation is masked by the others.
    pub(super) fn alternative(&mut self, count: usize) -> usize {
        let (favoured, mut tries) = match self.left_out {
            Some(seed) => (mix(seed, count as u64), if count > 1 { INSISTENCE } else { 0 }),
            None => (
                self.profile.0.wrapping_mul(2 * count as u64 + 0x9E37_79B9_7F4A_7C15) >> 32,
                self.swarm,
            ),
        };
        let mut chosen = self.rng.below(count);
        while tries > 0 && favoured >> (chosen & 31) & 1 == 0 {
            (chosen, tries) = (self.rng.below(count), tries - 1);
        }
        chosen
    }

    /// A position among the `weights`, or 0 if there are none.
    pub(super) fn weighed(&mut self, weights: impl Iterator<Item = u32> + Clone) -> usize {
        let kept = self.left_out.filter(|_| !self.recipe.keeps_weights).unwrap_or(u64::MAX);
        let has_any = weights.clone().zip(0..).any(|(_, at)| kept >> (at & 63) & 1 == 1);
        let is_kept = |at: usize| !has_any || kept >> (at & 63) & 1 == 1;
        let mut weights =
            weights.enumerate().map(|(at, it)| if is_kept(at) { it.into() } else { 0 });
        let mut lot = self.lots.between(0, (weights.clone().sum::<i128>() - 1).max(0));
        let is_drawn = |weight: i128| {
            lot -= weight;
            lot < 0
        };
        weights.position(is_drawn).unwrap_or(0)
    }
}
