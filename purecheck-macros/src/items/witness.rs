//! `#[witness]` on `impl Witness for ..`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, Ident, ItemImpl, Result, Type, parse_quote_spanned};

use super::registration::{location, register, summarised, tests};
use crate::law::attributes::take_ignore;
use crate::law::options::Options;
use crate::law::{hints, parameters};
use crate::tokens::{identifier_text, normal_text, private, private_at, substituted};

pub fn expand(options: TokenStream, mut block: ItemImpl) -> TokenStream {
    let obligations = obligations(options, &mut block).unwrap_or_else(Error::into_compile_error);
    quote!(#block #obligations)
}

fn obligations(options: TokenStream, block: &mut ItemImpl) -> Result<TokenStream> {
    let allowed =
        ["partial", "within", "domain", "confidence", "seed", "timeout", "budget", "types"];
    let ignored = take_ignore(&mut block.attrs)?;
    let options = Options::parse(options, "a witness", &allowed)?;
    if let Some(domain) = options.domain.as_ref().filter(|_| options.partial) {
        return Err(Error::new_spanned(
            domain,
            "a `partial` witness samples no domain: remove this",
        ));
    }
    let (span, hints, settings) =
        (block.self_ty.span(), hints(block), options.settings(ignored.as_deref(), block));
    let mut expansion =
        register(&location(&normal_text(&block.self_ty), span, &block.attrs), &quote!(Witness));
    for instantiation in options.instantiations(&block.generics)? {
        let generator = |given: Option<&syn::Expr>, of: &Type| match given {
            Some(given) => syn::parse2(substituted(given, &instantiation))
                .map(|it| parameters::within(&it, of)),
            None => Ok(parameters::default(of)),
        };
        let claim: Type = syn::parse2(substituted(&block.self_ty, &instantiation))?;
        let at_claim = private_at(span);
        let claims = generator(options.within.as_ref(), &claim)?;
        let domain = generator(
            options.domain.as_ref(),
            &parse_quote_spanned!(span=> <#claim as #at_claim::Claim>::Domain),
        )?;
        let private = private();
        let obligations = [
            (
                "sound",
                "A witness that is produced bears the claim out.",
                quote!(#private::sound(#claims)),
            ),
            (
                "complete",
                "A claim that some value bears out has a witness.",
                quote!(#private::complete(#claims, #domain)),
            ),
        ];
        let module = Ident::new(&format!("{}_witness", identifier_text(&claim)), Span::call_site());
        let mut names = Vec::new();
        for (name, summary, check) in &obligations[..if options.partial { 1 } else { 2 }] {
            let role = quote!(Law { settings: #settings, hints: #hints, statement: #private::Statement::Check(|| #check) });
            expansion
                .extend(register(&summarised(&format!("{module}::{name}"), span, summary), &role));
            names.push(Ident::new(name, Span::call_site()));
        }
        expansion.extend(tests(&module, &names, ignored.as_deref(), &[]));
    }
    Ok(expansion)
}
