//! The coverage of each file, for a terminal.

use std::fmt::Write;

use purecheck::__command::inline;

use super::lcov::SourceFile;

/// The most gaps listed for a file, so that they fit a line. The HTML page has them all.
const MOST_GAPS: usize = 6;

/// Formats a percentage, rounded down so that only full coverage shows as 100%.
pub fn share(reached: usize, lines: usize) -> String {
    format!("{}%", reached * 100 / lines.max(1))
}

pub fn span(&(first, last): &(usize, usize)) -> String {
    if first == last { first.to_string() } else { format!("{first}-{last}") }
}

pub fn text(files: &[SourceFile]) -> String {
    let names: Vec<String> = files.iter().map(|file| inline(&file.name())).collect();
    let width = names.iter().map(|name| name.chars().count()).fold("total".len(), usize::max);
    let mut text = format!("{:width$}   lines  reached        never reached\n", "file");
    let mut row = |name: &str, lines: usize, reached: usize, gaps: &str| {
        let share = share(reached, lines);
        let row = format!("{name:width$}  {lines:6}  {reached:7}  {share:>4}  {gaps}");
        let _ = writeln!(text, "{}", row.trim_end());
    };
    for (file, name) in files.iter().zip(&names) {
        let gaps = file.gaps();
        let mut spans: Vec<String> = gaps.iter().take(MOST_GAPS).map(span).collect();
        if gaps.len() > MOST_GAPS {
            spans.push(format!("and {} more", gaps.len() - MOST_GAPS));
        }
        row(name, file.runs.len(), file.reached(), &spans.join(", "));
    }
    let sum = |count: fn(&SourceFile) -> usize| files.iter().map(count).sum();
    row("total", sum(|file| file.runs.len()), sum(SourceFile::reached), "");
    text
}
