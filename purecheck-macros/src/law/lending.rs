//! Finds the arguments that borrow from the bytes of `from_arbitrary()`.
//!
//! A generator's value cannot borrow from its own draw, so the case has to keep those bytes.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, ExprCall, Path, PathArguments, Type, parse_quote};

use crate::tokens::{is_mark, normal_text};

/// The path of `from_arbitrary` and the type to make, if the `generator` is that call and the type borrows.
///
/// `owned` is the type that is drawn, and `is_shared` says that the law takes `&` of it.
pub fn lent(generator: &Expr, owned: &Type, is_shared: bool) -> Option<(Path, TokenStream)> {
    let Expr::Call(ExprCall { func, args, .. }) = generator else { return None };
    let Expr::Path(function) = &**func else { return None };
    let mut path = function.path.clone();
    let last =
        path.segments.last_mut().filter(|it| it.ident == "from_arbitrary" && args.is_empty())?;
    let unit = PathArguments::AngleBracketed(parse_quote!(::<()>));
    let mut borrows = false;
    let declared = elided(owned.to_token_stream(), &mut borrows);
    let made = match std::mem::replace(&mut last.arguments, unit) {
        PathArguments::AngleBracketed(given) => elided(given.args.to_token_stream(), &mut borrows),
        _ => match normal_text(owned).strip_prefix("purecheck::__private::") {
            Some("OwnedText") if is_shared => return Some((path, quote!(&str))),
            Some("OwnedSlice<u8>") if is_shared => return Some((path, quote!(&[u8]))),
            _ => declared,
        },
    };
    borrows.then_some((path, made))
}

/// The type with `'_` for each lifetime but `'static`. Sets `borrows` if it has one, or a bare `&`.
fn elided(tokens: TokenStream, borrows: &mut bool) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for at in 0..tokens.len() {
        match &mut tokens[..=at] {
            [.., tick, TokenTree::Ident(name)] if is_mark(tick, '\'') && name != "static" => {
                (*name, *borrows) = (Ident::new("_", name.span()), true);
            }
            [.., before, last] if is_mark(before, '&') && !is_mark(last, '\'') => *borrows = true,
            _ => {}
        }
        if let TokenTree::Group(group) = &mut tokens[at] {
            let span = group.span();
            *group = Group::new(group.delimiter(), elided(group.stream(), borrows));
            group.set_span(span);
        }
    }
    tokens.into_iter().collect()
}
