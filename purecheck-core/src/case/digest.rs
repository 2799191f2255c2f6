//! Tells whether two values print alike, for types that cannot be compared.

use std::fmt::{self, Debug, Write};

use super::panics;
use crate::choice::tape::mix;

/// Only the start of a huge value is read, which keeps it cheap.
const MOST_BYTES: usize = 4096;

/// What stands between a pair of brackets.
#[derive(Default)]
struct Group {
    /// Braces may hold a hash map, whose order is no part of its value.
    is_unordered: bool,
    /// The digests of the finished items, and of the current one.
    items: u64,
    item: u64,
}

#[derive(Default)]
struct Digest {
    outer: Vec<Group>,
    group: Group,
    quote: Option<u8>,
    is_escaped: bool,
    length: usize,
}

impl Digest {
    fn add(&mut self, byte: u8) {
        let is_quoted = self.quote.is_some();
        match byte {
            _ if std::mem::take(&mut self.is_escaped) => {}
            b'\\' => self.is_escaped = true,
            b'"' | b'\'' if !is_quoted => self.quote = Some(byte),
            _ if is_quoted => self.quote = self.quote.filter(|&quote| quote != byte),
            b'{' | b'[' | b'(' => {
                let inner = Group { is_unordered: byte == b'{', ..Group::default() };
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

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().take(MOST_BYTES - self.length).for_each(|byte| self.add(byte));
        self.length = MOST_BYTES.min(self.length + text.len());
        if self.length < MOST_BYTES { Ok(()) } else { Err(fmt::Error) }
    }
}

pub(crate) fn of(value: &dyn Debug) -> u64 {
    let mut digest = Digest::default();
    drop(panics::catch(|| write!(digest, "{value:?}")));
    // Where a map was cut short, which of its items were read is chance.
    let groups = digest.outer.iter().chain([&digest.group]);
    groups.take_while(|group| !group.is_unordered).fold(0, |hash, group| mix(hash, group.item))
}

/// Takes the start of a text, and stops the formatting there.
struct Start(String);

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.extend(text.chars().take(64));
        if self.0.len() < 64 { Ok(()) } else { Err(fmt::Error) }
    }
}

/// Stands for the name of the variant or type that a value prints as. It is 0 for a message or a
/// number, which may differ for one cause.
pub(crate) fn variant(value: &dyn Debug) -> u64 {
    let mut start = Start(String::new());
    drop(panics::catch(|| write!(start, "{value:?}")));
    let name = start.0.split(['(', '{']).next().unwrap_or_default().trim_end();
    let is_name = name.starts_with(char::is_uppercase)
        && name.chars().all(|it| it.is_alphanumeric() || it == '_');
    if is_name { name.bytes().fold(1, |hash, byte| mix(hash, byte.into())) } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::of;

    #[test]
    fn only_the_order_within_braces_is_ignored() {
        let digest = |text: &str| of(&format_args!("{text}"));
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
