//! Prints terms, in the syntax of `Debug` where possible. Users store this text, so it must not depend
//! on the compiler or the platform: see `docs/fuzzing.md`.

use std::fmt::{self, Display, Formatter, Write};

use super::{Record, Term};
use crate::tape::{Kind, Values, float, scalar};

/// More bytes are written as a literal, which is shorter and quicker to read back.
const MOST_LISTED: usize = 256;

/// Whether at least three in four of these bytes are those of text, and there are enough to tell.
pub(crate) fn is_mostly_text(bytes: &[u8]) -> bool {
    let is_text = |byte: &&u8| byte.is_ascii_graphic() || b" \n\r\t".contains(byte);
    bytes.len() >= 3 && 4 * bytes.iter().filter(is_text).count() >= 3 * bytes.len()
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(kind, value) => leaf(f, *kind, *value),
            Self::Plain(run) if run.domain().kind == Kind::Char => {
                quoted(f, '"', (0..run.len()).map(|at| scalar(run.get(at))))
            }
            Self::Plain(run) => match (run.domain().kind, run.values()) {
                (Kind::Integer, Values::Bytes(bytes))
                    if bytes.len() > MOST_LISTED || is_mostly_text(bytes) =>
                {
                    write!(f, "b\"{}\"", bytes.escape_ascii())
                }
                _ => listed(f, ["[", "]"], &self.elements().unwrap_or_default()),
            },
            Self::List(items) => listed(f, ["[", "]"], items),
            Self::Choices(items) => listed(f, ["<", ">"], items),
            Self::Record(record) => record.fmt(f),
        }
    }
}

impl Display for Record {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let brackets = match (&self.fields[..], self.name.is_empty()) {
            ([], false) => ["", ""],
            ([_], true) => ["(", ",)"],
            ([(name, _), ..], false) if !name.is_empty() => [" { ", " }"],
            _ => ["(", ")"],
        };
        write!(f, "{}{}", self.name, brackets[0])?;
        for (at, (name, term)) in self.fields.iter().enumerate() {
            let (comma, colon) =
                (if at > 0 { ", " } else { "" }, if name.is_empty() { "" } else { ": " });
            write!(f, "{comma}{name}{colon}{term}")?;
        }
        f.write_str(brackets[1])
    }
}

fn listed(f: &mut Formatter<'_>, [open, close]: [&str; 2], items: &[Term]) -> fmt::Result {
    f.write_str(open)?;
    for (at, item) in items.iter().enumerate() {
        write!(f, "{}{item}", if at > 0 { ", " } else { "" })?;
    }
    f.write_str(close)
}

fn leaf(f: &mut Formatter<'_>, kind: Kind, value: i128) -> fmt::Result {
    match kind {
        Kind::Integer | Kind::Opaque | Kind::Length => write!(f, "{value}"),
        Kind::Flag => write!(f, "{}", value == 1),
        Kind::Variant => write!(f, "#{value}"),
        Kind::Move => write!(f, "~{value}"),
        Kind::Char => quoted(f, '\'', [scalar(value)]),
        Kind::Single | Kind::Double => match float::value(value) {
            nan if nan.is_nan() && nan.to_bits() != super::parse::NAN => {
                write!(f, "NaN#{:x}", nan.to_bits())
            }
            number => write!(f, "{number:?}"),
        },
    }
}

/// All but plain ASCII is escaped, as an editor may normalise it.
fn quoted(f: &mut Formatter<'_>, quote: char, text: impl IntoIterator<Item = char>) -> fmt::Result {
    f.write_char(quote)?;
    for character in text {
        match character {
            '"' | '\'' if character != quote => f.write_char(character)?,
            _ => write!(f, "{}", character.escape_default())?,
        }
    }
    f.write_char(quote)
}
