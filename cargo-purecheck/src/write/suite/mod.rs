//! Decides what the file holds: the generators, the laws, and what is left out.

mod constructors;
mod file;
mod generators;
mod texts;
mod variables;

use std::collections::{BTreeMap, BTreeSet};

pub use file::{File, Preamble};
pub use variables::{Variable, passed};

use super::api::{Api, Function, Ty};
use super::laws;
use generators::TypeGenerator;

/// The compiler's complaint about each part that it has refused, by the part's label.
pub type Refusals = BTreeMap<String, String>;

pub struct Suite<'a> {
    pub api: &'a Api,
    refusals: &'a Refusals,
    /// The generators, by the path of their type. An entry is `None` while it is being made, or if
    /// it cannot be.
    generators: BTreeMap<String, Option<TypeGenerator>>,
    /// The examples of each function that takes text, under the name of their constant.
    texts: BTreeMap<String, Vec<String>>,
    pub laws: Vec<WrittenLaw>,
    /// The labels of what is left out.
    pub omissions: BTreeMap<Reason, BTreeSet<String>>,
    /// The labels of the functions that some law or generator calls.
    pub called: BTreeSet<String>,
}

/// A law, or an instance of a theory.
pub struct WrittenLaw {
    /// The type or the module that it stands under.
    pub group: String,
    /// Its name, or the head of its `impl`.
    pub label: String,
    /// Why it should hold.
    pub reason: String,
    pub code: String,
}

impl WrittenLaw {
    pub fn is_theory(&self) -> bool {
        self.label.contains(' ')
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Effects,
    MayPanic,
    UnknownArguments,
    NoValues,
    NoDebug,
}

impl Reason {
    pub fn text(self) -> &'static str {
        match self {
            Self::Effects => "may touch files, the network, processes or the clock",
            Self::MayPanic => "may panic on purpose, by its name or its docs",
            Self::UnknownArguments => "takes an argument whose valid values are not known",
            Self::NoValues => "has traits to check, but no constructor that a generator can call",
            Self::NoDebug => "has traits to check, but no `Debug` with which to report a value",
        }
    }
}

impl<'a> Suite<'a> {
    pub fn plan(api: &'a Api, refusals: &'a Refusals) -> Self {
        let (generators, texts, laws, omissions, called) = Default::default();
        let mut suite = Self { api, refusals, generators, texts, laws, omissions, called };
        for function in api.functions.iter().filter(|it| it.has_effects) {
            suite.omit(function.label(), Reason::Effects);
        }
        // A generator of errors would be of no use to a law.
        for it in api.types.values().filter(|it| !it.implements("Error")) {
            suite.generator_of(&it.ty);
        }
        for write in laws::KINDS {
            write(&mut suite);
        }
        suite.laws.retain(|law| !refusals.contains_key(&law.label));
        suite
    }

    /// The functions that are safe to call.
    pub fn functions(&self) -> impl Iterator<Item = &'a Function> + use<'a> {
        self.api.functions.iter().filter(|it| !it.has_effects)
    }

    pub fn functions_of(&self, ty: &Ty) -> Vec<&'a Function> {
        self.api.functions_of(ty).filter(|it| !it.has_effects).collect()
    }

    pub fn omit(&mut self, label: String, reason: Reason) {
        self.omissions.entry(reason).or_default().insert(label);
    }

    /// The expression that calls a function.
    pub fn call(&mut self, function: &Function, arguments: &[String]) -> String {
        self.called.insert(function.label());
        function.call(arguments)
    }

    /// A name that no other law has.
    pub fn unused_name(&self, wanted: &str) -> String {
        let numbered = (2..=self.laws.len() + 2).map(|number| format!("{wanted}_{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        names.find(|name| self.laws.iter().all(|law| law.label != *name)).unwrap_or_default()
    }
}

/// A label as a name in snake case.
pub fn snake_case(label: &str) -> String {
    let mut name = String::new();
    let letters: Vec<char> = label.chars().collect();
    for (at, &letter) in letters.iter().enumerate() {
        let follows_word = at > 0 && !letters[at - 1].is_uppercase();
        let starts_word = follows_word || letters.get(at + 1).is_some_and(|it| it.is_lowercase());
        if !letter.is_alphanumeric() || (letter.is_uppercase() && starts_word) {
            name.push('_');
        }
        name.extend(letter.to_lowercase().filter(|it| it.is_alphanumeric()));
    }
    name.split('_').filter(|it| !it.is_empty()).collect::<Vec<_>>().join("_")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_label_becomes_a_name() {
        let names = ["HTTPDate::from(&[u8])", "r#type::Ipv4Net", "Größe"].map(super::snake_case);
        assert_eq!(names, ["http_date_from_u8", "r_type_ipv4_net", "größe"]);
    }
}
