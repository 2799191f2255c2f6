//! Lays out a suite as the text of a file, and remembers which part each line belongs to.

use std::collections::{BTreeMap, BTreeSet};

use super::Suite;
use super::generators::TypeGenerator;

const INTRODUCTION: &str = "\
//! A first suite of laws, which `cargo purecheck write` has made from the public API.
//!
//! It is yours to edit. Where a law fails on behaviour that is intended, narrow its inputs or delete it.";

/// The functions that the file defines if it uses them, in an order in which each uses only later ones.
const HELPERS: [(&str, &str); 3] = [
    (
        "bytes_like",
        "/// Any bytes, or those of text that is like the examples.
        fn bytes_like(examples: &[&str]) -> impl Generator<Value = Vec<u8>> CAPTURES {
            one_of((any(), text_like(examples).map(String::into_bytes)))
        }",
    ),
    (
        "attempt",
        "/// One way to make a value, which gives `None` if the arguments are refused.
        fn attempt<A: 'static, T: 'static>(
            arguments: impl Generator<Value = A> + 'static,
            make: fn(A) -> Option<T>,
        ) -> purecheck::Boxed<'static, Option<T>> {
            arguments.map(move |arguments| unless_it_panics(|| make(arguments))).boxed()
        }",
    ),
    (
        "unless_it_panics",
        "/// A constructor may refuse its arguments with a panic, which is then no failure.
        fn unless_it_panics<T>(make: impl FnOnce() -> Option<T>) -> Option<T> {
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(make)).ok().flatten()
        }",
    ),
];

/// A type of the crate that has such a name keeps its path, as an import would hide another.
#[rustfmt::skip]
const RESERVED: [&str; 17] = [
    "A", "Box", "Checkable", "Clone", "Default", "Err", "Generator", "Iterator", "None", "Ok", "Option",
    "Result", "Some", "String", "T", "TryFrom", "Vec",
];

/// What the package needs at the head of the file.
pub struct Preamble<'a> {
    pub edition: u16,
    /// The name by which the file knows the crate.
    pub name: &'a str,
    /// The package's features without which the file is empty.
    pub features: &'a [String],
}

#[derive(Default)]
pub struct File {
    /// Each line, with the label of the part that a complaint about it is meant for.
    lines: Vec<(String, Option<String>)>,
    pub generators: usize,
}

impl File {
    pub fn of(suite: &Suite<'_>, preamble: &Preamble<'_>) -> Self {
        let mut body = Self::default();
        let mut generators: Vec<&TypeGenerator> = suite.generators.values().flatten().collect();
        let ways =
            generators.iter().flat_map(|it| &it.ways).flat_map(|it| [&it.arguments, &it.closure]);
        let used: BTreeSet<&str> =
            ways.chain(suite.laws.iter().map(|it| &it.code)).flat_map(|it| words(it)).collect();
        // Nobody needs a generator of a single value.
        generators.retain(|it| {
            used.contains(&&*it.name)
                || !matches!(&it.ways[..], [only] if only.arguments == "just(())")
        });
        let mut groups: BTreeSet<&str> = suite.laws.iter().map(|it| &*it.group).collect();
        groups.extend(generators.iter().map(|it| it.ty.name()));
        let mut texts: BTreeMap<_, _> =
            suite.texts.iter().filter(|it| used.contains(&&**it.0)).collect();
        for group in groups {
            let mut section = Self::default();
            for generator in generators.iter().filter(|it| it.ty.name() == group) {
                section.add_generator(generator, used.contains(&&*generator.name));
            }
            for law in suite.laws.iter().filter(|it| it.group == group) {
                section.add(&format!("\n/// {}\n{}", law.reason, law.code), Some(&law.label));
            }
            body.add(&format!("\n// ---- {group} ----"), None);
            for (name, texts) in texts.extract_if(.., |name, _| section.uses(name)) {
                body.add(&format!("\nconst {name}: &[&str] = &{texts:?};"), None);
            }
            body.lines.append(&mut section.lines);
        }
        let mut heading = Some("\n// ---- Helpers ----");
        for (name, code) in HELPERS {
            if body.uses(name) {
                heading.take().into_iter().for_each(|it| body.add(it, None));
                let captures = if preamble.edition < 2024 { "" } else { "+ use<>" };
                body.add(&format!("\n{}", code.replace("CAPTURES", captures)), None);
            }
        }
        let mut file = Self { generators: generators.len(), ..Self::default() };
        file.add_head(suite, preamble, &mut body);
        file.lines.append(&mut body.lines);
        file
    }

    fn add(&mut self, text: &str, label: Option<&str>) {
        self.lines.extend(text.split('\n').map(|line| (line.into(), label.map(String::from))));
    }

    fn add_generator(&mut self, TypeGenerator { name, ty, ways }: &TypeGenerator, is_used: bool) {
        let label = TypeGenerator::label(ty);
        let remark = if is_used { "" } else { " No law uses it yet.\n#[allow(dead_code)]" };
        let head = format!("fn {name}() -> impl Generator<Value = {ty}> {{");
        self.add(
            &format!(
                "\n/// Values of `{}`, as its public API makes them.{remark}\n{head}",
                ty.short()
            ),
            Some(&label),
        );
        if let [only] = &ways[..]
            && only.closure == "Some"
        {
            return self.add(&format!("{}\n}}", only.arguments), Some(&only.label));
        }
        self.add("let ways = [", Some(&label));
        for way in ways {
            self.add(&format!("attempt({}, {}),", way.arguments, way.closure), Some(&way.label));
        }
        self.add("];\none_of(ways).filter_map(|value| value)\n}", Some(&label));
    }

    /// Adds the imports, and takes their paths out of the `body`.
    fn add_head(&mut self, suite: &Suite<'_>, preamble: &Preamble<'_>, body: &mut Self) {
        self.add(INTRODUCTION, None);
        let features: Vec<String> =
            preamble.features.iter().map(|it| format!("feature = {it:?}")).collect();
        match &features[..] {
            [] => {}
            [one] => self.add(&format!("\n#![cfg({one})]"), None),
            all => self.add(&format!("\n#![cfg(all({}))]", all.join(", ")), None),
        }
        if preamble.edition < 2018 {
            self.add(
                &format!(
                    "\nextern crate core;\nextern crate purecheck;\nextern crate {};",
                    preamble.name
                ),
                None,
            );
        }
        if preamble.edition < 2021 && body.uses("try_from") {
            self.add("\nuse std::convert::TryFrom;", None);
        }
        self.add("\nuse purecheck::prelude::*;", None);
        let mut imports: BTreeMap<&str, Vec<(&str, String)>> = BTreeMap::new();
        for name in ["laws", "text_like"].into_iter().filter(|it| body.uses(it)) {
            imports.entry("purecheck").or_default().push((name, format!("the import of {name}")));
        }
        for (path, it) in &suite.api.types {
            let label = format!("the import of {path}");
            let is_fit = suite.api.is_unique(it)
                && !RESERVED.contains(&&*it.name)
                && !suite.refusals.contains_key(&label);
            if let Some((module, name)) =
                path.rsplit_once("::").filter(|_| is_fit && body.shorten(path, &it.name))
            {
                imports.entry(module).or_default().push((name, label));
            }
        }
        for (module, names) in imports {
            self.add(&format!("use {module}::{{"), Some(&names[0].1));
            for (name, label) in &names {
                self.add(&format!("{name},"), Some(label));
            }
            self.add("};", None);
        }
    }

    fn code(&mut self) -> impl Iterator<Item = &mut String> {
        self.lines.iter_mut().map(|it| &mut it.0).filter(|it| is_code(it))
    }

    fn uses(&self, name: &str) -> bool {
        self.lines.iter().any(|(line, _)| is_code(line) && words(line).any(|it| it == name))
    }

    /// Puts a name in the place of its path, and says whether that stood anywhere.
    fn shorten(&mut self, path: &str, name: &str) -> bool {
        let mut is_used = false;
        for line in self.code() {
            let is_whole = |&at: &usize| {
                !line[..at].ends_with(|it| is_in_word(it) || it == ':')
                    && !line[at + path.len()..].starts_with(is_in_word)
            };
            let places: Vec<usize> =
                line.rmatch_indices(path).map(|it| it.0).filter(is_whole).collect();
            is_used |= !places.is_empty();
            for at in places {
                line.replace_range(at..at + path.len(), name);
            }
        }
        is_used
    }

    /// The label of the part that has the line of this number, counted from 1.
    pub fn label_at(&self, line: usize) -> Option<&str> {
        self.lines.get(line.checked_sub(1)?)?.1.as_deref()
    }

    pub fn text(&self) -> String {
        self.lines.iter().flat_map(|(line, _)| [line, "\n"]).collect()
    }
}

/// Comments and the examples from the docs are text, whatever they spell.
fn is_code(line: &str) -> bool {
    !["//", "const "].iter().any(|it| line.trim_start().starts_with(it))
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|it| !is_in_word(it))
}
