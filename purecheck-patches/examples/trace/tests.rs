use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

const TRACE: &str = r#"{"startContent": "né", "endContent": "🦀ew", "txns": [
    {"patches": [[2, 0, "w"], [0, 2, "🦀e"]]}
]}"#;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn problem(bytes: &[u8]) -> String {
    History::parse(bytes.to_vec()).err().expect("a bad trace")
}

#[test]
fn every_encoding_gives_the_same_edits() {
    let marked = format!("\u{feff}{TRACE}");
    for bytes in [
        TRACE.into(),
        gzip(TRACE.as_bytes()),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
    ] {
        let history = History::parse(bytes).unwrap();
        assert_eq!(
            format!("{:?}", history.edits),
            "[insert(2, 'w'), delete(0, 'n'), delete(0, 'é'), insert(0, '🦀'), insert(1, 'e')]"
        );
        assert_eq!(demonstrate(history), Ok(()));
    }
}

#[test]
fn histories_without_insertions_work() {
    for (end, patches) in [("ab", "[]"), ("b", r#"[[0, 1, ""]]"#)] {
        let json = format!(
            r#"{{"startContent": "ab", "endContent": "{end}", "txns": [{{"patches": {patches}}}]}}"#
        );
        assert_eq!(History::parse(json.into_bytes()).and_then(demonstrate), Ok(()));
    }
}

#[test]
fn truncation_anywhere_is_named() {
    for whole in [TRACE.into(), gzip(TRACE.as_bytes())] {
        for length in 2..whole.len() {
            let problem = problem(&whole[..length]);
            assert!(problem.contains("truncated"), "at {length} bytes: {problem}");
        }
    }
}

#[test]
fn inconsistencies_are_named() {
    for (good, bad, expected) in [
        ("[2, 0,", "[3, 0,", "txns[0].patches[0]: position 3 is past the end of 2 characters"),
        ("[0, 2,", "[0, 4,", "patches[1]: cannot delete 4 characters at position 0 of 3"),
        ("[2, 0,", "[-2, 0,", "the position -2 is not an integer from 0 to"),
        ("[2, 0,", "[2, 1e30,", "the deleted count 1e+30 is not an integer from 0 to"),
        ("[2, 0,", "[2,", r#"expected [position, deleted count, text], found [2,"w"]"#),
        ("🦀ew", "🦀ex", "they first differ at position 2"),
        ("endContent", "end", "the field `endContent` is missing"),
        (r#""né""#, "7", "the field `startContent` is not a string"),
        ("patches", "edits", "txns[0]: the field `patches` is missing"),
        (":", "=", "is not valid JSON"),
    ] {
        let problem = problem(TRACE.replace(good, bad).as_bytes());
        assert!(problem.contains(expected), "{bad}: {problem}");
    }
}
