//! Says where in the user's code a thread stands. Stable Rust gives a backtrace only as text.

use std::backtrace::Backtrace;

use purecheck_core::scheduler::{Pause, Wait};

#[derive(Default)]
pub(super) struct Standpoint {
    /// The innermost file and line of the user's own, or else of a dependency.
    pub(super) own: String,
    /// The text of that line, and the function that it has called.
    source: String,
    call: String,
    /// The innermost file and line of a dependency, if the call has gone into one.
    within: String,
}

/// The name of a function, without its path or its type arguments.
fn short(function: &str) -> &str {
    let name = if function.starts_with('<') {
        function.rsplit(">::").next().unwrap_or(function)
    } else {
        function
    };
    let name = name.split('<').next().unwrap_or(name).trim_end_matches("::");
    let name = name.rsplit("::").find(|it| !it.starts_with('{')).unwrap_or_default();
    name.strip_suffix("_in_place").filter(|it| *it == "drop").unwrap_or(name)
}

fn is_library(path: &str) -> bool {
    let engine = [concat!(env!("CARGO_MANIFEST_DIR"), "/src/"), "purecheck-core"];
    let is_std = path.starts_with("/rustc/")
        || path.contains("/rustlib/src/")
        || path.contains("/rust/deps/");
    is_std || !path.contains(".rs:") || engine.iter().any(|it| path.contains(it))
}

/// The path from the folder of its package, if it is that of a dependency.
fn in_dependency(path: &str) -> Option<&str> {
    let (_, rest) =
        path.split_once("/registry/src/").or_else(|| path.split_once("/git/checkouts/"))?;
    Some(rest.split_once('/')?.1)
}

pub(super) fn here() -> Standpoint {
    let (trace, mut found, mut callee, mut function) =
        (Backtrace::force_capture().to_string(), Standpoint::default(), "", "");
    for line in trace.lines().map(str::trim) {
        let Some((path, _column)) = line.strip_prefix("at ").and_then(|it| it.rsplit_once(':'))
        else {
            (callee, function) = (function, line.split_once(": ").map_or(line, |it| it.1));
            continue;
        };
        match in_dependency(path) {
            _ if is_library(path) => {}
            Some(path) if found.within.is_empty() => found.within = path.into(),
            Some(_) => {}
            None => {
                let (own, call) = (path.trim_start_matches("./").into(), short(callee).into());
                return Standpoint { own, source: source(path).unwrap_or_default(), call, ..found };
            }
        }
    }
    Standpoint { own: found.within, ..Standpoint::default() }
}

fn source(place: &str) -> Option<String> {
    let (file, line) = place.rsplit_once(':')?;
    let text = std::fs::read_to_string(file).ok()?;
    Some(text.lines().nth(line.parse::<usize>().ok()?.checked_sub(1)?)?.trim().into())
}

impl Standpoint {
    /// Formats a cell of the report's table. `deed` describes the action, given the name of the
    /// function called.
    pub(super) fn lines(self, deed: &dyn Fn(&str) -> String) -> Vec<String> {
        let within =
            if self.within.is_empty() { String::new() } else { format!("  in {}", self.within) };
        let indented = |line: String| if line.is_empty() { line } else { format!("  {line}") };
        let lines = [deed(&self.call), indented(self.own), indented(self.source), within];
        lines.into_iter().filter(|line| !line.is_empty()).collect()
    }
}

/// Describes a pause for the report. `call` names the function that the thread is in, or is empty
/// if unknown.
pub(super) fn deed(pause: Pause, call: &str) -> String {
    let within = if call.is_empty() || call.starts_with("__") {
        String::new()
    } else {
        format!(" in `{call}`")
    };
    match pause {
        Pause::Before(_) => format!("is paused before a step{within}"),
        Pause::After => format!("is paused after a step{within}"),
        Pause::Waits(Wait::Join(thread), _) => format!("waits for thread {thread}"),
        Pause::Waits(Wait::Sleep, _) => "sleeps".into(),
        Pause::Waits(_, None) => format!("waits{within}"),
        Pause::Waits(_, Some(_)) => format!("waits{within}, with a timeout"),
        Pause::Ends => "ends".into(),
    }
}
