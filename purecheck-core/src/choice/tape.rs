//! The recorded choices of a case, grouped by the values that they made.

use std::fmt::{self, Display};
use std::ops::Range;

use super::{Choice, Kind, scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    /// A length, then one group an element. On replay the groups decide the length.
    List,
    /// A list that loses its first elements, not its last, where it is too long.
    Tail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// Starts a group. Groups of one label came from like generators, and can replace each other.
    Open(u32, Role),
    Close,
    Choice(Choice),
}

/// An empty group, which is filled when the tape is replayed.
pub(crate) const GAP: [Token; 2] = [Token::Open(0, Role::Value), Token::Close];

/// The choices of one case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape {
    pub(crate) tokens: Vec<Token>,
}

/// Where a group lies on its tape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// The position of the group's `Open`.
    pub(crate) start: usize,
    /// The position after its `Close`.
    pub(crate) end: usize,
    pub(crate) label: u32,
    pub(crate) is_list: bool,
    pub(crate) parent: Option<usize>,
    pub(crate) depth: usize,
    /// The index of the first span that is not within this one.
    pub(crate) next: usize,
    pub(crate) choices: usize,
}

impl Span {
    pub(crate) fn whole(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn inside(&self) -> Range<usize> {
        self.start + 1..self.end - 1
    }
}

/// The groups of `tokens`, in the order in which they open.
pub(crate) fn spans(tokens: &[Token]) -> Vec<Span> {
    let mut spans: Vec<Span> = Vec::with_capacity(tokens.len() * 2 / 5);
    let (mut open, mut depth, mut choices, mut at) = (None, 0, 0, 0);
    while at < tokens.len() {
        match tokens[at] {
            Token::Choice(_) => choices += 1,
            Token::Open(label, role) => {
                let is_list = !matches!(role, Role::Value);
                let (start, end, parent, next) = (at, at, open, 0);
                open = Some(spans.len());
                spans.push(Span { start, end, label, is_list, parent, depth, next, choices });
                depth += 1;
            }
            Token::Close => {
                if let Some(index) = open {
                    let next = spans.len();
                    let span = &mut spans[index];
                    (span.end, span.next, span.choices) = (at + 1, next, choices - span.choices);
                    (open, depth) = (span.parent, depth - 1);
                }
            }
        }
        at += 1;
    }
    spans
}

/// The groups directly within `parent`, or the outermost ones.
pub(crate) fn children(spans: &[Span], parent: Option<usize>) -> Vec<Span> {
    let (mut index, end) = parent.map_or((0, spans.len()), |at| (at + 1, spans[at].next));
    let mut children = Vec::new();
    while index < end {
        children.push(spans[index]);
        index = spans[index].next;
    }
    children
}

/// The group at `index`, and then those around it.
pub(crate) fn ancestors(spans: &[Span], index: usize) -> impl Iterator<Item = Span> {
    std::iter::successors(Some(spans[index]), |span| span.parent.map(|parent| spans[parent]))
}

/// Adds a word to a hash. Names of stored files depend on it.
pub fn mix(hash: u64, word: u64) -> u64 {
    let mixed = (hash ^ word).wrapping_add(0x9E37_79B9).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 32
}

impl Tape {
    pub(crate) fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.tokens.iter().filter_map(|it| if let Token::Choice(it) = it { Some(it) } else { None })
    }

    pub(crate) fn choice(&self, at: usize) -> Option<Choice> {
        if let Some(Token::Choice(choice)) = self.tokens.get(at) { Some(*choice) } else { None }
    }

    pub(crate) fn set(&mut self, at: usize, value: i128) {
        if let Some(Token::Choice(choice)) = self.tokens.get_mut(at) {
            choice.value = value;
        }
    }

    /// A copy in which `tokens` stand in place of `range`.
    pub(crate) fn spliced(&self, range: Range<usize>, tokens: &[Token]) -> Self {
        Self { tokens: [&self.tokens[..range.start], tokens, &self.tokens[range.end..]].concat() }
    }

    /// Closes the groups that a panic, or a run in progress, left open.
    pub(crate) fn closed(&self) -> Self {
        let mut tokens = self.tokens.clone();
        let opened = tokens.iter().filter(|token| matches!(token, Token::Open(..))).count();
        let closed = tokens.iter().filter(|token| matches!(token, Token::Close)).count();
        tokens.resize(tokens.len() + opened - closed, Token::Close);
        Self { tokens }
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hash = 0;
        for token in &self.tokens {
            hash = match token {
                Token::Open(_, role) => mix(hash, 0x5555_0000_0000_0000 + *role as u64),
                Token::Close => mix(hash, 0x7777_0000_0000_0000),
                Token::Choice(it) => mix(mix(hash, it.value as u64), (it.value >> 64) as u64),
            };
        }
        hash
    }

    /// The number of choices, with a character counting for each of its bytes, and then the
    /// number of characters beyond ASCII.
    pub(crate) fn weight(&self) -> (usize, usize) {
        self.choices().fold((0, 0), |(count, wide), choice| match choice.kind {
            Kind::Move => (count, wide),
            Kind::Char if choice.value > 127 => (count + scalar(choice.value).len_utf8(), wide + 1),
            _ => (count + 1, wide),
        })
    }

    /// Less weight is simpler, then lower ranks from the left, then more foreign moves.
    pub(crate) fn is_simpler_than(&self, other: &Self) -> bool {
        fn own(tape: &Tape) -> impl Iterator<Item = &Choice> {
            tape.choices().filter(|choice| !matches!(choice.kind, Kind::Move))
        }
        let by_rank = || {
            let unequal = own(self).zip(own(other)).filter(|(a, b)| a != b);
            unequal.map(|(a, b)| a.rank().cmp(&b.rank())).find(|order| order.is_ne())
        };
        let by_moves = || other.choices().count().cmp(&self.choices().count());
        self.weight().cmp(&other.weight()).then_with(|| by_rank().unwrap_or_else(by_moves)).is_lt()
    }

    /// Reads what `Display` wrote.
    pub fn parse(text: &str) -> Option<Self> {
        let tokens = text.split_whitespace().map(parse_token).collect::<Option<_>>()?;
        Some(Self { tokens })
    }
}

fn parse_token(word: &str) -> Option<Token> {
    use Kind::{Char, Double, Flag, Integer, Length, Move, Opaque, Single, Variant};
    let numbers: Vec<i128> = word.split(',').filter_map(|part| part.parse().ok()).collect();
    Some(match numbers[..] {
        [] => Token::Close,
        [label, role] => {
            let roles = [Role::Value, Role::List, Role::Tail];
            Token::Open(label as u32, *roles.get(role as usize)?)
        }
        [kind, lo, hi, value] => {
            let kinds = [Integer, Flag, Variant, Length, Char, Single, Double, Opaque, Move];
            Token::Choice(Choice { kind: *kinds.get(kind as usize)?, lo, hi, value })
        }
        _ => return None,
    })
}

impl Display for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens.iter().try_for_each(|token| match token {
            Token::Open(label, role) => write!(f, "{label},{} ", *role as u8),
            Token::Close => f.write_str(". "),
            Token::Choice(it) => write!(f, "{},{},{},{} ", it.kind as u8, it.lo, it.hi, it.value),
        })
    }
}
