//! Reads a term as it is printed, and so also what `Debug` prints of most values.

use super::{Term, bytes, characters};
use crate::tape::{Kind, float, scalar_index};

/// The bits of the default NaN, which is written as plain `NaN`.
pub(super) const NAN: u64 = 0x7FF8 << 48;
/// No generator draws a value that lies deeper, and the stack must hold it.
const DEEPEST: usize = 500;

type Parsed<T> = Result<T, String>;

struct TermParser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Term {
    pub(crate) fn parse(text: &str) -> Parsed<Self> {
        let mut parser = TermParser { rest: text, depth: 0 };
        let term = parser.term()?;
        if parser.rest.trim().is_empty() { Ok(term) } else { parser.expected("the end") }
    }
}

impl<'a> TermParser<'a> {
    fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.rest.trim_start() {
            "" => Err(format!("{what} is missing at its end")),
            rest => Err(format!(
                "{what} is missing before {:?}",
                rest.chars().take(20).collect::<String>()
            )),
        }
    }

    fn takes(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// A name or a number.
    fn word(&mut self) -> Parsed<&'a str> {
        let rest = self.rest.trim_start();
        let is_end =
            |it: char| it.is_whitespace() || it.is_ascii_punctuation() && !"_-.".contains(it);
        match rest.split_at(rest.find(is_end).unwrap_or(rest.len())) {
            ("", _) => self.expected("a value"),
            (word, rest) => {
                self.rest = rest;
                Ok(word)
            }
        }
    }

    fn items<T>(&mut self, close: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(format!("it is nested more than {DEEPEST} deep"));
        }
        let mut items = Vec::new();
        while !self.takes(close) {
            items.push(item(self)?);
            if !self.takes(",") && !self.rest.trim_start().starts_with(close) {
                return self.expected(&format!("`,` or `{close}`"));
            }
        }
        self.depth -= 1;
        Ok(items)
    }

    fn term(&mut self) -> Parsed<Term> {
        if self.takes("[") {
            self.items("]", Self::term).map(list)
        } else if self.takes("{") {
            self.items("}", Self::entry).map(list)
        } else if self.takes("(") {
            self.items(")", Self::term).map(|fields| Term::tuple("", fields))
        } else if self.takes("<") {
            self.items(">", Self::term).map(|items| Term::Choices(items.into()))
        } else if let Some(literal) = self.literal()? {
            Ok(literal)
        } else {
            self.named()
        }
    }

    /// An element of a set, or a key with its value.
    fn entry(&mut self) -> Parsed<Term> {
        let key = self.term()?;
        Ok(if self.takes(":") { Term::tuple("", vec![key, self.term()?]) } else { key })
    }

    fn field(&mut self) -> Parsed<(String, Term)> {
        let name = self.word()?;
        if self.takes(":") { Ok((name.into(), self.term()?)) } else { self.expected("`:`") }
    }

    fn named(&mut self) -> Parsed<Term> {
        let word = self.word()?;
        if let Some(scalar) = scalar(word) {
            Ok(scalar)
        } else if word.starts_with(|it: char| it.is_ascii_digit()) || word.contains(['-', '.']) {
            Err(format!("{:?} is no number", word.chars().take(50).collect::<String>()))
        } else if self.takes("(") {
            self.items(")", Self::term).map(|fields| Term::tuple(word, fields))
        } else if self.takes("{") {
            self.items("}", Self::field).map(|fields| Term::record(word, fields))
        } else {
            Ok(Term::record(word, Vec::new()))
        }
    }

    fn literal(&mut self) -> Parsed<Option<Term>> {
        let number = |this: &mut Self, radix: u32| {
            u64::from_str_radix(this.word()?, radix).or_else(|_| this.expected("a number"))
        };
        Ok(Some(if self.takes("\"") {
            Term::Plain(characters(&self.quoted('"')?))
        } else if self.takes("b\"") {
            let codes: Result<_, _> = self.quoted('"')?.chars().map(u8::try_from).collect();
            Term::Plain(bytes(codes.map_err(|_| "its bytes hold a character that is no byte")?))
        } else if self.takes("'") {
            let only = self.quoted('\'')?.parse().map_err(|_| "a character must be just one")?;
            Term::Leaf(Kind::Char, scalar_index(only))
        } else if self.takes("#") {
            Term::Leaf(Kind::Variant, number(self, 10)?.into())
        } else if self.takes("~") {
            Term::Leaf(Kind::Move, number(self, 10)?.into())
        } else if self.takes("NaN#") {
            Term::Leaf(Kind::Double, float::key(f64::from_bits(number(self, 16)?)))
        } else {
            return Ok(None);
        }))
    }

    /// The text up to the closing `quote`, with Rust's escapes.
    fn quoted(&mut self, quote: char) -> Parsed<String> {
        let mut text = String::new();
        loop {
            let end = self.rest.find([quote, '\\']).ok_or("a quote is not closed")?;
            text += &self.rest[..end];
            if self.rest[end..].starts_with(quote) {
                self.rest = &self.rest[end + 1..];
                return Ok(text);
            }
            let (character, rest) =
                escape(&self.rest[end + 1..]).ok_or("an escape is not understood")?;
            text.push(character);
            self.rest = rest;
        }
    }
}

/// The character of the escape that follows a backslash, and what comes after it.
fn escape(text: &str) -> Option<(char, &str)> {
    let coded =
        |(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    match text.split_at_checked(1)? {
        ("x", rest) => coded(rest.split_at_checked(2)?),
        ("u", rest) => coded(rest.strip_prefix('{')?.split_once('}')?),
        (sign, rest) => Some((b"\n\r\t\0\\\"'"["nrt0\\\"'".find(sign)?].into(), rest)),
    }
}

fn scalar(word: &str) -> Option<Term> {
    let double = |value: f64| Some(Term::Leaf(Kind::Double, float::key(value)));
    match word {
        "false" | "true" => Some(Term::Leaf(Kind::Flag, (word == "true").into())),
        "NaN" => double(f64::from_bits(NAN)),
        "inf" | "-inf" => double(word.parse().ok()?),
        _ if !word.starts_with(|it: char| it.is_ascii_digit() || it == '-') => None,
        _ if word.contains(['.', 'e']) => double(word.parse().ok()?),
        _ => word.parse().ok().map(|value| Term::Leaf(Kind::Integer, value)).or_else(|| {
            // The upper half of `u128` is drawn as a flag and a number.
            let rest = (word.parse::<u128>().ok()? ^ 1 << 127) as i128;
            Some(Term::Choices(
                vec![Term::Leaf(Kind::Flag, 1), Term::Leaf(Kind::Integer, rest)].into(),
            ))
        }),
    }
}

/// Small numbers are held as bytes, so that `[97]` and `b"a"` are one term.
fn list(items: Vec<Term>) -> Term {
    let byte = |item: &Term| match item {
        Term::Leaf(Kind::Integer, value) => u8::try_from(*value).ok(),
        _ => None,
    };
    match items.iter().map(byte).collect() {
        Some(all) => Term::Plain(bytes(all)),
        None => Term::List(items.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Checkable, foreach};

    #[test]
    fn a_term_is_printed_as_it_is_read() {
        let text = r#"Page { at: (1, -2.5e-9), to: [Some('\''), None], by: <#1, ~0, "\u{e9}'", b"GET \x00", (NaN#7ff8000000000001,), ()> }"#;
        assert_eq!(Term::parse(text).unwrap().to_string(), text);
    }

    #[test]
    fn how_a_compiler_escapes_text_makes_no_difference() {
        assert_eq!(Term::parse(r#""é\0\x41""#), Term::parse(r#""\u{e9}\u{0}A""#));
    }

    #[test]
    fn a_map_is_a_list_of_pairs() {
        assert_eq!(Term::parse("{1: true, 2: false}"), Term::parse("[(1, true), (2, false)]"));
    }

    #[test]
    fn any_text_is_refused_or_read_as_a_term_that_prints_and_comes_back() {
        let law = foreach(|text: String| match Term::parse(&text) {
            Ok(term) => Term::parse(&term.to_string()) == Ok(term),
            Err(reason) => !reason.is_empty(),
        });
        law.check().assert(5000);
        assert!(Term::parse(&"[".repeat(100_000)).unwrap_err().contains("deep"));
    }
}
