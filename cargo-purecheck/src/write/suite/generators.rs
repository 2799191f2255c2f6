//! The generator of each type.

use super::{Reason, Suite, snake_case};
use crate::write::api::{Function, Ty, Type, Wrapper};

pub(super) struct TypeGenerator {
    pub(super) name: String,
    pub(super) ty: Ty,
    pub(super) ways: Vec<Way>,
}

/// One way to make a value, which may fail.
pub(super) struct Way {
    pub(super) label: String,
    /// A generator of what the `closure` takes.
    pub(super) arguments: String,
    pub(super) closure: String,
}

impl TypeGenerator {
    pub(super) fn label(ty: &Ty) -> String {
        format!("the generator of {}", ty.short())
    }
}

impl<'a> Suite<'a> {
    /// The call of a type's generator. Ways that need the type itself are left out, so none recurs.
    pub fn generator_of(&mut self, ty: &Ty) -> Option<String> {
        let subject =
            self.api.type_of(ty).filter(|it| it.ty == *ty && !it.borrows && !it.has_effects)?;
        let path = ty.own_path()?;
        if !self.generators.contains_key(path)
            && !self.refusals.contains_key(&TypeGenerator::label(ty))
        {
            self.generators.insert(path.into(), None);
            let ways = self.ways_to_make(subject);
            let name = format!(
                "any_{}",
                snake_case(if self.api.is_unique(subject) { &subject.name } else { path })
            );
            let generator =
                (!ways.is_empty()).then(|| TypeGenerator { name, ty: ty.clone(), ways });
            self.generators.insert(path.into(), generator);
        }
        Some(format!("{}()", self.generators.get(path)?.as_ref()?.name))
    }

    /// The generator of a type whose traits are to be checked. If there is none, that is noted.
    pub fn subjects_of(&mut self, subject: &'a Type) -> Option<String> {
        let reason = match self.generator_of(&subject.ty) {
            _ if subject.has_effects => Reason::Effects,
            None => Reason::NoValues,
            Some(_) if !subject.implements("Debug") => Reason::NoDebug,
            generator => return generator,
        };
        self.omit(subject.name.clone(), reason);
        None
    }

    /// Whether a type's generator may make a value from a float.
    pub fn is_made_of_floats(&self, ty: &Ty) -> bool {
        let Some(Some(generator)) = ty.own_path().and_then(|it| self.generators.get(it)) else {
            return false;
        };
        let mut inner = self.generators.values().flatten().filter(|it| it.ty != *ty);
        let mentions = |word: &str| generator.ways.iter().any(|way| way.arguments.contains(word));
        mentions("f32")
            || mentions("f64")
            || inner.any(|it| mentions(&format!("{}()", it.name)) && self.is_made_of_floats(&it.ty))
    }

    /// A call whose value is an `Option`, however the function wraps it.
    pub fn optional_call(&mut self, function: &Function, arguments: &[String]) -> String {
        let call = self.call(function, arguments);
        match function.output.unwrapped().0 {
            Wrapper::None => format!("Some({call})"),
            Wrapper::Option => call,
            Wrapper::Result => format!("{call}.ok()"),
        }
    }
}
