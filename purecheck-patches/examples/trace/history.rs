//! Reads an editing trace in the format of <https://github.com/josephg/editing-traces>.

use std::io::Read;
use std::path::Path;
use std::{fs, iter};

use flate2::read::MultiGzDecoder;
use purecheck_patches::Edit;
use serde_json::Value;

/// A trace that has been replayed and found consistent.
pub struct History {
    pub start: String,
    pub end: String,
    /// The changes as the file gives them.
    pub splices: Vec<Splice>,
    /// The same changes, one character at a time.
    pub edits: Vec<Edit>,
}

/// Replaces `deleted` characters at `position` with `inserted`.
pub struct Splice {
    pub position: usize,
    pub deleted: usize,
    pub inserted: String,
}

impl History {
    /// Reads a JSON file, gzipped or not.
    pub fn read(path: &Path) -> Result<Self, String> {
        Self::parse(fs::read(path).map_err(|error| format!("cannot read the file: {error}"))?)
    }

    pub fn parse(bytes: Vec<u8>) -> Result<Self, String> {
        let json = serde_json::from_str(&decode(bytes)?).map_err(|error| {
            let problem = if error.is_eof() { "is truncated" } else { "is not valid JSON" };
            format!("the trace {problem}: {error}")
        })?;
        Self::replay(&json)
    }

    /// A trace does not say which characters it deletes, so only a replay can turn it into edits.
    fn replay(json: &Value) -> Result<Self, String> {
        let start = field(json, "startContent", "a string", Value::as_str)?.to_owned();
        let end = field(json, "endContent", "a string", Value::as_str)?.to_owned();
        let mut text = GapBuffer { before: start.chars().collect(), after: Vec::new() };
        let (mut splices, mut edits) = (Vec::new(), Vec::new());
        for (t, txn) in field(json, "txns", "an array", Value::as_array)?.iter().enumerate() {
            let patches = field(txn, "patches", "an array", Value::as_array)
                .map_err(|problem| format!("txns[{t}]: {problem}"))?;
            for (p, patch) in patches.iter().enumerate() {
                let locate = |problem: String| format!("txns[{t}].patches[{p}]: {problem}");
                let splice = Splice::parse(patch).map_err(locate)?;
                text.apply(&splice, &mut edits).map_err(locate)?;
                splices.push(splice);
            }
        }
        let replayed: String = text.before.iter().chain(text.after.iter().rev()).collect();
        if replayed != end {
            return Err(format!(
                "the trace is inconsistent: its patches give {} characters and `endContent` has \
                 {}, and they first differ at position {}",
                replayed.chars().count(),
                end.chars().count(),
                common_prefix(&replayed, &end),
            ));
        }
        Ok(Self { start, end, splices, edits })
    }
}

/// How many characters two texts share at their start.
pub fn common_prefix(a: &str, b: &str) -> usize {
    iter::zip(a.chars(), b.chars()).take_while(|(a, b)| a == b).count()
}

/// Unzips the file and decodes it as its byte-order mark says, or else as UTF-8.
fn decode(mut bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(&[0x1f, 0x8b]) {
        let mut unzipped = Vec::new();
        MultiGzDecoder::new(&bytes[..])
            .read_to_end(&mut unzipped)
            .map_err(|error| format!("the gzip data is truncated or corrupt: {error}"))?;
        bytes = unzipped;
    }
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
        text.ok_or_else(|| "the UTF-16 text is truncated or corrupt".to_owned())
    };
    match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => str::from_utf8(rest)
            .map(str::to_owned)
            .map_err(|error| format!("the trace is truncated or not saved as UTF-8: {error}")),
    }
}

fn field<'a, T>(
    object: &'a Value,
    name: &str,
    kind: &str,
    read: fn(&'a Value) -> Option<T>,
) -> Result<T, String> {
    let value = object.get(name).ok_or_else(|| format!("the field `{name}` is missing"))?;
    read(value).ok_or_else(|| format!("the field `{name}` is not {kind}"))
}

impl Splice {
    fn parse(patch: &Value) -> Result<Self, String> {
        let Some([position, deleted, Value::String(inserted)]) =
            patch.as_array().map(Vec::as_slice)
        else {
            let found = patch.to_string();
            return Err(format!("expected [position, deleted count, text], found {found:.80}"));
        };
        let number = |name: &str, value: &Value| {
            let number = value.as_u64().and_then(|number| usize::try_from(number).ok());
            number.ok_or_else(|| {
                format!("the {name} {value} is not an integer from 0 to {}", usize::MAX)
            })
        };
        Ok(Self {
            position: number("position", position)?,
            deleted: number("deleted count", deleted)?,
            inserted: inserted.clone(),
        })
    }
}

/// A text split at the cursor, with the part after it reversed.
struct GapBuffer {
    before: Vec<char>,
    after: Vec<char>,
}

impl GapBuffer {
    /// Makes the change and records it in `edits`.
    fn apply(&mut self, splice: &Splice, edits: &mut Vec<Edit>) -> Result<(), String> {
        let Splice { position, deleted, ref inserted } = *splice;
        let length = self.before.len() + self.after.len();
        let Some(remaining) = length.checked_sub(position) else {
            return Err(format!("position {position} is past the end of {length} characters"));
        };
        let Some(spared) = remaining.checked_sub(deleted) else {
            return Err(format!(
                "cannot delete {deleted} characters at position {position} of {length}"
            ));
        };
        if position < self.before.len() {
            self.after.extend(self.before.drain(position..).rev());
        } else {
            self.before.extend(self.after.drain(remaining..).rev());
        }
        edits.extend(self.after.drain(spared..).rev().map(|c| Edit::delete(position, c)));
        edits.extend(iter::zip(position.., inserted.chars()).map(|(at, c)| Edit::insert(at, c)));
        self.before.extend(inserted.chars());
        Ok(())
    }
}
