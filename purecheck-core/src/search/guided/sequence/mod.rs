//! Edits of text and bytes.

mod crossing;
mod numerals;
mod wishes;

use std::ops::Range;

use super::corpus::Corpus;
use super::edits::{Edit, Edits};
use super::hints::Hints;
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

    fn repeat(&mut self, rng: &mut Rng) -> Option<()> {
        let (run, most) = (self.run(rng)?, 1 << rng.below(6));
        let most = if rng.one_in(256) { LONGEST / run.len() } else { most };
        let copies = self.units[run.clone()].repeat(1 + rng.below(most));
        self.replace(run.end..run.end, &copies);
        Some(())
    }
}
