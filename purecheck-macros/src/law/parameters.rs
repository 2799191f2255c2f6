//! The arguments of a law, and the code that draws them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Error, Expr, FnArg, Ident, Pat, PatType, ReceiverKind, Result, Signature, Type, parse_quote,
    parse_quote_spanned,
};

use super::attributes::{SECOND_GENERATOR, generator_of, is_named, take_within};
use super::{conditions, features, lasting, lending};
use crate::tokens::{identifiers, local, mentions, normal_text, private_at};

pub struct Parameter {
    pattern: Option<Pat>,
    name: String,
    /// The type that is drawn. For a reference, it is the one that owns the value.
    pub owned: Type,
    /// `&` or `&mut`, if the law borrows it.
    borrow: Option<TokenStream>,
    is_mutable: bool,
    pub within: Option<Expr>,
    /// The generators that are given in a `cfg_attr`, each after its condition.
    conditional: Vec<(TokenStream, Expr)>,
}

/// Reads the parameters, and strips `#[within]` from them.
pub fn take(signature: &mut Signature) -> Result<Vec<Parameter>> {
    // All are stripped before any error is returned, so that a stand-in still compiles.
    let parameters: Vec<_> = signature.inputs.iter_mut().map(Parameter::take).collect();
    let parameters: Vec<Parameter> = parameters.into_iter().collect::<Result<_>>()?;
    for (index, input) in signature.inputs.iter_mut().enumerate() {
        if let (FnArg::Typed(input), Some(_)) = (input, needed(&parameters, index)) {
            input.attrs.push(parse_quote!(#[allow(unused_variables)]));
        }
    }
    Ok(parameters)
}

/// The pattern of the parameter at `index`, if a later generator uses one of its names.
fn needed(parameters: &[Parameter], index: usize) -> Option<&Pat> {
    let later: Vec<Ident> = parameters[index + 1..]
        .iter()
        .flat_map(Parameter::generators)
        .flat_map(|generator| identifiers(generator))
        .collect();
    let pattern = parameters[index].pattern.as_ref();
    pattern.filter(|it| identifiers(it).iter().any(|name| later.contains(name)))
}

impl Parameter {
    fn take(input: &mut FnArg) -> Result<Self> {
        let (attributes, pattern, declared) = match input {
            FnArg::Typed(PatType { attrs, pat, ty, .. }) => {
                (attrs, Some((**pat).clone()), (**ty).clone())
            }
            FnArg::Receiver(receiver) => {
                let declared = match &receiver.kind {
                    ReceiverKind::Reference(_, _, mutability) => parse_quote!(&#mutability Self),
                    ReceiverKind::Typed(_, declared) => (**declared).clone(),
                    _ => parse_quote!(Self),
                };
                (&mut receiver.attrs, None, declared)
            }
        };
        let conditional = conditions::take(attributes, "within");
        let within = take_within(attributes)?;
        let conditional = conditional
            .into_iter()
            .map(|(condition, within)| Ok((condition, generator_of(&within)?)))
            .collect::<Result<_>>()?;
        if let Some(cfg) = attributes.iter().find(|attribute| is_named(attribute, "cfg")) {
            return Err(Error::new_spanned(cfg, "put `#[cfg]` on the whole law"));
        }
        if mentions(&declared, "impl") {
            let message = "no value can be drawn for `impl Trait`: use a type parameter and \
                           `types(..)`, or `Fun<A, B>` for a function";
            return Err(Error::new_spanned(declared, message));
        }
        let name = match &pattern {
            Some(Pat::Ident(binding)) => binding.ident.to_string(),
            Some(pattern) => normal_text(pattern),
            None => "self".into(),
        };
        let (owned, borrow, is_mutable) = match bare(&declared) {
            Type::Reference(reference)
                if reference.lifetime.as_ref().is_none_or(|it| it.ident != "static") =>
            {
                let mutability = reference.mutability;
                (owner(&reference.elem), Some(quote!(&#mutability)), mutability.is_some())
            }
            _ => (declared, None, false),
        };
        Ok(Self { pattern, name, owned, borrow, is_mutable, within, conditional })
    }

    /// The generators that the user has named, under whatever condition.
    fn generators(&self) -> impl Iterator<Item = &Expr> {
        self.within.iter().chain(self.conditional.iter().map(|(_, generator)| generator))
    }

    /// An error for each generator, in the builds where an earlier one applies too.
    fn clashes(&self) -> TokenStream {
        let mut clashes = TokenStream::new();
        for (at, (condition, generator)) in self.conditional.iter().enumerate() {
            let always = self.within.as_ref().map(|_| quote!(all()));
            let earlier = self.conditional[..at].iter().map(|(earlier, _)| earlier).chain(&always);
            let error = Error::new_spanned(generator, SECOND_GENERATOR).into_compile_error();
            clashes.extend(quote!(#[cfg(all(#condition, any(#(#earlier),*)))] #error));
        }
        clashes
    }

    /// Its name and the function that draws it, if it is owned and has its default generator.
    pub fn plain(&self) -> Option<TokenStream> {
        (self.generators().next().is_none() && self.borrow.is_none()).then(|| {
            let (name, owned, span) = (&self.name, &self.owned, self.owned.span());
            let private = private_at(span);
            quote_spanned!(span=> (#name, #private::any_argument::<#owned>))
        })
    }

    /// The call that draws the argument from a generator that the macro has made.
    fn drawn_from(&self, generator: &TokenStream) -> TokenStream {
        let (run, name, span) = (local("run"), &self.name, self.owned.span());
        let private = private_at(span);
        quote_spanned!(span=> #private::argument(#run, #name, &#generator))
    }

    /// The call that draws it from the user's.
    fn drawn_within(&self, generator: &Expr) -> TokenStream {
        let (run, name, demanded) = (local("run"), &self.name, self.demanded());
        let private = private_at(generator.span());
        quote_spanned!(generator.span()=> #private::argument_within::<#demanded, _>(#run.drawing(#name), #name, #generator))
    }

    /// The same, where the first case leaves the generator in `cell`. It is made in a case, so
    /// that a panic is blamed on it.
    fn drawn_lasting(&self, generator: &Expr, cell: &Ident) -> TokenStream {
        let (run, name, made) = (local("run"), &self.name, within(generator, &self.demanded()));
        let private = private_at(generator.span());
        quote_spanned!(generator.span()=> #private::argument(#run.drawing(#name), #name, #cell.get_or_init(|| #made)))
    }

    /// The same, if the value borrows from bytes, which it leaves in `cell`.
    fn drawn_lent(&self, generator: &Expr, cell: &Ident) -> Option<TokenStream> {
        let is_shared = self.borrow.is_some() && !self.is_mutable;
        let (function, made) = lending::lent(generator, &self.owned, is_shared)?;
        let (run, name, plain) = (local("run"), &self.name, self.drawn_within(generator));
        let private = private_at(generator.span());
        Some(quote_spanned!(generator.span()=> #private::if_arbitrary!(
            #private::argument(#run, #name, &#private::lent::<#made>(&#cell, #function)),
            { let _: &::core::cell::OnceCell<()> = &#cell; #plain }
        )))
    }

    fn bind(&self, variable: &Ident, drawn: &TokenStream) -> TokenStream {
        let mutability = self.is_mutable.then(|| quote!(mut));
        quote!(let #mutability #variable = #drawn?;)
    }

    fn passed(&self, variable: &Ident) -> TokenStream {
        let borrow = &self.borrow;
        quote!(#borrow #variable)
    }

    /// The type that a given value must have. A reference takes whatever dereferences to it.
    fn demanded(&self) -> TokenStream {
        if self.borrow.is_some() { quote!(_) } else { self.owned.to_token_stream() }
    }
}

/// A type without the invisible or redundant brackets around it.
pub fn bare(mut declared: &Type) -> &Type {
    loop {
        declared = match declared {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return declared,
        };
    }
}

fn owner(borrowed: &Type) -> Type {
    let span = borrowed.span();
    match bare(borrowed) {
        Type::Slice(slice) => {
            let element = &slice.elem;
            parse_quote_spanned!(span=> purecheck::__private::OwnedSlice<#element>)
        }
        Type::Path(path) if path.path.is_ident("str") => {
            parse_quote_spanned!(span=> purecheck::__private::OwnedText)
        }
        other => other.clone(),
    }
}

/// The generator that an option such as `within = generator` names, for values of type `demanded`.
pub fn within(generator: &Expr, demanded: &dyn ToTokens) -> TokenStream {
    let private = private_at(generator.span());
    let guarded = features::guarded(generator.to_token_stream());
    quote_spanned!(generator.span()=> #private::subject_within::<#demanded, _>(#guarded))
}

/// The default generator of a type.
pub fn default(of: &Type) -> TokenStream {
    let private = private_at(of.span());
    quote_spanned!(of.span()=> #private::sampled::<#of>())
}

/// Whether this generator of the parameter at `index` can be made once for a check.
fn lasts(parameters: &[Parameter], index: usize, generator: &Expr) -> bool {
    !uses_earlier(parameters, index, generator) && lasting::lasts(generator)
}

/// Whether it names a parameter before that one.
fn uses_earlier(parameters: &[Parameter], index: usize, generator: &Expr) -> bool {
    let names = identifiers(generator);
    parameters[..index].iter().flat_map(|it| identifiers(&it.pattern)).any(|it| names.contains(&it))
}

/// Whether any can.
pub fn any_lasts(parameters: &[Parameter]) -> bool {
    (0..parameters.len()).any(|at| parameters[at].generators().any(|it| lasts(parameters, at, it)))
}

/// The statements that draw the arguments, and the expressions that pass them.
///
/// Generators last only if there are `cells`, which gains the statements to run before all cases.
pub fn draws(
    parameters: &[Parameter],
    subject: &mut dyn FnMut(&Type) -> Result<Option<TokenStream>>,
    mut cells: Option<&mut Vec<TokenStream>>,
) -> Result<(TokenStream, Vec<TokenStream>)> {
    let (mut statements, mut arguments) = (TokenStream::new(), Vec::new());
    for (index, parameter) in parameters.iter().enumerate() {
        let needed = needed(parameters, index);
        let variable = match needed {
            Some(Pat::Ident(binding)) => binding.ident.clone(),
            _ => local(&format!("argument{index}")),
        };
        let bytes = local(&format!("bytes{index}"));
        let lend = |gate: &TokenStream, generator: &Expr, statements: &mut TokenStream| {
            let drawn = parameter.drawn_lent(generator, &bytes)?;
            statements.extend(quote!(#gate let #bytes = ::core::cell::OnceCell::new();));
            Some(drawn)
        };
        let mut given = |gate: &TokenStream, generator: &Expr| match &mut cells {
            Some(cells) if lasts(parameters, index, generator) => {
                let cell = local(&format!("generator{}", cells.len()));
                cells.push(quote!(#gate let #cell = ::core::cell::OnceCell::new();));
                parameter.drawn_lasting(generator, &cell)
            }
            _ if uses_earlier(parameters, index, generator) => parameter.drawn_within(generator),
            _ => parameter
                .drawn_within(&Expr::Verbatim(features::guarded(generator.to_token_stream()))),
        };
        statements.extend(parameter.clashes());
        let mut otherwise = TokenStream::new();
        for (condition, generator) in &parameter.conditional {
            let gate = quote!(#[cfg(#condition)]);
            let lent = lend(&gate, generator, &mut statements);
            let binding =
                parameter.bind(&variable, &lent.unwrap_or_else(|| given(&gate, generator)));
            statements.extend([gate, binding]);
            otherwise.extend(quote!(#[cfg(not(#condition))]));
        }
        let drawn = match &parameter.within {
            Some(generator) => lend(&otherwise, generator, &mut statements)
                .unwrap_or_else(|| given(&otherwise, generator)),
            None => match subject(&parameter.owned) {
                Ok(special) => {
                    parameter.drawn_from(&special.unwrap_or_else(|| default(&parameter.owned)))
                }
                Err(error) if otherwise.is_empty() => return Err(error),
                // It is an error only in a build that meets none of the conditions.
                Err(error) => error.into_compile_error(),
            },
        };
        statements.extend([otherwise, parameter.bind(&variable, &drawn)]);
        if let Some(pattern) = needed.filter(|pattern| !matches!(pattern, Pat::Ident(_))) {
            statements.extend(quote!(#[allow(unused_variables)] let #pattern = &#variable;));
        }
        arguments.push(parameter.passed(&variable));
    }
    Ok((statements, arguments))
}

/// The same for a pinned example.
pub fn pinned(parameters: &[Parameter], example: &[Expr]) -> (TokenStream, Vec<TokenStream>) {
    let (mut statements, mut arguments) = (TokenStream::new(), Vec::new());
    for (index, (parameter, value)) in parameters.iter().zip(example).enumerate() {
        let (variable, demanded) = (local(&format!("argument{index}")), parameter.demanded());
        let generator = quote!(purecheck::__private::pinned::<#demanded>(|| #value));
        statements.extend(parameter.bind(&variable, &parameter.drawn_from(&generator)));
        arguments.push(parameter.passed(&variable));
    }
    (statements, arguments)
}
