//! The kinds of law. Each is a file with one function, which adds its laws to a suite.

mod codecs;
mod conversions;
mod iterators;
mod no_panic;
mod printing;
mod serde;
mod streams;
mod theories;

use super::api::{CallForm, Function, Type};
use super::suite::{Suite, Variable, WrittenLaw, snake_case};

/// In the order in which their laws stand under a type.
pub const KINDS: [fn(&mut Suite<'_>); 8] = [
    no_panic::write,
    streams::write,
    printing::write,
    conversions::write,
    codecs::write,
    theories::write,
    iterators::write,
    serde::write,
];

/// A theory has up to 16 laws, and each case builds several values. At the default of 10,000 cases,
/// the theories of a crate of middling size take minutes.
const THEORY_CASES: &str = "2_000";

/// The parts of a law about a function.
struct Draft<'a> {
    function: &'a Function,
    /// What its name says after that of the function.
    claim: &'a str,
    reason: String,
    inputs: &'a [Variable],
    /// Whether the body gives a `bool`.
    answers: bool,
    body: String,
}

impl Draft<'_> {
    fn add_to(self, suite: &mut Suite<'_>) {
        let label = self.function.label();
        let group = label.split_once("::").map_or("Functions", |it| it.0).to_owned();
        let subject =
            if self.function.form == CallForm::Parse { format!("parsing {group}") } else { label };
        let name = suite.unused_name(&format!("{}_{}", snake_case(&subject), self.claim));
        let parameters: Vec<String> = self.inputs.iter().map(Variable::declaration).collect();
        let output = if self.answers { " -> bool" } else { "" };
        let code =
            format!("#[meta]\nfn {name}({}){output} {{\n{}\n}}", parameters.join(", "), self.body);
        suite.laws.push(WrittenLaw { group, label: name, reason: self.reason, code });
    }
}

/// Has a theory checked on a type, if there is a generator for that.
fn add_instance<'a>(suite: &mut Suite<'a>, subject: &'a Type, theory: &str, reason: &str) {
    let Some(generator) = suite.subjects_of(subject) else { return };
    suite.laws.push(WrittenLaw {
        group: subject.name.clone(),
        label: format!("{theory} for {}", subject.ty),
        reason: reason.into(),
        code: format!("#[meta(within = {generator}, confidence = {THEORY_CASES})]\nimpl laws::{theory} for {} {{}}", subject.ty),
    });
}
