//! Has a generator whose feature is off say so, where the compiler would only not find it.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

use crate::tokens::{is_mark, private_at};

/// The functions of the prelude that need a feature.
const OPTIONAL: [&str; 4] = ["from_arbitrary", "from_strategy", "matching", "matching_bytes"];

/// The `generator`, in which each call of such a function falls back on a stand-in.
pub fn guarded(generator: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = generator.into_iter().collect();
    let is_bare_call = |at: usize| {
        let is_qualified =
            |it: &TokenTree| is_mark(it, '.') || is_mark(it, ':') || it.to_string() == "fn";
        matches!(tokens.get(at + 1), Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Parenthesis)
            && !tokens[..at].last().is_some_and(is_qualified)
    };
    let guard = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Ident(name) if OPTIONAL.iter().any(|it| name == it) && is_bare_call(at) => {
            let private = private_at(name.span());
            quote_spanned!(name.span()=> #private::or_absent!(#name))
        }
        // A block may define a function of that name, and a group that is rebuilt loses its spans.
        TokenTree::Group(group)
            if group.delimiter() != Delimiter::Brace
                && OPTIONAL.iter().any(|it| crate::tokens::mentions(group, it)) =>
        {
            let mut inner = Group::new(group.delimiter(), guarded(group.stream()));
            inner.set_span(group.span());
            TokenTree::from(inner).into()
        }
        other => other.clone().into(),
    };
    tokens.iter().enumerate().map(guard).collect()
}
