//! `from_x` reads what `to_x` writes.
//!
//! The law starts from a value that `from_x` has made, since the format may not be able to hold
//! other values.

use super::Draft;
use crate::write::api::{CallForm, Function, Ty, Wrapper};
use crate::write::suite::{Suite, passed};

/// A law that reads a value, writes it, and reads that.
pub(super) struct RoundTrip<'a> {
    pub(super) read: &'a Function,
    /// The expression that writes `first`, and its type.
    pub(super) written: String,
    pub(super) ty: Ty,
    /// Whether the same value must come back, or just any.
    pub(super) is_exact: bool,
    pub(super) claim: &'static str,
    pub(super) reason: String,
}

pub(super) fn write(suite: &mut Suite<'_>) {
    for read in suite.functions().filter(|it| it.form == CallForm::Associated) {
        let (Some(owner), Some(taken)) = (&read.owner, read.sole_argument()) else { continue };
        let form = ["from_", "try_from_", "parse_from_", "parse_"]
            .iter()
            .find_map(|it| read.name.strip_prefix(it));
        // Floats are rounded on the way.
        let is_fit = read.makes(owner)
            && !taken.has(&Ty::is_float)
            && suite.api.implements(owner, "PartialEq");
        let Some(form) = form.filter(|_| is_fit) else { continue };
        let is_writer = |it: &&Function| {
            it.form == CallForm::Method
                && it.arguments().is_empty()
                && ["to_", "as_", "into_"]
                    .iter()
                    .any(|verb| it.name.strip_prefix(verb) == Some(form))
                && it.output.owned() == taken.owned()
                && (matches!(it.parameters[0].ty, Ty::Ref(_))
                    || suite.api.implements(owner, "Copy"))
        };
        let Some(writer) = suite.functions_of(owner).into_iter().find(is_writer) else { continue };
        let reason = format!(
            "What `{}` has made, `{}` writes so that it comes back.",
            read.name, writer.name
        );
        let (written, ty) = (suite.call(writer, &["first".into()]), writer.output.clone());
        RoundTrip { read, written, ty, is_exact: true, claim: "round_trips", reason }.add_to(suite);
    }
}

impl<'a> RoundTrip<'a> {
    pub(super) fn add_to(self, suite: &mut Suite<'a>) {
        let Self { read, written, ty, is_exact, claim, reason } = self;
        let Some(inputs) = suite.inputs(read, &read.parameters, read.can_fail()) else { return };
        let input = [inputs[0].in_law()];
        let first = match read.output.unwrapped().0 {
            Wrapper::None => format!("unless_it_panics(|| {})", suite.optional_call(read, &input)),
            _ => suite.optional_call(read, &input),
        };
        let (pattern, first) = match first.strip_suffix(".ok()") {
            Some(result) => ("Ok", result),
            None => ("Some", &*first),
        };
        let second = suite.optional_call(read, &[passed("written", &ty, &inputs[0].ty)]);
        let is_equivalence = read.owner.as_ref().is_some_and(|it| suite.api.implements(it, "Eq"));
        let answer = match second.strip_suffix(".ok()") {
            Some(result) if !is_exact => format!("{result}.is_ok()"),
            None if !is_exact => format!("{second}.is_some()"),
            _ if is_equivalence => format!("{second} == Some(first)"),
            // A value that is not equal to itself, such as NaN, is exempt from the round trip.
            _ => format!("first.ne(&first) || {second} == Some(first)"),
        };
        let body = format!(
            "let {pattern}(first) = {first} else {{ return true }};\nlabel!(\"accepted\");\nlet written = {written};\n{answer}"
        );
        Draft { function: read, claim, reason, inputs: &inputs, answers: true, body }.add_to(suite);
    }
}
