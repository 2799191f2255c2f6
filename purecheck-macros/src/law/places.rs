//! Finds the comparisons whose sides cannot be borrowed, though the compiler takes them as written.

use std::cell::{OnceCell, RefCell};

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Expr, ExprBinary};

use crate::tokens::{identifiers, is_mark, source_file};

/// The variables of a law that may be, or refer to, something mutable. Few laws ask for them.
pub struct Mutables {
    text: [TokenStream; 2],
    names: OnceCell<Vec<Ident>>,
}

impl Mutables {
    pub fn of(inputs: TokenStream, body: TokenStream) -> Self {
        Self { text: [inputs, body], names: OnceCell::new() }
    }

    fn names(&self) -> &[Ident] {
        self.names.get_or_init(|| {
            let mut names = Vec::new();
            self.text.iter().for_each(|text| scan(text.clone(), &mut names));
            names
        })
    }

    /// Whether both sides can be borrowed at once, as far as the text tells.
    pub fn can_borrow(&self, ExprBinary { left, right, .. }: &ExprBinary) -> bool {
        let may_change =
            |name: &Ident| identifiers(right).contains(name) && self.names().contains(name);
        let changes_left = root(right).is_none() && root(left).is_some_and(may_change);
        !changes_left && !may_be_packed(left) && !may_be_packed(right)
    }
}

/// Takes each name that follows `mut`, or whose type or value has it, as a word or in `as_mut`.
/// The step of a model gets mutable references without saying so.
fn scan(tokens: TokenStream, names: &mut Vec<Ident>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_sign = |token: &TokenTree, signs: [char; 2]| signs.iter().any(|&it| is_mark(token, it));
    let says_mut = |name: &Ident| name == "mut" || name.to_string().ends_with("_mut");
    for (at, token) in tokens.iter().enumerate() {
        match (token, tokens.get(at + 1)) {
            (TokenTree::Group(group), _) => scan(group.stream(), names),
            (TokenTree::Ident(word), Some(TokenTree::Ident(name))) if word == "mut" => {
                names.push(name.clone());
            }
            (TokenTree::Ident(word), Some(TokenTree::Group(steps)))
                if word == "model" || word == "async_model" =>
            {
                names.extend(identifiers(&steps.stream()));
            }
            (TokenTree::Ident(name), Some(sign)) if is_sign(sign, [':', '=']) => {
                let mut rest = tokens[at + 2..].iter().take_while(|it| !is_sign(it, [',', ';']));
                if rest.any(|it| identifiers(it).iter().any(says_mut)) {
                    names.push(name.clone());
                }
            }
            _ => {}
        }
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
        /// The file that was read last, and the answer for it.
        static LATEST: RefCell<(String, bool)> = RefCell::default();
    }
    match side {
        Expr::Field(_) => LATEST.with_borrow_mut(|latest| {
            let has_packed = |text: String| {
                text.lines().any(|line| line.contains("repr") && line.contains("packed"))
            };
            let file = side.span().unwrap().file();
            if latest.0 != file {
                *latest = (file, source_file(side.span()).is_some_and(has_packed));
            }
            latest.1
        }),
        Expr::Index(index) => may_be_packed(&index.expr),
        Expr::Paren(inner) => may_be_packed(&inner.expr),
        _ => false,
    }
}
