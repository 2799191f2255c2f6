//! Keeps the cases that some feedback found new, for breeding.

use crate::choice::Kind;
use crate::choice::tape::{Span, Tape, ancestors, mix, spans};
use crate::source::rng::Rng;
use crate::source::{Origin, Source};

/// A case of more tokens is slow to breed from, and seldom better.
const LONGEST: usize = 1536;
/// The tokens and the members that the cases of one size may take, which bounds the memory.
const BUCKET_TOKENS: usize = 8192;
const BUCKET_MEMBERS: usize = 128;

pub(super) struct Member {
    pub(super) tape: Tape,
    pub(super) spans: Vec<Span>,
    shape: u64,
}

impl Member {
    pub(super) fn of(tape: &Tape) -> Self {
        Self { tape: tape.clone(), spans: spans(&tape.tokens), shape: 0 }
    }
}

/// One case a shape, in buckets by size, so that the many large shapes crowd out no others.
#[derive(Default)]
pub(super) struct Pool {
    buckets: Vec<(u32, Vec<Member>)>,
    /// The labels that have been seen within themselves.
    recursive: Vec<u32>,
    /// The best case by each measure, with the number of that.
    champions: Vec<(usize, Tape)>,
}

impl Pool {
    pub(super) fn admit(&mut self, tape: &Tape, rng: &mut Rng) {
        let length = tape.tokens.len();
        if length == 0 || length > LONGEST {
            return;
        }
        let size = (length * length).ilog2();
        let at = self.buckets.partition_point(|(other, _)| *other < size);
        if self.buckets.get(at).is_none_or(|(other, _)| *other != size) {
            self.buckets.insert(at, (size, Vec::new()));
        }
        let structural =
            tape.choices().filter(|it| matches!(it.kind, Kind::Variant | Kind::Length));
        // Each shape has a few places, or a law about numbers alone would have but one case.
        let shape = structural.fold(rng.below(2) as u64, |shape, it| mix(shape, it.value as u64));
        let bucket = &mut self.buckets[at].1;
        let is_full = bucket.len() >= (BUCKET_TOKENS / length).min(BUCKET_MEMBERS);
        let place = bucket.iter().position(|member| member.shape == shape);
        if place.is_some() && !rng.one_in(4) {
            return;
        }
        let member = Member { shape, ..Member::of(tape) };
        if place.is_none() && !is_full {
            note_recursion(&mut self.recursive, &member.spans);
        }
        match place.or_else(|| is_full.then(|| rng.below(bucket.len()))) {
            Some(place) => bucket[place] = member,
            None => bucket.push(member),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.buckets.is_empty()
    }

    /// Edits may not grow a long case further, or a score that grows with size would never stop.
    pub(super) fn can_crown(&self, source: &Source) -> bool {
        let length = source.tape().tokens.len();
        length <= LONGEST
            || !matches!(source.origin(), Origin::Mutant(..))
            || self.champions.iter().any(|(_, tape)| length <= tape.tokens.len())
    }

    pub(super) fn crown(&mut self, measure: usize, tape: &Tape) {
        self.champions.retain(|(other, _)| *other != measure);
        self.champions.push((measure, tape.clone()));
    }

    pub(super) fn has_champions(&self) -> bool {
        !matches!(self.champions.as_slice(), [])
    }

    /// Any of them. There must be one.
    pub(super) fn champion(&self, rng: &mut Rng) -> &Tape {
        &self.champions[rng.below(self.champions.len())].1
    }

    pub(super) fn member(&self, rng: &mut Rng) -> Option<&Member> {
        let last = self.buckets.len().checked_sub(1)?;
        // Chance gives the small ones, so the large ones need more offspring.
        let bucket = &self.buckets[rng.below(last + 1).max(rng.below(last + 1))].1;
        Some(&bucket[rng.below(bucket.len())])
    }

    /// Whether the group is a list or a node of a recursive value.
    pub(super) fn repeats(&self, span: &Span) -> bool {
        span.is_list || self.recursive.contains(&span.label)
    }
}

fn note_recursion(recursive: &mut Vec<u32>, spans: &[Span]) {
    for (at, span) in spans.iter().enumerate() {
        if !recursive.contains(&span.label)
            && ancestors(spans, at).skip(1).any(|it| it.label == span.label)
        {
            recursive.push(span.label);
        }
    }
}
