//! Picks the examples from which text starts. All the functions of a type share them.

use super::{Suite, snake_case};
use crate::write::api::{CallForm, Example, Function, Ty};

/// The most examples in one constant. More would be tedious to read, and each would get few edits.
const MOST_TEXTS: usize = 10;
/// Once a function has this many related examples, none are taken from elsewhere in the docs.
const ENOUGH: usize = 3;

impl<'a> Suite<'a> {
    /// The examples that the docs give to a function, and then the others in its own docs.
    fn examples_of(&self, function: &'a Function) -> Vec<&'a Example> {
        let api = self.api;
        let is_of_other_type = |name: &str| {
            function.subject().name() != name && api.types.values().any(|it| it.name == name)
        };
        let is_given = |example: &&Example| {
            let is_parsed =
                function.form == CallForm::Parse && example.callee.as_deref() == Some("parse");
            (is_parsed || example.callee.as_ref() == Some(&function.name))
                && !example.type_name.as_deref().is_some_and(is_of_other_type)
        };
        let own = function.examples.iter();
        let near = own.clone().chain(self.examples_about(function.subject())).chain(&api.examples);
        near.filter(is_given).chain(own).collect()
    }

    fn examples_about(&self, ty: &Ty) -> Vec<&'a Example> {
        let of_type = self.api.type_of(ty).into_iter().flat_map(|it| &it.examples);
        of_type.chain(self.api.functions_of(ty).flat_map(|it| &it.examples)).collect()
    }

    /// Whether the docs show text that a function is likely to take.
    pub(super) fn has_examples(&self, function: &'a Function) -> bool {
        let of_type = self.api.type_of(function.subject());
        !self.examples_of(function).is_empty() || of_type.is_some_and(|it| !it.examples.is_empty())
    }

    /// The name of the constant that holds a function's examples, if there are any.
    pub(super) fn texts_for(&mut self, function: &'a Function) -> Option<String> {
        let (api, subject) = (self.api, function.subject());
        let is_kin = |it: &&Function| match subject.own_path() {
            Some(path) => it.subject().own_path() == Some(path) && it.form != CallForm::Method,
            None => false,
        };
        let mut kin: Vec<&Function> = api.functions.iter().filter(is_kin).collect();
        kin.retain(|it| it.arguments().iter().any(|it| it.ty.is_data()));
        let is_shared = kin.iter().any(|&it| std::ptr::eq(it, function));
        let kin = if is_shared { kin } else { vec![function] };
        // Each function has its first example before any has its second.
        let mut ranked: Vec<_> =
            kin.iter().flat_map(|it| self.examples_of(it).into_iter().enumerate()).collect();
        ranked.sort_by_key(|it| it.0);
        let of_types = api.types.values().flat_map(|it| &it.examples);
        let far = api
            .examples
            .iter()
            .chain(of_types)
            .chain(api.functions.iter().flat_map(|it| &it.examples));
        let tiers = [
            (ranked.into_iter().map(|it| it.1).collect(), MOST_TEXTS),
            (self.examples_about(subject), MOST_TEXTS),
            (far.collect(), ENOUGH),
        ];
        let mut texts: Vec<String> = Vec::new();
        for (examples, wanted) in tiers {
            let most = if texts.len() < wanted { MOST_TEXTS } else { 0 };
            for Example { text, .. } in examples {
                if texts.len() < most && !texts.contains(text) {
                    texts.push(text.clone());
                }
            }
        }
        texts.first()?;
        let own = if is_shared { subject.name().into() } else { function.label() };
        let wanted = format!("{}_TEXTS", snake_case(&own).to_uppercase());
        let mut names = (1..)
            .map(|number| if number == 1 { wanted.clone() } else { format!("{wanted}_{number}") });
        let name = names.find(|name| self.texts.get(name).is_none_or(|it| *it == texts))?;
        self.texts.insert(name.clone(), texts);
        Some(name)
    }
}
