//! Turns rustdoc's types into [`Ty`], with a stand-in for each type parameter.

use std::collections::BTreeMap;

use rustdoc_types::{
    AssocItemConstraintKind, Crate, GenericArg, GenericArgs, GenericBound, GenericParamDefKind,
    Generics, Id, Impl, ItemEnum, Path, Term, Type, WherePredicate,
};

use super::ty::{STD, Ty};

/// What the type parameters stand for at some place in the crate.
#[derive(Clone)]
pub(super) struct StandIns<'a> {
    pub(super) krate: &'a Crate,
    pub(super) paths: &'a BTreeMap<Id, String>,
    /// `Self` is one of them.
    pub(super) bindings: BTreeMap<String, Ty>,
}

/// The last part of the path by which a trait or a type is named.
pub(super) fn name_of(path: &Path) -> &str {
    path.path.rsplit("::").next().unwrap_or_default()
}

/// The types between the angle brackets of a path.
pub(super) fn arguments_of(path: &Path) -> Vec<&Type> {
    let Some(GenericArgs::AngleBracketed { args, .. }) = path.args.as_deref() else {
        return Vec::new();
    };
    args.iter()
        .filter_map(|it| if let GenericArg::Type(it) = it { Some(it) } else { None })
        .collect()
}

/// The type arguments of a path that are not type parameters, with their positions.
pub(super) fn concrete_arguments(path: &Path) -> Vec<(usize, &Type)> {
    arguments_of(path)
        .into_iter()
        .enumerate()
        .filter(|it| !matches!(it.1, Type::Generic(_)))
        .collect()
}

/// The names of the type parameters, with their defaults. An `impl Trait` has no name, and is none.
pub(super) fn parameters_of(generics: &Generics) -> impl Iterator<Item = (&str, Option<&Type>)> {
    generics.params.iter().filter_map(|it| match &it.kind {
        GenericParamDefKind::Type { default, is_synthetic: false, .. } => {
            Some((&*it.name, default.as_ref()))
        }
        _ => None,
    })
}

fn traits_in<'a>(bounds: impl IntoIterator<Item = &'a GenericBound>) -> Vec<&'a Path> {
    let path = |bound: &'a GenericBound| match bound {
        GenericBound::TraitBound { trait_, .. } => Some(trait_),
        _ => None,
    };
    bounds.into_iter().filter_map(path).collect()
}

/// The traits that the parameter of this name must implement.
fn bounds_of<'a>(generics: &'a Generics, name: &str) -> Vec<&'a Path> {
    let inline = generics.params.iter().filter_map(|it| match &it.kind {
        GenericParamDefKind::Type { bounds, .. } if it.name == name => Some(bounds),
        _ => None,
    });
    let clauses = generics.where_predicates.iter().filter_map(|it| match it {
        WherePredicate::BoundPredicate { type_: Type::Generic(subject), bounds, .. } => {
            (subject == name).then_some(bounds)
        }
        _ => None,
    });
    traits_in(inline.chain(clauses).flatten())
}

impl StandIns<'_> {
    pub(super) fn lower(&self, ty: &Type) -> Ty {
        let boxed = |it: &Type| Box::new(self.lower(it));
        match ty {
            Type::ResolvedPath(path) => self.lower_path(path),
            Type::Generic(name) => self.bindings.get(name).cloned().unwrap_or(Ty::Other),
            Type::Primitive(name) => Ty::plain(name),
            Type::Tuple(parts) => Ty::Tuple(parts.iter().map(|it| self.lower(it)).collect()),
            Type::Slice(it) => Ty::Slice(boxed(it)),
            Type::Array { type_, len } => {
                len.parse().map_or(Ty::Other, |it| Ty::Array(boxed(type_), it))
            }
            // A law's arguments do not live that long.
            Type::BorrowedRef { lifetime: Some(it), .. } if it == "'static" => Ty::Other,
            Type::BorrowedRef { is_mutable: true, type_, .. } => Ty::RefMut(boxed(type_)),
            Type::BorrowedRef { type_, .. } => Ty::Ref(boxed(type_)),
            Type::ImplTrait(bounds) => self.stand_in(&traits_in(bounds)).unwrap_or(Ty::Other),
            Type::DynTrait(it) if it.traits.iter().any(|it| name_of(&it.trait_) == "Read") => {
                Ty::byte_slice()
            }
            _ => Ty::Other,
        }
    }

    fn lower_path(&self, path: &Path) -> Ty {
        let mut parts: Vec<Ty> = arguments_of(path).into_iter().map(|it| self.lower(it)).collect();
        match self.krate.index.get(&path.id).map(|it| &it.inner) {
            Some(ItemEnum::TypeAlias(alias)) => {
                let names = parameters_of(&alias.generics).map(|it| it.0.to_owned());
                return Self { bindings: names.zip(parts).collect(), ..*self }.lower(&alias.type_);
            }
            Some(inner) if let Some((generics, _)) = definition(inner) => {
                parts.truncate(parameters_of(generics).take_while(|it| it.1.is_none()).count());
                return self.paths.get(&path.id).map_or(Ty::Other, |it| Ty::Own(it.clone(), parts));
            }
            _ => {}
        }
        let full = self.krate.paths.get(&path.id).map_or(&[][..], |it| &it.path);
        let ([krate, module, .., name] | [krate @ module, name]) = full else { return Ty::Other };
        let is_std = ["std", "core", "alloc"].contains(&&**krate);
        if name == "Result" && module == "io" {
            parts.push(Ty::plain("std::io::Error"));
        }
        let spelt = STD.iter().find(|it| **it == name || **it == format!("std::{module}::{name}"));
        // Other crates have aliases of `Result` too.
        spelt
            .filter(|_| is_std || name == "Result")
            .map_or(Ty::Other, |it| Ty::Std((*it).into(), parts))
    }

    /// A type that meets the `bounds`, if they call for a particular one.
    fn stand_in(&self, bounds: &[&Path]) -> Option<Ty> {
        let has = |names: &[&str]| bounds.iter().any(|it| names.contains(&name_of(it)));
        if has(&["Read", "BufRead"]) {
            let cursor = Ty::Std("std::io::Cursor".into(), vec![Ty::byte_slice()]);
            return Some(if has(&["Seek"]) { cursor } else { Ty::byte_slice() });
        }
        let mut candidates = bounds.iter().filter_map(|bound| {
            let argument = || Some(self.lower(arguments_of(bound).first()?));
            match name_of(bound) {
                "AsRef" | "Into" | "Borrow" => Some(argument()?.owned()),
                "RangeBounds" => Some(Ty::Std("std::ops::Range".into(), vec![argument()?])),
                "IntoIterator" => Some(Ty::list_of(self.lower(item_of(bound)?))),
                "Write" => Some(Ty::list_of(Ty::plain("u8"))),
                "Float" | "FloatCore" | "Real" => Some(Ty::plain("f64")),
                _ => self.implementor(bound),
            }
        });
        candidates.find(|it| !it.has(&|part| *part == Ty::Other))
    }

    /// For a trait of the crate, the first type that it is implemented for.
    fn implementor(&self, bound: &Path) -> Option<Ty> {
        let ItemEnum::Trait(it) = &self.krate.index.get(&bound.id)?.inner else { return None };
        let blocks = self.blocks(&it.implementations).filter(|it| it.generics.params.is_empty());
        let types: Vec<Ty> = blocks.map(|it| self.lower(&it.for_).owned()).collect();
        let liked =
            ["i32", "f64", "String"].map(Ty::plain).into_iter().find(|it| types.contains(it));
        liked.or_else(|| {
            types.into_iter().filter(|it| it.own_path().is_some()).min_by_key(Ty::to_string)
        })
    }

    /// The `impl` blocks among these that the crate has written or derived.
    pub(super) fn blocks<'a>(&'a self, ids: &'a [Id]) -> impl Iterator<Item = &'a Impl> {
        ids.iter().filter_map(|id| match &self.krate.index.get(id)?.inner {
            ItemEnum::Impl(it) if it.blanket_impl.is_none() && !it.is_synthetic => Some(it),
            _ => None,
        })
    }

    /// What a type's parameters stand for. Each has to meet the bounds of all its `impl` blocks.
    /// Those that have a default keep it.
    pub(super) fn instantiate(&self, id: Id, generics: &Generics, impls: &[Id]) -> Vec<Ty> {
        let choose = |(at, (name, _)): (usize, (&str, _))| {
            let (mut bounds, mut named) = (bounds_of(generics, name), Vec::new());
            for block in self.blocks(impls) {
                let Type::ResolvedPath(subject) = &block.for_ else { continue };
                match arguments_of(subject).get(at).filter(|_| subject.id == id) {
                    Some(Type::Generic(name)) => bounds.extend(bounds_of(&block.generics, name)),
                    argument => named.extend(argument.map(|it| self.lower(it))),
                }
            }
            // If the bounds call for no particular type, use the one that the most `impl` blocks name.
            named.retain(|it| it.is_data() || (it.own_path().is_some() && it.parts().is_empty()));
            let blocks = |ty: &&Ty| (named.iter().filter(|it| it == ty).count(), ty.to_string());
            let usual = || named.iter().max_by_key(blocks).cloned();
            self.stand_in(&bounds).or_else(usual).unwrap_or_else(|| Ty::plain("i32"))
        };
        parameters_of(generics).take_while(|it| it.1.is_none()).enumerate().map(choose).collect()
    }

    /// The stand-ins within an `impl` block of the type that has this `instance`.
    pub(super) fn within_block(&self, block: &Impl, instance: &Ty) -> Self {
        let mut stand_ins = self.clone();
        if let Type::ResolvedPath(subject) = &block.for_ {
            for (argument, ty) in arguments_of(subject).into_iter().zip(instance.parts()) {
                if let Type::Generic(name) = argument {
                    stand_ins.bindings.insert(name.clone(), ty.clone());
                }
            }
        }
        stand_ins = stand_ins.within(&block.generics);
        stand_ins.bindings.insert("Self".into(), stand_ins.lower(&block.for_));
        stand_ins
    }

    /// The stand-ins within an item that has these parameters.
    pub(super) fn within(&self, generics: &Generics) -> Self {
        let mut stand_ins = self.clone();
        for (name, _) in parameters_of(generics).filter(|it| !self.bindings.contains_key(it.0)) {
            let ty = stand_ins.stand_in(&bounds_of(generics, name));
            stand_ins.bindings.insert(name.into(), ty.unwrap_or(Ty::Other));
        }
        stand_ins
    }
}

/// The parameters and the `impl` blocks of a struct or an enum.
pub(super) fn definition(item: &ItemEnum) -> Option<(&Generics, &[Id])> {
    match item {
        ItemEnum::Struct(it) => Some((&it.generics, &it.impls)),
        ItemEnum::Enum(it) => Some((&it.generics, &it.impls)),
        _ => None,
    }
}

/// The `T` of `IntoIterator<Item = T>`.
fn item_of(bound: &Path) -> Option<&Type> {
    let GenericArgs::AngleBracketed { constraints, .. } = bound.args.as_deref()? else {
        return None;
    };
    match &constraints.first()?.binding {
        AssocItemConstraintKind::Equality(Term::Type(item)) => Some(item),
        _ => None,
    }
}
