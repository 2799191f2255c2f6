//! The kinds of law. Each is a file with one function, which adds its laws to a suite.

mod codecs;
mod conversions;
mod iterators;
mod no_panic;
mod printing;
mod serde;
mod streams;
mod theories;

use super::api::{Form, Function, Type};
use super::suite::{Input, Law, Suite, snake_case};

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

/// The parts of a law about a function.
struct Draft<'a> {
    function: &'a Function,
    /// What its name says after that of the function.
    claim: &'a str,
    reason: String,
    inputs: &'a [Input],
    /// Whether the body gives a `bool`.
    answers: bool,
    body: String,
}

impl Draft<'_> {
    fn add_to(self, suite: &mut Suite<'_>) {
        let label = self.function.label();
        let group = label.split_once("::").map_or("Functions", |it| it.0).to_owned();
        let subject =
            if self.function.form == Form::Parse { format!("parsing {group}") } else { label };
        let name = suite.unused_name(&format!("{}_{}", snake_case(&subject), self.claim));
        let parameters: Vec<String> = self.inputs.iter().map(Input::declaration).collect();
        let output = if self.answers { " -> bool" } else { "" };
        let code =
            format!("#[meta]\nfn {name}({}){output} {{\n{}\n}}", parameters.join(", "), self.body);
        suite.laws.push(Law { group, label: name, reason: self.reason, code });
    }
}

/// Has a theory checked on a type, if there is a generator for that.
fn add_instance<'a>(suite: &mut Suite<'a>, subject: &'a Type, theory: &str, reason: &str) {
    let Some(generator) = suite.subjects_of(subject) else { return };
    suite.laws.push(Law {
        group: subject.name.clone(),
        label: format!("{theory} for {}", subject.ty),
        reason: reason.into(),
        code: format!("#[meta(within = {generator})]\nimpl laws::{theory} for {} {{}}", subject.ty),
    });
}
