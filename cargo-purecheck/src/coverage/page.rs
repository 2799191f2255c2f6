//! The coverage as one HTML page with all the source. It has no script, and loads nothing.

use std::fmt::Write;

use anyhow::{Context, Result};
use purecheck::__command::grouped;

use super::lcov::SourceFile;
use super::table::{share, span};

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub fn text(files: &[SourceFile]) -> Result<String> {
    let (mut rows, mut sections) = (String::new(), String::new());
    for (at, file) in files.iter().enumerate() {
        let (name, lines, reached) = (escaped(&file.name()), file.runs.len(), file.reached());
        let link = |gap: &(usize, usize)| format!("<a href=#f{at}-{}>{}</a>", gap.0, span(gap));
        let gaps = file.gaps().iter().map(link).collect::<Vec<_>>().join(", ");
        let share = share(reached, lines);
        writeln!(
            rows,
            "<tr><td><a href=#f{at}>{name}</a><td class=number>{lines}<td class=number>{reached}\
             <td class=number>{share}<td>{gaps}"
        )?;
        writeln!(sections, "<section id=f{at}><h2>{name} <a href=#top>all files</a></h2>")?;
        writeln!(sections, "<table class=source>\n{}</table></section>", source(at, file)?)?;
    }
    Ok(format!(include_str!("page.html"), rows = rows, sections = sections))
}

fn source(at: usize, file: &SourceFile) -> Result<String> {
    let bytes = std::fs::read(&file.path);
    let bytes = bytes.with_context(|| format!("cannot read {}", file.path.display()))?;
    let mut rows = String::new();
    for (number, line) in (1..).zip(String::from_utf8_lossy(&bytes).lines()) {
        let (class, runs) = match file.runs.get(&number) {
            None => ("", String::new()),
            Some(0) => (" class=never", "never".into()),
            Some(&runs) => (" class=reached", grouped(runs)),
        };
        let line = escaped(line);
        writeln!(rows, "<tr id=f{at}-{number}{class}><td>{number}<td>{runs}<td>{line}</tr>")?;
    }
    Ok(rows)
}
