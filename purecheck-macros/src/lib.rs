//! The attributes and the derive of purecheck. They are documented where `purecheck` exports them.
//!
//! Each module of `items` parses one kind of item into a model, which is where mistakes are
//! found, and then expands the model. `law` holds what all kinds of law share.

#![allow(missing_docs, reason = "docs here would be appended to those of the re-exports")]

mod items;
mod law;
mod tokens;

use proc_macro::TokenStream;
use quote::{format_ident, quote};

#[proc_macro_attribute]
pub fn meta(options: TokenStream, item: TokenStream) -> TokenStream {
    items::meta(options.into(), item.into()).into()
}

#[proc_macro_attribute]
pub fn axiom(options: TokenStream, item: TokenStream) -> TokenStream {
    items::axiom(&options.into(), item.into()).into()
}

#[proc_macro_attribute]
pub fn theory(options: TokenStream, item: TokenStream) -> TokenStream {
    items::theory(options.into(), item.into()).into()
}

#[proc_macro_attribute]
pub fn witness(options: TokenStream, item: TokenStream) -> TokenStream {
    items::witness(options.into(), item.into()).into()
}

#[proc_macro_derive(Sample, attributes(sample, within))]
pub fn derive_sample(item: TokenStream) -> TokenStream {
    items::derive(item.into()).into()
}

/// The `Build` of the crate that is being compiled.
#[doc(hidden)]
#[proc_macro]
pub fn build(_: TokenStream) -> TokenStream {
    items::build().into()
}

/// Its input, with this crate's version appended to each `PURECHECK_ITEMS`.
#[doc(hidden)]
#[proc_macro]
pub fn versioned(items: TokenStream) -> TokenStream {
    let version = env!("CARGO_PKG_VERSION").replace(|it: char| !it.is_ascii_digit(), "_");
    let (plain, versioned) =
        (format_ident!("PURECHECK_ITEMS"), format_ident!("PURECHECK_ITEMS_{version}"));
    tokens::substituted(&proc_macro2::TokenStream::from(items), &[(plain, quote!(#versioned))])
        .into()
}
