//! Says what an argument was made from, where its own `Debug` does not tell which value it is.

use super::sketch;
use crate::case::{Detail, Executor, Gate, Mode, Trial};
use crate::report::Argument;
use crate::source::Origin;
use crate::tape::{Outline, are_simplest};

/// Later arguments are not examined.
const MOST_ARGUMENTS: usize = 8;
/// A longer account would bury the report.
const LONGEST: usize = 400;

/// Adds a remark to each of the `arguments` of this described case that needs one.
pub(super) fn reveal(executor: &mut Executor<'_>, trial: &Trial, arguments: &mut [Argument]) {
    let (Some(tape), shown) = (trial.tape(), &trial.details().description) else { return };
    let outline = Outline::of(tape.clone());
    for (at, argument) in arguments.iter_mut().enumerate().take(MOST_ARGUMENTS) {
        let Some(span) = outline.spans.iter().find(|span| Some(span.start) == shown.starts[at])
        else {
            continue;
        };
        // A value that has an expression is shown in full.
        if argument.expression.is_some() || argument.value.len() > LONGEST || span.choices == 0 {
            continue;
        }
        let mut prints_as_the_simplest = || {
            let gate: Gate<'_> = &mut |_, _| false;
            let mode = Mode { detail: Detail::Digests, gate: Some(gate) };
            let simplest = executor.run(Origin::replay(tape.spliced(span.inside(), &[])), mode);
            simplest
                .details()
                .description
                .digests
                .get(at)
                .is_some_and(|it| shown.digests.get(at) == Some(it))
        };
        let has_ellipsis = argument.value.contains("(..)") || argument.value.contains(".. }");
        if has_ellipsis
            || (!trial.nests() && !are_simplest(outline.group(*span)) && prints_as_the_simplest())
        {
            let drawn = || sketch::of(outline.group(*span));
            let origin = shown
                .made_from
                .iter()
                .find(|it| it.0 == span.start)
                .map_or_else(drawn, |it| it.1.clone());
            if !origin.is_empty() && origin != argument.value {
                argument.remarks.push(format!("made from {origin:.LONGEST$}"));
            }
        }
    }
}
