//! Folds a recorded editing history into one [`Editor`], and puts that editor to work.
//!
//! `cargo run --release -p purecheck-patches --example trace -- FILE`

#[path = "trace/history.rs"]
mod history;
#[cfg(test)]
#[path = "trace/tests.rs"]
mod tests;

use std::env;
use std::path::Path;
use std::process::ExitCode;

use history::{History, common_prefix};
use purecheck_patches::{Diff, Edit, Editor, Patch, Polar, semantics};

/// The most characters of a text to print.
const EXCERPT: usize = 40;

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: trace FILE, where FILE is an editing trace in JSON, gzipped or not");
        return ExitCode::from(2);
    };
    if let Err(problem) = History::read(Path::new(path)).and_then(demonstrate) {
        eprintln!("error: {}: {problem}", path.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn demonstrate(history: History) -> Result<(), String> {
    let History { start, end, splices, mut edits } = history;
    let editor = fold(&edits);
    println!("folded {} patches, or {} edits, into one editor", splices.len(), edits.len());

    if editor.action(start.clone()).as_ref() != Some(&end) {
        return Err("the editor does not reproduce the final text".into());
    }
    println!("it reproduces the final text: {}", describe(&end, 0));

    if editor.inv().action(end).as_ref() != Some(&start) {
        return Err("the inverse does not restore the first text".into());
    }
    println!("its inverse restores the first text: {}", describe(&start, 0));

    let Some(index) = edits.iter().rposition(Edit::is_insert).or(edits.len().checked_sub(1)) else {
        println!("there is no edit to alter");
        return Ok(());
    };
    let (before, after) = (edits[index], mistyped(edits[index]));
    edits[index] = after;
    println!("altered edit {index} from {before:?} to {after:?}");
    tell_apart(&Diff(editor, fold(&edits)))
}

fn fold(edits: &[Edit]) -> Editor {
    semantics(&edits.iter().copied().collect())
}

fn mistyped(edit: Edit) -> Edit {
    let character = if edit.character() == '#' { '@' } else { '#' };
    let make = if edit.is_insert() { Edit::insert } else { Edit::delete };
    make(edit.position(), character)
}

fn tell_apart(diff: &Diff) -> Result<(), String> {
    let witness = diff.try_witness().map_err(|error| error.to_string())?;
    let witness = witness.ok_or("the altered history has the same editor")?;
    let results = [&diff.0, &diff.1].map(|editor| editor.action(witness.clone()));
    let from = match &results {
        [a, b] if a == b => return Err("the witness does not tell the histories apart".into()),
        [Some(a), Some(b)] => common_prefix(a, b).saturating_sub(EXCERPT / 2),
        _ => 0,
    };
    println!("a text that tells the two histories apart: {witness:?}");
    for (name, result) in ["recorded", "altered"].into_iter().zip(results) {
        match result {
            Some(text) => println!("  the {name} history turns it into {}", describe(&text, from)),
            None => println!("  the {name} history does not apply to it"),
        }
    }
    Ok(())
}

/// The length of `text` and an excerpt that starts at character `from`.
fn describe(text: &str, from: usize) -> String {
    let length = text.chars().count();
    let excerpt: String = text.chars().skip(from).take(EXCERPT).collect();
    let lead = if from > 0 { "..." } else { "" };
    let trail = if from + EXCERPT < length { "..." } else { "" };
    format!("{length} characters, {lead}{excerpt:?}{trail}")
}
