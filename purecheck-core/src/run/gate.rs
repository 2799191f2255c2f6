//! Decides, once the arguments are drawn, whether the law is asked.

use std::collections::HashSet;

use super::Seen;
use crate::choice::tape::Tape;
use crate::source::{Origin, Source, small};

#[derive(Default)]
pub(crate) enum Gate {
    #[default]
    Open,
    /// Never: the ways to draw the arguments are being counted.
    Closed,
    /// Only for the quantifiers within it: the generators are being audited.
    Outer,
    /// Unless a fuzzer's input ended before the case did.
    Complete,
    /// Unless the case is a repeat, and not meant to be.
    Fresh,
    /// If the case is simpler than `best`, and no earlier one came out the same. The small source
    /// has tried all that cost less than `cleared`.
    Novel { best: Tape, seen: HashSet<u64>, cleared: u64, repeats: u64 },
}

impl Gate {
    /// If the law `nests` quantifiers, what has been drawn may be only a part of the case, and if
    /// `more` follows, it is.
    #[inline(always)]
    pub(super) fn admits(
        &mut self,
        source: &Source,
        tried: &mut Seen,
        nests: bool,
        more: bool,
    ) -> bool {
        match self {
            Self::Open => true,
            Self::Closed => false,
            Self::Outer => more,
            Self::Complete => !matches!(source.origin(), Origin::Bytes(bytes) if bytes.is_short),
            Self::Fresh if nests || matches!(source.origin(), Origin::Replay(_)) => true,
            Self::Fresh if source.origin().is_repeat() => false,
            Self::Fresh => match source.digest() {
                Some(digest) => tried.insert(digest),
                None => true,
            },
            Self::Novel { .. } if more => true,
            Self::Novel { best, seen, cleared, repeats } => {
                let tape = source.tape();
                let simpler = tape.is_simpler_than(best);
                let is_small = !nests && small::cost(tape) < *cleared;
                let novel = simpler && !is_small && seen.insert(tape.fingerprint());
                *repeats += u64::from(simpler && !novel);
                novel
            }
        }
    }
}
