//! Has the closures of a generator's `map` say what they are given, for a value whose own `Debug`
//! hides it. Only a macro can, since `map` does not demand `Debug` of its input.

use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure, Pat, parse_quote};

use crate::tokens::{local, private};

/// The methods through which the chain of calls that makes a generator is followed.
const ADAPTERS: [&str; 5] = ["map", "filter_map", "filter", "flat_map", "boxed"];

pub fn traced(mut generator: Expr) -> Expr {
    let mut link = &mut generator;
    while let Expr::MethodCall(call) = link
        && ADAPTERS.iter().any(|name| call.method == name)
    {
        // The type of the input must be known here, or it would be taken to be `Debug`.
        let text = call.receiver.to_token_stream().to_string().replace(' ', "");
        let is_typed = !["any()", "from_arbitrary()"].iter().any(|open| text.contains(open));
        if is_typed && (call.method == "map" || call.method == "filter_map") {
            call.args.iter_mut().for_each(trace);
        }
        link = &mut call.receiver;
    }
    generator
}

fn trace(function: &mut Expr) {
    let (private, value) = (private(), local("value"));
    let note = quote!(#private::made_from(#private::Side(&#value).shown()););
    match function {
        Expr::Path(path) => *function = parse_quote!(|#value| { #note #path(#value) }),
        Expr::Closure(ExprClosure { inputs, body, asyncness: None, .. }) if inputs.len() == 1 => {
            let pattern = match &mut inputs[0] {
                Pat::Type(typed) => &mut *typed.pat,
                pattern => pattern,
            };
            let own = std::mem::replace(pattern, parse_quote!(#value));
            **body = parse_quote!({ #note let #own = #value; #body });
        }
        _ => {}
    }
}
