//! Has the error for a generator whose feature is off name that feature.
//!
//! The compiler says in which macro an error has arisen, so the function is named by a macro whose
//! name is the remedy. A stand-in with a better message would hide a user's own function of that name.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{format_ident, quote_spanned};

use crate::tokens::{is_mark, mentions, private_at};

/// The functions of the prelude that need a feature, each with that.
const OPTIONAL: [(&str, &str); 4] = [
    ("from_arbitrary", "arbitrary"),
    ("from_strategy", "proptest"),
    ("matching", "regex"),
    ("matching_bytes", "regex"),
];

/// The `generator`, in which each call of such a function goes through that macro. A macro cannot
/// name a variable, so the generator must use none from outside, and its closures are left alone.
pub fn guarded(generator: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = generator.into_iter().collect();
    let before_closure = tokens.iter().take_while(|it| !is_mark(it, '|')).count();
    let is_parenthesis = |it: &TokenTree| matches!(it, TokenTree::Group(it) if it.delimiter() == Delimiter::Parenthesis);
    let guard = |(at, token): (usize, &TokenTree)| {
        let is_bare_call = tokens.get(at + 1).is_some_and(is_parenthesis)
            && !tokens[..at].last().is_some_and(|it| is_mark(it, '.') || is_mark(it, ':'));
        let is_optional = |it: &&(&str, &str)| at < before_closure && mentions(token, it.0);
        match (token, OPTIONAL.iter().find(is_optional)) {
            (TokenTree::Ident(name), Some((_, feature))) if is_bare_call => {
                let (private, remedy) = (
                    private_at(name.span()),
                    format_ident!("needs_the_feature_{feature}", span = name.span()),
                );
                quote_spanned!(name.span()=> #private::#remedy!(#name))
            }
            (TokenTree::Group(group), Some(_)) if is_parenthesis(token) => {
                let mut inner = Group::new(group.delimiter(), guarded(group.stream()));
                inner.set_span(group.span());
                TokenTree::from(inner).into()
            }
            _ => token.clone().into(),
        }
    };
    tokens.iter().enumerate().map(guard).collect()
}
