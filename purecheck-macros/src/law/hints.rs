//! Collects from a law's text the literals to sample, and the labels to expect.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lit;

use crate::tokens::private;

/// Further literals would only thin out the first.
const MOST_LITERALS: usize = 64;
/// What these macros hold is meant for people.
const MESSAGES: [&str; 7] =
    ["panic", "print", "println", "eprint", "eprintln", "unreachable", "todo"];

#[derive(Default)]
struct Hints {
    literals: Vec<TokenStream>,
    labels: Vec<TokenStream>,
    seen: Vec<String>,
}

/// A `&[Hint]`.
pub fn hints(text: &dyn ToTokens) -> TokenStream {
    let mut hints = Hints::default();
    hints.scan(text.to_token_stream());
    let all = hints.literals.iter().take(MOST_LITERALS).chain(&hints.labels);
    let private = private();
    quote!(&[#(#private::Hint::#all),*])
}

impl Hints {
    fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            let follows = |mark: char| matches!(&tokens[..at], [.., TokenTree::Punct(it)] if it.as_char() == mark);
            match (token, &tokens[..at]) {
                (TokenTree::Group(group), [.., TokenTree::Ident(name), _]) if follows('!') => {
                    self.scan_macro(&name.to_string(), group.stream());
                }
                (TokenTree::Group(group), _) => self.scan(group.stream()),
                (TokenTree::Literal(literal), _) => {
                    self.add(&Lit::new(literal.clone()), false);
                    self.add(&Lit::new(literal.clone()), follows('-'));
                }
                _ => {}
            }
        }
    }

    fn scan_macro(&mut self, name: &str, tokens: TokenStream) {
        let first = |tokens: TokenStream| {
            let is_comma =
                |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ',');
            syn::parse2::<syn::LitStr>(tokens.into_iter().take_while(|it| !is_comma(it)).collect())
        };
        match name {
            "label" => self.labels.extend(first(tokens).ok().map(|name| quote!(Label(#name)))),
            "cover" => self.labels.extend(first(tokens).ok().map(|name| quote!(Cover(#name)))),
            _ if MESSAGES.contains(&name) => {}
            _ => self.scan(tokens),
        }
    }

    fn add(&mut self, literal: &Lit, negated: bool) {
        let integer = |value: i128| {
            let value = if negated { -value } else { value };
            // The smallest numbers are everywhere in the sample already.
            (value.abs() > 2).then(|| quote!(Integer(#value)))
        };
        let hint = match literal {
            Lit::Int(literal) => literal.base10_parse().ok().and_then(integer),
            Lit::Byte(literal) => integer(literal.value().into()),
            Lit::Float(literal) => {
                let value = literal.base10_parse::<f64>().ok().filter(|value| value.is_finite());
                let bits = value.map(|value| if negated { -value } else { value }.to_bits());
                bits.map(|bits| quote!(Float(f64::from_bits(#bits))))
            }
            Lit::Str(literal) => {
                Some(literal.value()).filter(|it| !it.is_empty()).map(|it| quote!(Text(#it)))
            }
            Lit::Char(literal) => Some(literal.value().to_string()).map(|it| quote!(Text(#it))),
            Lit::ByteStr(literal) => Some(quote!(Bytes(#literal))),
            _ => None,
        };
        if let Some(hint) = hint.filter(|hint| !self.seen.contains(&hint.to_string())) {
            self.seen.push(hint.to_string());
            self.literals.push(hint);
        }
    }
}
