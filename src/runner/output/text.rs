//! Makes a user's text safe to print: it cannot drive the terminal, or pass for a result line.

use std::fmt::Write;

use purecheck_core::internal::grouped;

use super::fold::folded;

/// The characters on a line of a wrapped value.
const WIDTH: usize = 100;
/// A longer value is cut in the middle.
const MOST_CHARACTERS: usize = 2000;
const MOST_LINES: usize = 200;
/// The margin of a value's further lines. It is blank, so that they can be pasted.
const VALUE_MARGIN: &str = "        ";

#[derive(Clone, Copy)]
pub enum Color {
    Bold = 1,
    Red = 31,
    Green = 32,
    Yellow = 33,
}

#[derive(Clone, Copy)]
pub struct Palette {
    pub colors: bool,
}

impl Palette {
    pub const PLAIN: Self = Self { colors: false };

    pub(super) fn paint(self, color: Color, text: &str) -> String {
        if self.colors { format!("\x1b[{}m{text}\x1b[0m", color as u8) } else { text.into() }
    }
}

/// Whether a terminal or an editor would act on the character instead of showing it.
pub(super) fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            _ if is_active(character) && character != '\t' => {
                escaped.extend(character.escape_debug());
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// The text without the sequences that set a colour or a style. All others stay, to be escaped.
pub(super) fn colorless(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let mut plain = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let end = piece.trim_start_matches(|it: char| matches!(it, '0'..='9' | ';' | ':'));
        match end.strip_prefix('m') {
            Some(rest) => plain += rest,
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain
}

/// The text, with a note in place of its middle if it has more than `most` characters.
fn cut(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return text.into();
    }
    let mut starts = text.char_indices().map(|(at, _)| at);
    let head = &text[..starts.nth(most / 4 * 3).unwrap_or_default()];
    let tail = &text[starts.nth_back(most / 4 - 1).unwrap_or(text.len())..];
    format!("{head} [... {} characters cut ...] {tail}", grouped((count - most) as u64))
}

/// The text on one line.
pub fn inline(text: &str) -> String {
    escaped(&cut(text, MOST_CHARACTERS))
}

/// A message for people, on one line.
pub(super) fn message(text: &str) -> String {
    inline(&colorless(text))
}

/// A value as a part of one line.
pub(super) fn brief(value: &str) -> String {
    escaped(&cut(&folded(value), 2 * WIDTH))
}

/// Each line of the text behind `margin`.
pub(super) fn indented(margin: &str, text: &str) -> String {
    text.lines().fold(String::new(), |mut lines, line| {
        let _ = writeln!(lines, "{margin}{}", message(line));
        lines
    })
}

/// The lines of a value, with a note in place of the middle ones if there are too many.
pub(super) fn kept_lines<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut lines: Vec<String> = lines.map(folded).collect();
    if lines.len() > MOST_LINES {
        let note = format!("[... {} lines cut ...]", grouped((lines.len() - MOST_LINES) as u64));
        lines.splice(MOST_LINES / 4 * 3..lines.len() - MOST_LINES / 4, [note]);
    }
    lines
}

/// An indented `lead`, a value and its `asides`. A value of several lines keeps them, and a long
/// one is wrapped.
pub(super) fn value(lead: &str, value: &str, asides: &str) -> String {
    let (lead, asides) = (inline(lead), inline(asides));
    if value.contains('\n') {
        let lines = kept_lines(colorless(value).lines()).join("\n") + "\n";
        return format!("    {}{asides}\n{}", lead.trim_end(), indented(VALUE_MARGIN, &lines));
    }
    let (value, mut text) = (inline(&folded(value)), format!("    {lead}"));
    let mut rest = value.as_str();
    while let Some((end, _)) = rest.char_indices().nth(WIDTH) {
        let (line, later) = rest.split_at(rest[..end].rfind(", ").map_or(end, |comma| comma + 2));
        let _ = write!(
            text,
            "{}\n{VALUE_MARGIN}",
            line.strip_suffix(", ").map_or(line.into(), |it| format!("{it},"))
        );
        rest = later;
    }
    text + rest + &asides + "\n"
}

#[cfg(test)]
mod tests {
    use super::{indented, value};

    #[test]
    fn a_value_of_several_lines_keeps_them() {
        assert_eq!(
            value("board = ", "\x1b[31mx\x1b[0m o\r\n  \x07x\n", "  (aside\n)"),
            "    board =  (aside\\n)\n        x o\n          \\u{7}x\n"
        );
        let long = value("script = ", &"push(0);\n".repeat(1200), "");
        assert!(long.lines().count() == 202 && long.contains("1,000 lines cut"), "{long}");
    }

    #[test]
    fn a_message_loses_its_colours_and_no_other_sequence() {
        assert_eq!(
            indented("", "\x1b[1;38:5:9mred\x1b[m \x1b[2Jm \x1b[>4;2m \x1b[3\x1b[0m1m \x1b["),
            "red \\u{1b}[2Jm \\u{1b}[>4;2m \\u{1b}[31m \\u{1b}[\n"
        );
    }

    #[test]
    fn a_long_value_without_runs_is_cut_in_the_middle() {
        let text = value("", &format!("{:?}", (1000..1500).collect::<Vec<_>>()), "");
        assert!(text.contains("1,000 characters cut") && text.ends_with("1499]\n"), "{text}");
    }
}
