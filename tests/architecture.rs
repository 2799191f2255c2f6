//! The rules of `docs/architecture.md` that the compiler does not check.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The Rust files at or under `path`, each without its unit tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries.flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let is_for_tests =
        ["tests.rs", "example.rs", "notation.rs"].iter().any(|it| path.ends_with(it));
    if is_for_tests || path.extension().is_none_or(|it| it != "rs") {
        return Vec::new();
    }
    let text = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let end = ["#[cfg(test)]\nmod tests {", "#[cfg(test)]\npub(crate) fn"].map(|it| text.find(it));
    vec![(path.into(), text[..end.into_iter().flatten().min().unwrap_or(text.len())].into())]
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The name that `text` starts with.
fn name(text: &str) -> &str {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap()
}

#[test]
fn each_module_of_the_core_uses_only_those_before_it() {
    let order = "codec rng tape term report source case scheduler mutate explain search guided generator sample logic";
    let (order, core): (Vec<&str>, _) =
        (order.split(' ').collect(), root().join("purecheck-core/src"));
    for (path, text) in sources(&core).iter().filter(|it| !it.0.ends_with("lib.rs")) {
        let own = name(path.strip_prefix(&core).unwrap().to_str().unwrap());
        let own = order.iter().position(|it| *it == own).expect("each module has its place");
        let code = text.lines().filter(|line| !line.trim().starts_with("//"));
        for used in code.flat_map(|line| line.split("crate::").skip(1)).map(name) {
            assert!(!order[own + 1..].contains(&used), "{} uses {used}", path.display());
        }
    }
}

#[test]
fn each_type_name_has_one_meaning() {
    let mut places = BTreeMap::<String, Vec<PathBuf>>::new();
    for folder in ["purecheck-core/src", "src/runner", "src/registry", "cargo-purecheck/src"] {
        for (path, text) in sources(&root().join(folder)) {
            for line in text.lines().filter(|line| !line.starts_with([' ', '/'])) {
                let line = line.strip_prefix("pub").map_or(line, |it| {
                    it.split_once(") ").filter(|_| it.starts_with('(')).map_or(it.trim(), |it| it.1)
                });
                if let Some(("struct" | "enum" | "trait" | "type", rest)) = line.split_once(' ') {
                    places.entry(name(rest).into()).or_default().push(path.clone());
                }
            }
        }
    }
    assert!(places.contains_key("Tape") && places.contains_key("Trial"));
    places.retain(|_, paths| paths.len() > 1);
    assert!(places.is_empty(), "{places:#?}");
}
