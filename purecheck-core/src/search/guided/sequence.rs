//! Edits of text and bytes.

use std::ops::Range;

use super::corpus::Corpus;
use super::edits::{Edit, Edits};
use super::hints::{Hints, Wish, beside, difference};
use crate::choice::tape::{GAP, Span, Tape, Token};
use crate::choice::{Kind, scalar_index};
use crate::search::pool::Member;
use crate::source::rng::Rng;

/// The index of a character, or a byte.
type Unit = u32;

/// Stands for a unit that the wide source is to draw.
const FRESH: Unit = Unit::MAX;
const LONGEST: usize = 5000;

/// A list of characters or bytes in a case. An empty one may be either.
#[derive(Clone)]
pub(super) struct Sequence {
    list: Span,
    is_text: bool,
    units: Vec<Unit>,
}

impl Sequence {
    pub(super) fn all(case: &Member) -> Vec<Self> {
        case.spans.iter().filter_map(|&span| Self::of(&case.tape, span)).collect()
    }

    fn of(tape: &Tape, list: Span) -> Option<Self> {
        let elements = tape.tokens.get(list.start + 2..list.end - 1).filter(|_| list.is_list)?;
        let mut is_text = false;
        let unit = |element: &[Token]| match element {
            [Token::Open(..), Token::Choice(it), Token::Close] => {
                is_text = it.kind == Kind::Char;
                let is_byte =
                    it.kind == Kind::Integer && it.lo >= 0 && (100..=255).contains(&it.hi);
                (is_text || is_byte).then_some(it.value as Unit)
            }
            _ => None,
        };
        let units = elements.chunks(3).map(unit).collect::<Option<_>>()?;
        Some(Self { list, is_text, units })
    }

    pub(super) fn choices(&self) -> usize {
        self.list.choices
    }

    /// The `tape` that this is part of, with a few edits to this.
    pub(super) fn edited(
        &self,
        tape: &Tape,
        task: Option<usize>,
        hints: &Hints,
        corpus: &Corpus,
        edits: &mut Edits,
        rng: &mut Rng,
    ) -> Tape {
        let mut edited = self.clone();
        let is_done = task.is_some() && edited.oblige(hints.wish(task, rng), rng).is_some();
        for _ in 0..if is_done { 0 } else { rng.pick(&[1, 1, 1, 1, 1, 2, 2, 2, 3, 4]) } {
            loop {
                let edit = edits.choose(rng);
                if edited.edit(edit, hints, corpus, rng).is_some() {
                    break;
                }
                edits.withdraw(edit);
            }
        }
        let mut tokens = Vec::with_capacity(tape.tokens.len() + 3 * edited.units.len());
        tokens.extend_from_slice(&tape.tokens[..self.list.start + 2]);
        for &unit in edited.units.iter().take(LONGEST.max(self.units.len())) {
            match unit {
                FRESH => tokens.extend(GAP),
                _ => tokens.extend([GAP[0], Token::bare(Kind::Integer, unit.into()), GAP[1]]),
            }
        }
        tokens.extend_from_slice(&tape.tokens[self.list.end - 1..]);
        Tape { tokens }
    }

    /// None if the edit does not apply.
    fn edit(&mut self, edit: Edit, hints: &Hints, corpus: &Corpus, rng: &mut Rng) -> Option<()> {
        match edit {
            Edit::Oblige => self.oblige(hints.wish(None, rng), rng)?,
            Edit::Delete => {
                let run = self.run(rng)?;
                let (start, end) = (0..run.end, run.start..self.units.len());
                self.units.drain(match rng.below(8) {
                    0 => start,
                    1 => end,
                    _ => run,
                });
            }
            Edit::Letters => {
                let units = [self.unit(hints, rng), self.unit(hints, rng), self.unit(hints, rng)];
                self.put(&units[..rng.pick(&[1, 1, 1, 1, 2, 3])], rng);
            }
            Edit::Word => self.put(&self.decode(hints.word(rng)?), rng),
            Edit::Repeat => self.repeat(rng)?,
            Edit::Copy => {
                let run = self.units[self.run(rng)?].to_vec();
                self.put(&run, rng);
            }
            Edit::Enclose => self.enclose(hints, rng),
            Edit::Field => self.cross(&self.donated(&corpus.donor(rng)?), rng)?,
            Edit::Numeral => self.vary_numeral(rng)?,
            Edit::Splice => self.splice(&self.donated(&corpus.donor(rng)?), rng)?,
            Edit::Number => self.put_number(hints, rng),
            Edit::Chain => {
                let start = self.units.len();
                for _ in 0..=rng.below(3) {
                    self.units.extend(self.donated(&corpus.donor(rng)?).units);
                }
                if rng.one_in(3) {
                    self.sprinkle(start, hints, rng);
                }
            }
            Edit::Sprinkle => self.sprinkle(self.run(rng)?.start, hints, rng),
            Edit::Fill => {
                let (unit, length) =
                    (self.unit(hints, rng), rng.pick(&[2, 3, 4, 6, 8, 12, 20, 33]));
                self.put(&vec![unit; length], rng);
            }
            Edit::Nudge => {
                let at = self.run(rng)?.start;
                let changed = match rng.one_in(2) {
                    true => self.units[at] ^ 1 << rng.below(if self.is_text { 7 } else { 8 }),
                    false => self.units[at].saturating_add_signed(rng.between(-4, 4) as i32),
                };
                self.units[at] = changed;
            }
        }
        Some(())
    }

    fn oblige(&mut self, wish: Option<Wish<'_>>, rng: &mut Rng) -> Option<()> {
        match wish? {
            Wish::Number(from, to, width) => self.grant(from, to, width, rng)?,
            Wish::Bytes(from, to) => self.substitute(&self.decode(from), &self.decode(to), rng),
        }
        Some(())
    }

    fn decode(&self, bytes: &[u8]) -> Vec<Unit> {
        match self.is_text {
            true => {
                String::from_utf8_lossy(bytes).chars().map(|it| scalar_index(it) as Unit).collect()
            }
            false => bytes.iter().map(|&byte| byte.into()).collect(),
        }
    }

    fn unit(&self, hints: &Hints, rng: &mut Rng) -> Unit {
        let near = self.units.get(rng.below(self.units.len())).copied();
        let unit = match rng.below(8) {
            0..=2 => hints.letter(rng).map(Unit::from),
            3 => near,
            4 => Some(FRESH),
            5 if self.is_text => Some(rng.pick(b"0011259  \n").into()),
            5 => Some(rng.pick(&[0, 0, 1, 0x7F, 0x80, 0xFF])),
            _ => None,
        };
        unit.unwrap_or_else(
            || if self.is_text { 0x20 + rng.below(95) } else { rng.below(256) } as Unit,
        )
    }

    /// A few units in a row, mostly short.
    fn run(&self, rng: &mut Rng) -> Option<Range<usize>> {
        let (start, most) = (rng.below(self.units.len()), 1 << rng.below(5));
        let left = self.units.len().checked_sub(start + 1)?;
        Some(start..start + 1 + rng.below(most.min(left + 1)))
    }

    /// Inserts the units, or writes them over others. The end is where a parser wants more.
    fn put(&mut self, units: &[Unit], rng: &mut Rng) {
        let length = self.units.len();
        let at = if rng.one_in(4) { length } else { rng.below(length + 1) };
        let covered = if rng.one_in(if self.is_text { 3 } else { 2 }) { units.len() } else { 0 };
        self.replace(at..length.min(at + covered), units);
    }

    fn replace(&mut self, range: Range<usize>, units: &[Unit]) {
        self.units.splice(range, units.iter().copied());
    }

    /// Any place where `pattern` stands, as it is or in another case. The last is the likeliest.
    fn find(&self, pattern: &[Unit], rng: &mut Rng) -> Option<Range<usize>> {
        let is_alike = |(&a, &b): (&Unit, &Unit)| {
            a == b || (a ^ b == 0x20 && (0x61..=0x7A).contains(&(a | b)))
        };
        let starts = 0..(self.units.len() + 1).checked_sub(pattern.len())?;
        let mut places = starts.filter(|&at| self.units[at..].iter().zip(pattern).all(is_alike));
        let start = match rng.one_in(3) {
            true => places.next_back(),
            false => places.clone().nth(rng.below(places.count())),
        }?;
        Some(start..start + pattern.len())
    }

    /// Puts `to` in place of `from` or before it, or else anywhere.
    fn substitute(&mut self, from: &[Unit], to: &[Unit], rng: &mut Rng) {
        match self.find(from, rng) {
            Some(place) if rng.one_in(4) => self.replace(place.start..place.start, to),
            Some(place) => self.replace(place, to),
            None => self.put(to, rng),
        }
    }

    /// Makes an operand of this `width` another, however the input spells it.
    fn grant(&mut self, from: u64, to: u64, width: u8, rng: &mut Rng) -> Option<()> {
        let is_letter = from.max(to) <= 0xFF && width <= 4 && !rng.one_in(4);
        let step = difference(from, to, width) + if is_letter { 0 } else { beside(rng) };
        let to = from.wrapping_add(step as u64);
        let needed = (64 - (from | to | 1).leading_zeros()).div_ceil(8) as usize;
        let count = if rng.one_in(2) { needed.min(width.into()) } else { width.into() };
        let is_big_endian = rng.one_in(2);
        let bytes = |number: u64| {
            let mut bytes = number.to_le_bytes()[..count].to_vec();
            if is_big_endian {
                bytes.reverse();
            }
            bytes
        };
        let numerals = self.numerals();
        let spelt = numerals.iter().rfind(|it| it.1 as u64 == from).filter(|_| !rng.one_in(4));
        let alone = self
            .find(&[from as Unit], rng)
            .filter(|_| from <= char::MAX as u64 && to <= char::MAX as u64);
        if let Some(place) = self.find(&self.decode(&bytes(from)), rng).filter(|_| count > 1) {
            self.replace(place, &self.decode(&bytes(to)));
        } else if alone.is_some()
            && (spelt.is_none() || rng.one_in(2))
            && (self.is_text || to < 256)
        {
            self.substitute(&[from as Unit], &[to as Unit], rng);
        } else if let Some((place, number)) =
            spelt.or(numerals.get(rng.below(numerals.len())).filter(|_| width > 1))
        {
            // The code may have added to the number, but the step is still the same.
            self.write(place.clone(), number.saturating_add(step), rng);
        } else if width == 8 && (1..=64).contains(&step) && rng.one_in(2) {
            // It may be a length.
            let filler = if self.is_text { self.units.last().copied().unwrap_or(FRESH) } else { 0 };
            let at = if rng.one_in(2) { self.units.len() } else { rng.below(self.units.len()) };
            self.replace(at..at, &vec![filler; step as usize]);
        } else if count == 1 && !self.units.is_empty() {
            // The code may have subtracted from a unit, to test for a range.
            let at = rng.below(self.units.len());
            self.units[at] = (i128::from(self.units[at]) + step).rem_euclid(256) as Unit;
        } else if !self.is_text || bytes(to).iter().all(u8::is_ascii_graphic) {
            self.put(&self.decode(&bytes(to)), rng);
        } else {
            return None;
        }
        Some(())
    }

    /// The runs of decimal digits, with their values.
    fn numerals(&self) -> Vec<(Range<usize>, i128)> {
        let mut numerals: Vec<(Range<usize>, i128)> = Vec::new();
        for (at, unit) in self.units.iter().enumerate() {
            let digit @ 0..10 = i128::from(*unit) - 0x30 else { continue };
            match numerals.last_mut().filter(|(place, _)| place.end == at) {
                Some((place, value)) => {
                    (place.end, *value) = (at + 1, value.saturating_mul(10).saturating_add(digit))
                }
                None => numerals.push((at..at + 1, digit)),
            }
        }
        numerals
    }

    /// Writes a number in decimal, mostly with at least as many digits as it replaces.
    fn write(&mut self, place: Range<usize>, number: i128, rng: &mut Rng) {
        let width = if rng.one_in(4) { 0 } else { place.len().min(40) };
        self.replace(place, &self.decode(format!("{number:0width$}").as_bytes()));
    }

    /// Puts in a limit of some type, a constant of the code, or a small number.
    fn put_number(&mut self, hints: &Hints, rng: &mut Rng) {
        let bits = rng.pick(&[7, 8, 15, 16, 31, 31, 32, 32, 63, 64]);
        let (number, width) = match hints.number(rng) {
            Some((number, width)) if rng.one_in(3) => {
                (i128::from(number) + beside(rng), width.into())
            }
            _ if rng.one_in(2) => ((1 << bits) - rng.between(0, 1), (bits as usize).div_ceil(8)),
            _ => ((rng.next() >> 50 >> rng.below(14)).into(), 1 << rng.below(3)),
        };
        let numerals = self.numerals();
        if !self.is_text && (numerals.is_empty() || rng.one_in(2)) && !rng.one_in(8) {
            let mut bytes = self.decode(&number.to_le_bytes()[..width]);
            if rng.one_in(2) {
                bytes.reverse();
            }
            return self.put(&bytes, rng);
        }
        match numerals.get(rng.below(numerals.len())).filter(|_| !rng.one_in(3)) {
            Some((place, old)) if rng.one_in(4) => {
                self.write(place.clone(), old.saturating_add(rng.between(-3, 3)), rng)
            }
            Some((place, _)) => self.write(place.clone(), number, rng),
            None => self.put(&self.decode(number.to_string().as_bytes()), rng),
        }
    }

    /// Puts a blank or another unit after some of those from `start` on. Code that skips such a
    /// thing must do so everywhere.
    fn sprinkle(&mut self, start: usize, hints: &Hints, rng: &mut Rng) {
        let (unit, gap) =
            (if rng.one_in(2) { 0x20 } else { self.unit(hints, rng) }, 1 + rng.below(4));
        for old in self.units.split_off(start) {
            self.units.push(old);
            self.units.extend(rng.one_in(gap).then_some(unit));
        }
    }

    /// Puts a run, or all, or a new unit between brackets or quotes. No one edit could add both.
    fn enclose(&mut self, hints: &Hints, rng: &mut Rng) {
        let [open, close] =
            rng.pick(&[b"()", b"()", b"[]", b"{}", b"<>", b"\"\"", b"''"]).map(Unit::from);
        match self.run(rng).filter(|_| !rng.one_in(3)) {
            Some(run) => {
                let run = if rng.one_in(2) { run } else { 0..self.units.len() };
                self.units.insert(run.end, close);
                self.units.insert(run.start, open);
            }
            None => {
                let inner = if rng.one_in(2) {
                    0x30 + rng.below(10) as Unit
                } else {
                    self.unit(hints, rng)
                };
                self.put(&[open, inner, close], rng);
            }
        }
    }

    /// Gives a numeral another value with as many digits, which a field of a format still takes.
    fn vary_numeral(&mut self, rng: &mut Rng) -> Option<()> {
        let numerals = self.numerals();
        let (place, old) = numerals.get(rng.below(numerals.len()))?;
        let limit = 10_i128.pow(place.len().clamp(2, 30) as u32);
        let number = match rng.below(4) {
            0 => rng.between(0, limit - 1),
            1 => rng.between(0, limit / 3),
            2 => old.saturating_add(rng.pick(&[-1, 1])),
            _ => rng.pick(&[0, 1, limit - 1, 12, 23, 24, 28, 29, 30, 31, 59, 60]),
        };
        self.write(place.clone(), number, rng);
        Some(())
    }

    fn repeat(&mut self, rng: &mut Rng) -> Option<()> {
        let (run, most) = (self.run(rng)?, 1 << rng.below(6));
        let most = if rng.one_in(256) { LONGEST / run.len() } else { most };
        let copies = self.units[run.clone()].repeat(1 + rng.below(most));
        self.replace(run.end..run.end, &copies);
        Some(())
    }

    /// The places at which digits, letters and other signs begin, and the end. Cases of one format
    /// have their fields in step, however long each is.
    fn fields(&self) -> Vec<usize> {
        let sort = |at: usize| {
            self.units
                .get(at)
                .map(|&unit| (matches!(unit, 0x30..=0x39), matches!(unit | 0x20, 0x61..=0x7A)))
        };
        (0..=self.units.len()).filter(|&at| at == 0 || sort(at) != sort(at - 1)).collect()
    }

    /// All the characters or bytes of another case.
    fn donated(&self, donor: &Tape) -> Self {
        let unit = |tokens: &[Token]| match tokens {
            [Token::Open(..), Token::Choice(it), Token::Close] => Unit::try_from(it.value).ok(),
            _ => None,
        };
        Self { units: donor.tokens.windows(3).filter_map(unit).collect(), ..*self }
    }

    fn cross(&mut self, other: &Self, rng: &mut Rng) -> Option<()> {
        let (own, theirs) = (self.fields(), other.fields());
        let count = own.len().min(theirs.len()) - 1;
        let first = rng.below(count);
        let last = first + 1 + rng.below((count - first).min(4));
        self.replace(own[first]..*own.get(last)?, &other.units[theirs[first]..*theirs.get(last)?]);
        Some(())
    }

    /// Takes in a part of another case: a run, its start, its end or all of it; or goes into that.
    fn splice(&mut self, other: &Self, rng: &mut Rng) -> Option<()> {
        let (run, length) = (other.run(rng)?, self.units.len());
        // Two cases of one format fit together where they have the same unit.
        let joint = self.find(&other.units[run.start..=run.start], rng).filter(|_| !rng.one_in(3));
        let cut = joint.map_or_else(|| rng.below(length + 1), |joint| joint.start);
        match rng.below(12) {
            0 | 1 => self.replace(cut..length, &other.units[run.start..]),
            2 | 3 => self.replace(0..cut, &other.units[..run.start]),
            4 => self.put(&other.units, rng),
            5 => self.units = [&other.units[..], &self.units].concat(),
            6 | 7 => self.replace(length..length, &other.units[run.start..]),
            8 => {
                self.units =
                    [&other.units[..run.start], &self.units, &other.units[run.start..]].concat()
            }
            9 => self.replace(cut..length.min(cut + run.len()), &other.units[run]),
            _ => self.put(&other.units[run], rng),
        }
        Some(())
    }
}
