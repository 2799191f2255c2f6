//! `#[meta]` on a function: a law or a tactic.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    Attribute, Block, Error, GenericParam, Generics, Ident, ItemFn, Result, Signature, parse_quote,
};

use super::registration::{location, register, test, tests};
use super::{beside, is_tactic};
use crate::law::attributes::{take, take_ignore, take_wrappers};
use crate::law::options::Options;
use crate::law::{Law, parameters};
use crate::tokens::{for_clippy, identifier_text, local, mentions, private, source_file};

pub const OPTIONS: [&str; 11] = [
    "confidence",
    "seed",
    "timeout",
    "budget",
    "refuted",
    "example",
    "seeds",
    "tokio",
    "threads",
    "tactic",
    "types",
];

pub fn expand(options: TokenStream, mut function: ItemFn) -> TokenStream {
    let expansion = is_tactic(&options).and_then(|is_tactic| match is_tactic {
        true => tactic(&mut function),
        false => law(options, &mut function),
    });
    expansion.unwrap_or_else(|error| {
        drop(parameters::take(&mut function.sig));
        function.attrs = vec![parse_quote!(#[allow(dead_code)])];
        for input in &mut function.sig.inputs {
            if let syn::FnArg::Typed(input) = input {
                input.attrs.clear();
            }
        }
        if function.sig.receiver().is_some() {
            error.into_compile_error()
        } else {
            beside(error, &function)
        }
    })
}

fn law(options: TokenStream, function: &mut ItemFn) -> Result<TokenStream> {
    if let Some(receiver) = function.sig.receiver() {
        let message = "a law is a free function: move it out of the `impl`, or use `#[theory]`";
        return Err(Error::new_spanned(receiver, message));
    }
    let ItemFn { sig, block, .. } = &*function;
    let inputs = &sig.inputs;
    let is_self_referring = mentions(&quote!(#options #inputs #block), &sig.ident.to_string());
    let options = Options::parse(options, "a law", &OPTIONS)?;
    let wrappers = take_wrappers(&mut function.attrs);
    let ignored = take_ignore(&mut function.attrs)?;
    refuse_lost_arguments(function)?;
    let instantiations = options.instantiations(&function.sig.generics)?;
    let law = Law::take(&mut function.attrs, &mut function.sig, &mut function.block, &options)?;

    // The test takes the law's name, so the law moves into an unnamed constant. It keeps the name
    // there, for logs and backtraces, unless that would hide what it means by the name.
    let name = function.sig.ident.clone();
    if is_self_referring {
        function.sig.ident = Ident::new("purecheck_law", Span::call_site());
    }
    let callee = &mut function.sig.ident.clone();
    callee.set_span(Span::call_site());
    function.vis = syn::Visibility::Inherited;
    let (private, hints, settings) =
        (private(), &law.hints, options.settings(ignored.as_deref(), &function.block));
    let plain = law.plain(&quote!(#callee)).filter(|_| function.sig.generics.params.is_empty());
    let (stating, form) = match plain {
        Some(_) => Default::default(),
        None => stating(&law, callee, &function.sig.generics)?,
    };

    let (mut registrations, mut names) = (TokenStream::new(), Vec::<Ident>::new());
    for instantiation in &instantiations {
        let types: Vec<_> = instantiation.iter().map(|(_, argument)| argument).collect();
        let mut path = name.to_string();
        if !types.is_empty() {
            let mut text = identifier_text(&quote!(#(#types),*));
            while names.iter().any(|taken| *taken == text) {
                text.push('_');
            }
            path = format!("{name}::{text}");
            names.push(Ident::new(&text, Span::call_site()));
        }
        let statement = plain
            .clone()
            .unwrap_or_else(|| quote!(#private::Statement::#form(purecheck_check::<#(#types),*>)));
        let role = quote!(Law { settings: #settings, hints: #hints, statement: #statement });
        registrations.extend(register(&location(&path, name.span(), &function.attrs), &role));
    }
    let tests = match names[..] {
        [] => test(&name, ignored.as_deref(), &wrappers),
        _ => tests(&name, &names, ignored.as_deref(), &wrappers),
    };
    Ok(quote! {
        const _: () = {
            #function
            #stating
            #registrations
        };
        #tests
    })
}

/// `#[serial]` above `#[meta]` has dropped the arguments already, so only the file still has them.
fn refuse_lost_arguments(function: &mut ItemFn) -> Result<()> {
    let name = &function.sig.ident;
    if !function.sig.inputs.is_empty() || !mentions(&function.block, "serial_test") {
        return Ok(());
    }
    let file = source_file(name.span()).unwrap_or_default();
    let line = file.lines().nth(name.span().unwrap().line().saturating_sub(1)).unwrap_or_default();
    if line.split_once(&format!("{name}(")).is_none_or(|(_, rest)| rest.starts_with(')')) {
        return Ok(());
    }
    let error = Error::new(name.span(), "`#[serial]` drops the arguments: put `#[meta]` above it");
    *function.block = parse_quote!({ ::core::unimplemented!() });
    Err(error)
}

/// The function `purecheck_check`, and the variant of `Statement` that takes it.
fn stating(law: &Law, callee: &Ident, generics: &Generics) -> Result<(TokenStream, TokenStream)> {
    let generics = owned_generics(generics);
    let (declared, used, bounds) = generics.split_for_impl();
    let (private, run, used) = (private(), local("run"), used.as_turbofish());
    let callee = quote!(#callee #used);
    let (form, rest) = if law.is_one_case() {
        let body = law.sampling(&callee, &[], &mut |_| Ok(None))?;
        (
            quote!(Case),
            quote!((#run: &mut #private::Evaluation<'_>) -> #private::Draw<#private::Outcome> #bounds #body),
        )
    } else {
        let check = law.check(&callee, &mut |_| Ok(None))?;
        (quote!(Check), quote!(() -> #private::Check<'static> #bounds { #check }))
    };
    let quiet = for_clippy(
        || quote!(#[allow(clippy::multiple_bound_locations, clippy::type_repetition_in_bounds)]),
    );
    Ok((quote!(#quiet fn purecheck_check #declared #rest), form))
}

/// The type and const parameters, for a closure that outlives everything.
fn owned_generics(generics: &Generics) -> Generics {
    let mut owned = generics.clone();
    let is_lifetime = |parameter: &GenericParam| matches!(parameter, GenericParam::Lifetime(_));
    owned.params = generics.params.iter().filter(|it| !is_lifetime(it)).cloned().collect();
    for name in generics.type_params().map(|parameter| &parameter.ident) {
        owned.make_where_clause().predicates.push(parse_quote!(#name: 'static));
    }
    owned
}

fn tactic(function: &mut ItemFn) -> Result<TokenStream> {
    make_tactic(&mut function.attrs, &mut function.sig, &mut function.block)?;
    Ok(function.to_token_stream())
}

/// Has the body register the tactic, which works in an `impl` too, and mark its panics.
pub fn make_tactic(
    attributes: &mut Vec<Attribute>,
    signature: &mut Signature,
    body: &mut Block,
) -> Result<()> {
    let keyword = signature.asyncness.map(|it| it.span).or(signature.constness.map(|it| it.span));
    if let Some(span) = keyword {
        return Err(Error::new(span, "a tactic is a plain function: remove this"));
    }
    if let Some(ignore) = take(attributes, "ignore").first() {
        return Err(Error::new_spanned(ignore, "a tactic is never run by itself: remove this"));
    }
    for input in &mut signature.inputs {
        if let syn::FnArg::Typed(input) = input
            && let Some(within) = take(&mut input.attrs, "within").first()
        {
            let message =
                "the caller gives a tactic its arguments: quantify with `foreach_in` instead";
            return Err(Error::new_spanned(within, message));
        }
    }
    let generics = &signature.generics;
    let bounds = [
        generics.to_token_stream(),
        generics.where_clause.to_token_stream(),
        signature.inputs.to_token_stream(),
    ];
    let transcendent = bounds.iter().any(|tokens| mentions(tokens, "Checkable"));
    let location = location(&signature.ident.to_string(), signature.ident.span(), attributes);
    let registration = register(&location, &quote!(Tactic { transcendent: #transcendent }));
    let (private, guard) = (private(), local("_tactic"));
    body.stmts.insert(0, parse_quote!(let #guard = { #registration #private::Tactic::enter() };));
    Ok(())
}
