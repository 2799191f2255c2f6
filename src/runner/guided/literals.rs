//! The constants in a package's source whose comparisons no hook may see.
//!
//! The compiler reports comparisons of 1, 2, 4 and 8 bytes. It compiles the comparison of a short
//! array into one of an integer of unusual width, and does not report those, nor those of a `u128`
//! or a float.

use std::path::Path;

use purecheck_core::internal::Vocabulary;

use crate::runner::seeds;

/// A longer array is compared by `memcmp`, which is seen.
const LONGEST_ARRAY: usize = 16;

/// Collects the constants in `src` and `tests`. Unreadable files are skipped, since the constants
/// are only hints.
pub(super) fn of_package(root: &Path) -> Vocabulary {
    let mut found = Vocabulary::default();
    let files = ["src", "tests"].into_iter().flat_map(|it| seeds::load(root, it, false)).flatten();
    for file in files.filter(|it| Path::new(&it.name).extension().is_some_and(|it| it == "rs")) {
        scan(&(file.read)().unwrap_or_default(), &mut found);
    }
    let Vocabulary { words, integers, floats } = &mut found;
    words.sort_unstable();
    words.dedup();
    integers.sort_unstable();
    integers.dedup();
    floats.sort_unstable_by(f64::total_cmp);
    floats.dedup();
    found
}

fn scan(mut source: &[u8], found: &mut Vocabulary) {
    // The consecutive byte literals seen so far, which may be the elements of an array.
    let mut row: Vec<u8> = Vec::new();
    while !source.is_empty() {
        let token;
        (token, source) = source.split_at(token_length(source).min(source.len()));
        let mut array = Vec::new();
        match token {
            [b'b', b'"', inside @ .., b'"'] => array = unescaped(inside),
            [b'b', b'\'', inside @ .., b'\''] => row.extend(unescaped(inside)),
            [b'0'..=b'9', ..] => {
                let text = String::from_utf8_lossy(token).replace('_', "");
                match integer(&text).map(|it| (it, u8::try_from(it))) {
                    Some((_, Ok(byte))) => row.push(byte),
                    Some((integer, _)) => found.integers.push(integer),
                    None => found
                        .floats
                        .extend(text.split('f').next().and_then(|it| it.parse::<f64>().ok())),
                }
            }
            [b']'] => array = std::mem::take(&mut row),
            [b',' | b' ' | b'\t' | b'\r' | b'\n'] | [b'/', b'/', ..] => {}
            _ => row.clear(),
        }
        if (3..=LONGEST_ARRAY).contains(&array.len()) {
            found.words.push(array);
        }
    }
}

/// Returns the length of the comment, literal, word or punctuation at the start of `source`.
fn token_length(source: &[u8]) -> usize {
    let until = |start: usize, end: &[u8]| {
        let found = source[start..].windows(end.len()).position(|it| it == end);
        found.map_or(source.len(), |at| start + at + end.len())
    };
    let quoted = |mut at: usize, quote: u8| {
        while source.get(at).is_some_and(|&it| it != quote) {
            at += if source[at] == b'\\' { 2 } else { 1 };
        }
        at + 1
    };
    match source {
        [b'/', b'/', ..] => until(2, b"\n"),
        [b'/', b'*', ..] => until(2, b"*/"),
        [b'r', b'"', ..] | [b'b', b'r', b'"', ..] => until(until(0, b"\""), b"\""),
        [b'r', b'#', b'"' | b'#', ..] | [b'b', b'r', b'#', ..] => until(until(0, b"\""), b"\"#"),
        [b'b', quote @ (b'"' | b'\''), ..] => quoted(2, *quote),
        [b'"', ..] | [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => quoted(1, source[0]),
        _ => {
            let is_decimal = source[0].is_ascii_digit() && !source.starts_with(b"0x");
            let goes_on = |&at: &usize| match source[at..] {
                [b'.', b'0'..=b'9', ..] => is_decimal && source[at - 1] != b'.',
                [b'+' | b'-', ..] => is_decimal && matches!(source[at - 1], b'e' | b'E'),
                _ => source[at].is_ascii_alphanumeric() || source[at] == b'_',
            };
            (0..source.len()).take_while(goes_on).count().max(1)
        }
    }
}

fn integer(text: &str) -> Option<u128> {
    let text = text.split(['u', 'i']).next()?;
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, text),
    };
    u128::from_str_radix(digits, radix).ok()
}

fn unescaped(mut text: &[u8]) -> Vec<u8> {
    let digit = |letter: u8| char::from(letter).to_digit(16).unwrap_or(0).to_le_bytes()[0];
    let mut bytes = Vec::new();
    loop {
        let byte;
        (byte, text) = match text {
            [] => return bytes,
            [b'\\', b'x', high, low, rest @ ..] => (digit(*high) << 4 | digit(*low), rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', b'0', rest @ ..] => (0, rest),
            [b'\\', byte, rest @ ..] | [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = r##"
        // b"comment" 1000
        fn f<'a>(x: &'a [u8; 6]) { x == b"\x89P\"\r\n"; ('"', "2000", r#"a"3000"#); }
        const A: [u8; 3] = [0xFF, b'\'', 7_u8,];
        const B: u128 = 0x1_0000_0000_0000_000e-1 + 300u128; /* 4000 */
        let (c, d) = (1_2.5e-3f64, 256..257); v512
    "##;

    #[test]
    fn constants_are_found_outside_comments_and_text() {
        let mut found = Vocabulary::default();
        scan(SOURCE.as_bytes(), &mut found);
        let words = vec![b"\x89P\"\r\n".into(), b"\xFF'\x07".into()];
        let integers = vec![(1 << 64) + 14, 300, 256, 257];
        assert_eq!(found, Vocabulary { words, integers, floats: vec![0.0125] });
    }

    #[test]
    fn a_source_may_end_anywhere() {
        (0..SOURCE.len())
            .for_each(|end| scan(&SOURCE.as_bytes()[..end], &mut Vocabulary::default()));
    }
}
