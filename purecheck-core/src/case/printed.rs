//! What the `Debug` text of a value tells of it, for types that offer nothing else.

use std::fmt::{self, Debug, Write};

use super::panics;
use crate::tape::mix;

/// Only the start of a huge value is read, which keeps it cheap.
const MOST_BYTES: usize = 4096;

/// What stands between a pair of brackets.
#[derive(Default)]
struct Brackets {
    /// Braces may hold a hash map, whose order is no part of its value.
    is_unordered: bool,
    /// The digests of the finished items, and of the current one.
    items: u64,
    item: u64,
}

#[derive(Default)]
struct Digester {
    outer: Vec<Brackets>,
    group: Brackets,
    quote: Option<u8>,
    is_escaped: bool,
    length: usize,
}

impl Digester {
    fn add(&mut self, byte: u8) {
        let is_quoted = self.quote.is_some();
        match byte {
            _ if std::mem::take(&mut self.is_escaped) => {}
            b'\\' => self.is_escaped = true,
            b'"' | b'\'' if !is_quoted => self.quote = Some(byte),
            _ if is_quoted => self.quote = self.quote.filter(|&quote| quote != byte),
            b'{' | b'[' | b'(' => {
                let inner = Brackets { is_unordered: byte == b'{', ..Brackets::default() };
                return self.outer.push(std::mem::replace(&mut self.group, inner));
            }
            b'}' | b']' | b')' => {
                let inner = self.group.items.wrapping_add(self.group.item);
                self.group = self.outer.pop().unwrap_or_default();
                self.group.item = mix(self.group.item, inner);
            }
            b',' if self.group.is_unordered => {
                self.group.items = self.group.items.wrapping_add(self.group.item);
                return self.group.item = 0;
            }
            b' ' => return,
            _ => {}
        }
        self.group.item = mix(self.group.item, byte.into());
    }
}

impl Write for Digester {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().take(MOST_BYTES - self.length).for_each(|byte| self.add(byte));
        self.length = MOST_BYTES.min(self.length + text.len());
        if self.length < MOST_BYTES { Ok(()) } else { Err(fmt::Error) }
    }
}

/// A hash of the `Debug` text, which ignores the order of the items within braces.
pub(crate) fn digest(value: &dyn Debug) -> u64 {
    let mut digest = Digester::default();
    drop(panics::catch(|| write!(digest, "{value:?}")));
    // Items within unclosed braces are ignored, since a hash map's order decides which of them were read.
    let groups = digest.outer.iter().chain([&digest.group]);
    groups.take_while(|group| !group.is_unordered).fold(0, |hash, group| mix(hash, group.item))
}

/// No name of a variant is longer.
const LONGEST_NAME: usize = 64;

/// Takes the start of a text, and stops the formatting there.
struct Prefix {
    text: String,
    length: usize,
}

impl Write for Prefix {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.extend(text.chars().take(self.length));
        if self.text.len() < self.length { Ok(()) } else { Err(fmt::Error) }
    }
}

/// The start of a value's `Debug` text: at least `length` bytes, if it has that many.
pub(crate) fn start(value: &dyn Debug, length: usize) -> String {
    let mut start = Prefix { text: String::new(), length };
    drop(panics::catch(|| write!(start, "{value:?}")));
    start.text
}

/// What a value prints before its first bracket.
pub(crate) fn head(value: &dyn Debug) -> String {
    start(value, LONGEST_NAME).split(['(', '{']).next().unwrap_or_default().trim().into()
}

/// Whether two texts differ only in the order within their braces.
pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    a == b
        || (a.len() == b.len()
            && a.len() < MOST_BYTES
            && digest(&format_args!("{a}")) == digest(&format_args!("{b}")))
}

/// The name of the variant or type that a value prints as. A message or a number has none.
pub(crate) fn variant(value: &dyn Debug) -> Option<String> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    Some(head(value))
        .filter(|name| name.starts_with(char::is_uppercase) && name.chars().all(is_letter))
}

#[cfg(test)]
mod tests {

    #[test]
    fn only_the_order_within_braces_is_ignored() {
        let digest = |text: &str| super::digest(&format_args!("{text}"));
        assert_eq!(digest("A { m: {1: [2, 3], 4: []} }"), digest("A { m: {4: [], 1: [2, 3]} }"));
        for (a, b) in [
            ("[1, 2]", "[2, 1]"),
            ("{(1, 2)}", "{(2, 1)}"),
            ("{1: 2, 3: 4}", "{1: 4, 3: 2}"),
            (r#""{1, 2}""#, r#""{2, 1}""#),
            (r#""\"{1, 2}""#, r#""\"{2, 1}""#),
            ("' '", "''"),
        ] {
            assert_ne!(digest(a), digest(b), "{a}");
        }
    }
}
