//! The text of a saved case. This is a stored format: see `docs/fuzzing.md`.

use std::fmt::Write;

use purecheck_core::Argument;
use purecheck_core::internal::{Case, Tape};

const HEADER: &str = "purecheck case, format ";
const FORMAT: &str = "1";
/// The choices go on in another line after so many characters.
const WIDTH: usize = 90;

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

pub(super) fn text(law: &str, case: &Case, arguments: &[Argument]) -> String {
    let mut text = format!("{HEADER}{FORMAT}\nlaw: {}\n", escaped(law));
    for Argument { name, value, .. } in arguments {
        let _ = writeln!(
            text,
            "argument: {} = {}",
            escaped(name).replace('=', "%{3d}"),
            escaped(value)
        );
    }
    let _ = write!(text, "clause: {}\nchoices:", case.clause + 1);
    let mut width = 0;
    for word in case.tape.stored().split_whitespace() {
        if width + word.len() > WIDTH {
            (text, width) = (text + "\nchoices:", 0);
        }
        (text, width) = (text + " " + word, width + word.len() + 1);
    }
    text + "\nend\n"
}

pub(super) fn parse(bytes: &[u8]) -> Result<(Case, Vec<Argument>), String> {
    let text = str::from_utf8(bytes).map_err(|_| "it is not UTF-8")?.trim_start_matches('\u{FEFF}');
    let lines = text.replace("\r\n", "\n");
    let lines = (1..).zip(lines.split(['\n', '\r']).map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let is_marker = |line: &str| {
        ["<<<<<<<", "=======", "|||||||", ">>>>>>>"].iter().any(|it| line.starts_with(it))
    };
    if let Some((number, _)) = lines.clone().find(|(_, line)| is_marker(line)) {
        return Err(format!("line {number} is a merge marker"));
    }
    match lines.next().and_then(|(_, line)| line.strip_prefix(HEADER)) {
        Some(FORMAT) => {}
        Some(other) if other.parse::<u32>().is_ok() => {
            return Err(format!(
                "it has format {other}, and this purecheck reads {FORMAT}: upgrade it"
            ));
        }
        _ => return Err(format!("it does not start with `{HEADER}{FORMAT}`")),
    }
    let Some((_, "end")) = lines.clone().last() else {
        return Err("it is cut short: the last line is not `end`".into());
    };
    let (mut clause, mut choices, mut arguments) = (None, None::<String>, Vec::new());
    for (number, line) in lines.by_ref().take_while(|(_, line)| *line != "end") {
        let read = match line.split_once(':').map(|(key, value)| (key, value.trim())) {
            Some(("law", _)) => Some(()),
            Some(("argument", value)) => value.split_once('=').and_then(|(name, value)| {
                arguments.push(Argument::new(unescaped(name.trim())?, unescaped(value.trim())?));
                Some(())
            }),
            Some(("clause", value)) if clause.is_none() => {
                clause = value.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
                clause.map(drop)
            }
            Some(("choices", value)) => write!(choices.get_or_insert_default(), " {value}").ok(),
            _ => None,
        };
        read.ok_or_else(|| format!("line {number} is not understood"))?;
    }
    if let Some((number, _)) = lines.next() {
        return Err(format!("line {number} follows the `end`"));
    }
    let tape = Tape::from_stored(&choices.ok_or("it has no `choices:`")?)?;
    Ok((Case { clause: clause.ok_or("it has no `clause:`")?, tape }, arguments))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Checkable, foreach};

    #[test]
    fn any_arguments_come_back() {
        let law = foreach(|texts: Vec<(String, String)>| {
            let arguments: Vec<_> =
                texts.into_iter().map(|(name, value)| Argument::new(name, value)).collect();
            let case =
                Case { clause: 2, tape: Tape::from_stored(&"(1 (f-2) m0)".repeat(20)).unwrap() };
            parse(text("a\nlaw", &case, &arguments).as_bytes()) == Ok((case, arguments))
        });
        law.check().assert(2000);
    }

    #[test]
    fn no_start_of_a_file_is_taken_for_the_whole() {
        let case = Case { clause: 0, tape: Tape::from_stored("(10) (20)").unwrap() };
        let whole = text("law", &case, &[Argument::new("end".into(), "end".into())]);
        assert!((0..whole.len() - 1).all(|length| parse(&whole.as_bytes()[..length]).is_err()));
    }
}
