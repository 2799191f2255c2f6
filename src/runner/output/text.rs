//! Makes a user's text safe to print: it cannot drive the terminal, or pass for a result line.

use std::fmt::Write;

use purecheck_core::internal::grouped;

use super::fold::folded;

/// The characters on a line of a wrapped value.
const WIDTH: usize = 100;
/// A longer value is cut in the middle.
const MOST_CHARACTERS: usize = 2000;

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

/// The text, with a note in place of its middle if it has more than `most` characters.
fn cut(text: &str, most: usize) -> String {
    let count = text.chars().count();
    if count <= most {
        return text.into();
    }
    let at = |position: usize| text.char_indices().nth(position).map_or(text.len(), |(at, _)| at);
    let (head, tail) = (&text[..at(most / 4 * 3)], &text[at(count - most / 4)..]);
    format!("{head} [... {} characters cut ...] {tail}", grouped((count - most) as u64))
}

/// The text on one line.
pub fn inline(text: &str) -> String {
    escaped(&cut(text, MOST_CHARACTERS))
}

/// A value as a part of one line.
pub(super) fn brief(value: &str) -> String {
    escaped(&cut(&folded(value), 2 * WIDTH))
}

/// Each line of the text behind `margin`.
pub(super) fn indented(margin: &str, text: &str) -> String {
    text.lines().fold(String::new(), |mut lines, line| {
        let _ = writeln!(lines, "{margin}{}", inline(line));
        lines
    })
}

/// An indented `lead` and a value, which goes on over further lines if it is long.
pub(super) fn wrapped(lead: &str, value: &str) -> String {
    let (value, mut text) = (inline(&folded(value)), format!("    {}", inline(lead)));
    let mut rest = value.as_str();
    while let Some((end, _)) = rest.char_indices().nth(WIDTH) {
        let (line, later) = rest.split_at(rest[..end].rfind(", ").map_or(end, |comma| comma + 2));
        let _ = write!(
            text,
            "{}\n        ",
            line.strip_suffix(", ").map_or(line.into(), |it| format!("{it},"))
        );
        rest = later;
    }
    text + rest + "\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_value_without_runs_is_cut_in_the_middle() {
        let text = super::wrapped("", &format!("{:?}", (1000..1500).collect::<Vec<_>>()));
        assert!(text.contains("1,000 characters cut") && text.ends_with("1499]\n"), "{text}");
    }
}
