//! Says what was written, and what was left out.

use std::collections::BTreeSet;
use std::io::Write;

use purecheck::__command::inline;

use super::api::CallForm;
use super::suite::{Refusals, Suite};

const WIDTH: usize = 100;

/// A reader that has gone, such as `head`, is no reason to fail.
pub fn print(paragraphs: &[String]) {
    drop(writeln!(std::io::stdout(), "{}", paragraphs.join("\n\n")));
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

pub fn contents(suite: &Suite<'_>, generators: usize) -> String {
    let theories = suite.laws.iter().filter(|it| it.is_theory()).count();
    let laws = count(suite.laws.len() - theories, "law", "laws");
    let generators = count(generators, "generator", "generators");
    format!("{laws}, {} and {generators}", count(theories, "theory", "theories"))
}

/// A paragraph for each reason.
pub fn omissions(suite: &Suite<'_>, refusals: &Refusals) -> Vec<String> {
    let mut paragraphs = Vec::new();
    for (reason, labels) in &suite.omissions {
        paragraphs.push(format!("left out, as each {}:\n{}", reason.text(), wrapped(labels)));
    }
    if !refusals.is_empty() {
        let lines = refusals
            .iter()
            .map(|(label, complaint)| format!("\n    {label}: {}", inline(complaint)));
        paragraphs
            .push(format!("left out, as the compiler refuses it:{}", lines.collect::<String>()));
    }
    let listed: BTreeSet<&String> =
        suite.omissions.values().flatten().chain(&suite.called).collect();
    let functions =
        suite.api.functions.iter().filter(|it| !matches!(it.form, CallForm::Literal(_)));
    let others = functions.filter(|it| !listed.contains(&it.label())).count();
    if others > 0 {
        let others = count(others, "other function", "other functions");
        paragraphs
            .push(format!("left out, as a signature does not tell what should hold: {others}"));
    }
    paragraphs
}

fn wrapped(labels: &BTreeSet<String>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for label in labels {
        match lines.last_mut() {
            Some(line) if line.len() + label.len() < WIDTH => line.extend([", ", label]),
            _ => lines.push(format!("    {label}")),
        }
    }
    lines.join(",\n")
}
