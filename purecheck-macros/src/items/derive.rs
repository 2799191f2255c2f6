//! `#[derive(Sample)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Expr, Fields, Ident, Member, Result, Type};

use super::sampling::Sampling;
use super::{beside, bounds};
use crate::law::attributes::{is_named, take_within};
use crate::tokens::{local, mentions, private, private_at};

struct Field {
    member: Member,
    declared: Type,
    within: Option<Expr>,
    is_skipped: bool,
}

struct Variant {
    name: String,
    path: TokenStream,
    fields: Vec<Field>,
    weight: Option<u32>,
}

pub fn expand(mut input: DeriveInput) -> TokenStream {
    let variants = match variants(&mut input) {
        Ok(variants) => variants,
        Err(error) => {
            return beside(error, &implementation(&input, &quote!(::core::unimplemented!()), None));
        }
    };
    let fields = variants.iter().flat_map(|it| &it.fields).filter(|field| field.within.is_none());
    let (skipped, sampled): (Vec<&Field>, Vec<&Field>) = fields.partition(|it| it.is_skipped);
    bounds::add(&mut input.generics, &sampled.iter().map(|it| &it.declared).collect::<Vec<_>>());
    bounds::add_default(
        &mut input.generics,
        &skipped.iter().map(|it| &it.declared).collect::<Vec<_>>(),
    );
    let (private, source) = (private(), local("source"));
    let builders = variants.iter().map(Variant::builder);
    let layouts = variants.iter().map(|variant| {
        let fields = variant.fields.iter().map(|field| field.layout(&input.ident, variants.len()));
        quote!(&[#(#fields),*])
    });
    let names = variants.iter().map(Variant::names);
    let weights = variants.iter().map(|variant| variant.weight.unwrap_or(1));
    let build = match variants.iter().any(|variant| variant.weight.is_some()) {
        true => {
            quote!(#private::build_weighted(#source, &[#(#names),*], builders, &[#(#weights),*]))
        }
        false => quote!(#private::build(#source, &[#(#names),*], builders)),
    };
    // A function for each variant keeps the stack frame as small as the one that is chosen.
    let sample = quote! {
        let builders: &[fn(&mut #private::Source) -> #private::Draw<Self>] = &[#(#builders),*];
        #build
    };
    implementation(
        &input,
        &sample,
        Some(quote!(#private::Layout::of::<Self>(const { &[#(#layouts),*] }))),
    )
}

fn variants(input: &mut DeriveInput) -> Result<Vec<Variant>> {
    let misplaced =
        |attributes: &[Attribute]| match attributes.iter().find(|it| is_named(it, "within")) {
            Some(within) => Err(Error::new_spanned(within, "`#[within]` goes on a field")),
            None => Ok(()),
        };
    misplaced(&input.attrs)?;
    Sampling::take(&mut input.attrs, "the type itself", &[])?;
    match &mut input.data {
        Data::Struct(data) => {
            Ok(vec![Variant::take(&input.ident, quote!(Self), &mut data.fields, None)?])
        }
        Data::Enum(data) => {
            let mut kept = Vec::new();
            for syn::Variant { attrs, ident, fields, .. } in &mut data.variants {
                misplaced(attrs)?;
                let sampling = Sampling::take(attrs, "a variant", &["skip", "weight"])?;
                if sampling.skip.is_none() {
                    kept.push(Variant::take(ident, quote!(Self::#ident), fields, sampling.weight)?);
                }
            }
            if kept.is_empty() && !data.variants.is_empty() {
                let message = "every variant is skipped, so there is no value to draw: keep one";
                return Err(Error::new(input.ident.span(), message));
            }
            Ok(kept)
        }
        Data::Union(data) => Err(Error::new(
            data.union_token.span,
            "`Sample` cannot be derived for a union: implement it",
        )),
    }
}

impl Variant {
    fn take(
        name: &Ident,
        path: TokenStream,
        fields: &mut Fields,
        weight: Option<u32>,
    ) -> Result<Self> {
        let members: Vec<Member> = fields.members().collect();
        let fields = fields.iter_mut().zip(members).map(|(field, member)| {
            let within = take_within(&mut field.attrs)?;
            let skip = Sampling::take(&mut field.attrs, "a field", &["skip"])?.skip;
            if let (Some(span), Some(_)) = (skip, &within) {
                return Err(Error::new(
                    span,
                    "a skipped field has no generator: remove this or `#[within]`",
                ));
            }
            Ok(Field { member, declared: field.ty.clone(), within, is_skipped: skip.is_some() })
        });
        Ok(Self {
            name: name.unraw().to_string(),
            path,
            fields: fields.collect::<Result<_>>()?,
            weight,
        })
    }

    /// Its name and those of the fields that are drawn, by which a saved case knows them.
    fn names(&self) -> TokenStream {
        let fields = self.fields.iter().filter(|it| !it.is_skipped).map(|it| match &it.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(_) => String::new(),
        });
        let name = &self.name;
        quote!((#name, &[#(#fields),*]))
    }

    /// A closure that draws the fields in order, so that a generator can use earlier ones.
    fn builder(&self) -> TokenStream {
        let (private, source, path) = (private(), local("source"), &self.path);
        let (mut draws, mut members) = (Vec::new(), Vec::new());
        for (index, field) in self.fields.iter().enumerate() {
            let is_used = |name: &Ident| {
                self.fields[index + 1..].iter().any(|it| mentions(&it.within, &name.to_string()))
            };
            let variable = match &field.member {
                Member::Named(name) if is_used(name) => name.clone(),
                _ => local(&format!("field{index}")),
            };
            let (declared, member) = (&field.declared, &field.member);
            let draw = match &field.within {
                Some(generator) => {
                    let private = private_at(generator.span());
                    quote_spanned!(generator.span()=> #private::field_within::<#declared, _>(#source, #generator)?)
                }
                None if field.is_skipped => {
                    quote!(<#declared as ::core::default::Default>::default())
                }
                None => quote!(<#declared as #private::Sample>::sample_field(#source)?),
            };
            draws.push(quote!(let #variable = #draw;));
            members.push(quote!(#member: #variable));
        }
        quote!(|#source| { #(#draws)* ::core::result::Result::Ok(#path { #(#members),* }) })
    }
}

impl Field {
    fn layout(&self, owner: &Ident, variants: usize) -> TokenStream {
        let (declared, private) = (&self.declared, private());
        let recurs =
            variants > 1 && (mentions(declared, "Self") || mentions(declared, &owner.to_string()));
        match self.within {
            None if !self.is_skipped => quote!(<#declared as #private::Sample>::sample_layout),
            Some(_) if recurs => quote!(#private::recurring::<Self>),
            _ => quote!(#private::Layout::leaf),
        }
    }
}

fn implementation(
    input: &DeriveInput,
    sample: &TokenStream,
    layout: Option<TokenStream>,
) -> TokenStream {
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    let (private, source, name) = (private(), local("source"), &input.ident);
    let layout = layout.map(|layout| quote!(fn sample_layout() -> #private::Layout { #layout }));
    quote! {
        #[automatically_derived]
        #[allow(unused_variables, deprecated, clippy::redundant_field_names, clippy::init_numbered_fields)]
        #[allow(clippy::type_repetition_in_bounds)]
        impl #generics #private::Sample for #name #arguments #bounds {
            fn sample(#source: &mut #private::Source) -> #private::Draw<Self> { #sample }
            #layout
        }
    }
}
