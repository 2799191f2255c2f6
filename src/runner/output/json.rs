//! The two JSON outputs: libtest's events, and the lines of `--report`.

use std::fmt::{self, Display, Write};

use super::text::is_active;
use crate::runner::checked::Checked;
use crate::runner::config::Config;

/// The version of a report line. Fields may be added to a version, but never changed or removed.
const REPORT_FORMAT: u32 = 1;

/// A JSON object under construction.
#[derive(Default)]
pub struct Object(String);

impl Object {
    pub fn event(kind: &str, event: &str) -> Self {
        Self::default().text("type", kind).text("event", event)
    }

    /// Adds a field whose value is JSON already.
    pub fn raw(mut self, key: &str, value: &dyn Display) -> Self {
        let comma = if self.0.is_empty() { "" } else { "," };
        let _ = write!(self.0, "{comma}\"{key}\":{value}");
        self
    }

    pub fn text(self, key: &str, value: &str) -> Self {
        let mut quoted = String::from('"');
        for character in value.chars() {
            let _ = match character {
                '"' | '\\' => write!(quoted, "\\{character}"),
                '\n' => write!(quoted, "\\n"),
                _ if is_active(character) => write!(quoted, "\\u{:04x}", u32::from(character)),
                _ => write!(quoted, "{character}"),
            };
        }
        self.raw(key, &(quoted + "\""))
    }

    fn optional(self, key: &str, value: Option<&str>) -> Self {
        match value {
            Some(value) => self.text(key, value),
            None => self.raw(key, &"null"),
        }
    }

    fn list(self, key: &str, items: &[Self]) -> Self {
        let items: Vec<String> = items.iter().map(ToString::to_string).collect();
        self.raw(key, &format!("[{}]", items.join(",")))
    }
}

impl Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.0)
    }
}

/// A line of `--report`. It holds no time, so equal runs give equal files.
pub(super) fn report(checked: &Checked<'_>, config: Config) -> Object {
    let Checked { law, findings, .. } = checked;
    let config = config.for_law(law);
    let labels = findings.labels.iter().map(|label| {
        let demand = label.demand.map_or("null".into(), |share| share.to_string());
        Object::default()
            .text("name", &label.name)
            .raw("count", &label.count)
            .raw("demand", &demand)
    });
    let arguments = findings
        .arguments
        .iter()
        .map(|it| Object::default().text("name", &it.name).text("value", &it.value));
    let free = findings
        .arguments
        .iter()
        .filter(|it| it.is_free)
        .map(|it| Object::default().text("name", &it.name));
    let remarks = findings.arguments.iter().flat_map(|it| {
        it.remarks.iter().map(|text| Object::default().text("name", &it.name).text("text", text))
    });
    let notes = findings.notes.iter().map(|note| Object::default().text("text", note));
    let shrinking = Object::default()
        .raw("calls", &findings.shrinking.calls)
        .raw("repeats", &findings.shrinking.repeats)
        .raw("stopped", &findings.shrinking.stopped);
    Object::default()
        .raw("format", &REPORT_FORMAT)
        .text("name", &law.name)
        .text("verdict", &findings.verdict.to_string())
        .raw("passed", &checked.passed())
        .raw("confidence", &config.confidence)
        .raw("seed", &config.seed)
        .raw("cases", &findings.cases)
        .raw("discards", &findings.discards)
        .list("labels", &labels.collect::<Vec<_>>())
        .list("counterexample", &arguments.collect::<Vec<_>>())
        .list("any", &free.collect::<Vec<_>>())
        .list("remarks", &remarks.collect::<Vec<_>>())
        .optional("clause", findings.clause.as_deref())
        .optional("axiom", findings.axiom.as_deref())
        .optional("cause", findings.cause.as_deref())
        .list("notes", &notes.collect::<Vec<_>>())
        .raw("shrinking", &shrinking)
        .text("file", &law.file)
        .raw("line", &law.line)
}
