//! Finds the functions that may touch files, the network or processes, or that cannot be repeated.
//!
//! A law would call them with arbitrary text. The judgement goes by names, in the source and in the
//! signature, and errs on the side of leaving a function out. As in rapid type analysis, a method
//! call is taken to reach the method of that name in every type that the code reached so far has
//! named.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rustdoc_types::Item;

use super::source::{Block, CrateSource, Definition, Mention, Owner};
use super::{Function, Ty, has_word};

/// Whatever is reached through these modules and crates has effects.
#[rustfmt::skip]
const MODULES: [&str; 31] = [
    "fs", "process", "env", "libc", "nix", "rustix", "winapi", "windows", "windows_sys", "mio", "socket2",
    "reqwest", "ureq", "hyper", "curl", "tempfile", "walkdir", "fs_err", "fs_extra", "memmap", "memmap2",
    "rusqlite", "postgres", "redis", "git2", "duct", "xshell", "rand", "fastrand", "getrandom", "iana_time_zone",
];
#[rustfmt::skip]
const NAMES: [&str; 11] = [
    "TcpStream", "TcpListener", "UdpSocket", "UnixStream", "UnixListener", "UnixDatagram", "OpenOptions",
    "stdin", "stdout", "sleep", "asm",
];
/// Methods of `Path` and other std types that have effects.
#[rustfmt::skip]
const METHODS: [&str; 10] = [
    "canonicalize", "exists", "try_exists", "is_dir", "is_file", "metadata", "read_dir", "read_link",
    "to_socket_addrs", "elapsed",
];
/// Words in the name of a function or parameter that suggest effects, whichever crate does the work.
#[rustfmt::skip]
const WORDS: [&str; 21] = [
    "file", "filename", "dir", "directory", "folder", "socket", "cmd", "command", "connect", "listen",
    "spawn", "exec", "save", "download", "upload", "fetch", "send", "now", "today", "random", "sleep",
];
/// The methods that any law may call without naming them.
#[rustfmt::skip]
const IMPLICIT: [&str; 11] = [
    "drop", "deref", "fmt", "clone", "eq", "cmp", "partial_cmp", "hash", "next", "serialize", "deserialize",
];
/// The methods of std that call a method of another name.
const FRONTS: [(&str, &str); 4] =
    [("into", "from"), ("try_into", "try_from"), ("parse", "from_str"), ("collect", "from_iter")];

pub struct Effects {
    /// By name, each with whether it has effects of its own.
    definitions: BTreeMap<String, Vec<(Definition, bool)>>,
}

/// Whether a name may do something. An error or a type of C is only a value.
fn is_active(name: &str) -> bool {
    !name.ends_with("Error") && !name.starts_with("c_")
}

impl Effects {
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let mut source = CrateSource::default();
        for file in files {
            let text = fs::read_to_string(file)
                .with_context(|| format!("cannot read {}", file.display()))?;
            let Ok(code) = text.trim_start_matches('\u{feff}').parse() else {
                bail!(
                    "cannot tell what {} may touch, as it is not made of Rust's tokens",
                    file.display()
                );
            };
            source.add(file, code, &Block::default());
        }
        Ok(Self::of(source))
    }

    fn of(mut source: CrateSource) -> Self {
        source.settle();
        let CrateSource { definitions, mut imports } = source;
        let defined: BTreeSet<String> = definitions.iter().map(|it| it.name.clone()).collect();
        let has_paths = imports.iter().filter(|it| it.1.iter().any(|it| it == "path"));
        let has_paths: BTreeSet<PathBuf> = has_paths.map(|it| it.0.clone()).collect();
        imports.retain(|(_, path, name)| {
            is_active(name)
                && path.iter().any(|it| MODULES.contains(&&**it) || NAMES.contains(&&**it))
        });
        let mut effects = Self { definitions: BTreeMap::new() };
        for definition in definitions {
            let is_imported = |name: &str| {
                imports.iter().any(|(file, _, local)| match *file == definition.file {
                    // Nothing says which names a glob brings in.
                    true => local == name || local == "*",
                    // An inner module may have taken the type with `use super::*`.
                    false => local == name && name.starts_with(char::is_uppercase),
                })
            };
            let is_direct = definition.block.is_foreign
                || definition.mentions.iter().any(|mention| match mention {
                    Mention::Bare(name) | Mention::Passed(name) => {
                        NAMES.contains(&&**name) || is_imported(name)
                    }
                    Mention::Qualified(module, name) => {
                        (MODULES.contains(&&**module) && is_active(name))
                            || NAMES.contains(&&**name)
                            || name == "now"
                    }
                    Mention::Method(name) => {
                        METHODS.contains(&&**name)
                            && (!defined.contains(name) || has_paths.contains(&definition.file))
                    }
                });
            effects
                .definitions
                .entry(definition.name.clone())
                .or_default()
                .push((definition, is_direct));
        }
        effects
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &(Definition, bool)> + Clone + use<'_> {
        self.definitions.get(name).into_iter().flatten()
    }

    /// What a path may mean, where a function of this `owner` in this `file` mentions it.
    fn meanings(&self, mention: &Mention, file: &Path, owner: &Owner) -> Vec<&(Definition, bool)> {
        let (Mention::Bare(name)
        | Mention::Passed(name)
        | Mention::Qualified(_, name)
        | Mention::Method(name)) = mention;
        let those = |test: &dyn Fn(&Definition) -> bool| {
            Some(self.named(name).filter(|it| test(&it.0)).collect::<Vec<_>>())
                .filter(|it| !it.is_empty())
        };
        let free = |is_near: &dyn Fn(&Path) -> bool| {
            let is_free = |it: &Definition| !matches!(it.block.owner, Owner::Type(_));
            those(&|it| is_free(it) && is_near(&it.file)).or_else(|| those(&is_free))
        };
        let of_type = |owner: &Owner| {
            those(&|it| it.block.owner == *owner)
                .or_else(|| those(&|it| it.block.owner == Owner::Any))
        };
        let found = match mention {
            Mention::Bare(_) | Mention::Passed(_) => free(&|it| it.ends_with(file)),
            Mention::Qualified(path, _) if path == "Self" => of_type(owner),
            Mention::Qualified(path, _) if path.starts_with(char::is_lowercase) => free(&|it| {
                it.with_extension("").ends_with(path) || it.ends_with(format!("{path}/mod.rs"))
            }),
            Mention::Qualified(path, _) => of_type(&Owner::Type(path.clone())),
            Mention::Method(_) => None,
        };
        found.unwrap_or_default()
    }

    /// Whether anything with effects can be reached from these `definitions` and values of these `types`.
    fn are_reached<'a>(
        &'a self,
        mut definitions: Vec<&'a (Definition, bool)>,
        types: &[&'a str],
    ) -> bool {
        definitions.extend(types.iter().flat_map(|it| self.named(it)));
        let (mut types, mut methods) =
            (types.iter().copied().collect::<BTreeSet<_>>(), BTreeSet::from(IMPLICIT));
        let mut seen = BTreeSet::new();
        loop {
            let is_at_hand = |it: &&(Definition, bool)| match &it.0.block.owner {
                Owner::Type(name) => types.contains(&&**name),
                owner => *owner == Owner::Any,
            };
            definitions.extend(methods.iter().flat_map(|it| self.named(it)).filter(is_at_hand));
            definitions.retain(|&it| !seen.contains(&std::ptr::from_ref(it)));
            let is_named =
                |name: &String| types.contains(&**name) || self.named(name).next().is_none();
            let reached: Vec<_> = definitions
                .extract_if(.., |it| it.0.block.arguments.iter().all(is_named))
                .collect();
            if reached.is_empty() || reached.iter().any(|it| it.1) {
                return !reached.is_empty();
            }
            for (caller, _) in reached.into_iter().filter(|&it| seen.insert(std::ptr::from_ref(it)))
            {
                for mention in &caller.mentions {
                    let found = self.meanings(mention, &caller.file, &caller.block.owner);
                    let is_indirect = |path: &str| {
                        !path.starts_with(char::is_lowercase)
                            && found.iter().all(|it| it.0.block.owner == Owner::Any)
                    };
                    match mention {
                        Mention::Method(name) => {
                            let hidden = FRONTS.iter().find(|it| it.0 == name);
                            methods.extend(hidden.map(|it| it.1));
                            methods.insert(name)
                        }
                        // The path is that of a trait, an alias or a type parameter.
                        Mention::Qualified(path, name) if is_indirect(path) => {
                            methods.insert(name) | types.insert(name)
                        }
                        Mention::Bare(name)
                        | Mention::Passed(name)
                        | Mention::Qualified(_, name) => types.insert(name),
                    };
                    definitions.extend(found);
                }
            }
        }
    }

    /// Whether merely to have, print or compare a value of this type may have effects.
    pub(super) fn are_in_type(&self, item: &Item) -> bool {
        self.are_reached(Vec::new(), &Vec::from_iter(item.name.as_deref()))
    }

    pub(super) fn are_in(&self, function: &Function, item: &Item, owner: Option<&Item>) -> bool {
        let file = item.span.as_ref().map_or(Path::new(""), |it| &it.filename);
        let (name, owner) = (function.name.clone(), owner.and_then(|it| it.name.as_deref()));
        let definitions = match owner {
            Some(it) => self.meanings(&Mention::Qualified(it.into(), name), file, &Owner::None),
            None => self.meanings(&Mention::Bare(name), file, &Owner::None),
        };
        // The stand-ins for type parameters are not in the source.
        let stand_ins = function
            .owner
            .iter()
            .flat_map(Ty::parts)
            .chain(function.parameters.iter().map(|it| &it.ty));
        let parts = stand_ins.flat_map(|it| [it].into_iter().chain(it.parts()));
        let types: Vec<&str> = owner.into_iter().chain(parts.map(Ty::name)).collect();
        // A function that takes only text and can return `io::Error` most likely does I/O.
        let is_io = function.output.has(&|it| *it == Ty::plain("std::io::Error"))
            && function.parameters.iter().all(|it| it.ty.is_text());
        self.are_reached(definitions, &types)
            || is_io
            || function.is_named(&WORDS)
            || function.parameters.iter().any(|it| it.ty.is_text() && has_word(&it.name, &WORDS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(files: &[(&str, &str)]) -> String {
        let mut source = CrateSource::default();
        for (file, code) in files {
            source.add(Path::new(file), code.parse().unwrap(), &Block::default());
        }
        let effects = Effects::of(source);
        let all =
            effects.definitions.values().flatten().filter(|&it| effects.are_reached(vec![it], &[]));
        all.map(|it| &*it.0.name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn an_effect_spreads_to_the_callers_through_imports_methods_and_macros() {
        let code = "use std::{fmt::Write, fs::{write as put}};
            macro_rules! keep { ($it:expr) => { put(\"log\", $it) } }
            impl Log { fn note(&self, text: &str) { keep!(text) } }
            fn greet(log: &Log) { log.note(\"hello\") }
            fn each(all: &[Log]) { all.iter().for_each(greet) }
            extern \"C\" { fn unlink(path: *const u8); }
            fn pure(greet: u8, out: &mut dyn Write) -> u8 { greet }";
        assert_eq!(marked(&[("lib.rs", code)]), "each greet keep note put unlink");
    }

    #[test]
    fn a_method_is_reached_only_in_a_type_that_is_named_on_the_way() {
        let code = "impl Local { fn offset() { libc::time() } } impl Utc { fn offset() {} }
            struct Here(Local); static HERE: Here = Here::NEW;
            fn local() { HERE.0.offset() } fn universal() { Utc.offset() }
            #[cfg(test)] mod tests { use std::fs::*; fn fixture() {} }";
        assert_eq!(marked(&[("lib.rs", code)]), "local offset");
    }

    #[test]
    fn a_call_is_followed_through_a_rename_a_trait_and_a_conversion() {
        let code = "use crate::wipe as tidy; fn wipe() { std::fs::remove_file(\"a\") } fn renamed() { tidy() }
            impl Sink for Disk { fn put() { wipe() } } fn by_trait(disk: Disk) { Sink::put(disk) }
            impl From<u8> for Tape { fn from() { wipe() } } fn converted() -> Tape { 0.into() }";
        assert_eq!(marked(&[("lib.rs", code)]), "by_trait converted from put renamed tidy wipe");
    }

    #[test]
    fn namesakes_in_other_types_and_modules_are_told_apart() {
        let root =
            "fn size(path: &str) { std::fs::read(path); } fn blob() { png::size(); Blob::new() }
            impl Disk { fn new() { size(\"\") } } impl<T> From<T> for Blob { fn new() {} }";
        assert_eq!(
            marked(&[("lib.rs", root), ("png.rs", "fn size() {} fn area() { size() }")]),
            "new size"
        );
    }
}
