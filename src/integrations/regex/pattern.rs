//! A regular expression, and the choices by which its matches are drawn. Users store those choices.

use std::ops::RangeInclusive;

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::{Boxed, Generator, any, from_fn, just, one_of, range, vec_of};

pub(super) type Counts = RangeInclusive<usize>;

pub(super) enum Pattern {
    Literal(Vec<u8>),
    Character(CharacterClass),
    /// A repetition of bytes from a sorted set. They are drawn as one run.
    Bytes(Vec<u8>, Counts),
    Repetition(Box<Self>, Counts),
    Alternation(Vec<Self>),
    Sequence(Vec<Self>),
}

#[derive(Clone)]
pub(super) struct CharacterClass {
    ranges: Vec<(char, char)>,
    /// A class such as `.` draws from the default `char` generator, which favours characters that break
    /// text code.
    pub(super) is_broad: bool,
}

impl CharacterClass {
    /// The position of the range that has this character.
    pub(super) fn find(&self, character: char) -> Option<usize> {
        let at = self.ranges.partition_point(|&(_, end)| end < character);
        self.ranges.get(at).filter(|(start, _)| *start <= character).map(|_| at)
    }

    fn generator(&self) -> Boxed<'static, char> {
        let ranges = self.ranges.iter().map(|&(start, end)| range(start..=end));
        let (each, class) = (one_of(ranges.collect::<Vec<_>>()), self.clone());
        if !self.is_broad {
            return each.boxed();
        }
        from_fn(move |source| match source.draw(&any::<char>())? {
            character if class.find(character).is_none() => source.draw(&each),
            character => Ok(character),
        })
        .boxed()
    }
}

impl Pattern {
    pub(super) fn parse(text: &str, is_text: bool) -> Result<Self, String> {
        let hir = ParserBuilder::new().utf8(is_text).build().parse(text);
        Self::of(&hir.map_err(|error| error.to_string())?, is_text, true, true)
    }

    /// `is_first` and `is_last` say whether nothing can stand before or after this part.
    fn of(hir: &Hir, is_text: bool, is_first: bool, is_last: bool) -> Result<Self, String> {
        let part = |hir: &Hir, stays_first: bool, stays_last: bool| {
            Self::of(hir, is_text, is_first && stays_first, is_last && stays_last)
        };
        let empty = Self::Literal(Vec::new());
        Ok(match hir.kind() {
            HirKind::Empty => empty,
            HirKind::Literal(literal) => Self::Literal(literal.0.to_vec()),
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if is_first => empty,
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if is_last => empty,
            HirKind::Look(_) => {
                return Err("the only assertions are `^` at the start and `$` at the end".into());
            }
            HirKind::Class(class) if class.is_empty() => {
                return Err("one of its classes is empty".into());
            }
            HirKind::Class(class) => Self::of_class(class, is_text),
            HirKind::Capture(capture) => part(&capture.sub, true, true)?,
            HirKind::Repetition(repetition) => {
                let once = repetition.max == Some(1);
                let most = repetition.max.map_or(usize::MAX, |most| most as usize);
                let counts = repetition.min as usize..=most;
                match part(&repetition.sub, once, once)? {
                    Self::Bytes(members, own) if own == (1..=1) => Self::Bytes(members, counts),
                    other => Self::Repetition(other.into(), counts),
                }
            }
            HirKind::Alternation(parts) => Self::Alternation(
                parts.iter().map(|it| part(it, true, true)).collect::<Result<_, _>>()?,
            ),
            HirKind::Concat(parts) => {
                let each = |(at, it)| part(it, at == 0, at + 1 == parts.len());
                Self::Sequence(parts.iter().enumerate().map(each).collect::<Result<_, _>>()?)
            }
        })
    }

    fn of_class(class: &Class, is_text: bool) -> Self {
        let (ranges, bytes): (Vec<(char, char)>, _) = match class {
            Class::Unicode(class) => {
                (class.iter().map(|it| (it.start(), it.end())).collect(), class.to_byte_class())
            }
            Class::Bytes(class) => (
                class.iter().map(|it| (it.start().into(), it.end().into())).collect(),
                Some(class.clone()),
            ),
        };
        if let Some(bytes) = bytes.filter(|_| !is_text) {
            return Self::Bytes(bytes.iter().flat_map(|it| it.start()..=it.end()).collect(), 1..=1);
        }
        let sizes = ranges.iter().map(|&(start, end)| u32::from(end) - u32::from(start) + 1);
        Self::Character(CharacterClass { is_broad: sizes.sum::<u32>() >= 1 << 19, ranges })
    }

    pub(super) fn generator(&self) -> Boxed<'static, Vec<u8>> {
        let all = |parts: &[Self]| parts.iter().map(Self::generator).collect::<Vec<_>>();
        match self {
            Self::Literal(bytes) => just(bytes.clone()).boxed(),
            Self::Character(class) => class.generator().map(|it| String::from(it).into()).boxed(),
            Self::Bytes(members, counts) if members.len() == 256 => {
                vec_of(any::<u8>(), counts.clone()).boxed()
            }
            Self::Bytes(members, counts) => {
                let (codes, members) = (codes(members), members.clone());
                let member = move |code: u8| members[usize::from(code - members[0])];
                vec_of(range(codes).map(member), counts.clone()).boxed()
            }
            Self::Repetition(part, counts) => {
                vec_of(part.generator(), counts.clone()).map(|parts| parts.concat()).boxed()
            }
            Self::Alternation(parts) => one_of(all(parts)).boxed(),
            Self::Sequence(parts) => {
                let parts = all(parts);
                from_fn(move |source| {
                    let mut whole = Vec::new();
                    for part in &parts {
                        whole.append(&mut source.draw(part)?);
                    }
                    Ok(whole)
                })
                .boxed()
            }
        }
    }
}

/// The codes that stand for the `members`. They count up from the first, so a contiguous range maps to
/// itself.
pub(super) fn codes(members: &[u8]) -> RangeInclusive<u8> {
    members[0]..=members[1..].iter().fold(members[0], |code, _| code + 1)
}
