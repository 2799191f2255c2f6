//! What a function, an axiom's `law` and a theory's method share.

pub mod attributes;
mod comparison;
mod hints;
pub mod options;
pub mod parameters;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Attribute, Block, Error, Expr, Result, ReturnType, Safety, Signature, Type, parse_quote,
};

use crate::tokens::{local, private, private_at};
pub use hints::hints;
use options::Options;
use parameters::Parameter;

/// A law, ready to be drawn for and called.
pub struct Law {
    pub parameters: Vec<Parameter>,
    /// The function that waits for an async law.
    executor: Option<TokenStream>,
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
            (None, Some(span)) => {
                return Err(Error::new(
                    span,
                    "`tokio` runs an `async fn`: add `async`, or remove this",
                ));
            }
            (None, None) => None,
            (Some(_), None) => Some(quote!(purecheck::__private::block_on)),
            (Some(_), Some(span)) => Some(quote_spanned!(span=> purecheck::__private::tokio!())),
        };
        if let Some((span, example)) =
            options.examples.iter().find(|it| it.1.len() != parameters.len())
        {
            let (given, wanted) = (example.len(), parameters.len());
            let message =
                format!("the law has {wanted} argument(s), and this example gives {given}");
            return Err(Error::new(*span, message));
        }
        let hints = hints(body);
        let answer = match &signature.output {
            ReturnType::Type(_, answer) => answer.span(),
            ReturnType::Default => signature.ident.span(),
        };
        comparison::expose(body);
        // The engine dictates how arguments are passed, so these lints have nothing to offer.
        attributes.push(parse_quote!(#[allow(
            clippy::needless_pass_by_value,
            clippy::trivially_copy_pass_by_ref,
            clippy::too_many_arguments,
            clippy::fn_params_excessive_bools,
            clippy::unused_self,
            clippy::missing_const_for_fn,
            clippy::missing_panics_doc
        )]));
        let examples = options.examples.iter().map(|(_, example)| example.clone()).collect();
        Ok(Self { parameters, executor, examples, answer, hints })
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
        let (draws, arguments) = parameters::draws(&self.parameters, subject)?;
        Ok(self.asking(callee, &draws, &[leading, &arguments].concat()))
    }

    fn asking(
        &self,
        callee: &TokenStream,
        draws: &TokenStream,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let (source, private, call) =
            (local("source"), private_at(self.answer), self.call(callee, arguments));
        let ask = quote_spanned!(self.answer=> #private::ask(#source, || #call));
        quote!(move |#source| { #draws ::core::result::Result::Ok(#ask) })
    }

    /// The `Check` of a law that is a function: its examples, and then its sample.
    pub fn check(
        &self,
        callee: &TokenStream,
        subject: &mut dyn FnMut(&Type) -> Result<Option<TokenStream>>,
    ) -> Result<TokenStream> {
        let private = private();
        let mut check = if self.parameters.is_empty() {
            let (private, call) = (private_at(self.answer), self.call(callee, &[]));
            quote_spanned!(self.answer=> #private::nullary(|| #call))
        } else {
            let case = self.case(callee, &[], subject)?;
            quote!(#private::law(#case))
        };
        for (index, example) in self.examples.iter().enumerate().rev() {
            let (draws, arguments) = parameters::pinned(&self.parameters, example);
            let (case, number) = (self.asking(callee, &draws, &arguments), index + 1);
            check = quote!(#private::example(#number, #private::law(#case)).and(#check));
        }
        Ok(check)
    }
}
