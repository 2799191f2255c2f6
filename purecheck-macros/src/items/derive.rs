//! `#[derive(Sample)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Expr, Fields, Ident, Member, Result, Type};

use super::{beside, bounds};
use crate::law::attributes::{is_named, take_within};
use crate::tokens::{local, mentions, private, private_at};

struct Field {
    member: Member,
    declared: Type,
    within: Option<Expr>,
}

struct Variant {
    path: TokenStream,
    fields: Vec<Field>,
}

pub fn expand(mut input: DeriveInput) -> TokenStream {
    let variants = match variants(&mut input) {
        Ok(variants) => variants,
        Err(error) => {
            return beside(error, &implementation(&input, &quote!(::core::unimplemented!()), None));
        }
    };
    let sampled = variants.iter().flat_map(|it| &it.fields).filter(|field| field.within.is_none());
    bounds::add(&mut input.generics, &sampled.map(|field| &field.declared).collect::<Vec<_>>());

    let (private, source) = (private(), local("source"));
    let builders = variants.iter().map(Variant::builder);
    let layouts = variants.iter().map(|variant| {
        let fields = variant.fields.iter().map(|field| field.layout(&input.ident, variants.len()));
        quote!(&[#(#fields),*])
    });
    // A function for each variant keeps the stack frame as small as the one that is chosen.
    let sample = quote! {
        let builders: &[fn(&mut #private::Source) -> #private::Draw<Self>] = &[#(#builders),*];
        #private::build(#source, builders)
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
    match &mut input.data {
        Data::Struct(data) => Ok(vec![Variant::take(quote!(Self), &mut data.fields)?]),
        Data::Enum(data) => data
            .variants
            .iter_mut()
            .map(|variant| {
                misplaced(&variant.attrs)?;
                let name = &variant.ident;
                Variant::take(quote!(Self::#name), &mut variant.fields)
            })
            .collect(),
        Data::Union(data) => Err(Error::new(
            data.union_token.span,
            "`Sample` cannot be derived for a union: implement it",
        )),
    }
}

impl Variant {
    fn take(path: TokenStream, fields: &mut Fields) -> Result<Self> {
        let members: Vec<Member> = fields.members().collect();
        let fields = fields.iter_mut().zip(members).map(|(field, member)| {
            Ok(Field { member, declared: field.ty.clone(), within: take_within(&mut field.attrs)? })
        });
        Ok(Self { path, fields: fields.collect::<Result<_>>()? })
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
                    quote_spanned!(generator.span()=> #private::field_within::<#declared, _>(#source, #generator))
                }
                None => quote!(<#declared as #private::Sample>::sample_field(#source)),
            };
            draws.push(quote!(let #variable = #draw?;));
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
            None => quote!(<#declared as #private::Sample>::sample_layout),
            Some(_) if recurs => quote!(#private::recurring::<Self>),
            Some(_) => quote!(#private::Layout::leaf),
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
