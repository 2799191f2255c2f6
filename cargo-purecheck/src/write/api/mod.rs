//! A crate's public API, in the few terms that laws are written from.

mod effects;
mod examples;
mod exports;
mod reading;
mod signatures;
mod source;
mod ty;

use std::collections::BTreeMap;

pub use effects::Effects;
pub use examples::Example;
pub use reading::read;
pub use ty::{Ty, Wrapper};

pub struct Api {
    /// By the path under which each is exported.
    pub types: BTreeMap<String, Type>,
    /// In the order of their labels.
    pub functions: Vec<Function>,
    /// The examples in the docs of the crate and its modules.
    pub examples: Vec<Example>,
}

/// A struct or an enum.
pub struct Type {
    pub name: String,
    /// With a stand-in for each type parameter.
    pub ty: Ty,
    /// Whether it has a lifetime, so that no generator can own its values.
    pub borrows: bool,
    pub has_effects: bool,
    /// The docs of the type and of its `Display` impl.
    pub docs: String,
    pub examples: Vec<Example>,
    /// By their names, such as `Ord`, `Borrow<str>`, or `Display for Patch<str>` if that is the only one.
    pub traits: BTreeMap<String, Authorship>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Authorship {
    Derived,
    ByHand,
}

/// A function, or anything else that takes values and gives one.
pub struct Function {
    pub name: String,
    /// The type that it belongs to.
    pub owner: Option<Ty>,
    pub form: CallForm,
    /// For a method, the first parameter is the receiver.
    pub parameters: Vec<Formal>,
    pub output: Ty,
    pub docs: String,
    pub examples: Vec<Example>,
    pub has_effects: bool,
}

#[derive(Clone)]
pub struct Formal {
    pub name: String,
    pub ty: Ty,
}

/// How a function is called.
#[derive(Clone, PartialEq)]
pub enum CallForm {
    /// By this path.
    Free(String),
    Associated,
    Method,
    /// `From` or `TryFrom`, of which a type may have several.
    Conversion,
    Parse,
    Collect,
    /// A variant, or a struct whose fields are all public.
    Literal(FieldStyle),
}

#[derive(Clone, Copy, PartialEq)]
pub enum FieldStyle {
    None,
    Numbered,
    Named,
}

impl Api {
    pub fn type_of(&self, ty: &Ty) -> Option<&Type> {
        self.types.get(ty.own_path()?)
    }

    /// The functions of a type, with whatever arguments they take it.
    pub fn functions_of(&self, ty: &Ty) -> impl Iterator<Item = &Function> {
        let is_owner = |owner: &Ty| owner.own_path() == ty.own_path();
        self.functions.iter().filter(move |it| it.owner.as_ref().is_some_and(is_owner))
    }

    /// Whether no other type has its name.
    pub fn is_unique(&self, subject: &Type) -> bool {
        self.types.values().filter(|it| it.name == subject.name).count() == 1
    }

    pub fn implements(&self, ty: &Ty, name: &str) -> bool {
        self.type_of(ty).is_some_and(|it| it.origin(name, ty).is_some())
    }
}

impl Type {
    fn origin(&self, name: &str, ty: &Ty) -> Option<Authorship> {
        self.traits.get(name).or_else(|| self.traits.get(&format!("{name} for {ty}"))).copied()
    }

    pub fn implements(&self, name: &str) -> bool {
        self.origin(name, &self.ty).is_some()
    }

    /// Whether any of these traits is implemented by hand.
    pub fn has_by_hand(&self, names: &[&str]) -> bool {
        names.iter().any(|&name| self.origin(name, &self.ty) == Some(Authorship::ByHand))
    }
}

impl Function {
    /// How a person would name it, such as `Version::parse`. No two functions of a type share one.
    pub fn label(&self) -> String {
        let owner = self.owner.as_ref().map(Ty::name).unwrap_or_default();
        match &self.form {
            CallForm::Free(path) => path.split_once("::").map_or(&**path, |it| it.1).into(),
            CallForm::Conversion => {
                format!("{owner}::{}({})", self.name, self.parameters[0].ty.short())
            }
            CallForm::Literal(_) if self.name.is_empty() => format!("{owner} {{ .. }}"),
            _ => format!("{owner}::{}", self.name),
        }
    }

    /// The expression that calls it with these arguments.
    pub fn call(&self, arguments: &[String]) -> String {
        let (name, all) = (exports::identifier(&self.name), arguments.join(", "));
        let owner = self.owner.as_ref().map(Ty::to_string).unwrap_or_default();
        let path = || match owner.replacen('<', "::<", 1) {
            owner if name.is_empty() => owner,
            owner => format!("{owner}::{name}"),
        };
        let receiver = || arguments[0].trim_start_matches("&mut ").trim_start_matches('&');
        match &self.form {
            CallForm::Free(path) => format!("{path}({all})"),
            CallForm::Method => format!("{}.{name}({})", receiver(), arguments[1..].join(", ")),
            CallForm::Parse => format!("{}.parse::<{owner}>()", receiver()),
            CallForm::Collect => format!("{all}.into_iter().collect::<{owner}>()"),
            CallForm::Literal(FieldStyle::None) => path(),
            CallForm::Literal(FieldStyle::Named) => {
                let field =
                    |(field, value): (&Formal, &String)| match exports::identifier(&field.name) {
                        name if name == *value => name,
                        name => format!("{name}: {value}"),
                    };
                let fields: Vec<_> = self.parameters.iter().zip(arguments).map(field).collect();
                format!("{} {{ {} }}", path(), fields.join(", "))
            }
            // A `&String` does not coerce to `&str` where the argument's type selects the impl.
            CallForm::Conversion if all.starts_with('&') && self.parameters[0].ty.is_text() => {
                format!("{}({}.as_str())", path(), receiver())
            }
            CallForm::Associated
            | CallForm::Conversion
            | CallForm::Literal(FieldStyle::Numbered) => {
                format!("{}({all})", path())
            }
        }
    }

    /// The type that it belongs to, or else the one that it gives.
    pub fn subject(&self) -> &Ty {
        self.owner.as_ref().unwrap_or(self.output.unwrapped().1)
    }

    /// The parameters after any receiver.
    pub fn arguments(&self) -> &[Formal] {
        &self.parameters[usize::from(self.form == CallForm::Method)..]
    }

    /// The type of its one argument, if it has no other.
    pub fn sole_argument(&self) -> Option<&Ty> {
        if let [it] = self.arguments() { Some(&it.ty) } else { None }
    }

    /// Whether it is no method, and gives a value of this type, perhaps in an `Option` or a `Result`.
    pub fn makes(&self, ty: &Ty) -> bool {
        self.form != CallForm::Method && self.output.unwrapped().1 == ty
    }

    pub fn can_fail(&self) -> bool {
        self.output.unwrapped().0 != Wrapper::None
    }

    /// Whether its name has any of these words.
    pub fn is_named(&self, words: &[&str]) -> bool {
        has_word(&self.name, words)
    }
}

/// Whether a name in snake case has any of these words.
pub fn has_word(name: &str, words: &[&str]) -> bool {
    name.split('_').any(|word| words.contains(&word))
}
