//! `#[sample(..)]` on a variant or field.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, ExprLit, Lit, Result};

use crate::law::attributes::take;

#[derive(Default)]
pub struct Sampling {
    pub skip: Option<Span>,
    pub weight: Option<u32>,
}

impl Sampling {
    /// Reads the options of `what`, which takes those that are `allowed`.
    pub fn take(attributes: &mut Vec<Attribute>, what: &str, allowed: &[&str]) -> Result<Self> {
        let mut sampling = Self::default();
        for attribute in take(attributes, "sample") {
            attribute.parse_nested_meta(|option| {
                let is = |name: &str| option.path.is_ident(name) && allowed.contains(&name);
                if sampling.skip.is_some() || sampling.weight.is_some() {
                    return Err(option.error("give one option: `skip` or `weight = ..`"));
                } else if is("skip") {
                    sampling.skip = Some(option.path.span());
                } else if is("weight") {
                    sampling.weight = Some(weight(&option.value()?.parse()?)?);
                } else {
                    return Err(option.error(format!(
                        "{what} has no such option: a variant takes `skip` or `weight = 5`, and a \
                         field `skip` or `#[within(generator)]`"
                    )));
                }
                Ok(())
            })?;
        }
        Ok(sampling)
    }
}

fn weight(value: &Expr) -> Result<u32> {
    let weight = match value {
        Expr::Lit(ExprLit { lit: Lit::Int(weight), .. }) => weight.base10_parse().ok(),
        _ => None,
    };
    let message = "a weight is a whole number of at least 1: to leave a variant out, write `skip`";
    weight.filter(|&weight| weight > 0).ok_or_else(|| Error::new_spanned(value, message))
}
