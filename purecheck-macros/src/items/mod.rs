//! One module for each kind of item that a macro takes.

mod axiom;
mod bounds;
mod derive;
mod function;
mod instance;
mod registration;
mod sampling;
mod theory;
mod witness;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Item, ItemImpl};

use crate::law::options::Options;
pub use registration::build;

pub fn meta(options: TokenStream, item: TokenStream) -> TokenStream {
    match syn::parse2(item) {
        Ok(Item::Fn(function)) => function::expand(options, function),
        Ok(Item::Impl(block)) => {
            instance::expand(options, block).unwrap_or_else(Error::into_compile_error)
        }
        other => misplaced(other, "`#[meta]` goes on a function, or on the `impl` of a theory"),
    }
}

pub fn axiom(options: &TokenStream, item: TokenStream) -> TokenStream {
    match syn::parse2(item) {
        Ok(Item::Impl(block)) if implements(&block, "Axiom") => axiom::expand(options, block),
        other => misplaced(other, "`#[axiom]` goes on `impl Axiom for YourType`"),
    }
}

pub fn theory(options: TokenStream, item: TokenStream) -> TokenStream {
    match syn::parse2(item) {
        Ok(Item::Trait(theory)) => theory::expand(options, theory),
        other => misplaced(other, "`#[theory]` goes on a trait whose methods are laws"),
    }
}

pub fn witness(options: TokenStream, item: TokenStream) -> TokenStream {
    match syn::parse2(item) {
        Ok(Item::Impl(block)) if implements(&block, "Witness") => witness::expand(options, block),
        other => misplaced(other, "`#[witness]` goes on `impl Witness for YourType`"),
    }
}

pub fn derive(item: TokenStream) -> TokenStream {
    syn::parse2(item).map_or_else(Error::into_compile_error, derive::expand)
}

fn implements(block: &ItemImpl, name: &str) -> bool {
    let last = block.trait_.as_ref().and_then(|(path, _)| path.segments.last());
    last.is_some_and(|segment| segment.ident == name)
}

/// The error, and the item as it was so that its users still compile.
fn misplaced(item: syn::Result<Item>, message: &str) -> TokenStream {
    match item {
        Ok(item) => beside(Error::new(proc_macro2::Span::call_site(), message), &item),
        Err(error) => error.into_compile_error(),
    }
}

fn beside(error: Error, stand_in: &dyn ToTokens) -> TokenStream {
    let error = error.into_compile_error();
    quote!(#error #stand_in)
}

/// Whether the options of a `#[meta]` function say that it is a tactic. Any others are an error.
fn is_tactic(options: &TokenStream) -> syn::Result<bool> {
    let is_word = |token: proc_macro2::TokenTree| token.to_string() == "tactic";
    if !options.clone().into_iter().any(is_word) {
        return Ok(false);
    }
    Options::parse(options.clone(), "a tactic", &["tactic"]).map(|options| options.tactic)
}
