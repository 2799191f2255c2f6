//! The text of a saved case. This is a stored format: see `docs/fuzzing.md`.

use std::fmt::Write;

use purecheck_core::internal::{Binding, Tape};

const HEADER: &str = "purecheck case, format ";
const FORMAT: u32 = 2;

/// The arguments of a case, and in format 1 the number of its clause and its choices.
type SavedText = (Vec<Binding>, Option<(usize, Tape)>);
/// A line's number, its key and its value.
type Field<'a> = (usize, &'a str, &'a str);

/// Keeps a text on one line, and safe from whatever trims it. `%` is plain unless `{` follows.
fn escaped(text: &str) -> String {
    let mut line = String::new();
    for (at, character) in text.char_indices() {
        let is_edge = at == 0 || at + character.len_utf8() == text.len();
        let is_hidden = character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if is_hidden || (is_edge && character.is_whitespace()) || text[at..].starts_with("%{") {
            let _ = write!(line, "%{{{:x}}}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line
}

fn unescaped(line: &str) -> Option<String> {
    let mut parts = line.split("%{");
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (code, rest) = part.split_once('}')?;
        text.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        text += rest;
    }
    Some(text)
}

pub(super) fn text(law: &str, bindings: &[Binding]) -> String {
    let mut text = format!("{HEADER}{FORMAT}\nlaw: {}\n", escaped(law));
    for (name, value, choices) in bindings.iter().map(Binding::texts) {
        let name = if name.is_empty() { "_".into() } else { escaped(name).replace('=', "%{3d}") };
        let value = value.map(|it| format!(" = {}", escaped(&it))).unwrap_or_default();
        let _ = writeln!(text, "argument: {name}{value}");
        if let Some(choices) = choices {
            let _ = writeln!(text, "choices: {}", escaped(&choices));
        }
    }
    text + "end\n"
}

/// Decodes UTF-8, or UTF-16 with a byte order mark, which Windows PowerShell writes.
fn decoded(bytes: &[u8]) -> Option<String> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes.into()).ok(),
    };
    let units: Option<Vec<u16>> = bytes.chunks(2).map(|it| it.try_into().ok().map(unit)).collect();
    String::from_utf16(&units?).ok()
}

/// The law that a saved case names, or "" if it names none. Returns `None` if the file is not a saved case.
pub(super) fn law_of(bytes: &[u8]) -> Option<String> {
    let text = decoded(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into());
    let lines = text.trim_start_matches('\u{FEFF}').split(['\n', '\r']).map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with(['#', '<']));
    format_of(lines.next()?)?;
    Some(lines.find_map(|line| unescaped(line.strip_prefix("law:")?.trim())).unwrap_or_default())
}

pub(super) fn parse(bytes: &[u8]) -> Result<SavedText, String> {
    let text = decoded(bytes).ok_or("it is not UTF-8")?;
    let lines = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    let lines = (1..).zip(lines.split(['\n', '\r']).map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let is_marker = |line: &str| {
        ["<<<<<<<", "=======", "|||||||", ">>>>>>>"].iter().any(|it| line.starts_with(it))
    };
    if let Some((number, _)) = lines.clone().find(|(_, line)| is_marker(line)) {
        return Err(format!("line {number} is a merge marker"));
    }
    let read = match lines.next().and_then(|(_, line)| format_of(line)) {
        Some(1) => format_1,
        Some(FORMAT) => format_2,
        Some(other) => {
            return Err(format!(
                "it has format {other}, and this purecheck reads up to {FORMAT}: upgrade it"
            ));
        }
        None => return Err(format!("it does not start with `{HEADER}{FORMAT}`")),
    };
    let Some((_, "end")) = lines.clone().last() else {
        return Err("it is cut short: the last line is not `end`".into());
    };
    let mut fields = Vec::new();
    for (number, line) in lines.by_ref().take_while(|(_, line)| *line != "end") {
        let (key, value) = line.split_once(':').ok_or_else(|| not_understood(number))?;
        fields.extend((key != "law").then_some((number, key, value.trim())));
    }
    match lines.next() {
        Some((number, _)) => Err(format!("line {number} follows the `end`")),
        None => read(&fields),
    }
}

/// The format number in a header. A file that was copied from a web page may have non-breaking spaces.
fn format_of(header: &str) -> Option<u32> {
    header.replace('\u{A0}', " ").strip_prefix(HEADER)?.parse().ok()
}

fn not_understood(number: usize) -> String {
    format!("line {number} is not understood")
}

/// The name of an argument, and its value if the line has one.
fn argument(line: &str) -> Option<(String, Option<String>)> {
    match line.split_once('=') {
        Some((name, value)) => Some((unescaped(name.trim())?, Some(unescaped(value.trim())?))),
        None => Some((unescaped(line)?, None)),
    }
}

fn format_2(fields: &[Field<'_>]) -> Result<SavedText, String> {
    let (mut fields, mut bindings) = (fields.iter().peekable(), Vec::new());
    while let Some(&(number, key, line)) = fields.next() {
        let (name, value) =
            argument(line).filter(|_| key == "argument").ok_or_else(|| not_understood(number))?;
        let (number, choices) = match fields.next_if(|it| it.1 == "choices") {
            Some(&(number, _, line)) => {
                (number, Some(unescaped(line).ok_or_else(|| not_understood(number))?))
            }
            None => (number, None),
        };
        let name = if name == "_" { "" } else { &name };
        let binding = Binding::from_texts(name, value.as_deref(), choices.as_deref());
        bindings.push(binding.map_err(|reason| format!("{}: {reason}", not_understood(number)))?);
    }
    Ok((bindings, None))
}

fn format_1(fields: &[Field<'_>]) -> Result<SavedText, String> {
    let (mut clause, mut choices, mut bindings) = (None, None::<String>, Vec::new());
    for &(number, key, line) in fields {
        let read = match (key, argument(line)) {
            ("argument", Some((name, Some(value)))) => {
                let name = if name.starts_with("step ") { "step" } else { &name };
                bindings.push(Binding::printed(name, &value));
                Some(())
            }
            ("clause", _) if clause.is_none() => {
                clause = line.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
                clause.map(drop)
            }
            ("choices", _) => write!(choices.get_or_insert_default(), " {line}").ok(),
            _ => None,
        };
        read.ok_or_else(|| not_understood(number))?;
    }
    let tape = Tape::from_stored(&choices.ok_or("it has no `choices:`")?)?;
    Ok((bindings, Some((clause.ok_or("it has no `clause:`")?, tape))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Checkable, Generator, elements, foreach, foreach_in, vec_of};

    #[test]
    fn any_arguments_come_back() {
        let law = foreach(|texts: Vec<(String, String)>| {
            let binding = |(name, value): &(String, String)| {
                Binding::from_texts(&format!("x{name}"), Some(value), Some("<#1, \"%{\">")).unwrap()
            };
            let bindings: Vec<_> = texts.iter().map(binding).collect();
            parse(text("a\nlaw", &bindings).as_bytes()) == Ok((bindings, None))
        });
        law.check().assert(2000);
    }

    #[test]
    fn any_file_is_refused_or_means_the_same_once_written_again() {
        let words = "\nargument: x = |\nargument: |\nchoices: |\nlaw:|\n|\r|%{|%{a}|}|{|<|>|(|)|[|]|\"|b\"|'|\\|,|:|=| |#1|~0|7|-1.5|é|A";
        let body =
            vec_of(elements(words.split('|').collect::<Vec<_>>()), ..8).map(|it| it.concat());
        let law = foreach_in(body, |body| {
            let again = |bindings: &[Binding]| parse(text("law", bindings).as_bytes()).unwrap().0;
            match parse(format!("{HEADER}2\nargument: x = {body}\nend").as_bytes()) {
                Ok((bindings, _)) => again(&again(&bindings)) == again(&bindings),
                Err(reason) => !reason.is_empty(),
            }
        });
        law.check().assert(20_000);
    }

    #[test]
    fn no_start_of_a_file_is_taken_for_the_whole() {
        let whole = text("law", &[Binding::from_texts("end", Some("end"), None).unwrap()]);
        assert!((0..whole.len() - 1).all(|length| parse(&whole.as_bytes()[..length]).is_err()));
    }
}
