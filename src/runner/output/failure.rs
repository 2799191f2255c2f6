//! The account of a failed law.

use std::fmt::Write;

use purecheck_core::internal::{Comparison, Findings, Place, grouped};

use super::text::{Color, Palette, colorless, indented, inline, message, value};
use super::{diff, interleaving};
use crate::runner::checked::Checked;

/// Sides of more characters than this are compared by a diff.
const LONG: usize = 80;

/// The lines under `---- name ----`.
pub fn text(checked: &Checked<'_>, rerun: &str, palette: Palette) -> String {
    let Checked { law, findings, .. } = checked;
    let headline = palette.paint(Color::Bold, &inline(&findings.headline()));
    let mut text =
        format!("{headline}, {}:{}\n{}", law.file, law.line, evidence(findings, palette));
    text += &interleaving::table(&findings.interleaving);
    if checked.law.refuted {
        text += "the law is marked `refuted`, so it passes only if it is falsified\n";
    }
    if !findings.has_failed() {
        text += &checked.labels();
    }
    for note in &findings.notes {
        let _ = writeln!(text, "note: {}", message(note));
    }
    if let Some(frames) = &findings.backtrace {
        let _ = write!(text, "backtrace:\n{}", indented("    ", frames));
    }
    if findings.shrinking.stopped {
        let calls = grouped(findings.shrinking.calls);
        let _ = writeln!(
            text,
            "shrinking stopped at its bound after {calls} calls, so a smaller case may fail too"
        );
    }
    let has_case = findings.has_failed() || findings.verdict == purecheck_core::Verdict::Undecided;
    if has_case && !checked.output.trim().is_empty() {
        let _ = write!(text, "output:\n{}", indented("    | ", checked.output.trim_matches('\n')));
    }
    let _ = writeln!(text, "rerun: {rerun}");
    if let Some(example) = example(checked) {
        let _ = writeln!(text, "pin it: #[meta({})]", inline(&example));
    } else if is_worth_saving(checked) {
        text += "save it: rerun with PURECHECK_SAVE=1\n";
    }
    text
}

/// Whether there is a failing case that no file or example holds, and that no save was attempted for.
fn is_worth_saving(Checked { law, findings, .. }: &Checked<'_>) -> bool {
    let is_kept =
        matches!(findings.place, Some(Place::Saved(_) | Place::Seed(_) | Place::Example(_)));
    let tells_of_saving =
        |note: &String| note.starts_with("saved as ") || note.starts_with("cannot save ");
    findings.case.is_some()
        && !findings.arguments.is_empty()
        && !(law.refuted || is_kept || findings.notes.iter().any(tells_of_saving))
}

/// The option that pins the counterexample, if that can be written.
pub(super) fn example(checked: &Checked<'_>) -> Option<String> {
    let Findings { arguments, case, axiom, verdict, .. } = &checked.findings;
    let is_own = case.is_some() && axiom.is_none() && checked.findings.interleaving.is_empty();
    let values: Vec<&str> =
        arguments.iter().map(|it| it.expression.as_deref()).collect::<Option<_>>()?;
    let is_whole = !values.is_empty() && *verdict != purecheck_core::Verdict::Unstated;
    (is_own && is_whole && checked.law.takes_examples)
        .then(|| format!("example({})", values.join(", ")))
}

/// The arguments, and what went wrong with them.
pub(super) fn evidence(findings: &Findings, palette: Palette) -> String {
    let mut text = String::new();
    for argument in &findings.arguments {
        text += &value(&format!("{} = ", argument.name), argument.shown(), &argument.asides());
    }
    if let Some(number) = &findings.clause {
        let _ = writeln!(
            text,
            "in clause {number}{}",
            if findings.comparison.is_some() || findings.cause.is_some() { ":" } else { "" }
        );
    }
    if let Some(Comparison { text: source, left, right }) = &findings.comparison {
        let _ = writeln!(text, "{}", inline(source));
        text += &sides(left.as_deref(), right.as_deref(), palette);
    }
    if let Some(cause) = &findings.cause {
        let (first, rest) = cause.split_once('\n').unwrap_or((cause, ""));
        let _ = writeln!(text, "{}", message(first));
        // `assert_eq!` prints its two sides in this form.
        let asserted = rest
            .split_once("\n  left: ")
            .and_then(|(start, it)| Some((start, it.split_once("\n right: ")?)));
        text += &match asserted {
            Some((start, (left, right))) => {
                indented(margin(start), start) + &sides(Some(left), Some(right), palette)
            }
            None => indented(margin(rest), rest),
        };
    }
    text
}

/// The margin for a message. Several lines get a bar, so that none can be mistaken for the runner's own.
fn margin(message: &str) -> &'static str {
    if message.contains('\n') { "    | " } else { "    " }
}

fn sides(left: Option<&str>, right: Option<&str>, palette: Palette) -> String {
    let side =
        |lead: &str, side: Option<&str>| side.map(|it| value(lead, it, "")).unwrap_or_default();
    let whole = || side("left:  ", left) + &side("right: ", right);
    let Some((left, right)) = left.zip(right).filter(|(left, right)| left != right) else {
        return whole();
    };
    let is_long = left.len().min(right.len()) > LONG;
    let looks_alike = || colorless(left).lines().eq(colorless(right).lines());
    match left.contains('\n') || right.contains('\n') {
        true if is_long || looks_alike() => whole() + &diff::of_lines(left, right, palette),
        false if is_long => diff::of_words(left, right, palette),
        _ => whole(),
    }
}

#[cfg(test)]
mod tests {
    use super::{Palette, sides};

    #[test]
    fn sides_of_several_lines_are_compared_by_their_lines() {
        let text = |left: &str, right: &str| sides(Some(left), Some(right), Palette::PLAIN);
        assert_eq!(text("a\nb", "c"), "    left:\n        a\n        b\n    right: c\n");
        let board = |row: &str| "........\n".repeat(9) + row + "\n........";
        let long = text(&board("...x...."), &board("....x..."));
        assert!(
            long.ends_with("      ........\n    - ...x....\n    + ....x...\n      ........\n"),
            "{long}"
        );
        let coloured = text("a\n\x1b[31mb", "a\nb");
        assert!(coloured.ends_with("    - \\u{1b}[31mb\n    + b\n"), "{coloured}");
    }
}
