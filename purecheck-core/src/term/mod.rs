//! A case told by names and values, which outlives the generators that drew it.
//!
//! A tape means something only to the generators that made it. A term is what a user has instead:
//! a saved case, an example, a file. Any generator that can give its value can draw from it.

mod likeness;
mod parse;
mod print;
mod recording;

use std::sync::Arc;

pub(crate) use print::is_mostly_text;
pub use recording::bindings;

use crate::codec;
use crate::tape::{Domain, Kind, LAST_SCALAR, Run, Tape, Values, scalar, scalar_index};

/// A longer `Debug` text is neither kept nor compared.
pub(crate) const LONGEST_SHOWN: usize = 4096;
/// The name of a binding that goes to the first argument of bytes or text.
pub(crate) const FILE: &str = "<file>";

const BYTES: Domain = Domain { kind: Kind::Integer, lo: 0, hi: 0xFF };
const TEXT: Domain = Domain { kind: Kind::Char, lo: 0, hi: LAST_SCALAR };

/// A value as data. Clones share their parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    /// A number, flag or character, or an alternative that has no name.
    Leaf(Kind, i128),
    /// Text, bytes, or another list of plain values.
    Plain(Run),
    List(Arc<Vec<Self>>),
    Record(Arc<Record>),
    /// What a generator drew in turn, where nothing says what it made of that.
    Choices(Arc<Vec<Self>>),
}

/// A struct or variant. A tuple has no name, and neither have its fields.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub(crate) name: String,
    pub(crate) fields: Vec<(String, Term)>,
}

/// One argument of a case, or one step of a model.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// The name of the argument.
    pub name: String,
    /// What its generator drew.
    pub(crate) drawn: Option<Term>,
    /// What `Debug` printed. It reveals a `map` that has changed, and is the fallback if `drawn` does
    /// not fit.
    pub(crate) shown: Option<String>,
}

/// A case as a search reports it.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// The number of its clause. Pinned examples are numbered last, so that a new one moves no other.
    pub clause: usize,
    /// Its choices.
    pub tape: Tape,
    /// Its arguments, by names and values.
    pub bindings: Vec<Binding>,
}

codec!(enum Term {
    0 => Leaf(kind, value), 1 => Plain(run), 2 => List(items), 3 => Record(record),
    4 => Choices(items),
});
codec!(struct Record { name, fields });
codec!(struct Binding { name, drawn, shown });
codec!(struct Case { clause, tape, bindings });

impl Case {
    /// The case of this tape.
    pub fn new(clause: usize, tape: Tape) -> Self {
        Self { clause, bindings: bindings(&tape), tape }
    }
}

impl Binding {
    /// The contents of a file.
    pub(crate) fn file(contents: Vec<u8>) -> Self {
        Self { name: FILE.into(), drawn: Some(Term::Plain(bytes(contents))), shown: None }
    }

    /// A value of which only the `Debug` text is known.
    pub fn printed(name: &str, shown: &str) -> Self {
        Self { name: name.into(), drawn: None, shown: Some(shown.into()) }
    }

    /// The contents of the value, if it is bytes or text. Failing that, of what its generator drew.
    pub fn contents(&self) -> Option<Vec<u8>> {
        let shown = self.shown.as_ref().and_then(|text| Term::parse(text).ok());
        shown.iter().chain(&self.drawn).find_map(|term| match term {
            Term::Plain(run) => contents(run),
            _ => None,
        })
    }

    /// The name, the value as text, and the choices as text unless the value says it all.
    pub fn texts(&self) -> (&str, Option<String>, Option<String>) {
        let (shown, drawn) = (self.shown.clone(), self.drawn.as_ref().map(Term::to_string));
        match [&shown, &drawn].map(|text| Term::parse(text.as_ref()?).ok()) {
            [Some(shown), Some(same)] if shown == same => (&self.name, drawn, None),
            _ => (&self.name, shown, drawn),
        }
    }

    /// Reads what [`Self::texts`] gave.
    ///
    /// # Errors
    /// With what is wrong.
    pub fn from_texts(
        name: &str,
        value: Option<&str>,
        choices: Option<&str>,
    ) -> Result<Self, String> {
        let drawn = Term::parse(choices.or(value).ok_or("it has neither a value nor choices")?)?;
        Ok(Self { name: name.into(), drawn: Some(drawn), shown: value.map(String::from) })
    }
}

impl Record {
    pub(crate) fn tuple(name: &str, fields: Vec<Term>) -> Self {
        Self {
            name: name.into(),
            fields: fields.into_iter().map(|it| (String::new(), it)).collect(),
        }
    }
}

impl Term {
    pub(crate) fn record(name: &str, fields: Vec<(String, Self)>) -> Self {
        Self::Record(Record { name: name.into(), fields }.into())
    }

    fn tuple(name: &str, fields: Vec<Self>) -> Self {
        Self::Record(Record::tuple(name, fields).into())
    }

    /// Its elements, if it is a list.
    pub(crate) fn elements(&self) -> Option<Vec<Self>> {
        match self {
            Self::Plain(run) => {
                Some((0..run.len()).map(|at| Self::Leaf(run.domain().kind, run.get(at))).collect())
            }
            Self::List(items) => Some(items.to_vec()),
            _ => None,
        }
    }

    /// Whether it holds no name, so that it prints alike after any edit and on any platform.
    pub(crate) fn is_nameless(&self) -> bool {
        match self {
            Self::Leaf(..) | Self::Plain(_) => true,
            Self::List(items) | Self::Choices(items) => items.iter().all(Self::is_nameless),
            Self::Record(it) => it.name.is_empty() && it.fields.iter().all(|it| it.1.is_nameless()),
        }
    }
}

pub(crate) fn bytes(contents: Vec<u8>) -> Run {
    Run::new(BYTES, Values::Bytes(contents))
}

pub(crate) fn characters(text: &str) -> Run {
    Run::new(TEXT, Values::Words(text.chars().map(|it| scalar_index(it) as u64).collect()))
}

/// The bytes of a run of bytes, or of text in UTF-8.
pub(crate) fn contents(run: &Run) -> Option<Vec<u8>> {
    match (run.domain().kind, run.values()) {
        (Kind::Char, _) => {
            Some((0..run.len()).map(|at| scalar(run.get(at))).collect::<String>().into())
        }
        (Kind::Integer, Values::Bytes(bytes)) => Some(bytes.clone()),
        _ => None,
    }
}
