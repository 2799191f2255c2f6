//! Writes the tape of a case, and a digest of its choices by which a repeat is known.

use crate::tape::{Choice, Kind, Role, Run, Tag, Tape, Token, mix};

/// A case with at least this many choices is assumed to be new.
const MOST_DIGESTED: u32 = 24;
/// There are few enough collections of up to this size for repeats to matter.
const SMALL_COLLECTION: usize = 8;

#[derive(Clone, Copy, Default)]
pub(crate) struct Digest {
    hash: u128,
    /// How many more choices it takes.
    pub(super) room: u32,
}

impl Digest {
    const EMPTY: Self = Self { hash: 0xA076_1D64_78BD_642F, room: MOST_DIGESTED };

    #[inline(always)]
    pub(super) fn add(&mut self, value: i128) -> i128 {
        if self.room > 0 {
            // The fold is blind to a change of sign, so with `^` a number would collide with its negation.
            let sum = self.hash.wrapping_add(value as u128);
            let product = sum.wrapping_mul(0x9E37_79B9_7F4A_7C15_D6E8_FEB8_6659_FD93);
            (self.hash, self.room) = (product ^ product >> 64, self.room - 1);
        }
        value
    }

    /// The digest, or `None` if there were too many choices to digest.
    #[inline(always)]
    pub(crate) fn value(&self) -> Option<u64> {
        if self.room > 0 { Some(self.hash as u64) } else { None }
    }

    /// Starts on one of several elements whose order does not matter.
    pub(crate) fn start_unordered(&mut self) -> u128 {
        std::mem::replace(&mut self.hash, Self::EMPTY.hash)
    }

    pub(crate) fn end_unordered(&mut self, before: u128) {
        self.hash = self.hash.wrapping_add(before);
    }
}

/// A point in a case, to which a draw can be taken back.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    tokens: usize,
    tags: usize,
    digest: Digest,
}

/// Where a part of a case starts that is recorded in full, and how the rest is recorded.
pub(super) struct Excerpt {
    start: Mark,
    was_on: bool,
    most_tokens: usize,
}

#[derive(Default)]
pub(crate) struct Recorder {
    /// Whether there is a tape. There is always a digest.
    pub(super) is_on: bool,
    most_tokens: usize,
    pub(super) tape: Tape,
    pub(crate) digest: Digest,
}

impl Recorder {
    #[inline(always)]
    pub(super) fn start(&mut self, most_tokens: usize) {
        (self.is_on, self.most_tokens, self.digest) = (most_tokens > 0, most_tokens, Digest::EMPTY);
    }

    /// The tape of the case that has ended, unless there is none or it grew too long.
    pub(crate) fn finish(&mut self) -> Option<Tape> {
        // The next case is likely to be about as long.
        let tokens = Vec::with_capacity(self.tape.tokens.len().min(1 << 10));
        let tape = std::mem::replace(&mut self.tape, tokens.into());
        self.is_on.then(|| tape.closed())
    }

    pub(super) fn add(&mut self, kind: Kind, lo: i128, hi: i128, value: i128) -> i128 {
        if self.is_on {
            self.tape.tokens.push(Token::Choice(Choice { kind, lo, hi, value }));
        }
        self.digest.add(value)
    }

    pub(super) fn open(&mut self, generator: &str, role: Role) {
        // Type names differ most at their ends, and a collision only wastes an edit.
        let end = generator.as_bytes().last_chunk().map_or(0, |end| u64::from_le_bytes(*end));
        let label = mix(end, (generator.len() * 4 + role as usize) as u64);
        self.tape.tokens.push(Token::Open(label as u32, role));
        self.is_on = self.tape.tokens.len() <= self.most_tokens;
    }

    pub(super) fn close(&mut self) {
        self.tape.tokens.push(Token::Close);
    }

    pub(crate) fn tag(&mut self, tag: Tag) {
        if self.is_on {
            self.tape.tags.push((self.tape.tokens.len(), tag));
        }
    }

    /// Tags the choices since `mark` with the text or bytes that they gave, unless they are that very run.
    pub(super) fn spell(&mut self, mark: Mark, run: Run) {
        let Tape { tokens, tags } = &mut self.tape;
        if !matches!(&tokens[mark.tokens..], [_, _, Token::Run(own), _] if own.is_like(&run)) {
            tags.truncate(mark.tags);
            tags.push((mark.tokens, Tag::Spelling(run, tokens.len())));
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark { tokens: self.tape.tokens.len(), tags: self.tape.tags.len(), digest: self.digest }
    }

    /// Records all that follows, even in a case that has no tape.
    pub(super) fn start_excerpt(&mut self) -> Excerpt {
        let was_on = std::mem::replace(&mut self.is_on, true);
        let most_tokens = std::mem::replace(&mut self.most_tokens, usize::MAX);
        Excerpt { start: self.mark(), was_on, most_tokens }
    }

    /// Gives the choices of the excerpt, and goes on as before it.
    pub(super) fn end_excerpt(&mut self, excerpt: &Excerpt) -> Tape {
        let &Excerpt { start, was_on, most_tokens } = excerpt;
        let tape = self.tape.tokens[start.tokens..].to_vec().into();
        self.most_tokens = most_tokens;
        self.is_on = was_on && self.tape.tokens.len() <= most_tokens;
        if !self.is_on {
            self.take_back(Mark { digest: self.digest, ..start });
        }
        tape
    }

    pub(super) fn take_back(&mut self, mark: Mark) {
        self.tape.tokens.truncate(mark.tokens);
        self.tape.tags.truncate(mark.tags);
        self.digest = mark.digest;
    }

    /// Says that the choices since the `mark` drew an element of a collection of this `size` twice.
    /// Other choices give the same collection, so a small one is not taken for a new value.
    pub(crate) fn note_duplicate(&mut self, mark: Mark, size: usize) {
        if size <= SMALL_COLLECTION {
            self.digest = mark.digest;
            self.digest.add(!(size as i128));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_negative_number_is_not_taken_for_a_positive_one() {
        let mut seen = std::collections::HashSet::new();
        for (first, second) in (-40..40).flat_map(|first| (-40..40).map(move |it| (first, it))) {
            let mut digest = Digest::EMPTY;
            digest.add(first);
            digest.add(second);
            assert!(seen.insert(digest.value().unwrap() | 1), "{first}, {second}");
        }
    }
}
