//! `#[axiom]` on `impl Axiom for ..`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Error, ImplItem, ItemImpl, ReceiverKind, Result, Type, parse_quote};

use super::beside;
use super::registration::{register, summarised};
use crate::law::Law;
use crate::law::attributes::{summary, take};
use crate::law::options::Options;
use crate::law::parameters::bare;
use crate::tokens::{local, normal_text, private};

pub fn expand(options: &TokenStream, mut block: ItemImpl) -> TokenStream {
    stated(options, &mut block).unwrap_or_else(|error| {
        beside(error, &implementation(&block, &parse_quote!(()), &quote!(::core::unimplemented!())))
    })
}

fn stated(options: &TokenStream, block: &mut ItemImpl) -> Result<TokenStream> {
    if !options.is_empty() {
        let message = "`#[axiom]` takes no options: give them to the `#[meta]` law that states it";
        return Err(Error::new_spanned(options, message));
    }
    let is_law = |item: &ImplItem| matches!(item, ImplItem::Fn(it) if it.sig.ident == "law");
    if let Some(other) = block.items.iter().find(|item| !is_law(item)) {
        return Err(Error::new_spanned(
            other,
            "an axiom has only `fn law`: move this to an `impl` of its own",
        ));
    }
    let Some(ImplItem::Fn(mut method)) = block.items.first().cloned() else {
        return Err(Error::new_spanned(
            &block.self_ty,
            "state the axiom in `fn law(&self, ..) -> bool`",
        ));
    };
    if !method
        .sig
        .receiver()
        .is_some_and(|it| matches!(it.kind, ReceiverKind::Reference(_, _, None)))
    {
        return Err(Error::new(method.sig.ident.span(), "`law` takes `&self` first"));
    }
    if let Some(parameter) = method.sig.generics.type_params().next() {
        return Err(Error::new_spanned(parameter, "make this a parameter of the axiom's type"));
    }
    let mut law =
        Law::take(&mut method.attrs, &mut method.sig, &mut method.block, &Options::default())?;
    law.parameters.remove(0);

    let subject = law.parameters.iter().find(|parameter| parameter.within.is_none());
    let subject: Type =
        subject.map_or_else(|| parse_quote!(()), |parameter| parameter.owned.clone());
    let (subjects, mut field) = (local("subjects"), quote!(first));
    let case = law.case(&quote!(Self::law), &[quote!(&self)], &mut |of| {
        let is_subject = normal_text(of) == normal_text(&subject);
        let field = is_subject.then(|| std::mem::replace(&mut field, quote!(rest)));
        Ok(field.map(|field| quote!(#subjects.#field)))
    })?;

    let name = match bare(&block.self_ty) {
        Type::Path(path) => {
            path.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default()
        }
        other => normal_text(other),
    };
    let summary = Some(summary(&block.attrs))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| summary(&method.attrs));
    let registration = register(&summarised(&name, block.self_ty.span(), &summary), &quote!(Axiom));
    let (private, hints) = (private(), &law.hints);
    let body = quote!(#private::axiom(::core::concat!(::core::module_path!(), "::", #name), const { #hints }, #case));
    let implementation = implementation(block, &subject, &body);
    take(&mut block.attrs, "doc");
    (block.trait_, block.items) = (None, vec![ImplItem::Fn(method)]);
    Ok(quote!(#[allow(dead_code)] #block #implementation #registration))
}

fn implementation(block: &ItemImpl, subject: &Type, body: &TokenStream) -> TokenStream {
    let (generics, _, bounds) = block.generics.split_for_impl();
    let (attributes, axiom) =
        (block.attrs.iter().filter(|it| !it.path().is_ident("expect")), &block.self_ty);
    let name = block.trait_.as_ref().map(|(path, _)| path.to_token_stream());
    let (private, subjects) = (private(), local("subjects"));
    quote! {
        #(#attributes)*
        impl #generics #name for #axiom #bounds {
            type Subject = #subject;

            #[allow(unused_variables)]
            fn stated_by_the_axiom_attribute<'purecheck>(
                self,
                #subjects: #private::Subjects<'purecheck, Self::Subject>,
            ) -> #private::Check<'purecheck>
            where
                Self: 'purecheck,
            {
                #body
            }
        }
    }
}
