//! A function that decodes undoes the one that encodes.

use super::Draft;
use super::no_panic::may_panic;
use crate::write::api::{CallForm, Function, Ty};
use crate::write::suite::{Suite, Variable, passed};

const VERBS: [(&str, &str); 4] = [
    ("encode", "decode"),
    ("escape", "unescape"),
    ("compress", "decompress"),
    ("quote", "unquote"),
];

pub(super) fn write(suite: &mut Suite<'_>) {
    let is_codec = |it: &&Function| {
        it.sole_argument().is_some_and(Ty::is_data)
            && it.output.unwrapped().1.is_data()
            && !may_panic(it)
    };
    let codecs: Vec<&Function> = suite.functions().filter(is_codec).collect();
    for &encode in codecs.iter().filter(|it| matches!(it.form, CallForm::Free(_)) && !it.can_fail())
    {
        let verbs = VERBS.iter().find(|it| encode.is_named(&[it.0]));
        let Some(name) = verbs.map(|(does, undoes)| encode.name.replace(does, undoes)) else {
            continue;
        };
        let label = format!("{}{name}", encode.label().trim_end_matches(&encode.name));
        if let Some(decode) = codecs.iter().find(|it| it.label() == label) {
            add(suite, encode, decode);
        }
    }
}

fn add<'a>(suite: &mut Suite<'a>, encode: &'a Function, decode: &'a Function) {
    let (taken, given) = (&encode.parameters[0].ty, decode.output.unwrapped().1);
    // Arbitrary bytes could not come back from a decoder that returns text.
    let inputs = suite
        .inputs(encode, &encode.parameters, false)
        .filter(|_| taken.is_text() || given.is_bytes());
    let Some(inputs) = inputs else { return };
    let as_bytes = |name: &str, ty: &Ty| {
        format!("{name}.{}", if ty.is_text() { "as_bytes()" } else { "iter().as_slice()" })
    };
    let argument = match Variable::in_law(&inputs[0]) {
        name if matches!(taken, Ty::Ref(_)) => name,
        name => format!("{name}.clone()"),
    };
    let wanted = &decode.parameters[0].ty;
    let written = match wanted.is_bytes() && encode.output.is_text() {
        true => passed("written.as_bytes()", &Ty::byte_slice(), wanted),
        false => passed("written", &encode.output, wanted),
    };
    let read = suite.optional_call(decode, &[written]);
    let read = read
        .strip_suffix(".ok()")
        .map_or_else(|| format!("{read}.is_some_and"), |it| format!("{it}.is_ok_and"));
    let body = format!(
        "let written = {};\n{read}(|read| {} == {})",
        suite.call(encode, &[argument]),
        as_bytes("read", given),
        as_bytes(&inputs[0].name, taken),
    );
    let reason =
        format!("`{}` is there to give back what `{}` was given.", decode.name, encode.name);
    let claim = format!("is_undone_by_{}", decode.name);
    Draft { function: encode, claim: &claim, reason, inputs: &inputs, answers: true, body }
        .add_to(suite);
}
