//! Reads a dictionary in the format of libFuzzer and AFL.

use std::fs::File;
use std::io::Read;

/// The size limit of a dictionary file. There is one because every search is sent all the words.
const MOST_BYTES: u64 = 16 << 20;

pub type Words = Vec<Vec<u8>>;

pub fn read(path: &str) -> Result<Words, String> {
    let mut contents = Vec::new();
    let length = File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut contents))
        .map_err(|error| format!("cannot read it: {error}"))?;
    if length as u64 > MOST_BYTES {
        return Err(format!("it has more than {} MB", MOST_BYTES >> 20));
    }
    parse(&contents)
}

fn parse(contents: &[u8]) -> Result<Words, String> {
    let mut words = Words::new();
    for (line, number) in unmarked(contents)?.split(|&it| it == b'\n').zip(1_u32..) {
        let line = line.trim_ascii();
        if !line.is_empty() && !line.starts_with(b"#") {
            words.push(word(line).map_err(|reason| format!("line {number} {reason}"))?);
        }
    }
    words.retain(|word| !word.is_empty());
    if words.is_empty() { Err("it has no words".into()) } else { Ok(words) }
}

/// Strips a byte order mark, which Windows tools often write, and converts UTF-16 to UTF-8.
fn unmarked(contents: &[u8]) -> Result<Vec<u8>, &'static str> {
    let (rest, unit): (_, fn([u8; 2]) -> u16) = match contents {
        [0xFF, 0xFE, rest @ ..] => (rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => (rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => return Ok(rest.into()),
    };
    let (pairs, odd) = rest.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    let text = String::from_utf16(&units).ok().filter(|_| odd.is_empty());
    text.map(String::into_bytes).ok_or("it starts as UTF-16, but is not")
}

/// What stands before the first quote is a name. As in libFuzzer, a quote within needs no escape.
fn word(line: &[u8]) -> Result<Vec<u8>, &'static str> {
    const BAD_ESCAPE: &str = r#"has an escape that is none of \xAB, \\, \", \n, \r and \t"#;
    let start = line.iter().position(|&it| it == b'"');
    let mut text = &line[1 + start.ok_or(r#"is neither "word" nor name="word""#)?..];
    let digit = |letter: u8| {
        char::from(letter).to_digit(16).map(|it| it.to_le_bytes()[0]).ok_or(BAD_ESCAPE)
    };
    let mut word = Vec::new();
    loop {
        let byte;
        (byte, text) = match text {
            [] => return Err("does not end with the quote that closes its word"),
            [b'"'] => return Ok(word),
            [b'"', rest @ ..] if is_comment(rest) && !line.ends_with(b"\"") => return Ok(word),
            [b'\\', b'x', high, low, rest @ ..] => (digit(*high)? << 4 | digit(*low)?, rest),
            [b'\\', byte @ (b'\\' | b'"'), rest @ ..] => (*byte, rest),
            [b'\\', b'n', rest @ ..] => (b'\n', rest),
            [b'\\', b'r', rest @ ..] => (b'\r', rest),
            [b'\\', b't', rest @ ..] => (b'\t', rest),
            [b'\\', ..] => return Err(BAD_ESCAPE),
            [byte, rest @ ..] => (*byte, rest),
        };
        word.push(byte);
    }
}

fn is_comment(text: &[u8]) -> bool {
    text.trim_ascii_start().starts_with(b"#")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_have_names_levels_escapes_and_comments() {
        let file = br##"# "no"
            "if"
            png@2 = "\x89P\xfF\\\"" # magic

            empty=""
            "a="#b""
            "\r\n""##;
        let words: [&[u8]; 4] = [b"if", b"\x89P\xFF\\\"", b"a=\"#b\"", b"\r\n"];
        assert_eq!(parse(file).unwrap(), words);
    }

    #[test]
    fn a_file_from_windows_reads_the_same() {
        let text = "\u{FEFF}# words\r\n\"é\"\r\n";
        let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        let files: [Vec<u8>; 3] = [text.into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)];
        for file in files {
            assert_eq!(parse(&file).unwrap(), ["é".as_bytes()]);
        }
    }

    #[test]
    fn a_bad_line_is_named() {
        for line in ["bare", "\"open", r#""open\""#, r#""a" b"#, r#""\q""#, r#""\x4""#, r#""\x+1""#]
        {
            let error = parse(format!("\"good\"\n\n{line}\n").as_bytes()).unwrap_err();
            assert!(error.starts_with("line 3 "), "{line}: {error}");
        }
        assert_eq!(parse(b"# none\n").unwrap_err(), "it has no words");
    }
}
