//! Finds the comparisons whose sides cannot be borrowed, though the compiler takes them as written.

use std::cell::RefCell;
use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Expr, ExprBinary};

use crate::tokens::{identifiers, source_file};

/// The variables of a law that may be, or refer to, something mutable.
pub struct Mutables(Vec<Ident>);

impl Mutables {
    pub fn of(tokens: TokenStream) -> Self {
        let mut found = Self(Vec::new());
        found.scan(tokens);
        found
    }

    /// Takes each name that follows `mut`, or whose type or value has it, as a word or in
    /// `as_mut`. The step of a model gets mutable references without saying so.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_sign = |token: &TokenTree, signs: &str| matches!(token, TokenTree::Punct(it) if signs.contains(it.as_char()));
        let says_mut = |name: &Ident| name == "mut" || name.to_string().ends_with("_mut");
        for (at, token) in tokens.iter().enumerate() {
            match (token, tokens.get(at + 1)) {
                (TokenTree::Group(group), _) => self.scan(group.stream()),
                (TokenTree::Ident(word), Some(TokenTree::Ident(name))) if word == "mut" => {
                    self.0.push(name.clone());
                }
                (TokenTree::Ident(word), Some(TokenTree::Group(steps)))
                    if word == "model" || word == "async_model" =>
                {
                    self.0.extend(identifiers(&steps.stream()));
                }
                (TokenTree::Ident(name), Some(sign)) if is_sign(sign, ":=") => {
                    let rest: TokenStream = tokens[at + 2..]
                        .iter()
                        .take_while(|it| !is_sign(it, ",;"))
                        .cloned()
                        .collect();
                    self.0.extend(identifiers(&rest).iter().any(says_mut).then(|| name.clone()));
                }
                _ => {}
            }
        }
    }

    /// Whether both sides can be borrowed at once, as far as the text tells.
    pub fn can_borrow(&self, ExprBinary { left, right, .. }: &ExprBinary) -> bool {
        let may_change = |name: &Ident| self.0.contains(name) && identifiers(right).contains(name);
        let changes_left = root(left).is_some_and(may_change) && root(right).is_none();
        !changes_left && !may_be_packed(left) && !may_be_packed(right)
    }
}

/// The variable of which an expression is a part, if it is a place.
fn root(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Path(path) => path.path.get_ident(),
        Expr::Field(field) => root(&field.base),
        Expr::Index(index) => root(&index.expr),
        Expr::Paren(inner) => root(&inner.expr),
        Expr::Group(inner) => root(&inner.expr),
        Expr::Unary(inner) if matches!(inner.op, syn::UnOp::Deref(_)) => root(&inner.expr),
        _ => None,
    }
}

/// A macro knows no types. To hide every field would cost most reports their sides, so this goes
/// by whether the law's file speaks of a packed type.
fn may_be_packed(side: &Expr) -> bool {
    thread_local! {
        static FILES: RefCell<HashMap<String, bool>> = RefCell::default();
    }
    match side {
        Expr::Field(_) => FILES.with_borrow_mut(|files| {
            let has_packed = |text: String| {
                text.lines().any(|line| line.contains("repr") && line.contains("packed"))
            };
            *files
                .entry(side.span().unwrap().file())
                .or_insert_with(|| source_file(side.span()).is_some_and(has_packed))
        }),
        Expr::Index(index) => may_be_packed(&index.expr),
        Expr::Paren(inner) => may_be_packed(&inner.expr),
        _ => false,
    }
}
