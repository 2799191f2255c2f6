//! Collects the types and functions from rustdoc's description of a crate.

use std::collections::BTreeMap;

use rustdoc_types::{
    self as rustdoc, Attribute, Crate, GenericParamDefKind, Id, Impl, Item, ItemEnum, StructKind,
    VariantKind, Visibility,
};

use super::signatures::{
    StandIns, arguments_of, concrete_arguments, definition, name_of, parameters_of,
};
use super::{
    Api, Authorship, CallForm, Effects, FieldStyle, Formal, Function, Ty, Type, examples, exports,
};

struct Reader<'a> {
    stand_ins: StandIns<'a>,
    effects: &'a Effects,
    api: Api,
}

/// The API of a crate that code knows by this `name`.
pub fn read(krate: &Crate, name: &str, effects: &Effects) -> Api {
    let paths = exports::paths(krate, name);
    let stand_ins = StandIns { krate, paths: &paths, bindings: BTreeMap::new() };
    let api = Api { types: BTreeMap::new(), functions: Vec::new(), examples: Vec::new() };
    let mut reader = Reader { stand_ins: stand_ins.clone(), effects, api };
    // rustdoc's numbers may differ from run to run, and the paths do not.
    let by_path: BTreeMap<&String, &Item> =
        paths.iter().filter_map(|(id, path)| Some((path, krate.index.get(id)?))).collect();
    for (path, item) in by_path {
        match &item.inner {
            ItemEnum::Module(_) => reader.api.examples.extend(examples::of(docs(item))),
            ItemEnum::Function(_) => {
                reader.add_function(&stand_ins, item, None, CallForm::Free(path.clone()));
            }
            _ => reader.add_type(path, item),
        }
    }
    reader.api.functions.sort_by_cached_key(Function::label);
    reader.api
}

fn docs(item: &Item) -> &str {
    item.docs.as_deref().unwrap_or_default()
}

impl<'a> Reader<'a> {
    fn item(&self, id: Id) -> Option<&'a Item> {
        self.stand_ins.krate.index.get(&id)
    }

    fn add_type(&mut self, path: &str, item: &Item) {
        let Some((generics, impls)) = definition(&item.inner) else { return };
        let is_lifetime = |kind: &_| matches!(kind, GenericParamDefKind::Lifetime { .. });
        let ty = Ty::Own(path.into(), self.stand_ins.instantiate(item.id, generics, impls));
        let mut added = Type {
            name: ty.name().into(),
            borrows: generics.params.iter().any(|it| is_lifetime(&it.kind))
                || ty.has(&|it| matches!(it, Ty::Ref(_))),
            ty,
            has_effects: self.effects.are_in_type(item),
            docs: docs(item).into(),
            examples: examples::of(docs(item)),
            traits: BTreeMap::new(),
        };
        for id in impls {
            let outer = self.stand_ins.clone();
            if let (Some(written), Some(block)) = (self.item(*id), outer.blocks(&[*id]).next()) {
                self.add_block(&mut added, item, written, block);
            }
        }
        let names = parameters_of(generics).map(|it| it.0.to_owned());
        let bindings =
            names.zip(added.ty.parts().iter().cloned()).chain([("Self".into(), added.ty.clone())]);
        self.add_literals(
            &StandIns { bindings: bindings.collect(), ..self.stand_ins },
            item,
            &added.ty,
        );
        self.api.types.insert(path.into(), added);
    }

    fn add_block(&mut self, to: &mut Type, owner: &Item, written: &Item, block: &Impl) {
        let stand_ins = self.stand_ins.within_block(block, &to.ty);
        // A type's list also has the blocks that only mention it, as `From<Self> for String` does.
        if stand_ins.bindings["Self"].own_path() != to.ty.own_path() || block.is_negative {
            return;
        }
        let members: Vec<&Item> = block.items.iter().filter_map(|&id| self.item(id)).collect();
        let Some(implemented) = &block.trait_ else {
            for member in members.into_iter().filter(|it| it.visibility == Visibility::Public) {
                self.add_function(&stand_ins, member, Some(owner), CallForm::Associated);
            }
            return;
        };
        let argument = arguments_of(implemented).first().map(|it| stand_ins.lower(it));
        let name = match &argument {
            Some(it) if it.own_path() != to.ty.own_path() => {
                format!("{}<{it}>", name_of(implemented))
            }
            _ => name_of(implemented).into(),
        };
        let is_narrow = matches!(&block.for_, rustdoc::Type::ResolvedPath(it) if !concrete_arguments(it).is_empty());
        let name =
            if is_narrow { format!("{name} for {}", stand_ins.bindings["Self"]) } else { name };
        let is_derived = written.attrs.contains(&Attribute::AutomaticallyDerived);
        to.traits.insert(name, if is_derived { Authorship::Derived } else { Authorship::ByHand });
        let all_docs = members.iter().copied().chain([written]).map(docs);
        to.examples.extend(all_docs.clone().flat_map(examples::of));
        let form = match name_of(implemented) {
            "Default" | "IntoIterator" => CallForm::Associated,
            "From" | "TryFrom" => CallForm::Conversion,
            "FromStr" => CallForm::Parse,
            "FromIterator" => CallForm::Collect,
            "Display" => return to.docs.extend(all_docs),
            _ => return,
        };
        for member in members {
            self.add_function(&stand_ins, member, Some(owner), form.clone());
        }
    }

    fn add_function(
        &mut self,
        stand_ins: &StandIns<'_>,
        item: &Item,
        owner: Option<&Item>,
        form: CallForm,
    ) {
        let (ItemEnum::Function(function), None) = (&item.inner, &item.deprecation) else { return };
        if function.header.is_unsafe || function.header.is_async {
            return;
        }
        let stand_ins = stand_ins.within(&function.generics);
        let parameter =
            |(name, ty): &(String, _)| Formal { name: name.clone(), ty: stand_ins.lower(ty) };
        let mut parameters: Vec<Formal> = function.sig.inputs.iter().map(parameter).collect();
        // A caller would have to name the type, as for a function that deserializes into any.
        let is_const =
            |it: &rustdoc::GenericParamDef| matches!(it.kind, GenericParamDefKind::Const { .. });
        if function.generics.params.iter().any(is_const)
            || parameters_of(&function.generics).any(|it| stand_ins.bindings[it.0] == Ty::Other)
        {
            parameters.push(Formal { name: String::new(), ty: Ty::Other });
        }
        let is_method = parameters.first().is_some_and(|it| it.name == "self");
        let mut added = Function {
            name: item.name.clone().unwrap_or_default(),
            owner: stand_ins.bindings.get("Self").cloned(),
            form: if is_method { CallForm::Method } else { form },
            parameters,
            output: function
                .sig
                .output
                .as_ref()
                .map_or(Ty::Tuple(Vec::new()), |it| stand_ins.lower(it)),
            docs: docs(item).into(),
            examples: examples::of(docs(item)),
            has_effects: false,
        };
        added.has_effects = self.effects.are_in(&added, item, owner);
        self.api.functions.push(added);
    }

    fn add_literals(&mut self, stand_ins: &StandIns<'_>, item: &Item, ty: &Ty) {
        let numbered = |ids: &[Option<Id>]| {
            Some((FieldStyle::Numbered, ids.iter().copied().collect::<Option<_>>()?))
        };
        let named =
            |ids: &[Id], is_partial: bool| (!is_partial).then(|| (FieldStyle::Named, ids.to_vec()));
        let shapes = match &item.inner {
            ItemEnum::Enum(it) => it.variants.iter().filter_map(|&id| self.item(id)).collect(),
            _ => vec![item],
        };
        for shape in shapes {
            let fields: Option<(FieldStyle, Vec<Id>)> = match &shape.inner {
                ItemEnum::Struct(rustdoc::Struct { kind, .. }) => match kind {
                    StructKind::Unit => Some((FieldStyle::None, Vec::new())),
                    StructKind::Tuple(ids) => numbered(ids),
                    StructKind::Plain { fields, has_stripped_fields } => {
                        named(fields, *has_stripped_fields)
                    }
                },
                ItemEnum::Variant(rustdoc::Variant { kind, .. }) => match kind {
                    VariantKind::Plain => Some((FieldStyle::None, Vec::new())),
                    VariantKind::Tuple(ids) => numbered(ids),
                    VariantKind::Struct { fields, has_stripped_fields } => {
                        named(fields, *has_stripped_fields)
                    }
                },
                _ => None,
            };
            let is_open =
                !shape.attrs.contains(&Attribute::NonExhaustive) && shape.deprecation.is_none();
            let Some((fields, ids)) = fields.filter(|_| is_open) else { continue };
            let parameter = |field: &Item| Formal {
                name: field.name.clone().unwrap_or_default(),
                ty: if let ItemEnum::StructField(it) = &field.inner {
                    stand_ins.lower(it)
                } else {
                    Ty::Other
                },
            };
            self.api.functions.push(Function {
                name: shape.name.clone().filter(|_| shape.id != item.id).unwrap_or_default(),
                owner: Some(ty.clone()),
                form: CallForm::Literal(fields),
                parameters: ids.into_iter().filter_map(|id| self.item(id)).map(parameter).collect(),
                output: ty.clone(),
                docs: String::new(),
                examples: Vec::new(),
                has_effects: false,
            });
        }
    }
}
