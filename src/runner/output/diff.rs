//! Shows where two long values differ.

use std::fmt::Write;
use std::ops::Range;

use super::text::{Color, Palette, inline, kept_lines};

/// The pieces of context on each side of a change.
const CONTEXT: usize = 4;
const MOST_CHANGES: usize = 8;
/// The search for the next common run looks this far ahead.
const LOOKAHEAD: usize = 200;
/// This many equal pieces make a common run.
const RUN: usize = 3;

/// Splits after each space, and within long words.
fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut word in text.split_inclusive(' ') {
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

/// The pieces that one side has in a change.
struct Hunk<'a> {
    sign: &'static str,
    color: Color,
    side: &'a [&'a str],
    changed: Range<usize>,
}

/// Renders each of the first `MOST_CHANGES` changes with `show`.
fn changes(left: &[&str], right: &[&str], show: &dyn Fn([Hunk<'_>; 2]) -> String) -> String {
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
        text += &show([
            Hunk { sign: "-", color: Color::Red, side: left, changed: a..a + removed },
            Hunk { sign: "+", color: Color::Green, side: right, changed: b..b + added },
        ]);
        (a, b) = (a + removed, b + added);
    }
    text
}

/// One pair of lines for each change, with a little of what surrounds it.
pub(super) fn of_words(left: &str, right: &str, palette: Palette) -> String {
    changes(&pieces(left), &pieces(right), &|hunks| {
        let mut text = String::new();
        for Hunk { sign, color, side, changed: Range { start, end } } in hunks {
            let (from, to) = (start.saturating_sub(CONTEXT), side.len().min(end + CONTEXT));
            let part = |range: Range<usize>| inline(&side[range].concat());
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
        text
    })
}

/// The lines of each change, between the one before it and the one after.
pub(super) fn of_lines(left: &str, right: &str, palette: Palette) -> String {
    let [left, right]: [Vec<&str>; 2] = [left, right].map(|it| it.split('\n').collect());
    changes(&left, &right, &|hunks| {
        let context = |line: Option<&&str>| {
            line.map(|line| format!("      {}\n", inline(line))).unwrap_or_default()
        };
        let Range { start, end } = hunks[0].changed;
        let mut text = context(left[..start].last());
        for Hunk { sign, color, side, changed } in hunks {
            for line in kept_lines(side[changed].iter().copied()) {
                let line = format!("{sign} {}", inline(&line));
                let _ = writeln!(text, "    {}", palette.paint(color, &line));
            }
        }
        text + &context(left.get(end))
    })
}
