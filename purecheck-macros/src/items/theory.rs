//! `#[theory]` on a trait.
//!
//! The trait gains a last type parameter. `#[meta]` fills it with a local type, which lets a foreign
//! theory meet a foreign type. A blanket impl at `Included` lets one theory include another.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    Error, GenericArgument, GenericParam, ItemTrait, Meta, Path, PathArguments, Result, TraitItem,
    TraitItemFn, Type, TypeParamBound, parse_quote,
};

use super::function::{OPTIONS, make_tactic};
use super::is_tactic;
use super::registration::{location, register};
use crate::law::Law;
use crate::law::attributes::{is_named, take, take_ignore};
use crate::law::options::Options;
use crate::law::parameters::{self, bare};
use crate::tokens::{local, private};

/// A theory's path, with `marker` as its last argument.
pub fn marked(theory: &Path, marker: &TokenStream) -> Path {
    let mut theory = theory.clone();
    if let Some(last) = theory.segments.last_mut() {
        match &mut last.arguments {
            PathArguments::AngleBracketed(arguments) => arguments.args.push(parse_quote!(#marker)),
            arguments => *arguments = PathArguments::AngleBracketed(parse_quote!(<#marker>)),
        }
    }
    theory
}

/// A law in error is left out, so that the theory still exists for its users.
pub fn expand(options: TokenStream, mut theory: ItemTrait) -> TokenStream {
    let mut errors = Vec::new();
    let options = Options::parse(options, "a theory", &["includes"]).unwrap_or_else(|error| {
        errors.push(error);
        Options::default()
    });
    errors.extend(theory.generics.type_params_mut().filter_map(|parameter| {
        let (_, default) = parameter.default.take()?;
        Some(Error::new_spanned(default, "a theory's parameters have no defaults: remove this"))
    }));
    let private = private();
    let includes: Vec<Path> =
        options.includes.iter().map(|it| marked(it, &quote!(#private::Included))).collect();
    let own = theory.generics.clone();
    let (name, (_, arguments, _)) = (theory.ident.clone(), own.split_for_impl());
    let path: Path = parse_quote!(#name #arguments);

    let mut listings = Vec::new();
    for item in std::mem::take(&mut theory.items) {
        match add_item(item, &mut theory, &marked(&path, &quote!(PurecheckInstance))) {
            Ok(listing) => listings.extend(listing),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() && listings.is_empty() && includes.is_empty() {
        errors.push(Error::new(name.span(), "this theory would check nothing: give it a law"));
    }
    theory.colon_token.get_or_insert_default();
    theory.supertraits.push(parse_quote!(::core::marker::Sized));
    theory.supertraits.extend(includes.iter().map(|it| -> TypeParamBound { parse_quote!(#it) }));
    let blanket = blanket(&theory, &marked(&path, &quote!(#private::Included)));

    let (subject, laws, text) = (local("subject"), local("laws"), name.to_string());
    let parameters: Vec<_> = own.type_params().map(|parameter| &parameter.ident).collect();
    theory.generics.params.push(parse_quote!(PurecheckInstance = ()));
    theory.items.push(parse_quote!(
        #[doc(hidden)]
        const PUT_META_ON_THIS_IMPL: ();
    ));
    theory.items.push(parse_quote! {
        #[doc(hidden)]
        #[allow(unused_variables)]
        fn purecheck_laws(#subject: fn() -> #private::Boxed<'static, Self>, #laws: &mut #private::Laws)
        where
            Self: 'static, PurecheckInstance: 'static, #(#parameters: 'static),*
        {
            let path = ::core::concat!(::core::module_path!(), "::", #text);
            if #laws.enter(path, &[#(::core::any::type_name::<#parameters>()),*]) {
                #(#listings)*
                #(<Self as #includes>::purecheck_laws(#subject, #laws);)*
            }
        }
    });
    let registration = register(&location(&text, name.span(), &theory.attrs), &quote!(Theory));
    let errors = errors.into_iter().map(Error::into_compile_error);
    quote!(#(#errors)* #[allow(dead_code)] #theory #blanket #registration)
}

fn blanket(theory: &ItemTrait, included: &Path) -> TokenStream {
    let this = [(quote::format_ident!("Self"), quote!(PurecheckSubject))];
    let (mut generics, supertraits) = (theory.generics.clone(), &theory.supertraits);
    generics.params.push(GenericParam::Type(parse_quote!(PurecheckSubject)));
    generics.make_where_clause().predicates.push(parse_quote!(Self: #supertraits));
    let (generics, _, bounds) = generics.split_for_impl();
    let header =
        crate::tokens::substituted(&quote!(impl #generics #included for Self #bounds), &this);
    quote!(#[doc(hidden)] #header { const PUT_META_ON_THIS_IMPL: () = (); })
}

/// Adds an item to the theory. For a law, gives the statement that lists it.
fn add_item(item: TraitItem, theory: &mut ItemTrait, path: &Path) -> Result<Option<TokenStream>> {
    let TraitItem::Fn(mut method @ TraitItemFn { default: Some(_), .. }) = item else {
        let message = "a theory holds only laws, each with a body: move this to a supertrait";
        return Err(Error::new_spanned(item, message));
    };
    let options = match take(&mut method.attrs, "meta").pop().map(|attribute| attribute.meta) {
        Some(Meta::List(list)) => list.tokens,
        _ => TokenStream::new(),
    };
    let TraitItemFn { attrs, sig, default: Some(body), .. } = &mut method else { unreachable!() };
    if is_tactic(&options)? {
        make_tactic(attrs, sig, body)?;
        theory.items.push(TraitItem::Fn(method));
        return Ok(None);
    }
    let options = Options::parse(options, "a theory's law", &OPTIONS[..OPTIONS.len() - 1])?;
    if let Some(parameter) = sig.generics.type_params().next() {
        return Err(Error::new_spanned(parameter, "make this a parameter of the theory"));
    }
    let ignored = take_ignore(attrs)?;
    let law = Law::take(attrs, sig, body, &options)?;
    let (name, subject, laws) = (&sig.ident, local("subject"), local("laws"));
    let mut takes_self = false;
    let check = law.check(&quote!(<Self as #path>::#name), &mut |of| {
        takes_self |= holds_self(of) && !is_redrawn(of);
        holds_self(of).then(|| generator(of)).transpose()
    })?;

    let cfgs = attrs.iter().filter(|attribute| is_named(attribute, "cfg"));
    let (location, settings, hints) = (
        location(&name.to_string(), name.span(), attrs),
        options.settings(ignored.as_deref(), body),
        &law.hints,
    );
    let listing = quote! {
        #(#cfgs)*
        #laws.add(#location, #settings, const { #hints }, move || { let #subject = #subject(); #check });
    };
    // Every instance checks every law, so what one law needs, the theory needs.
    if let Some(clause) = sig.generics.where_clause.take() {
        theory.generics.make_where_clause().predicates.extend(clause.predicates);
    }
    let is_debug = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(it) if it.path.segments.last().is_some_and(|last| last.ident == "Debug"));
    if takes_self && !theory.supertraits.iter().any(is_debug) {
        theory.supertraits.push(parse_quote!(::core::fmt::Debug));
    }
    theory.items.push(TraitItem::Fn(method));
    Ok(Some(listing))
}

/// Whether the type has `Self` in it, other than to name an associated type.
fn holds_self(of: &Type) -> bool {
    let text = crate::tokens::normal_text(of).replace("Self::", "").replace("Self as ", "");
    text.split(|character: char| !character.is_alphanumeric() && character != '_')
        .any(|word| word == "Self")
}

/// Whether the type is `Redrawn<Self>`, which shows nothing of `Self`.
fn is_redrawn(of: &Type) -> bool {
    crate::tokens::normal_text(bare(of)).rsplit("::").next() == Some("Redrawn<Self>")
}

/// A generator in which each `Self` comes from the instance's.
fn generator(of: &Type) -> Result<TokenStream> {
    let (private, subject) = (private(), local("subject"));
    let unsupported = || {
        let message = "the instance's generator cannot make this: take `Self`, a `Vec`, `Option`, \
                       `Box` or tuple of it, or name a generator with `#[within(..)]`";
        Error::new_spanned(of, message)
    };
    match bare(of) {
        _ if !holds_self(of) => Ok(parameters::default(of)),
        Type::Path(path) if path.path.is_ident("Self") => Ok(quote!((&#subject))),
        _ if is_redrawn(of) => Ok(quote!(#private::redrawn(&#subject))),
        Type::Tuple(tuple) => {
            let parts = tuple.elems.iter().map(generator).collect::<Result<Vec<_>>>()?;
            Ok(quote!((#(#parts,)*)))
        }
        Type::Path(path) => {
            let last = path.path.segments.last().ok_or_else(unsupported)?;
            let PathArguments::AngleBracketed(arguments) = &last.arguments else {
                return Err(unsupported());
            };
            let Some(GenericArgument::Type(inner)) = arguments.args.first() else {
                return Err(unsupported());
            };
            let inner = generator(inner)?;
            match last.ident.to_string().as_str() {
                "Vec" | "OwnedSlice" => Ok(quote!(#private::vec_of(#inner, ..))),
                "Option" => Ok(quote!(#private::option_of(#inner))),
                "Box" => Ok(quote!(#private::Generator::map(#inner, #private::Boxing::new))),
                _ => Err(unsupported()),
            }
        }
        _ => Err(unsupported()),
    }
}
