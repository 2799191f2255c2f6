//! The options in the parentheses of an attribute.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{
    Error, Expr, ExprLit, GenericArgument, GenericParam, Generics, Ident, Lit, Path, Result, Token,
};

use super::attributes::generator;
use crate::tokens::{identifiers, private};

const PRINTING: [&str; 5] = ["print", "println", "eprint", "eprintln", "dbg"];

#[derive(Default)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub struct Options {
    confidence: Option<Expr>,
    seed: Option<Expr>,
    timeout: Option<f64>,
    budget: Option<f64>,
    refuted: bool,
    seeds: Vec<String>,
    pub tactic: bool,
    pub partial: bool,
    pub threads: bool,
    pub tokio: Option<(Span, Runtime)>,
    pub examples: Vec<(Span, Vec<Expr>)>,
    pub within: Option<Expr>,
    pub domain: Option<Expr>,
    pub includes: Vec<Path>,
    types: Option<(Span, TokenStream)>,
}

/// Which tokio runtime a case gets.
#[derive(Clone, Copy)]
pub enum Runtime {
    Shared,
    Fresh,
    /// A fresh one whose clock is paused. The span is that of the word.
    Paused(Span),
}

/// The generic parameters of an item, each with one argument.
pub type Instantiation = Vec<(Ident, TokenStream)>;

fn list<T: Parse>(input: ParseStream<'_>) -> Result<Vec<T>> {
    let content;
    syn::parenthesized!(content in input);
    Ok(content.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

impl Options {
    /// Reads the options of `what`, which takes those that are `allowed`.
    pub fn parse(tokens: TokenStream, what: &str, allowed: &[&str]) -> Result<Self> {
        let (mut options, mut seen) = (Self::default(), Vec::new());
        let parser = syn::meta::parser(|option| {
            let name = option.path.to_token_stream().to_string();
            let error = |message: String| Err(Error::new_spanned(&option.path, message));
            if !allowed.contains(&name.as_str()) {
                let allowed = allowed.join("`, `");
                return error(format!(
                    "`{name}` is not an option of {what}, which takes `{allowed}`"
                ));
            }
            if seen.contains(&name) && name != "example" && name != "seeds" {
                return error(format!("`{name}` is given twice: remove one"));
            }
            options.set(&name, &option)?;
            seen.push(name);
            Ok(())
        });
        parser.parse2(tokens)?;
        Ok(options)
    }

    fn set(&mut self, name: &str, option: &ParseNestedMeta<'_>) -> Result<()> {
        let span = option.path.segments[0].ident.span();
        let expect = |found: bool, form: &str| match found {
            true => Ok(()),
            false => Err(Error::new(span, format!("write this as `{name}{form}`"))),
        };
        let value = |form: &str| {
            expect(option.input.peek(Token![=]), form)?;
            option.value()?.parse::<Expr>()
        };
        let is_list = option.input.peek(syn::token::Paren);
        match name {
            "confidence" => self.confidence = Some(confidence(value(" = 100_000")?)?),
            "seed" => self.seed = Some(value(" = 7")?),
            "seeds" => self.seeds.push(folder(&value(" = \"tests/samples\"")?)?),
            "timeout" => self.timeout = Some(seconds(name, &value(" = 5")?)?),
            "budget" => self.budget = Some(seconds(name, &value(" = \"2s\"")?)?),
            "within" => self.within = Some(generator(value(" = generator")?)?),
            "domain" => self.domain = Some(generator(value(" = generator")?)?),
            "example" => self
                .examples
                .push((span, expect(is_list, "(1, 2)").and_then(|()| list(option.input))?)),
            "includes" => {
                self.includes = expect(is_list, "(EqLaws)").and_then(|()| list(option.input))?;
            }
            "types" => {
                expect(is_list, "(u8, String)")?;
                self.types = Some((span, option.input.parse::<proc_macro2::Group>()?.stream()));
            }
            "tokio" if is_list => {
                let runtime = match &list::<Ident>(option.input)?[..] {
                    [word] if word == "fresh" => Some(Runtime::Fresh),
                    [word] if word == "paused" => Some(Runtime::Paused(word.span())),
                    _ => None,
                };
                expect(runtime.is_some(), "`, `tokio(fresh)` or `tokio(paused)")?;
                self.tokio = runtime.map(|runtime| (span, runtime));
            }
            flag => {
                expect(option.input.is_empty() || option.input.peek(Token![,]), "")?;
                self.refuted |= flag == "refuted";
                self.tactic |= flag == "tactic";
                self.threads |= flag == "threads";
                self.partial |= flag == "partial";
                self.tokio = self.tokio.or((flag == "tokio").then_some((span, Runtime::Shared)));
            }
        }
        Ok(())
    }

    /// The `Settings` of the obligation with this source `text`.
    pub fn settings(&self, ignored: Option<&str>, text: &dyn ToTokens) -> TokenStream {
        let private = private();
        let given = [
            ("confidence", self.confidence.as_ref().map(ToTokens::to_token_stream)),
            ("seed", self.seed.as_ref().map(ToTokens::to_token_stream)),
            ("timeout", self.timeout.map(ToTokens::into_token_stream)),
            ("budget", self.budget.map(ToTokens::into_token_stream)),
            ("ignored", ignored.map(ToTokens::into_token_stream)),
        ];
        let mut fields = if self.refuted { quote!(refuted: true,) } else { TokenStream::new() };
        if identifiers(text).iter().any(|word| PRINTING.iter().any(|name| word == name)) {
            fields.extend(quote!(prints: true,));
        }
        if let seeds @ [_, ..] = &self.seeds[..] {
            fields.extend(quote!(seeds: &[#(#seeds),*],));
        }
        for (name, value) in given {
            let name = Ident::new(name, Span::call_site());
            fields.extend(value.map(|value| quote!(#name: ::core::option::Option::Some(#value),)));
        }
        match fields.is_empty() {
            true => quote!(#private::Settings::OPEN),
            false => quote!(#private::Settings { #fields ..#private::Settings::OPEN }),
        }
    }

    /// One instantiation for each entry of `types`, or an empty one for an item that is not generic.
    pub fn instantiations(&self, generics: &Generics) -> Result<Vec<Instantiation>> {
        let name = |parameter: &GenericParam| match parameter {
            GenericParam::Type(parameter) => Some(parameter.ident.clone()),
            GenericParam::Const(parameter) => Some(parameter.ident.clone()),
            GenericParam::Lifetime(_) => None,
        };
        let names: Vec<Ident> = generics.params.iter().filter_map(name).collect();
        let (span, types) = match (&self.types, names.first()) {
            (None, None) => return Ok(vec![Vec::new()]),
            (None, Some(first)) => {
                let message =
                    "this is generic, so say what to check it on: add `types(u8, String)`";
                return Err(Error::new(first.span(), message));
            }
            (Some((span, _)), None) => {
                return Err(Error::new(
                    *span,
                    "there is no type parameter to fill: remove `types`",
                ));
            }
            (Some(types), Some(_)) => types,
        };
        let entries = |input: ParseStream<'_>| {
            let mut entries = Vec::new();
            while !input.is_empty() {
                let start = input.span();
                let arguments: Vec<GenericArgument> = match names.len() {
                    2.. if input.peek(syn::token::Paren) => list(input)?,
                    _ => vec![input.parse()?],
                };
                if arguments.len() != names.len() {
                    let message =
                        format!("give {} types in parentheses, one a parameter", names.len());
                    return Err(Error::new(start, message));
                }
                entries.push(
                    names
                        .iter()
                        .cloned()
                        .zip(arguments.iter().map(ToTokens::to_token_stream))
                        .collect(),
                );
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(entries)
        };
        match entries.parse2(types.clone())? {
            entries if entries.is_empty() => Err(Error::new(*span, "name at least one type")),
            entries => Ok(entries),
        }
    }
}

fn confidence(value: Expr) -> Result<Expr> {
    match &value {
        Expr::Lit(ExprLit { lit: Lit::Int(count), .. })
            if count.base10_parse::<u64>().is_ok_and(|it| it > 0) =>
        {
            Ok(value)
        }
        Expr::Lit(_) | Expr::Unary(_) => {
            Err(Error::new_spanned(value, "the confidence is a whole number of cases, at least 1"))
        }
        _ => Ok(value),
    }
}

fn folder(value: &Expr) -> Result<String> {
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) if !path.value().is_empty() => {
            Ok(path.value())
        }
        Expr::Group(group) => folder(&group.expr),
        _ => Err(Error::new_spanned(
            value,
            "the seeds are a folder, named from the package's root: write `seeds = \"tests/samples\"`",
        )),
    }
}

/// Reads a time as the runner reads that of a flag.
fn time(text: &str) -> Option<f64> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let (number, unit) =
        units.iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, unit)))?;
    Some(number.trim_end().replace('_', "").parse::<f64>().ok()? * unit)
}

fn seconds(name: &str, value: &Expr) -> Result<f64> {
    // The suffix of a number is its type, or else its unit, as in `500ms`.
    let number = |digits: &str, suffix: &str| {
        time(&[digits, if suffix.starts_with(['u', 'i', 'f']) { "" } else { suffix }].concat())
    };
    let seconds = match value {
        Expr::Lit(ExprLit { lit: Lit::Int(it), .. }) => number(it.base10_digits(), it.suffix()),
        Expr::Lit(ExprLit { lit: Lit::Float(it), .. }) => number(it.base10_digits(), it.suffix()),
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => time(&text.value()),
        _ => None,
    };
    seconds.filter(|&seconds: &f64| seconds > 0.0 && seconds.is_finite()).ok_or_else(|| {
        Error::new_spanned(
            value,
            format!("the {name} is a number of seconds above 0, such as `0.5`, or a time such as `\"500ms\"`, `\"2s\"` or `\"10m\"`"),
        )
    })
}
