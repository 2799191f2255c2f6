//! Takes values back to choices: the generators draw as usual, and each choice is read off a term.
//!
//! A term may be read in several ways, as when a field has been renamed. Every reading is a value
//! of the generators, so none can raise a false alarm, and the law may be asked about all of them.

mod arguments;
mod guesses;
mod records;
mod values;

use std::collections::VecDeque;
use std::sync::Arc;

use crate::codec::Codec;
use crate::tape::Run;
use crate::term::{Binding, Term};
use arguments::Expected;
pub use arguments::FILE_READER;
use guesses::Guesses;

/// At most this many readings of a case are tried strictly, and then as many leniently.
const MOST_READINGS: u32 = 600;
/// Choices that a case leaves open are first the simplest, and then random in this many further runs.
const FILLINGS: u64 = 7;

/// What is still to be read in an open group.
#[derive(Clone)]
enum Pending {
    /// Its groups are arguments, which go by their names.
    Arguments,
    /// Its terms, the next one last. A field that the term lacks has none.
    Terms(Vec<Option<Term>>),
    /// The elements of a list of plain values.
    Run(Run),
}

/// How well a reading has gone.
#[derive(Clone, Default)]
pub(crate) struct Fit {
    /// Why the generators cannot give the case this way.
    pub(crate) misfit: Option<String>,
    /// The ways in which the drawn value may differ from the given case.
    pub(crate) doubts: Vec<String>,
    /// Whether any choice was left open.
    pub(crate) has_gaps: bool,
    /// Whether the case was written for other generators.
    pub(crate) is_carried: bool,
}

/// One reading of a case, and the means to go on to the next.
#[derive(Clone, Default)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub(crate) struct Reading {
    bindings: Arc<Vec<Binding>>,
    guesses: Guesses,
    /// Whether a value is accepted although it does not print as it was shown.
    is_lenient: bool,
    /// The seed from which gaps are filled, or 0 for the simplest choices.
    filling: u64,
    readings: u32,
    has_fitted: bool,

    open: Vec<Pending>,
    /// The positions of the bindings that no argument has taken, and the names taken by a guess.
    unclaimed: VecDeque<usize>,
    guessed: Vec<String>,
    /// How many arguments have been started.
    arguments: usize,
    /// The argument that is being drawn, and what it should print as.
    argument: &'static str,
    expected: Expected,
    /// Whether alternatives without names may have moved, and whether a term has gone unread.
    varies: bool,
    is_blind: bool,
    pub(crate) fit: Fit,
}

impl Codec for Reading {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.bindings.encode(bytes);
        (self.guesses.clone(), (self.is_lenient, self.filling)).encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let (bindings, (guesses, (is_lenient, filling))) = Codec::decode(bytes)?;
        Some(Self { bindings, guesses, is_lenient, filling, ..Self::default() })
    }
}

impl Reading {
    pub(crate) fn of(bindings: Vec<Binding>) -> Self {
        Self { bindings: bindings.into(), ..Self::default() }
    }

    /// Starts the case, and gives the seed from which its gaps are filled.
    pub(super) fn rewind(&mut self) -> u64 {
        (self.open, self.unclaimed) =
            (vec![Pending::Arguments], (0..self.bindings.len()).collect());
        (self.guessed, self.arguments, self.expected, self.fit) = Default::default();
        self.guesses.is_closed = false;
        self.filling
    }

    pub(super) fn fills_simply(&self) -> bool {
        self.filling == 0 || self.fit.misfit.is_some()
    }

    /// Moves on to the next reading, if there is one. `was_asked` says whether the last one reached the law.
    pub(crate) fn advance(&mut self, was_asked: bool) -> bool {
        let fits = was_asked && self.fit.misfit.is_none();
        self.has_fitted |= fits;
        if self.fit.misfit.is_none() && self.fit.has_gaps && self.filling < FILLINGS {
            self.filling += 1;
            return true;
        }
        (self.filling, self.readings) = (0, self.readings + 1);
        if self.readings < MOST_READINGS && self.guesses.advance(fits) {
            return true;
        }
        let may_relent = !self.has_fitted && self.bindings.iter().any(|it| it.shown.is_some());
        (self.guesses, self.readings) = Default::default();
        may_relent && !std::mem::replace(&mut self.is_lenient, true)
    }

    /// Ends the reading, for a `reason` that concerns the current argument.
    pub(crate) fn refuse(&mut self, reason: impl FnOnce() -> String) {
        if self.fit.misfit.is_none() {
            let of = if self.argument.is_empty() {
                "an argument".into()
            } else {
                format!("`{}`", self.argument)
            };
            (self.fit.misfit, self.guesses.is_closed) =
                (Some(format!("for {of}, {}", reason())), true);
        }
    }

    fn doubt(&mut self, doubt: String) {
        self.fit.is_carried = true;
        if !self.fit.doubts.contains(&doubt) {
            self.fit.doubts.push(doubt);
        }
    }
}

/// The start of a term, for a message.
fn brief(term: &Term) -> String {
    match term {
        Term::Plain(run) if run.len() > 40 => format!("{}..", Term::Plain(run.part(0..40))),
        _ => format!("{:.80}", term.to_string()),
    }
}
