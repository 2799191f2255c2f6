//! A reader that is made from text or bytes gives its items without a panic.

use super::{Draft, no_panic};
use crate::write::api::{CallForm, Function, Ty, Wrapper};
use crate::write::suite::Suite;

pub(super) fn write(suite: &mut Suite<'_>) {
    for method in suite.functions().filter(|it| is_pulling(it) && !no_panic::may_panic(it)) {
        let reader = method.parameters[0].ty.owned();
        let is_source =
            |it: &&Function| it.makes(&reader) && it.sole_argument().is_some_and(Ty::is_data);
        let sources = suite.functions_of(&reader).into_iter().filter(is_source);
        // Bytes are the wider input.
        let source = sources
            .filter(|it| !no_panic::may_panic(it))
            .min_by_key(|it| it.parameters[0].ty.is_text());
        if let Some(source) = source {
            add(suite, source, method);
        }
    }
}

/// Whether it takes the next item, with nothing for its arguments but a buffer to fill.
fn is_pulling(method: &Function) -> bool {
    let is_buffer = |ty: &Ty| matches!(ty, Ty::RefMut(it) if it.is_data() && it.owned() == **it);
    method.form == CallForm::Method
        && matches!(method.parameters[0].ty, Ty::RefMut(_))
        && method.is_named(&["read", "next", "parse", "decode", "pull"])
        && method.can_fail()
        && method.arguments().len() <= 1
        && method.arguments().iter().all(|it| is_buffer(&it.ty))
}

fn add<'a>(suite: &mut Suite<'a>, source: &'a Function, method: &'a Function) {
    let Some(inputs) = suite.inputs(source, &source.parameters, true) else { return };
    let (made, length) = (suite.call(source, &[inputs[0].in_law()]), &inputs[0].name);
    let start = match source.output.unwrapped().0 {
        Wrapper::None => format!("let mut stream = {made};"),
        Wrapper::Option => format!("let Some(mut stream) = {made} else {{ return }};"),
        Wrapper::Result => format!("let Ok(mut stream) = {made} else {{ return }};"),
    };
    let buffer =
        method.sole_argument().map(|it| format!("let mut buffer = {}::new();", it.owned().name()));
    let arguments = ["stream", "&mut buffer"].map(String::from);
    let call = suite.call(method, &arguments[..method.parameters.len()]);
    let has_ended =
        if method.output.unwrapped().0 == Wrapper::Result { "is_err" } else { "is_none" };
    let body = format!(
        "let most_items = {length}.len() + 1;\n{start}{}\nfor _ in 0..most_items {{ if {call}.{has_ended}() {{ break; }} }}",
        buffer.unwrap_or_default()
    );
    let reason = "Whatever the input, each call gives an item, the end or an error.".into();
    Draft {
        function: method,
        claim: "does_not_panic",
        reason,
        inputs: &inputs,
        answers: false,
        body,
    }
    .add_to(suite);
}
