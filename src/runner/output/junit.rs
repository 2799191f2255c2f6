//! `--format junit`: the XML that libtest writes, with each failure's report.

use std::fmt::Write;

use super::text::is_active;
use crate::runner::checked::Checked;

/// The text as that of an attribute or element. XML cannot hold most control characters at all.
fn escaped(text: &str) -> String {
    text.chars().fold(String::new(), |mut xml, character| {
        let _ = match character {
            '<' | '>' | '&' | '"' | '\n' | '\t' => write!(xml, "&#{};", u32::from(character)),
            _ if is_active(character) || matches!(character, '\u{FFFE}' | '\u{FFFF}') => {
                write!(xml, "{}", character.escape_unicode())
            }
            _ => write!(xml, "{character}"),
        };
        xml
    })
}

/// The path and the last segment of a name, whose types may have paths of their own.
fn split(name: &str) -> Option<(&str, &str)> {
    let types = name.find('<').zip(name.rfind('>')).map_or(0..0, |(start, end)| start..end);
    let (at, _) = name.rmatch_indices("::").find(|(at, _)| !types.contains(at))?;
    Some((&name[..at], &name[at + 2..]))
}

/// A law that has been `checked`, with its report if it failed; or one that is ignored.
pub(super) fn case(
    target: &str,
    name: &str,
    checked: Option<&Checked<'_>>,
    report: Option<&str>,
) -> String {
    let (class, name) = split(name).unwrap_or((target, name));
    let time = checked.map_or(0.0, |it| it.time.as_secs_f64());
    let body = match (checked, report) {
        (None, _) => "<skipped/>".into(),
        (Some(checked), Some(report)) => {
            let findings = &checked.findings;
            let (verdict, headline) = (findings.verdict, escaped(&findings.headline()));
            format!(
                r#"<failure type="{verdict}" message="{headline}">{}</failure>"#,
                escaped(report)
            )
        }
        (Some(_), None) => String::new(),
    };
    format!(
        r#"<testcase classname="{}" name="{}" time="{time}">{body}</testcase>"#,
        escaped(class),
        escaped(name)
    )
}

/// The counts are those of the laws that passed, failed and were ignored.
pub(super) fn document(
    target: &str,
    cases: &str,
    [passed, failed, ignored]: [usize; 3],
    mishaps: &[String],
) -> String {
    let (target, errors) = (escaped(target), mishaps.len());
    let tests = passed + failed + ignored + errors;
    // Each worker error becomes a test case, because JUnit readers count elements and would otherwise
    // see a pass.
    let cases = mishaps.iter().fold(cases.to_owned(), |mut xml, mishap| {
        let _ = write!(
            xml,
            r#"<testcase classname="{target}" name="(worker)" time="0"><error>{}</error></testcase>"#,
            escaped(mishap)
        );
        xml
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><testsuites><testsuite name=\"{target}\" package=\"{target}\" \
         id=\"0\" errors=\"{errors}\" failures=\"{failed}\" tests=\"{tests}\" skipped=\"{ignored}\">{cases}\
         </testsuite></testsuites>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::split;

    #[test]
    fn a_name_is_not_split_within_its_types() {
        assert_eq!(split("a::law<b::C>"), Some(("a", "law<b::C>")));
        assert_eq!(split("Laws<b::C>::dual"), Some(("Laws<b::C>", "dual")));
        assert_eq!(split("law<b::C>"), None);
    }
}
