//! The other attributes on an item.

use quote::ToTokens;
use syn::{Attribute, Error, Expr, ExprLit, Lit, LitStr, Meta, Result};

use super::origins;

pub fn is_named(attribute: &Attribute, name: &str) -> bool {
    attribute.path().segments.last().is_some_and(|segment| segment.ident == name)
}

/// Removes the attributes with this name, and returns them.
pub fn take(attributes: &mut Vec<Attribute>, name: &str) -> Vec<Attribute> {
    attributes.extract_if(.., |attribute| is_named(attribute, name)).collect()
}

fn text(attribute: &Attribute) -> Option<String> {
    match &attribute.meta {
        Meta::NameValue(pair) => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    }
}

/// The first paragraph of the doc comment.
pub fn summary(attributes: &[Attribute]) -> String {
    let docs = attributes.iter().filter(|attribute| is_named(attribute, "doc")).filter_map(text);
    let docs = docs.collect::<Vec<_>>().join("\n");
    let lines = docs.lines().map(str::trim).skip_while(|line| line.is_empty());
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

const RSTEST: &str = "a law takes no cases or fixtures of rstest: write `#[within(elements([..]))]` on the \
                      argument, or call `foreach(..).check().assert(10_000)` in an rstest test";

/// Removes the attributes that are meant for a whole test, and not for each of its cases.
pub fn take_wrappers(attributes: &mut Vec<Attribute>) -> Vec<Attribute> {
    let is_wrapper = |attribute: &mut Attribute| {
        ["serial", "parallel", "file_serial", "file_parallel"]
            .iter()
            .any(|name| is_named(attribute, name))
            || attribute.path().segments.first().is_some_and(|first| first.ident == "test_log")
    };
    attributes.extract_if(.., is_wrapper).collect()
}

/// Removes `#[ignore]` and gives its reason, which may be empty. Other test attributes are errors.
pub fn take_ignore(attributes: &mut Vec<Attribute>) -> Result<Option<String>> {
    let misplaced = [
        (
            "should_panic",
            "`should_panic` would pass if a single case panicked: to demand a panic of every case, \
             return `std::panic::catch_unwind(..).is_err()`; for a non-law, use `#[meta(refuted)]`",
        ),
        ("rstest", RSTEST),
        (
            "test",
            "a law is a test already: remove this (for tokio, write `#[meta(tokio)]`; for rstest's cases, \
                  `#[within(elements([..]))]` on the argument)",
        ),
        ("meta", "`#[meta]` is given twice: put all the options in one"),
        ("within", "`#[within]` goes on an argument"),
    ];
    for (name, message) in misplaced {
        if let Some(attribute) = take(attributes, name).first() {
            return Err(Error::new_spanned(attribute, message));
        }
    }
    Ok(take(attributes, "ignore").first().map(|ignore| text(ignore).unwrap_or_default()))
}

pub const SECOND_GENERATOR: &str = "a value has one generator: remove this";

/// Removes `#[within(..)]` and gives its generator.
pub fn take_within(attributes: &mut Vec<Attribute>) -> Result<Option<Expr>> {
    match &take(attributes, "within")[..] {
        [] => Ok(None),
        [within] => generator_of(within).map(Some),
        [_, second, ..] => Err(Error::new_spanned(second, SECOND_GENERATOR)),
    }
}

/// The generator that a `#[within(..)]` names.
pub fn generator_of(within: &Attribute) -> Result<Expr> {
    match &within.meta {
        Meta::List(list) if !list.tokens.is_empty() => generator(within.parse_args()?),
        _ => Err(Error::new_spanned(within, "name a generator or a range: `#[within(0..10)]`")),
    }
}

/// Refuses an array of values, and a string, which proptest would take for a pattern.
pub fn generator(given: Expr) -> Result<Expr> {
    if let Expr::Array(array) = &given
        && let Some(Expr::Lit(_)) = array.elems.first()
    {
        let message = "these are values, not generators: for one of them, write `elements([..])`";
        return Err(Error::new_spanned(given, message));
    }
    let Ok(text) = syn::parse2::<LitStr>(given.to_token_stream()) else {
        return Ok(origins::traced(given));
    };
    let literal = text.token();
    let message = format!(
        "a string is not a generator: write `matching({literal})` for the text that matches it \
         (feature `regex`), or `just({literal})` for itself"
    );
    Err(Error::new(text.span(), message))
}
