//! What a function, an axiom's `law` and a theory's method share.

pub mod attributes;
mod comparison;
mod conditions;
mod features;
mod hints;
mod lasting;
mod lending;
pub mod options;
mod origins;
pub mod parameters;
mod places;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Attribute, Block, Error, Expr, Result, ReturnType, Safety, Signature, Type, parse_quote,
};

use crate::tokens::{for_clippy, local, private, private_at};
pub use hints::hints;
use options::{Options, Runtime};
use parameters::Parameter;

/// A law, ready to be drawn for and called.
pub struct Law {
    pub parameters: Vec<Parameter>,
    /// The function that waits for an async law.
    executor: Option<TokenStream>,
    tokio: Option<(proc_macro2::Span, Runtime)>,
    has_threads: bool,
    examples: Vec<Vec<Expr>>,
    answer: proc_macro2::Span,
    pub hints: TokenStream,
}

impl Law {
    /// Reads a law, and rewrites it to stand as a plain function.
    pub fn take(
        attributes: &mut Vec<Attribute>,
        signature: &mut Signature,
        body: &mut Block,
        options: &Options,
    ) -> Result<Self> {
        let parameters = parameters::take(signature)?;
        if let Safety::Unsafe(token) = &signature.safety {
            return Err(Error::new(token.span, "a law cannot be `unsafe`: use a block inside it"));
        }
        let executor = match (signature.asyncness, options.tokio) {
            (None, Some((span, _))) => {
                return Err(Error::new(
                    span,
                    "`tokio` runs an `async fn`: add `async`, or remove this",
                ));
            }
            (_, Some((span, _))) if options.threads => {
                let message = "each schedule needs a runtime of its own: remove this, and build one in the law";
                return Err(Error::new(span, message));
            }
            (None, None) => None,
            (Some(_), None) => Some(quote!(purecheck::__private::block_on)),
            (Some(_), Some(_)) => Some(quote!(purecheck::__private::tokio::block_on)),
        };
        if let Some((span, example)) =
            options.examples.iter().find(|it| it.1.len() != parameters.len())
        {
            let (given, wanted) = (example.len(), parameters.len());
            let message =
                format!("the law has {wanted} argument(s), and this example gives {given}");
            return Err(Error::new(*span, message));
        }
        let text = body.to_token_stream();
        let hints = hints(&text);
        let answer = match &signature.output {
            ReturnType::Type(_, answer) => answer.span(),
            ReturnType::Default => signature.ident.span(),
        };
        let mutables = places::Mutables::of(signature.inputs.to_token_stream(), text);
        comparison::expose(body, &mutables);
        // The engine dictates how arguments are passed, so these lints have nothing to offer.
        attributes.extend(for_clippy(|| {
            parse_quote!(#[allow(
                clippy::needless_pass_by_value,
                clippy::trivially_copy_pass_by_ref,
                clippy::too_many_arguments,
                clippy::fn_params_excessive_bools,
                clippy::unused_self,
                clippy::unused_async,
                clippy::missing_const_for_fn,
                clippy::missing_panics_doc
            )])
        }));
        let examples = options.examples.iter().map(|(_, example)| example.clone()).collect();
        Ok(Self {
            parameters,
            executor,
            tokio: options.tokio,
            has_threads: options.threads,
            examples,
            answer,
            hints,
        })
    }

    fn call(&self, callee: &TokenStream, arguments: &[TokenStream]) -> TokenStream {
        let call = quote_spanned!(self.answer=> #callee(#(#arguments),*));
        self.executor.as_ref().map_or_else(|| call.clone(), |executor| quote!(#executor(#call)))
    }

    /// The closure that draws one case and calls the law, with the `leading` arguments first.
    ///
    /// `subject` gives the generator for a type that has a special one.
    pub fn case(
        &self,
        callee: &TokenStream,
        leading: &[TokenStream],
        subject: &mut dyn FnMut(&Type) -> Result<Option<TokenStream>>,
    ) -> Result<TokenStream> {
        let (run, body) = (local("run"), self.sampling(callee, leading, subject)?);
        Ok(quote!(move |#run| #body))
    }

    /// The body of [`Self::case`].
    pub fn sampling(
        &self,
        callee: &TokenStream,
        leading: &[TokenStream],
        subject: &mut dyn FnMut(&Type) -> Result<Option<TokenStream>>,
    ) -> Result<TokenStream> {
        let (draws, arguments) = parameters::draws(&self.parameters, subject, None)?;
        Ok(self.asking(callee, &draws, &[leading, &arguments].concat()))
    }

    /// It holds no closure, for which the compiler would copy the engine's code into each law.
    fn asking(
        &self,
        callee: &TokenStream,
        draws: &TokenStream,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let (run, question) = (local("run"), local("question"));
        let (private, call) = (private_at(self.answer), self.call(callee, arguments));
        if self.has_threads {
            // The scheduler calls the law on another thread.
            return quote_spanned!(self.answer=> { #draws ::core::result::Result::Ok(#private::ask(#run, || #call)) });
        }
        quote_spanned!(self.answer=> {
            #draws
            ::core::result::Result::Ok(match #private::Question::put(#run) {
                ::core::option::Option::Some(#question) => #question.answer(#run, #call),
                ::core::option::Option::None => #private::Outcome::Skipped,
            })
        })
    }

    /// Whether [`Self::case`] is all that there is to it.
    pub fn is_one_case(&self) -> bool {
        !self.parameters.is_empty()
            && self.examples.is_empty()
            && self.tokio.is_none()
            && !self.has_threads
            && !parameters::any_lasts(&self.parameters)
    }

    /// The law as data, if it is simple enough for that.
    pub fn plain(&self, callee: &TokenStream) -> Option<TokenStream> {
        /// The `Plain` types go up to this.
        const MOST_ARGUMENTS: usize = 4;
        let count = self.parameters.len();
        if !self.is_one_case() || self.executor.is_some() || count > MOST_ARGUMENTS {
            return None;
        }
        let parameters: Vec<_> =
            self.parameters.iter().map(Parameter::plain).collect::<Option<_>>()?;
        let (private, plain) =
            (private_at(self.answer), format_ident!("Plain{count}", span = self.answer));
        Some(
            quote_spanned!(self.answer=> #private::Statement::Plain(&#private::#plain(#callee, #(#parameters),*))),
        )
    }

    /// The `Check` of a law that is a function: its examples, and then its sample.
    pub fn check(
        &self,
        callee: &TokenStream,
        subject: &mut dyn FnMut(&Type) -> Result<Option<TokenStream>>,
    ) -> Result<TokenStream> {
        let private = private();
        // What a law makes in its runtime must be made again for a case that has another.
        let is_fresh = matches!(self.tokio, Some((_, Runtime::Fresh | Runtime::Paused(_))));
        let mut check = if self.parameters.is_empty() && !is_fresh {
            let (private, call) = (private_at(self.answer), self.call(callee, &[]));
            quote_spanned!(self.answer=> #private::nullary(|| #call))
        } else {
            let mut cells = Vec::new();
            let (draws, arguments) =
                parameters::draws(&self.parameters, subject, (!is_fresh).then_some(&mut cells))?;
            let (run, case) = (local("run"), self.asking(callee, &draws, &arguments));
            let law = quote!(#private::law(move |#run| #case));
            if cells.is_empty() { law } else { quote!({ #(#cells)* #law }) }
        };
        for (index, example) in self.examples.iter().enumerate().rev() {
            let (draws, arguments) = parameters::pinned(&self.parameters, example);
            let (run, case, number) =
                (local("run"), self.asking(callee, &draws, &arguments), index + 1);
            check =
                quote!(#private::example(#number, #private::law(move |#run| #case)).and(#check));
        }
        if self.has_threads {
            let trial = quote!(::core::sync::atomic::fence(::core::sync::atomic::Ordering::SeqCst));
            check = quote!(#private::threaded(#check, || #trial));
        }
        let Some((span, runtime)) = self.tokio else { return Ok(check) };
        let hosted = match runtime {
            Runtime::Shared => quote!(#private::tokio::shared(#check)),
            Runtime::Fresh => quote!(#private::tokio::fresh(#check, |_| {})),
            Runtime::Paused(word) => {
                let pause = quote_spanned!(word=> |builder| { builder.start_paused(true); });
                quote!(#private::tokio::fresh(#check, #pause))
            }
        };
        Ok(quote_spanned!(span=> purecheck::__private::with_tokio!(#hosted)))
    }
}
