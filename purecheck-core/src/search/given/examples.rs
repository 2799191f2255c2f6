//! Takes the values of pinned examples back to the law's own generators.

use super::Givens;
use crate::case::{Clause, Detail, Event, Executor, Mode, Setup};
use crate::report::{Argument, Findings};
use crate::search::numbered;
use crate::source::{Origin, Source};
use crate::tape::Tape;
use crate::term::Binding;

fn bindings(arguments: &[Argument]) -> Vec<Binding> {
    arguments.iter().map(|it| Binding::printed(&it.name, &it.value)).collect()
}

/// The arguments of each example. The law is not asked.
pub(super) fn all(clauses: &[Clause<'_>], setup: &Setup) -> Vec<Vec<Binding>> {
    let draw = |(index, clause)| {
        let never = &mut |_: &Source, _| false;
        let mode = Mode { detail: Detail::Arguments, gate: Some(never) };
        let trial = Executor::new(clause, index, setup).run(Origin::replay(Tape::default()), mode);
        bindings(&trial.details().description.arguments)
    };
    numbered(clauses).filter(|it| it.1.example.is_some()).map(draw).collect()
}

/// Adds to the findings on a failing `example` what it shrinks to, if the generators can give it.
pub(in crate::search) fn shrink_example(
    clauses: &[Clause<'_>],
    example: &mut Executor<'_>,
    findings: &mut Findings,
) {
    let (Some(place), setup) = (&findings.place, example.setup) else { return };
    let shrunk = Givens::new(clauses, setup).put(bindings(&findings.arguments), place).err();
    let values = |it: &Findings| {
        it.arguments.iter().map(|it| format!("{} = {}", it.name, it.shown())).collect::<Vec<_>>()
    };
    let shrunk = shrunk.filter(|it| it.verdict == findings.verdict).map(|it| values(&it));
    if let Some(shrunk) = shrunk.filter(|it| *it != values(findings)) {
        findings.notes.push(format!("it shrinks to {}", shrunk.join(", ")));
    }
    // The runner reports the output of the last run, so the reported case must run last.
    if setup.observer.is_some() {
        example.describe(Origin::replay(Tape::default()));
        setup.tell(|| Event::Reporting);
    }
}
