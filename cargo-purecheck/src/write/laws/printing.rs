//! What has been parsed can be printed, and parsed again.
//!
//! It starts from text, since a constructor may make values that the format cannot spell.

use super::conversions::RoundTrip;
use super::no_panic::may_panic;
use crate::write::api::{CallForm, Function, Ty, Type};
use crate::write::suite::Suite;

/// If a type's docs contain any of these, its `Display` is taken to be lossy.
const LOSSY: [&str; 7] =
    [" round", "approximat", "human", "precision", "truncat", "lossy", "decimal place"];

pub(super) fn write(suite: &mut Suite<'_>) {
    for subject in suite.api.types.values().filter(|it| it.implements("Display") && !it.has_effects)
    {
        let is_parser = |it: &&Function| {
            it.makes(&subject.ty)
                && it.can_fail()
                && it.sole_argument().is_some_and(Ty::is_text)
                && ["from_str", "parse"].contains(&&*it.name)
                && !may_panic(it)
        };
        let parsers = suite.functions_of(&subject.ty).into_iter().filter(is_parser);
        let Some(read) = parsers.min_by_key(|it| it.form != CallForm::Parse) else { continue };
        let is_exact = subject.implements("PartialEq") && !may_round(suite, subject);
        let (claim, reason) = match is_exact {
            true => (
                "reads_back_what_is_printed",
                "`Display` prints text that is parsed to the same value.",
            ),
            false => (
                "accepts_what_is_printed",
                "`Display` may round, but what it prints can be parsed.",
            ),
        };
        let (written, ty) = ("first.to_string()".into(), Ty::plain("String"));
        RoundTrip { read, written, ty, is_exact, claim, reason: reason.into() }.add_to(suite);
    }
}

fn may_round(suite: &Suite<'_>, subject: &Type) -> bool {
    let has_floats = |it: &Function| {
        it.output.has(&Ty::is_float) || it.parameters.iter().any(|it| it.ty.has(&Ty::is_float))
    };
    let docs = subject.docs.to_lowercase();
    LOSSY.iter().any(|word| docs.contains(word))
        || suite.api.functions_of(&subject.ty).any(has_floats)
}
