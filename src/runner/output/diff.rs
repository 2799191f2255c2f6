//! Shows where two long values differ.

use std::fmt::Write;

use super::text::{Color, Palette, inline};

/// The pieces of context on each side of a change.
const CONTEXT: usize = 4;
const MOST_CHANGES: usize = 8;
/// The search for the next common run looks this far ahead.
const LOOKAHEAD: usize = 200;
/// So many equal pieces make a common run.
const RUN: usize = 3;

/// Splits after each comma or space, and within long words.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut word in text.split_inclusive([' ', '\n']) {
        while let Some((end, _)) = word.char_indices().nth(16) {
            pieces.push(&word[..end]);
            word = &word[end..];
        }
        pieces.push(word);
    }
    pieces
}

/// How many pieces of each side come before they run alike again.
fn change(left: &[&str], right: &[&str]) -> (usize, usize) {
    for total in 1..LOOKAHEAD {
        for (a, b) in (0..=total).map(|a| (a, total - a)) {
            if let (Some(left), Some(right)) = (left.get(a..), right.get(b..))
                && left[..RUN.min(left.len())] == right[..RUN.min(right.len())]
            {
                return (a, b);
            }
        }
    }
    (left.len(), right.len())
}

/// One pair of lines for each change, with a little of what surrounds it.
pub(super) fn text(left: &str, right: &str, palette: Palette) -> String {
    let (left, right) = (pieces(left), pieces(right));
    let mut text = String::from("    diff (- left, + right):\n");
    let (mut a, mut b) = (0, 0);
    for shown in 0.. {
        let common = left[a..].iter().zip(&right[b..]).take_while(|(x, y)| x == y).count();
        (a, b) = (a + common, b + common);
        if a == left.len() && b == right.len() {
            break;
        }
        if shown == MOST_CHANGES {
            return text + "    (further differences are cut)\n";
        }
        let (removed, added) = change(&left[a..], &right[b..]);
        for (sign, color, side, start, end) in
            [("-", Color::Red, &left, a, a + removed), ("+", Color::Green, &right, b, b + added)]
        {
            let (from, to) = (start.saturating_sub(CONTEXT), side.len().min(end + CONTEXT));
            let part = |range: std::ops::Range<usize>| inline(&side[range].concat());
            let dots = |more: bool| if more { "..." } else { "" };
            let (before, changed, after) =
                (part(from..start), palette.paint(color, &part(start..end)), part(end..to));
            let _ = writeln!(
                text,
                "    {} {}{before}{changed}{after}{}",
                palette.paint(color, sign),
                dots(from > 0),
                dots(to < side.len())
            );
        }
        (a, b) = (a + removed, b + added);
    }
    text
}
