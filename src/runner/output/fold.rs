//! Shortens a long value by folding its runs, so that the part which differs is seen.

use std::fmt::Write;

use purecheck_core::internal::grouped;

/// A shorter value is shown as it is.
const LONG: usize = 300;
/// A longer value is not folded either, because that would take gigabytes.
const HUGE: usize = 8 << 20;
/// The most elements in a group that is repeated.
const LONGEST_GROUP: usize = 8;
/// Each level copies its text, so this bounds the time as well as the stack.
const DEEPEST: usize = 16;
const LEAST_ELEMENTS: usize = 8;
/// A run of fewer than `LEAST_ELEMENTS` is folded too if that saves this many bytes.
const LEAST_SAVING: usize = 100;
const LEAST_CHARACTERS: usize = 32;

/// Writes a run of elements or characters as `<1,724 times 0>`.
pub(super) fn folded(mut value: &str) -> String {
    match value.len() {
        ..=LONG | HUGE.. => value.into(),
        _ => characters(&list(&mut value, 0)),
    }
}

/// Takes a list off `rest`, up to and with its closing bracket. Inner lists are folded first.
fn list(rest: &mut &str, depth: usize) -> String {
    let (mut elements, mut element) = (Vec::new(), String::new());
    // The open brackets that were too deep to follow.
    let mut open: usize = 0;
    let end = loop {
        let (token, later) = rest.split_at(token_length(rest));
        *rest = later;
        match token {
            "" => break token,
            "]" | "}" | ")" if open == 0 && depth > 0 => break token,
            ", " if open == 0 => {
                elements.push(std::mem::take(&mut element));
                continue;
            }
            _ => element += token,
        }
        match token {
            "[" | "{" | "(" if depth < DEEPEST => element += &list(rest, depth + 1),
            "[" | "{" | "(" => open += 1,
            "]" | "}" | ")" => open = open.saturating_sub(1),
            _ => {}
        }
    };
    elements.push(element);
    joined(&elements) + end
}

/// A literal is one token, since its brackets and commas are not those of a list.
fn token_length(text: &str) -> usize {
    match text.as_bytes() {
        [b',', b' ', ..] => 2,
        [b'"', ..] => {
            let mut end = 1;
            while end < text.len() && !text[end..].starts_with('"') {
                end += character_length(&text[end..]);
            }
            text.len().min(end + 1)
        }
        [b'\'', ..] => {
            let end = 1 + character_length(&text[1..]);
            if text[end..].starts_with('\'') { end + 1 } else { 1 }
        }
        _ => character_length(text),
    }
}

/// An escape is one character.
fn character_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\\', b'u', b'{', digits @ ..] => {
            digits.iter().take(7).position(|it| *it == b'}').map_or(2, |at| at + 4)
        }
        [b'\\', b'x', high, low, ..] if high.is_ascii() && low.is_ascii() => 4,
        [b'\\', next, ..] if next.is_ascii() => 2,
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}

/// How many times the first `length` items repeat in a row at the start of `items`.
fn repeats<T: PartialEq>(items: &[T], length: usize) -> usize {
    items.chunks(length).take_while(|it| **it == items[..length]).count()
}

fn joined(mut elements: &[String]) -> String {
    let mut parts: Vec<String> = Vec::new();
    while let Some(first) = elements.first() {
        let is_worthwhile = |&(length, count): &(usize, usize)| {
            let bytes: usize = elements[..length].iter().map(String::len).sum();
            count >= LEAST_ELEMENTS || (count - 1) * bytes >= LEAST_SAVING
        };
        let lengths = 1..=LONGEST_GROUP.min(elements.len() / 2);
        let run = lengths.map(|length| (length, repeats(elements, length))).find(is_worthwhile);
        parts.push(run.map_or_else(
            || first.clone(),
            |(length, count)| {
                format!("<{} times {}>", grouped(count as u64), elements[..length].join(", "))
            },
        ));
        elements = &elements[run.map_or(1, |(length, count)| length * count)..];
    }
    parts.join(", ")
}

fn characters(mut rest: &str) -> String {
    let mut text = String::new();
    while !rest.is_empty() {
        let length = character_length(rest);
        let count = repeats(rest.as_bytes(), length);
        let (run, later) = rest.split_at(count * length);
        if count >= LEAST_CHARACTERS {
            let _ = write!(text, "<{} times {}>", grouped(count as u64), &run[..length]);
        } else {
            text += run;
        }
        rest = later;
    }
    text
}

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use super::folded;

    fn shown(value: impl Debug) -> String {
        folded(&format!("{value:?}"))
    }

    #[test]
    fn runs_are_folded() {
        let mut page = [0; 4096];
        page[1724] = 200;
        assert_eq!(shown(page), "[<1,724 times 0>, 200, <2,371 times 0>]");
        assert_eq!(shown([(1, '['); 99]), "[<99 times (1, '[')>]");
        assert_eq!(shown([1, 2, 3].repeat(99)), "[<99 times 1, 2, 3>]");
        assert_eq!(shown(["\"], é"; 99]), r#"[<99 times "\"], é">]"#);
        assert_eq!(
            shown("é".repeat(300) + "b" + &"\n".repeat(40) + &"\u{1b}".repeat(40)),
            r#""<300 times é>b<40 times \n><40 times \u{1b}>""#
        );
    }

    #[test]
    fn escaped_bytes_are_folded_whole() {
        let literal = format!("b\"{}{}\"", "a".repeat(300), r"\x00".repeat(99));
        assert_eq!(folded(&literal), r#"b"<300 times a><99 times \x00>""#);
    }

    #[test]
    fn nested_lists_are_folded() {
        let mut grid = [[0; 64]; 64];
        grid[40][9] = 1;
        assert_eq!(
            shown(grid),
            "[<40 times [<64 times 0>]>, [<9 times 0>, 1, <54 times 0>], <23 times [<64 times 0>]>]"
        );
    }

    #[test]
    fn anything_else_is_kept() {
        let numbers = format!("{:?}", (0..200).collect::<Vec<_>>());
        let deep = "Cons(1, ".repeat(100_000) + &"0)".repeat(100_000);
        let odd = ["]) it's \"open, é\\", "([{ '", "\\u{é", "\\é'é"].map(|it| numbers.clone() + it);
        for value in odd.into_iter().chain([format!("{:?}", [0; 20]), deep, numbers]) {
            assert_eq!(folded(&value), value);
        }
    }
}
