//! How far the laws have come: as lines for a log, and as a table for a terminal.

use console::{Alignment, measure_text_width, pad_str, truncate_str};
use purecheck::__command::{grouped, inline};

use crate::standing::{Stage, Standing};

const HEADINGS: [&str; 5] = ["cases", "a second", "edges", "corpus", "last find"];
/// The width of the figures in a row.
const FIGURES: usize = 49;
const NARROWEST_TITLE: usize = 12;

/// Returns the figures under [`HEADINGS`], or what the law is doing if it is not being searched.
fn figures(law: &Standing<'_>) -> Result<[String; 5], &'static str> {
    let rate = u128::from(law.total.cases) * 1000 / law.active.as_millis().max(1);
    match law.stage {
        Stage::Sampling => Err("running"),
        Stage::Shrinking => Err("shrinking a failure"),
        _ if law.turns == 0 => Err("waiting"),
        _ => Ok([
            grouped(law.total.cases),
            grouped(rate.try_into().unwrap_or(u64::MAX)),
            grouped(law.total.edges),
            grouped(law.total.corpus),
            format!("{} s ago", law.found.elapsed().as_secs()),
        ]),
    }
}

pub fn line(law: &Standing<'_>) -> String {
    let state = figures(law).map_or_else(String::from, |[cases, rate, edges, corpus, find]| {
        format!("{cases} cases, {rate}/s, {edges} edges, {corpus} in corpus, last find {find}")
    });
    format!("{}: {state}", inline(&law.selected.title))
}

fn cells([cases, rate, edges, corpus, find]: [String; 5]) -> String {
    format!(" {cases:>13} {rate:>9} {edges:>6} {corpus:>6} {find:>10}")
}

/// A title of exactly this width. Its end says most, so its start is cut.
fn fitted(title: &str, width: usize) -> String {
    let mut ends = title.char_indices().map(|(at, _)| &title[at..]);
    let title = match measure_text_width(title) <= width {
        true => title.into(),
        false => format!("…{}", ends.find(|end| measure_text_width(end) < width).unwrap_or("")),
    };
    pad_str(&title, width, Alignment::Left, None).into()
}

/// Draws a table that fits the screen, since what has scrolled away cannot be redrawn. If some laws
/// must be left out, those with the latest finds are kept.
pub fn table(mut laws: Vec<&Standing<'_>>, rows: usize, columns: usize) -> String {
    let rest = laws.len().saturating_sub(rows.saturating_sub(4).max(1));
    if rest > 0 {
        laws.sort_by_key(|law| {
            (law.stage != Stage::Shrinking, law.turns == 0, std::cmp::Reverse(law.found))
        });
        laws.truncate(laws.len() - rest);
    }
    let widest = laws.iter().map(|law| measure_text_width(&law.selected.title)).max().unwrap_or(0);
    let width = widest.min(columns.saturating_sub(FIGURES + 1)).max(NARROWEST_TITLE);
    let mut lines = vec![fitted("", width) + &cells(HEADINGS.map(String::from))];
    lines.extend(laws.iter().map(|law| {
        let state = figures(law).map_or_else(|state| format!(" {state}"), cells);
        fitted(&inline(&law.selected.title), width) + &state
    }));
    lines.extend((rest > 0).then(|| format!("and {rest} more")));
    lines.iter().map(|line| truncate_str(line, columns, "")).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_has_a_fixed_width() {
        assert_eq!(cells(HEADINGS.map(String::from)).len(), FIGURES);
        assert_eq!(fitted("a::b", 6), "a::b  ");
        assert_eq!(fitted("tests::parses", 7), "…parses");
        assert_eq!(fitted("法則法則", 6), "…法則 ");
    }
}
