//! Attributes within `cfg_attr`, which reaches an attribute macro unresolved.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Meta, parse_quote_spanned, spanned::Spanned};

use super::attributes::is_named;
use crate::tokens::is_mark;

/// Removes the attributes with this name from each `cfg_attr`, and gives them with their conditions.
pub fn take(attributes: &mut Vec<Attribute>, name: &str) -> Vec<(TokenStream, Attribute)> {
    let mut taken = Vec::new();
    attributes.retain_mut(|attribute| {
        let Some((condition, mut inner)) = opened(attribute) else { return true };
        let own: Vec<Attribute> = inner.extract_if(.., |it| is_named(it, name)).collect();
        let nested = take(&mut inner, name);
        if own.is_empty() && nested.is_empty() {
            return true;
        }
        taken.extend(own.into_iter().map(|it| (condition.clone(), it)));
        taken.extend(nested.into_iter().map(|(also, it)| (quote!(all(#condition, #also)), it)));
        if let Meta::List(list) = &mut attribute.meta {
            let rest = inner.iter().map(|it| &it.meta);
            list.tokens = quote!(#condition, #(#rest),*);
        }
        !inner.is_empty()
    });
    taken
}

/// The condition and attributes of a `cfg_attr`. A malformed one is left to the compiler.
fn opened(attribute: &Attribute) -> Option<(TokenStream, Vec<Attribute>)> {
    let list = attribute.meta.require_list().ok().filter(|it| it.path.is_ident("cfg_attr"))?;
    let tokens: Vec<TokenTree> = list.tokens.clone().into_iter().collect();
    let parts = tokens.split(|token| is_mark(token, ',')).filter(|part| !part.is_empty());
    let mut parts = parts.map(|part| part.iter().cloned().collect::<TokenStream>());
    let condition = parts.next()?;
    let inner = parts.map(|part| {
        let meta: Meta = syn::parse2(part).ok()?;
        Some(parse_quote_spanned!(meta.span()=> #[#meta]))
    });
    Some((condition, inner.collect::<Option<_>>()?))
}
