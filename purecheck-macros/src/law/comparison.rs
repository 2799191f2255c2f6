//! Rewrites the comparisons that decide a law, so that a failure can show both sides.

use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Block, Expr, ExprArray, ExprBinary, ExprCall, ExprTuple, Pat, Stmt};

use super::places::Mutables;
use crate::tokens::{for_clippy, mentions, normal_text, private, source_text};

pub fn expose(block: &mut Block, mutables: &Mutables) {
    if let Some(Stmt::Expr(tail, None)) = block.stmts.last_mut() {
        expose_in(tail, mutables);
    }
}

/// Visits the places where `false` makes the whole of `answer` false.
fn expose_in(answer: &mut Expr, mutables: &Mutables) {
    match answer {
        Expr::Binary(binary) => match binary.op {
            BinOp::And(_) => {
                expose_in(&mut binary.left, mutables);
                expose_in(&mut binary.right, mutables);
            }
            BinOp::Or(_) => expose_in(&mut binary.right, mutables),
            BinOp::Eq(_)
            | BinOp::Ne(_)
            | BinOp::Lt(_)
            | BinOp::Le(_)
            | BinOp::Gt(_)
            | BinOp::Ge(_) => {
                *answer = exposed(binary, mutables);
            }
            _ => {}
        },
        Expr::Paren(inner) if !is_comparison(&inner.expr) => expose_in(&mut inner.expr, mutables),
        Expr::Paren(inner) => {
            *answer = (*inner.expr).clone();
            expose_in(answer, mutables);
        }
        Expr::Group(inner) => expose_in(&mut inner.expr, mutables),
        Expr::Block(inner) => expose(&mut inner.block, mutables),
        Expr::Match(choice) => {
            choice.arms.iter_mut().for_each(|arm| expose_in(&mut arm.body, mutables));
        }
        Expr::If(choice) => {
            expose(&mut choice.then_branch, mutables);
            if let Some((_, otherwise)) = &mut choice.else_branch {
                expose_in(otherwise, mutables);
            }
        }
        Expr::Tuple(ExprTuple { elems, .. }) | Expr::Array(ExprArray { elems, .. }) => {
            let private = private();
            for (position, clause) in elems
                .iter_mut()
                .enumerate()
                .filter(|it| !matches!(it.1, Expr::Tuple(_) | Expr::Array(_)))
            {
                expose_in(clause, mutables);
                if mentions(clause, "compared") {
                    *clause = Expr::Verbatim(quote!(#private::clause(#position, #clause)));
                }
            }
        }
        Expr::Call(call) => {
            if let Some(name) = expose_in_call(call, mutables) {
                let private = private();
                *answer = Expr::Verbatim(quote!(#private::Checkable::named(#call, #name)));
            }
        }
        _ => {}
    }
}

fn is_comparison(expression: &Expr) -> bool {
    matches!(expression, Expr::Binary(binary) if !matches!(binary.op, BinOp::And(_) | BinOp::Or(_)))
}

/// Looks into a wrapper or a quantifier. For the latter, gives the name of its variable.
fn expose_in_call(call: &mut ExprCall, mutables: &Mutables) -> Option<String> {
    let Expr::Path(callee) = &*call.func else { return None };
    let callee = callee.path.segments.last()?.ident.to_string();
    match (callee.as_str(), call.args.last_mut()?) {
        ("Ok" | "Meta", inner) => expose_in(inner, mutables),
        ("model" | "async_model", Expr::Closure(closure)) => expose_in(&mut closure.body, mutables),
        ("foreach" | "foreach_in", Expr::Closure(closure)) => {
            expose_in(&mut closure.body, mutables);
            let pattern = match closure.inputs.first()? {
                Pat::Type(typed) => &typed.pat,
                pattern => pattern,
            };
            return Some(normal_text(pattern).trim_start_matches("mut ").into());
        }
        _ => {}
    }
    None
}

fn exposed(comparison: &ExprBinary, mutables: &Mutables) -> Expr {
    let ExprBinary { left, op, right, .. } = comparison;
    let (text, private) = (source_text(comparison), private());
    if !mutables.can_borrow(comparison) {
        let none = quote!(::core::option::Option::None);
        return Expr::Verbatim(quote!(#private::compared(#comparison, #text, #none, #none)));
    }
    // With the user's spans, a type error points at the user's own comparison.
    let (a, b) =
        (Ident::new("purecheck_left", left.span()), Ident::new("purecheck_right", right.span()));
    let compare = quote_spanned!(op.span()=> *#a #op *#b);
    let quiet =
        for_clippy(|| quote!(#[allow(clippy::float_cmp, clippy::suspicious_unary_op_formatting)]));
    let (left, right) = (operand(left), operand(right));
    Expr::Verbatim(quote!((match (&#left, &#right) {
        #quiet
        (#a, #b) => #private::compared(#compare, #text, #private::Side(#a).shown(), #private::Side(#b).shown()),
    })))
}

/// The expression, fit to follow `&`.
fn operand(side: &Expr) -> TokenStream {
    match side {
        Expr::Binary(_) | Expr::Cast(_) | Expr::Group(_) => quote!((#side)),
        _ => quote!(#side),
    }
}
