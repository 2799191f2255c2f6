//! Finds the generators that are made once for a check, and not for each case.
//!
//! `from_strategy` keeps proptest's trees from one shrinking step to the next, which takes a
//! generator that lasts. No other gains enough to pay for the closure.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;

use crate::tokens::{is_mark, mentions};

/// Methods and macros whose result holds no new borrow. So do all that start with `prop_`.
const OWNING: [&str; 16] = [
    "boxed",
    "sboxed",
    "no_shrink",
    "map",
    "filter",
    "filter_map",
    "flat_map",
    "unwrap",
    "expect",
    "clone",
    "into",
    "to_owned",
    "to_string",
    "to_vec",
    "pow",
    "vec",
];

/// Whether the generator should last and can, if it uses no other argument.
pub fn lasts(generator: &Expr) -> bool {
    mentions(generator, "from_strategy") && stands_alone(generator.to_token_stream())
}

/// Whether it plainly neither borrows a temporary nor leaves the case. Only the compiler could be
/// sure, so any doubt says no.
fn stands_alone(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = outside_closures(tokens);
    let is_owning = |name: &Ident| {
        let name = name.to_string();
        name.starts_with("prop_") || OWNING.contains(&name.as_str())
    };
    (0..tokens.len()).all(|at| match &tokens[..=at] {
        [.., TokenTree::Group(group)] => stands_alone(group.stream()),
        [.., TokenTree::Ident(word)] if word == "return" => false,
        [.., before, dot, TokenTree::Ident(method)]
            if is_mark(dot, '.') && !is_mark(before, '.') =>
        {
            is_owning(method)
        }
        [.., TokenTree::Ident(name), bang] if is_mark(bang, '!') => is_owning(name),
        [.., last] => !is_mark(last, '&') && !is_mark(last, '?'),
        [] => true,
    })
}

/// A list without the closures in it, whose temporaries are their own.
fn outside_closures(tokens: TokenStream) -> Vec<TokenTree> {
    let (mut tokens, mut outside) = (tokens.into_iter(), Vec::new());
    while let Some(token) = tokens.next() {
        let starts_item = |last: &TokenTree| is_mark(last, ',') || last.to_string() == "move";
        if is_mark(&token, '|') && outside.last().is_none_or(starts_item) {
            tokens.find(|it| is_mark(it, '|'));
            outside.extend(tokens.find(|it| is_mark(it, ',')));
        } else {
            outside.push(token);
        }
    }
    outside
}
