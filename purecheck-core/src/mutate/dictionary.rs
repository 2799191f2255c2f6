//! What the code under test compares its input with.

use crate::rng::Rng;

/// A comparison whose operands differed.
pub struct Compared {
    /// A hash that identifies the comparison's place in the code.
    pub site: u32,
    /// Whether the second operand is a constant of the program.
    pub is_constant: bool,
    /// What it compared.
    pub operands: Operands,
}

/// The two sides of a comparison.
#[derive(PartialEq, Eq, Hash)]
pub enum Operands {
    /// Two integers, and their width in bytes.
    Numbers(u64, u64, u8),
    /// The starts of two slices.
    Bytes(Vec<u8>, Vec<u8>),
}

#[derive(Default)]
pub(crate) struct Dictionary {
    /// The comparisons of the case being edited, without duplicates, in order of last occurrence.
    pub(crate) comparisons: Vec<Compared>,
    /// The constants of all cases so far: slices, numbers with their widths, and ASCII characters.
    pub(crate) words: Vec<Vec<u8>>,
    pub(crate) numbers: Vec<(u64, u8)>,
    pub(crate) letters: Vec<u8>,
}

/// Constants given to a search in advance, because the comparison hooks would not reveal them.
#[derive(Debug, Default, PartialEq)]
pub struct Vocabulary {
    /// Keywords and magic bytes.
    pub words: Vec<Vec<u8>>,
    /// Whole numbers, without their signs.
    pub integers: Vec<u128>,
    /// Floats, without their signs.
    pub floats: Vec<f64>,
}

pub(super) static UNTOLD: Vocabulary =
    Vocabulary { words: Vec::new(), integers: Vec::new(), floats: Vec::new() };

pub(super) static EMPTY: Dictionary = Dictionary {
    comparisons: Vec::new(),
    words: Vec::new(),
    numbers: Vec::new(),
    letters: Vec::new(),
};

impl Dictionary {
    /// Picks a comparison. Late ones are the likeliest, since they are what made the code reject the input.
    pub(super) fn comparison(&self, rng: &mut Rng) -> Option<&Compared> {
        let count = self.comparisons.len();
        let latest = if rng.coin() { count } else { count.min(rng.pick(&[4, 8, 16, 32])) };
        self.comparisons.get(count.checked_sub(1 + rng.below(latest))?)
    }

    pub(super) fn word(&self, rng: &mut Rng) -> Option<&Vec<u8>> {
        self.words.get(rng.below(self.words.len()))
    }

    pub(super) fn number(&self, rng: &mut Rng) -> Option<(u64, u8)> {
        self.numbers.get(rng.below(self.numbers.len())).copied()
    }

    pub(super) fn letter(&self, rng: &mut Rng) -> Option<u8> {
        self.letters.get(rng.below(self.letters.len())).copied()
    }
}

/// Returns an offset of 0, -1 or 1, since an inequality changes its result at or next to its bound.
pub(super) fn beside(rng: &mut Rng) -> i128 {
    rng.pick(&[0, 0, -1, 1])
}
