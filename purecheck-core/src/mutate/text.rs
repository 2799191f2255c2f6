//! Edits of a run of characters or bytes. Both are called letters here.

use std::ops::Range;

use super::Mutator;
use super::lists::replaced;
use crate::rng::{OFTEN, Rng, SELDOM};
use crate::tape::{Kind, List, Position, Run, Tape, Token, scalar_index};

/// The bit by which the two cases of an ASCII letter differ.
const CASE_BIT: i128 = 0x20;
/// Edits that go letter by letter look at no more than this many.
const MOST_LETTERS: usize = 256;
/// A search gives up only after at least this many places that have the right letter but fail its test.
const FEW_MISSES: usize = 32;
/// A domain whose maximum is below this more likely holds numbers than bytes.
const FEWEST_BYTES: i128 = 100;

pub(crate) struct Text<'a> {
    pub(super) list: &'a List<'a>,
    pub(super) run: &'a Run,
    /// Whether it has characters, and not bytes.
    pub(super) is_unicode: bool,
}

impl<'a> Text<'a> {
    pub(crate) fn of(list: &'a List<'a>) -> Option<Self> {
        let (run, domain) = (list.run?, list.run?.domain());
        let is_unicode = domain.kind == Kind::Char;
        let has_bytes = domain.lo >= 0 && (FEWEST_BYTES..=0xFF).contains(&domain.hi);
        (is_unicode || has_bytes).then_some(Self { list, run, is_unicode })
    }

    /// Converts bytes, as the tested code sees them, to letters of this text.
    pub(super) fn decode(&self, bytes: &[u8]) -> Vec<i128> {
        match self.is_unicode {
            true => String::from_utf8_lossy(bytes).chars().map(scalar_index).collect(),
            false => bytes.iter().map(|&byte| byte.into()).collect(),
        }
    }

    fn elements(&self, letters: &[i128]) -> [Token; 1] {
        [Token::Run(Run::of(self.run.domain(), letters))]
    }

    pub(super) fn replaced(&self, range: Range<usize>, letters: &[i128]) -> Tape {
        if range.len() != letters.len() {
            return replaced(self.list, range, &self.elements(letters));
        }
        // Overwriting is the commonest edit, so it is done in place without building a new run.
        let (mut tape, token) = (self.list.tape.clone(), self.list.span.end - 2);
        range.zip(letters).for_each(|(element, &it)| tape.set(Position { token, element }, it));
        tape
    }

    pub(super) fn put(&self, letters: &[i128], mutator: &mut Mutator<'_>) -> Tape {
        self.replaced(mutator.place(self.list, letters.len()), letters)
    }

    /// Searches backwards from `start`, and then from the end, for a place that passes the `test`.
    /// Its letter must lie in `lo..=hi`, once the bits of `ignored` are set.
    pub(super) fn search(
        &self,
        start: usize,
        (lo, hi, ignored): (i128, i128, i128),
        test: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        // In random data, about one place in 128 may have the letter. Far more misses mean
        // repetitive text, where searching on is not worth the time.
        let mut misses_left = FEW_MISSES + self.run.len() / 128;
        for mut range in [0..start, start..self.run.len()] {
            while let Some(at) = self.run.last_within(range.clone(), lo, hi, ignored) {
                if test(at) {
                    return Some(at);
                }
                (range.end, misses_left) = (at, misses_left.checked_sub(1)?);
            }
        }
        None
    }

    /// Finds an occurrence of `pattern`, ignoring ASCII case. The last occurrence is the likeliest.
    pub(super) fn find(&self, pattern: &[i128], rng: &mut Rng) -> Option<Range<usize>> {
        let case_bit = |letter: i128| if sort(letter) == 2 { CASE_BIT } else { 0 };
        // The search is for the greatest letter, as zeros and blanks are common.
        let (len, (offset, &anchor)) = (self.run.len(), (0..).zip(pattern).max_by_key(|it| it.1)?);
        let stands = |at: usize| {
            let is_alike = |(at, &it)| self.run.get(at) | case_bit(it) == it | case_bit(it);
            at >= offset
                && at - offset + pattern.len() <= len
                && (at - offset..).zip(pattern).all(is_alike)
        };
        let start = if rng.one_in(OFTEN) { len } else { rng.below(len) };
        let folded = anchor | case_bit(anchor);
        let at = self.search(start, (folded, folded, case_bit(anchor)), &stands)? - offset;
        Some(at..at + pattern.len())
    }

    /// Picks a letter: a constant of the tested code, one from this text, one common in formats, or
    /// a random one.
    fn letter(&self, Mutator { rng, dictionary, .. }: &mut Mutator<'_>) -> i128 {
        let (lo, hi, usual): (_, _, &[u8]) = match self.is_unicode {
            true => (0x20, 0x7E, b"0011259  \n"),
            false => (0, 0xFF, &[0, 0, 1, 0x7F, 0x80, 0xFF]),
        };
        match (rng.below(7), dictionary.letter(rng)) {
            (0..=2, Some(letter)) => letter.into(),
            (3, _) if self.run.len() > 0 => self.run.get(rng.below(self.run.len())),
            (4, _) => rng.pick(usual).into(),
            _ => rng.between(lo, hi),
        }
    }
}

/// 1 for a digit, 2 for an ASCII letter, and 0 for all else.
fn sort(letter: i128) -> u8 {
    match letter {
        0x30..=0x39 => 1,
        0x41..=0x5A | 0x61..=0x7A => 2,
        _ => 0,
    }
}

/// Puts in a few letters, or one many times.
pub(super) fn letters(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let letters = match mutator.rng.one_in(SELDOM) {
        true => vec![text.letter(mutator); mutator.rng.pick(&[2, 3, 4, 6, 8, 12, 20, 33])],
        false => (0..mutator.rng.pick(&[1, 1, 1, 1, 2, 3])).map(|_| text.letter(mutator)).collect(),
    };
    Some(text.put(&letters, mutator))
}

/// Puts in a word of the dictionary.
pub(super) fn word(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    Some(text.put(&text.decode(mutator.dictionary.word(&mut mutator.rng)?), mutator))
}

/// Flips a bit of a letter, or adds a little to it.
pub(super) fn flip(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let (at, rng) = (mutator.stretch(text.run.len())?.start, &mut mutator.rng);
    let (old, bit) = (text.run.get(at), rng.below(if text.is_unicode { 7 } else { 8 }));
    let new = if rng.coin() { old ^ 1 << bit } else { old + rng.between(-4, 4) };
    Some(text.replaced(at..at + 1, &[new]))
}

/// Wraps a part of the text, all of it, or a new letter in brackets or quotes. No other edit adds a
/// matching pair.
pub(super) fn enclose(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let pair = mutator.rng.pick(&[b"()", b"()", b"[]", b"{}", b"<>", b"\"\"", b"''"]);
    let (open, close, len) = (pair[0].into(), pair[1].into(), text.run.len());
    let range = match (mutator.rng.below(3), mutator.stretch(len)) {
        (0, Some(stretch)) => stretch,
        (1, _) => 0..len,
        _ => {
            let letters = [mutator.rng.between(0x30, 0x39), text.letter(mutator)];
            return Some(text.put(&[open, mutator.rng.pick(&letters), close], mutator));
        }
    };
    let ([open], [close]) = (text.elements(&[open]), text.elements(&[close]));
    Some(text.list.replaced(range.clone(), &[open, Token::Run(text.run.part(range)), close]))
}

/// Scatters a space or another letter through the text, to test that code which skips it does so
/// everywhere.
pub(super) fn sprinkle(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let start = mutator.stretch(text.run.len())?.start;
    Some(sprinkled(mutator, text, start))
}

pub(super) fn sprinkled(mutator: &mut Mutator<'_>, text: &Text<'_>, start: usize) -> Tape {
    let range = start..text.run.len().min(start + MOST_LETTERS);
    let letter = if mutator.rng.coin() { b' '.into() } else { text.letter(mutator) };
    let (mut letters, spacing) = (Vec::new(), mutator.rng.pick(&[1, 2, 3, 4]));
    for at in range.clone() {
        letters.push(text.run.get(at));
        if mutator.rng.one_in(spacing) {
            letters.push(letter);
        }
    }
    text.replaced(range, &letters)
}

/// Replaces a few fields with those at the same positions in another case. A field is a sequence of
/// digits, of letters or of other characters. Fields line up between cases of one format, whatever
/// their lengths.
pub(super) fn cross_fields(mutator: &mut Mutator<'_>, text: &Text<'_>) -> Option<Tape> {
    let bounds = |run: &Run| -> Vec<usize> {
        let len = run.len().min(MOST_LETTERS);
        let is_bound =
            |&at: &usize| at == 0 || at == len || sort(run.get(at)) != sort(run.get(at - 1));
        (0..=len).filter(is_bound).collect()
    };
    let other = mutator.donated(text.list)?;
    let (own, theirs) = (bounds(text.run), bounds(other.run?));
    let Range { start, end } = mutator.stretch(own.len().min(theirs.len()) - 1)?;
    Some(replaced(text.list, own[start]..own[end], &other.part(theirs[start]..theirs[end])))
}
