//! A function of text, bytes or a reader does not panic.
//!
//! Other functions are left out. Most of their panics are meant, though the docs seldom say so.

use super::Draft;
use crate::write::api::{CallForm, Function, Ty, Wrapper, has_word};
use crate::write::suite::{Reason, Suite, Variable};

/// A function of such a name leaves the checking to its caller.
const TRUSTING: [&str; 7] = ["unchecked", "unwrap", "expect", "must", "assert", "raw", "static"];

pub(super) fn write(suite: &mut Suite<'_>) {
    for function in suite.functions().filter(|it| is_reading(it)) {
        if may_panic(function) {
            suite.omit(function.label(), Reason::MayPanic);
        } else if add(suite, function).is_none() {
            suite.omit(function.label(), Reason::UnknownArguments);
        }
    }
}

/// Whether the function parses its input. A method that cannot fail usually just stores it or looks it up.
fn is_reading(function: &Function) -> bool {
    let is_meant = match function.form {
        CallForm::Literal(_) | CallForm::Collect => false,
        CallForm::Method => function.output.unwrapped().0 == Wrapper::Result,
        _ => true,
    };
    is_meant && function.arguments().iter().any(|it| it.ty.is_data())
}

pub(super) fn may_panic(function: &Function) -> bool {
    let docs = function.docs.to_lowercase();
    let denials = [
        "not panic",
        "never panic",
        "n't panic",
        "than panic",
        "of panic",
        "without panic",
        "no panic",
        "non-panic",
    ];
    let denied: usize = denials.iter().map(|it| docs.matches(it).count()).sum();
    // An example's own `panic!` says nothing of the function.
    let is_documented = docs.matches("panic").count() > denied + docs.matches("panic!(").count();
    is_documented
        || function.is_named(&TRUSTING)
        || (!function.can_fail() && docs.contains("must "))
}

fn add<'a>(suite: &mut Suite<'a>, function: &'a Function) -> Option<()> {
    // Integers and output buffers are ruled out, since a bad index or a short buffer may rightly panic.
    let is_free = |name: &str, ty: &Ty| {
        has_word(name, &["radix"])
            || !(ty.has(&Ty::is_integer) || matches!(ty, Ty::RefMut(_)))
            || ty.is_data()
    };
    function.arguments().iter().all(|it| is_free(&it.name, &it.ty)).then_some(())?;
    let (mut arguments, mut parameters) = (Vec::new(), &function.parameters[..]);
    if function.form == CallForm::Method
        && let Some(receiver) = suite.plain_value(&parameters[0].ty.owned())
    {
        (arguments, parameters) = (vec![receiver], function.arguments());
    }
    let inputs = suite.inputs(function, parameters, true)?;
    let can_be_shown = |ty: &Ty| ty.own_path().is_none() || suite.api.implements(ty, "Debug");
    inputs.iter().all(|it| can_be_shown(&it.ty.owned())).then_some(())?;
    arguments.extend(inputs.iter().map(Variable::in_law));
    let call = suite.call(function, &arguments);
    // Some parsers are lazy, and do their work only when the value is used.
    let (wrapper, value) = function.output.unwrapped();
    let uses = [("Display", ".to_string()"), ("Iterator", ".take(10_000).count()")];
    let usage = uses.iter().find(|it| suite.api.implements(value, it.0)).map(|it| it.1);
    let body = match (usage, wrapper) {
        (None, _) if function.output == Ty::Tuple(Vec::new()) => format!("{call};"),
        (None, _) => format!("let _ = {call};"),
        (Some(usage), Wrapper::None) => format!("let _ = {call}{usage};"),
        (Some(usage), _) => format!("let _ = {call}.map(|value| value{usage});"),
    };
    let reason = match function.can_fail() {
        true => "Its input may come from anywhere, and it has a way to refuse what is wrong.",
        false => "Its input may come from anywhere, and its docs name no panic.",
    };
    Draft {
        function,
        claim: "does_not_panic",
        reason: reason.into(),
        inputs: &inputs,
        answers: false,
        body,
    }
    .add_to(suite);
    Some(())
}
