//! The wide source: pseudo-random cases, each with a character of its own.
//!
//! Bugs need several things to coincide, so a case draws all its values in a few styles and not
//! each in any. It also remembers what it has drawn, to give equal and nearly equal values.

mod floats;
mod integers;
mod stretches;
mod text;
mod traits;
mod trees;

pub(crate) use text::other_case;

use traits::Traits;

use super::least;
use super::rng::Rng;
use crate::choice::Kind;

/// What a macro found in the text of a law.
#[derive(Clone, Copy)]
pub enum Hint {
    /// An integer or byte literal.
    Integer(i128),
    /// A float literal.
    Float(f64),
    /// A string or character literal.
    Text(&'static str),
    /// A byte string literal.
    Bytes(&'static [u8]),
    /// The name in a `label!`.
    Label(&'static str),
    /// The name in a `cover!`.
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
    #[inline(always)]
    fn recall(&self, random: u64) -> i128 {
        let any = self.values[((random >> 48) as usize).wrapping_mul(self.count) >> 16];
        if random >> 45 & 7 == 0 { self.last } else { any }
    }
}

/// Which case of the wide source is drawn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ticket {
    pub(crate) seed: u64,
    pub(crate) index: u64,
    /// It fills the gaps in an edited case, so it is short and stays near what is there.
    pub(crate) fills: bool,
}

impl Ticket {
    /// Whether lists in this case have hundreds or thousands of elements.
    #[inline(always)]
    pub(crate) fn is_long(&self) -> bool {
        self.index & 127 == 127 && !self.fills
    }

    /// Whether this is one of the cases that count through the lengths, to hit any small limit.
    #[inline(always)]
    fn has_exact_length(&self) -> bool {
        self.index & 15 == 4 && self.index < 16 * 260
    }
}

pub(crate) struct Wide {
    pub(crate) ticket: Ticket,
    pub(crate) rng: Rng,
    pub(super) size: u32,
    traits: Traits,
    numbers: &'static [integers::Style; 8],
    letters: &'static [text::Style; 8],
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
        Self {
            ticket: Ticket::default(),
            rng: Rng::default(),
            size: 0,
            traits: Traits::default(),
            numbers: &integers::MIXES[0],
            letters: &text::MIXES[0],
            room: 0,
            last_length: 0,
            position: 0,
            growth: trees::Growth::default(),
            closing: (0, 0),
            run: None,
            word: &[],
            turn: 0,
            integers: Memory::default(),
            floats: Memory::default(),
            characters: Memory::default(),
            literals,
        }
    }

    #[inline(always)]
    pub(super) fn rewind(&mut self) {
        static SIZES: [u32; 16] = [2, 3, 4, 6, 8, 10, 12, 16, 24, 32, 48, 64, 96, 128, 160, 200];
        let Ticket { seed, index, fills } = self.ticket;
        // Later on, a few cases in a row share their styles, which the processor then predicts.
        let batch = if index < 1024 { index } else { index & !7 };
        let traits = Traits(Rng(!seed ^ batch.wrapping_mul(0x9E37_79B9_7F4A_7C15)).next());
        self.rng = Rng(seed ^ index.wrapping_mul(0xD6E8_FEB8_6659_FD93));
        self.take_styles(traits);
        self.size = SIZES[traits.size()];
        if fills {
            self.size = traits.size() as u32 / 4;
            if traits.unrelated() != 0 {
                self.numbers = &integers::NEARBY;
            }
        } else if self.ticket.is_long() {
            self.size = self.long_size();
            if (index >> 7) % 5 < 3 {
                self.letters = &text::UNEVEN;
            }
        } else if index & 3 == 2 && (index < 4096 || index & 31 == 2) {
            self.numbers = &integers::SWEEPS[(index >= 2600) as usize];
        } else if self.ticket.has_exact_length() {
            self.size = (index / 16) as u32;
        }
        self.room = 4 * self.size as usize + 256;
        self.last_length = 0;
        self.turn = 0;
        self.closing.1 = 0;
        self.run = None;
        self.word = &[];
        self.integers.count = 0;
        self.floats.count = 0;
        self.characters.count = 0;
    }

    /// Just past where buffers, chunks and narrow counters tend to end.
    fn long_size(&mut self) -> u32 {
        const SIZES: [u32; 16] = [
            257, 1024, 512, 1025, 256, 4097, 513, 1023, 255, 1100, 640, 2049, 300, 1280, 511, 1001,
        ];
        let turn = (self.ticket.index >> 7) as usize;
        let size = SIZES[turn % SIZES.len()];
        if turn < 2 * SIZES.len() {
            size
        } else {
            size - 1 + self.rng.below(size as usize / 4) as u32
        }
    }

    /// Changes the styles.
    pub(super) fn vary(&mut self) {
        let traits = Traits(self.rng.next());
        self.take_styles(traits);
    }

    #[inline(always)]
    fn take_styles(&mut self, traits: Traits) {
        self.traits = traits;
        self.numbers = &integers::MIXES[traits.numbers()];
        self.letters = &text::MIXES[traits.letters().wrapping_mul(text::MIXES.len()) >> 8];
        if self.literals.any && traits.literal() == 0 {
            self.numbers = &integers::LITERAL_MIXES[traits.numbers() & 1];
            self.letters = &text::LITERAL_MIXES[traits.numbers() & 1];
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
    #[inline(always)]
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

    /// One of `count`. Half of the cases favour a random subset, since a bug that needs many of
    /// one operation is masked by the others (Groce et al., "Swarm Testing").
    pub(super) fn alternative(&mut self, count: usize) -> usize {
        let mut chosen = self.rng.below(count);
        if self.traits.swarm() >= 4 {
            let favoured =
                self.traits.0.wrapping_mul(2 * count as u64 + 0x9E37_79B9_7F4A_7C15) >> 32;
            let mut tries = 2 << (self.traits.swarm() - 4);
            while tries > 0 && favoured >> (chosen & 31) & 1 == 0 {
                chosen = self.rng.below(count);
                tries -= 1;
            }
        }
        chosen
    }

    pub(super) fn length(&mut self, lo: usize, hi: usize, size: u32, is_text: bool) -> usize {
        self.word = &[];
        let (size, spare) = (least(size as usize, self.room + 3), hi - lo);
        let random = self.rng.next();
        let wanted = match random & 15 {
            _ if self.last_length == 0 && self.ticket.has_exact_length() => size,
            _ if is_text && let Some(length) = self.whole_word() => length,
            0..=2 if self.last_length > 0 && self.last_length <= 2 * size => self.last_length,
            3 if self.literals.any && self.room > 0 => self.literal_length(),
            4 if spare <= self.room => hi,
            5 if spare <= self.room => lo + self.rng.below(spare + 1),
            6 | 7 => lo + size,
            _ if size > 200 && random & 0x60 != 0 => lo + size,
            _ => usize::MAX,
        };
        let length = match wanted {
            _ if lo <= wanted && wanted <= hi && wanted != usize::MAX => wanted,
            _ if size > 200 && spare <= size => hi,
            _ => lo + self.rng.below(least(size, spare) + 1),
        };
        self.room = self.room.saturating_sub(length);
        self.last_length = length;
        self.position = 0;
        if is_text {
            self.enclose(length);
        }
        if random & 16 != 0 {
            self.integers.keep(length as i128, random);
        }
        length
    }

    /// A length next to a number in the law. Most such numbers are not lengths, so long is rare.
    fn literal_length(&mut self) -> usize {
        if self.literals.integers.is_empty() {
            return usize::MAX;
        }
        let length = self.rng.pick(&self.literals.integers).saturating_add(self.rng.between(0, 1));
        let wanted = (0..=20_000).contains(&length) && self.rng.below(length as usize) < 200;
        if wanted { length as usize } else { usize::MAX }
    }
}
