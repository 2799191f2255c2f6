//! `--list`: the names of the selected laws, in libtest's forms.

use std::fmt::Write;

use super::cli::{Arguments, Format};
use super::output::json::Object;
use super::selection::Registry;
use crate::registry::Obligation;

pub(super) fn text(registry: &Registry, arguments: &Arguments) -> String {
    let selected = registry.selected(arguments);
    let (mut text, count, mut ignored) = (String::new(), selected.len(), 0);
    for obligation in selected.iter().map(|&at| &registry.obligations[at]) {
        ignored += usize::from(obligation.law.ignored.is_some());
        let _ = match arguments.format {
            Format::Json => writeln!(text, "{}", discovered(obligation)),
            _ => writeln!(text, "{}: test", obligation.law.name),
        };
    }
    match arguments.format {
        Format::Json => {
            let end =
                Object::event("suite", "completed").raw("tests", &count).raw("benchmarks", &0);
            let end = end.raw("total", &count).raw("ignored", &ignored);
            format!("{}\n{text}{end}\n", Object::event("suite", "discovery"))
        }
        Format::Pretty if count == 0 => "0 tests, 0 benchmarks\n".into(),
        Format::Pretty => {
            format!("{text}\n{count} test{}, 0 benchmarks\n", if count == 1 { "" } else { "s" })
        }
        Format::Terse | Format::Junit => text,
    }
}

fn discovered(Obligation { law, location, .. }: &Obligation) -> Object {
    // The span is that of the law's name.
    let width = location.name.chars().take_while(|it| !":<".contains(*it)).count();
    Object::event("test", "discovered")
        .text("name", &law.name)
        .raw("ignore", &law.ignored.is_some())
        .text("ignore_message", law.ignored.as_deref().unwrap_or_default())
        .text("source_path", location.file)
        .raw("start_line", &location.line)
        .raw("start_col", &location.column)
        .raw("end_line", &location.line)
        .raw("end_col", &(location.column + width))
}
