//! The bounds of a derived impl.
//!
//! A bound on a whole field type would overflow the compiler on recursive types, and one on each
//! parameter would be wrong for `PhantomData<T>` and `T::Item`. So the bounds go on the parameters
//! and projections that the fields really hold.

use syn::{
    GenericArgument, Generics, Ident, PathArguments, Type, TypePath, WherePredicate, parse_quote,
};

use crate::law::parameters::bare;
use crate::tokens::{identifiers, private};

pub fn add(generics: &mut Generics, fields: &[&Type]) {
    let parameters: Vec<Ident> = generics.type_params().map(|it| it.ident.clone()).collect();
    let mut bounds = Vec::new();
    for field in fields {
        collect(field, &parameters, &mut bounds);
    }
    generics.make_where_clause().predicates.extend(bounds);
}

/// The bounds of skipped fields.
pub fn add_default(generics: &mut Generics, fields: &[&Type]) {
    let parameters: Vec<Ident> = generics.type_params().map(|it| it.ident.clone()).collect();
    for field in fields.iter().filter(|it| identifiers(it).iter().any(|it| parameters.contains(it)))
    {
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(#field: ::core::default::Default));
    }
}

fn collect(held: &Type, parameters: &[Ident], bounds: &mut Vec<WherePredicate>) {
    if !identifiers(held).iter().any(|name| parameters.contains(name)) {
        return;
    }
    match bare(held) {
        Type::Array(array) => collect(&array.elem, parameters, bounds),
        Type::Slice(slice) => collect(&slice.elem, parameters, bounds),
        Type::Tuple(tuple) => tuple.elems.iter().for_each(|it| collect(it, parameters, bounds)),
        Type::Path(TypePath { qself: None, path, .. })
            if !parameters.contains(&path.segments[0].ident) =>
        {
            let Some(last) = path.segments.last() else { return };
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return };
            let types = arguments.args.iter().filter_map(|argument| match argument {
                GenericArgument::Type(argument) => Some(argument),
                _ => None,
            });
            let types: Vec<&Type> = types.collect();
            match (last.ident.to_string().as_str(), &types[..]) {
                ("PhantomData", _) => return,
                ("Cow" | "Fun", _) => return bounds.push(sampled(held)),
                ("BTreeMap" | "BTreeSet" | "BinaryHeap", [key, ..]) => {
                    bounds.push(parse_quote!(#key: ::core::cmp::Ord));
                }
                ("HashMap" | "HashSet", [key, ..]) => {
                    bounds.push(parse_quote!(#key: ::core::cmp::Eq + ::core::hash::Hash));
                    if let Some(hasher) = types.get(1 + usize::from(last.ident == "HashMap")) {
                        bounds.push(parse_quote!(#hasher: ::core::hash::BuildHasher + ::core::default::Default));
                        return types[..types.len() - 1]
                            .iter()
                            .for_each(|it| collect(it, parameters, bounds));
                    }
                }
                _ => {}
            }
            for argument in types {
                collect(argument, parameters, bounds);
            }
        }
        _ => bounds.push(sampled(held)),
    }
}

fn sampled(held: &Type) -> WherePredicate {
    let private = private();
    parse_quote!(#held: #private::Sample)
}
