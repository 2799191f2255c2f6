//! A short way to write tapes in unit tests.
//!
//! | Text | Meaning |
//! |---|---|
//! | `-7` | an integer of an `i32` |
//! | `v2`, `f0.5`, `'a` | the third of four variants, a float, a character |
//! | `(..)`, `{..}` | a group, and one that has another label |
//! | `[(..) (..)]` | a list of groups |
//! | `<1 2>`, `"ab"`, `b"ab"` | a list that is a run of integers, of characters, of bytes |

use std::fmt::Write;

use super::{Choice, Domain, Kind, LAST_SCALAR, Outline, Role, Run, Tape, Token};
use super::{float, scalar, scalar_index};

const INTEGERS: Domain = Domain { kind: Kind::Integer, lo: i32::MIN as i128, hi: i32::MAX as i128 };
const BYTES: Domain = Domain { kind: Kind::Integer, lo: 0, hi: 255 };
const CHARACTERS: Domain = Domain { kind: Kind::Char, lo: 0, hi: LAST_SCALAR };

fn list(label: u32, length: usize) -> [Token; 2] {
    let length =
        Choice { kind: Kind::Length, lo: 0, hi: usize::MAX as i128, value: length as i128 };
    [Token::Open(label, Role::List), Token::Choice(length)]
}

fn choice(word: &str) -> Choice {
    let (lo, hi) = float::ALL;
    match word.split_at(1) {
        ("v", index) => Choice { kind: Kind::Variant, lo: 0, hi: 3, value: index.parse().unwrap() },
        ("f", number) => {
            Choice { kind: Kind::Double, lo, hi, value: float::key(number.parse().unwrap()) }
        }
        ("'", character) => CHARACTERS.choice(scalar_index(character.parse().unwrap())),
        _ => INTEGERS.choice(word.parse().unwrap()),
    }
}

pub(crate) fn outline(mut text: &str) -> Outline {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let mut until = |start: usize, end: char| {
            let inside;
            (inside, text) = text[start..].split_once(end).unwrap();
            inside
        };
        let (label, domain, values): (_, _, Vec<i128>) = match first {
            '<' => {
                (4, INTEGERS, until(1, '>').split_whitespace().map(|it| choice(it).value).collect())
            }
            '"' => (5, CHARACTERS, until(1, '"').chars().map(scalar_index).collect()),
            'b' => (6, BYTES, until(2, '"').chars().map(|it| it as i128).collect()),
            _ => {
                let end = text.find(|it| " ()[]{}".contains(it)).unwrap_or(text.len()).max(1);
                match first {
                    ' ' => {}
                    '(' => tokens.push(Token::Open(1, Role::Value)),
                    '{' => tokens.push(Token::Open(2, Role::Value)),
                    '[' => tokens.extend(list(3, 0)),
                    ')' | '}' | ']' => tokens.push(Token::Close),
                    _ => tokens.push(Token::Choice(choice(&text[..end]))),
                }
                text = &text[end..];
                continue;
            }
        };
        tokens.extend(list(label, values.len()));
        tokens.extend([Token::Run(Run::of(domain, &values)), Token::Close]);
    }
    let mut outline = Outline::of(Tape::from(tokens));
    for index in 0..outline.spans.len() {
        if let Some((start, length)) = outline.list(index).map(|it| (it.span.start, it.len())) {
            outline.tape.set(super::Position::of(start + 1), length as i128);
        }
    }
    outline
}

pub(crate) fn tape(text: &str) -> Tape {
    outline(text).tape
}

/// The inverse of [`tape`].
pub(crate) fn shown(tape: &Tape) -> String {
    let (mut text, mut ends) = (String::new(), Vec::new());
    for (at, token) in tape.tokens.iter().enumerate() {
        let is_run = matches!(tape.tokens.get(at + 2), Some(Token::Run(_)));
        let _ = match token {
            Token::Open(label, role) => {
                let (start, end) = match (role, label) {
                    (Role::List, _) if is_run => ("", ""),
                    (Role::List, _) => (" [", "]"),
                    (_, 2) => (" {", "}"),
                    _ => (" (", ")"),
                };
                ends.push(end);
                write!(text, "{start}")
            }
            Token::Close => write!(text, "{}", ends.pop().unwrap()),
            Token::Choice(it) => match it.kind {
                Kind::Length => Ok(()),
                Kind::Variant => write!(text, " v{}", it.value),
                Kind::Double => write!(text, " f{}", float::value(it.value)),
                Kind::Char => write!(text, " '{}", scalar(it.value)),
                _ => write!(text, " {}", it.value),
            },
            Token::Run(run) => {
                let values = (0..run.len()).map(|at| run.get(at));
                match run.domain() {
                    BYTES => write!(text, " b\"{}\"", values.map(scalar).collect::<String>()),
                    CHARACTERS => write!(text, " \"{}\"", values.map(scalar).collect::<String>()),
                    _ => write!(
                        text,
                        " <{}>",
                        values.map(|it| it.to_string()).collect::<Vec<_>>().join(" ")
                    ),
                }
            }
        };
    }
    text.trim_start().replace("( ", "(").replace("[ ", "[").replace("{ ", "{")
}
