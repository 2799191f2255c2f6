//! `#[meta]` on the `impl` of a theory.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Ident, ItemImpl, PathArguments, Result, Type, parse_quote};

use super::registration::{location, register, test};
use super::theory::marked;
use crate::law::attributes::take_ignore;
use crate::law::options::Options;
use crate::law::parameters;
use crate::tokens::{identifier_text, normal_text, private_at, substituted};

const ONE_ENDED: [&str; 4] =
    ["IteratorLaws", "SinglePassIteratorLaws", "ExactSizeIteratorLaws", "FusedIteratorLaws"];

pub fn expand(options: TokenStream, mut block: ItemImpl) -> Result<TokenStream> {
    let allowed = ["within", "confidence", "seed", "timeout", "budget", "types"];
    let options = Options::parse(options, "a theory instance", &allowed)?;
    let ignored = take_ignore(&mut block.attrs)?;
    let Some((theory, last)) = block
        .trait_
        .as_ref()
        .and_then(|(path, _)| Some((path.clone(), path.segments.last()?.clone())))
    else {
        let message = "name the theory to check: `#[meta] impl EqLaws for YourType {}`";
        return Err(Error::new_spanned(&block.self_ty, message));
    };
    let marked = marked(&theory, &quote!(PurecheckInstance));
    let settings = options.settings(ignored.as_deref(), &block);

    let (mut registrations, mut tests) = (TokenStream::new(), TokenStream::new());
    for instantiation in options.instantiations(&block.generics)? {
        let subject: Type = syn::parse2(substituted(&block.self_ty, &instantiation))?;
        let arguments = match &last.arguments {
            PathArguments::AngleBracketed(arguments) => {
                substituted(&arguments.args, &instantiation)
            }
            _ => TokenStream::new(),
        };
        let name = &last.ident;
        let title = match arguments.is_empty() {
            true => normal_text(&quote!(#name<#subject>)),
            false => normal_text(&quote!(#name<#subject, #arguments>)),
        };
        let test_name = identifier_text(&quote!(#name #arguments for #subject));
        let generator = match &options.within {
            Some(within) => {
                parameters::within(&syn::parse2(substituted(within, &instantiation))?, &subject)
            }
            None => {
                let private = private_at(subject.span());
                quote_spanned!(subject.span()=> #private::subject::<#subject>())
            }
        };
        // Their bounds do not offer `next_back`. Only here is it known whether the type has it.
        let generator = match ONE_ENDED.iter().any(|theory| name == theory) {
            true => quote!(purecheck::__private::ends(#generator).worn()),
            false => generator,
        };
        let marked = substituted(&marked, &instantiation);
        let role = quote!(Instance {
            test: #test_name,
            settings: #settings,
            list: |laws| <#subject as #marked>::purecheck_laws(|| #generator, laws),
        });
        registrations.extend(register(&location(&title, name.span(), &block.attrs), &role));
        tests.extend(test(&Ident::new(&test_name, Span::call_site()), ignored.as_deref(), &[]));
    }
    block.trait_ = Some((marked, parse_quote!(for)));
    block.items.push(parse_quote!(
        const PUT_META_ON_THIS_IMPL: () = ();
    ));
    Ok(quote! {
        const _: () = {
            struct PurecheckInstance;
            #block
            #registrations
        };
        #tests
    })
}
