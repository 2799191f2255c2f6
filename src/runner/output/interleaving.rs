//! What the threads of a failing case did, as a table with a column for each. Time runs downwards.

use std::fmt::Write;

use purecheck_core::internal::Moment;

use super::text::inline;

/// The characters that all columns may take together, and that one may.
const WIDTH: usize = 150;
const NARROWEST: usize = 24;
const WIDEST: usize = 64;
/// With more moments than this, only those at the start and the end are shown.
const MOST_MOMENTS: usize = 60;

pub(super) fn table(moments: &[Moment]) -> String {
    let mut threads: Vec<usize> = moments.iter().map(|it| it.thread).collect();
    threads.sort_unstable();
    threads.dedup();
    if threads.len() < 2 {
        return String::new();
    }
    let most = (WIDTH / threads.len()).clamp(NARROWEST, WIDEST);
    let cell = |text: &str| match inline(text) {
        // A `file:line` is cut at its start, since its end says the most.
        text if text.chars().count() > most && text.ends_with(|it: char| it.is_ascii_digit()) => {
            "  ..".chars().chain(text.chars().skip(text.chars().count() + 4 - most)).collect()
        }
        text if text.chars().count() > most => format!("{text:.*}..", most - 2),
        text => text,
    };
    let title = |thread: usize| {
        if thread == 0 { "thread 0 (the law)".into() } else { format!("thread {thread}") }
    };
    let width = |&thread: &usize| {
        let lines = moments.iter().filter(|it| it.thread == thread).flat_map(|it| &it.lines);
        lines.chain([&title(thread)]).map(|it| cell(it).chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = threads.iter().map(width).collect();
    let row = |text: &dyn Fn(usize, usize) -> String| {
        let cells: Vec<String> = threads
            .iter()
            .zip(&widths)
            .map(|(&it, &width)| format!("{:width$}", text(it, width)))
            .collect();
        format!("    {}", cells.join(" | ")).trim_end().to_owned() + "\n"
    };
    let mut table = String::from("the threads took turns so:\n")
        + &row(&|thread, _| title(thread))
        + &row(&|_, width| "-".repeat(width));
    let hidden = MOST_MOMENTS / 3..moments.len().saturating_sub(MOST_MOMENTS * 2 / 3);
    for (at, Moment { thread, lines }) in moments.iter().enumerate() {
        if !hidden.contains(&at) {
            // A place is not given twice in a row.
            let last = moments[..at].last().filter(|it| it.thread == *thread);
            let lines = if last.is_some_and(|it| it.lines.get(1..) == lines.get(1..)) {
                &lines[..1]
            } else {
                lines
            };
            table.extend(
                lines.iter().map(|line| {
                    row(&|it, _| if it == *thread { cell(line) } else { String::new() })
                }),
            );
        } else if at == hidden.start {
            let _ = writeln!(table, "    [{} turns are left out]", hidden.len());
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use super::{Moment, table};

    #[test]
    fn each_thread_has_a_column_and_its_text_stays_text() {
        let moment = |thread: usize, line: &str| Moment { thread, lines: vec![line.into()] };
        let rows = [
            "thread 0 (the law) | thread 2",
            "------------------ | --------",
            "waits              |",
            "                   | a\\nb",
        ];
        let text = table(&[moment(0, "waits"), moment(2, "a\nb")]);
        assert_eq!(text.lines().skip(1).map(|it| &it[4..]).collect::<Vec<_>>(), rows);
        assert_eq!(table(&[moment(0, "alone")]), "");
    }
}
