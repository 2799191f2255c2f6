//! Finds the text that a crate's docs give as input.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lit;

/// A longer text is a document, which would be slow to edit and hard to read in a law.
const LONGEST: usize = 400;
/// The string arguments of these functions and macros are messages or file names, not input.
const NOT_INPUT: [&str; 14] = [
    "expect",
    "expect_err",
    "print",
    "println",
    "eprintln",
    "write",
    "writeln",
    "format",
    "panic",
    "unreachable",
    "open",
    "create",
    "include_str",
    "include_bytes",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub text: String,
    /// The function or the macro that it is given to.
    pub callee: Option<String>,
    /// The type that its statement names.
    pub type_name: Option<String>,
}

/// Collects the examples in `docs`: first those in Rust code blocks, then those quoted elsewhere.
pub(super) fn of(docs: &str) -> Vec<Example> {
    let (mut examples, mut quoted) = (Vec::new(), Vec::new());
    for (at, part) in docs.split("```").enumerate() {
        let (language, code) = part.split_once('\n').unwrap_or_default();
        if at % 2 == 0 {
            quoted.extend(quotations(part));
        } else if is_rust(language) {
            let lines: Vec<&str> =
                code.lines().map(|it| it.trim_start().strip_prefix("# ").unwrap_or(it)).collect();
            collect(lines.join("\n").parse().unwrap_or_default(), None, None, &mut examples);
        } else if !["toml", "sh", "bash", "console"].contains(&language.trim()) {
            quoted.push(code.trim());
        }
    }
    examples.extend(quoted.into_iter().map(|text| Example {
        text: text.into(),
        callee: None,
        type_name: None,
    }));
    examples.retain(|it| (1..=LONGEST).contains(&it.text.len()));
    examples
}

fn is_rust(language: &str) -> bool {
    let starts = ["rust", "no_run", "ignore", "should_panic", "compile_fail", "edition"];
    language.trim().is_empty() || starts.iter().any(|it| language.trim().starts_with(it))
}

/// What stands in double quotes, and what stands in backticks and is more like data than like code.
fn quotations(prose: &str) -> impl Iterator<Item = &str> {
    let between = |mark: char| prose.lines().flat_map(move |it| it.split(mark).skip(1).step_by(2));
    let is_data = |text: &&str| {
        text.contains(|it: char| it.is_ascii_digit())
            && !text.starts_with(char::is_lowercase)
            && !text.contains(['(', '[', '<', '"', '_'])
    };
    between('"').chain(between('`').filter(is_data))
}

fn collect(
    code: TokenStream,
    callee: Option<&str>,
    outer_type: Option<&str>,
    examples: &mut Vec<Example>,
) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let spelt = |at: usize| match tokens.get(at) {
        Some(TokenTree::Group(_)) | None => String::new(),
        Some(token) => token.to_string(),
    };
    let (mut name, mut type_name) = (None, outer_type.map(String::from));
    for (at, token) in tokens.iter().enumerate() {
        match token {
            // In `parse::<T>(..)`, the callee is the last name that starts in lower case.
            TokenTree::Ident(_) if spelt(at).starts_with(char::is_lowercase) => {
                name = Some(spelt(at));
            }
            TokenTree::Ident(_) => type_name = Some(spelt(at)),
            TokenTree::Punct(it) if ";,".contains(it.as_char()) => {
                type_name = outer_type.map(String::from);
            }
            TokenTree::Group(_) if at > 0 && spelt(at - 1) == "#" => {}
            TokenTree::Group(group) => {
                let own = name.take().filter(|_| group.delimiter() == Delimiter::Parenthesis);
                if !own.as_deref().is_some_and(|it| NOT_INPUT.contains(&it)) {
                    collect(
                        group.stream(),
                        own.as_deref().or(callee),
                        type_name.as_deref(),
                        examples,
                    );
                }
            }
            TokenTree::Literal(literal) => {
                let text = match Lit::new(literal.clone()) {
                    Lit::Str(it) => Some(it.value()),
                    Lit::ByteStr(it) => String::from_utf8(it.value()).ok(),
                    _ => None,
                };
                let is_parsed = spelt(at + 1) == "." && spelt(at + 2) == "parse";
                let callee = if is_parsed { Some("parse") } else { callee }.map(String::from);
                let text = text.filter(|it| !it.contains("{}") && !it.contains("{:"));
                let has_turbofish = is_parsed && spelt(at + 5) == "<";
                let type_name = if has_turbofish { Some(spelt(at + 6)) } else { type_name.clone() };
                examples.extend(text.map(|text| Example { text, callee, type_name }));
            }
            TokenTree::Punct(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(docs: &str) -> Vec<String> {
        of(docs)
            .into_iter()
            .map(|it| format!("{} {}", it.callee.unwrap_or_default(), it.text))
            .collect()
    }

    #[test]
    fn a_literal_is_known_by_its_callee_and_a_message_is_none() {
        let docs = "```\n# #[cfg(feature = \"std\")]\n# let a = Size::from_str(\"1 kB\").expect(\"valid\");\n\
                    assert_eq!(r\"2\\\".parse::<Size>()?, read::<Size>(&b\"3\"[..]));\n```";
        assert_eq!(found(docs), ["from_str 1 kB", "parse 2\\", "read 3"]);
    }

    #[test]
    fn prose_and_other_languages_come_last() {
        let docs = "Takes `1.5h` or \"2 days\", as a `u32`.\n```json\n[1]\n```\n```\nf(\"x\")\n```";
        assert_eq!(found(docs), ["f x", " 2 days", " 1.5h", " [1]"]);
    }
}
