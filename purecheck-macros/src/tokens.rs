//! Helpers on raw tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// The one module that generated code names.
///
/// The path is relative. The prelude exports the name `purecheck`, so it also resolves where the
/// crate is renamed or comes through another.
pub fn private() -> TokenStream {
    quote!(purecheck::__private)
}

/// [`private`], for a call whose type errors should point at `span`.
pub fn private_at(span: Span) -> TokenStream {
    quote_spanned!(span=> purecheck::__private)
}

/// Attributes that only clippy needs. They are not cheap to compile.
pub fn for_clippy<T>(attributes: impl FnOnce() -> T) -> Option<T> {
    std::env::var_os("CLIPPY_ARGS").map(|_| attributes())
}

/// The text of the file that a span is in.
pub fn source_file(span: Span) -> Option<String> {
    std::fs::read_to_string(span.unwrap().local_file()?).ok()
}

/// A variable that the user's code cannot name.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

pub fn identifiers(tokens: &dyn ToTokens) -> Vec<Ident> {
    let mut found = Vec::new();
    for token in tokens.to_token_stream() {
        match token {
            TokenTree::Ident(ident) => found.push(ident),
            TokenTree::Group(group) => found.extend(identifiers(&group.stream())),
            _ => {}
        }
    }
    found
}

pub fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

pub fn mentions(tokens: &dyn ToTokens, name: &str) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => mentions(&group.stream(), name),
        _ => false,
    })
}

/// `tokens` with each of the names replaced.
pub fn substituted(tokens: &dyn ToTokens, replacements: &[(Ident, TokenStream)]) -> TokenStream {
    let replace = |token: TokenTree| match token {
        TokenTree::Ident(ident) => match replacements.iter().find(|(name, _)| *name == ident) {
            Some((_, replacement)) => replacement.clone(),
            None => ident.into_token_stream(),
        },
        TokenTree::Group(group) => {
            let mut replaced =
                Group::new(group.delimiter(), substituted(&group.stream(), replacements));
            replaced.set_span(group.span());
            replaced.into_token_stream()
        }
        other => other.into(),
    };
    tokens.to_token_stream().into_iter().map(replace).collect()
}

fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{ ", " }"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::None => ("", ""),
    }
}

/// A type or pattern as rustfmt would write it, however it was typed.
pub fn normal_text(tokens: &dyn ToTokens) -> String {
    let mut text = String::new();
    for token in tokens.to_token_stream() {
        let piece = match token {
            TokenTree::Group(group) => {
                let (open, close) = brackets(group.delimiter());
                let space = if group.delimiter() == Delimiter::Brace { " " } else { "" };
                format!("{space}{open}{}{close}", normal_text(&group.stream()))
            }
            other => other.to_string(),
        };
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        if text.ends_with([',', ';']) || (text.ends_with(is_word) && piece.starts_with(is_word)) {
            text.push(' ');
        }
        text += &piece;
    }
    text
}

/// An expression as it was typed, on one line.
pub fn source_text(tokens: &dyn ToTokens) -> String {
    let mut text = String::new();
    let mut end = None;
    for token in tokens.to_token_stream() {
        let span = token.span().unwrap();
        let piece = match token {
            TokenTree::Group(group) => {
                let (open, close) = brackets(group.delimiter());
                format!("{open}{}{close}", source_text(&group.stream()).trim_end_matches(','))
            }
            other => other.to_string(),
        };
        // Each question about a span is a call into the compiler.
        let (start, last) = ((span.line(), span.column()), span.end());
        let continues_chain = |line: usize| line != start.0 && piece == ".";
        if end.is_some_and(|(line, column)| (line, column) != start && !continues_chain(line)) {
            text.push(' ');
        }
        text += &piece;
        end = Some((last.line(), last.column()));
    }
    text
}

/// A type as part of an identifier: `Vec<(u8, a::Id)>` gives `Vec_tuple_u8_a_Id`.
pub fn identifier_text(tokens: &dyn ToTokens) -> String {
    let text = normal_text(tokens).replace("()", " unit ").replace("r#", "");
    let text = text.replace('(', " tuple ").replace('[', " array ").replace('&', " ref ");
    let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if syn::parse_str::<Ident>(&name).is_ok() { name } else { format!("_{name}") }
}
