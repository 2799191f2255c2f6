//! Folders of saved cases whose name matches no law, and the laws that adopt them.
//!
//! A law's path starts with the names of its crate and its files, so a rename of one leaves its
//! folder behind.

use std::path::Path;
use std::sync::LazyLock;

use super::{FOLDER, package};
use crate::registry::{self, Law, crate_of, sort};
use crate::runner::files::{self, folder_name};
use crate::runner::output::tell;
use crate::runner::output::text::inline;
use crate::runner::rerun::manifest;

/// Where cargo finds targets by itself.
const TARGET_FOLDERS: [&str; 4] = ["tests", "examples", "benches", "src/bin"];

/// The folders whose name matches no law of this program.
static UNCLAIMED: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut names = files::names(&package().join(FOLDER)).unwrap_or_default();
    if !names.is_empty() {
        let mut claimed: Vec<String> = laws().iter().map(|it| folder_name(&it.path)).collect();
        sort(&mut claimed);
        let is_folder = |name: &str| package().join(FOLDER).join(name).is_dir();
        names.retain(|name| claimed.binary_search(name).is_err() && is_folder(name));
    }
    names
});

/// The crates whose laws some test of the package may run, as folders spell them.
static CRATES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut names = crates_in(&manifest(&package()));
    for folder in TARGET_FOLDERS {
        let files = files::names(&package().join(folder)).unwrap_or_default();
        let is_target = |name: &&String| package().join(folder).join(name).join("main.rs").exists();
        names.extend(files.iter().filter_map(|it| it.strip_suffix(".rs")).map(String::from));
        names.extend(files.iter().filter(is_target).cloned());
    }
    names.extend(registry::items().map(|it| crate_of(it.location.module).into()));
    names.iter().map(|name| folder_name(&name.replace('-', "_"))).collect()
});

fn laws() -> Vec<Law> {
    let items: Vec<_> = registry::items().collect();
    registry::obligations(&items, "").into_iter().map(|it| it.law).collect()
}

/// The names of the package, of the targets that a manifest declares, and of its dependencies.
fn crates_in(manifest: &str) -> Vec<String> {
    let (mut names, mut table) = (Vec::new(), "");
    for line in manifest.lines().map(str::trim) {
        let key = line.split(['=', '.', ' ']).next().unwrap_or_default();
        if let Some(header) = line.strip_prefix('[') {
            table = header.split(']').next().unwrap_or_default();
            names.extend(table.split_once("dependencies.").map(|it| it.1));
        } else if table.ends_with("dependencies") {
            names.extend(Some(key).filter(|it| !it.is_empty()));
        } else if key == "name" {
            names.extend(line.split(['"', '\'']).nth(1));
        }
    }
    names.into_iter().map(String::from).collect()
}

/// Whether the module `new` is a file or folder on the way to this `file`, with no `old` beside it.
fn is_renamed_file(file: &str, old: &str, new: &str) -> bool {
    let own = Path::new(file).ancestors().find(|it| it.file_stem().is_some_and(|it| it == new));
    // The compiler names a file from the root of the workspace.
    let exists = |path: &Path| package().ancestors().any(|root| root.join(path).exists());
    own.is_some_and(|own| {
        !exists(&own.with_file_name(old)) && !exists(&own.with_file_name(format!("{old}.rs")))
    })
}

/// Whether the name of a `folder` differs from the law's only in crates and files that are gone.
fn adopts(law: &Law, folder: &str) -> bool {
    let own = folder_name(&law.path);
    let (old, new): (Vec<&str>, Vec<&str>) =
        (folder.split('.').collect(), own.split('.').collect());
    let is_alike = |at: usize| match at {
        _ if old[at] == new[at] => true,
        0 => !CRATES.iter().any(|name| name == old[0]),
        _ => is_renamed_file(&law.file, old[at], new[at]),
    };
    old.len() == new.len() && old.last() == new.last() && (0..old.len()).all(is_alike)
}

/// The names of the orphaned folders that a law adopts.
pub(super) fn adopted(law: &Law) -> impl Iterator<Item = &'static String> {
    UNCLAIMED.iter().filter(|folder| adopts(law, folder))
}

/// Warns of each orphaned folder, unless it belongs to an existing crate other than `own`.
pub fn warn(own: &str) {
    for name in UNCLAIMED.iter() {
        let first = name.split('.').next().unwrap_or_default();
        if first != folder_name(own) && CRATES.iter().any(|it| it == first) {
            continue;
        }
        let advice = match laws().iter().find(|law| adopts(law, name)) {
            Some(Law { path, .. }) => {
                format!(", so {path} tries its cases: rename it to {}", folder_name(path))
            }
            None => " of this build: if that was renamed, rename this too".into(),
        };
        tell(&(inline(&format!("warning: {FOLDER}/{name} belongs to no law{advice}")) + "\n"));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_manifest_names_its_targets_and_dependencies() {
        let manifest = "[package]\nname = \"my-shop\"\ndescription = \"old\"\n\n[[test]]\nname='laws'\n\
            [dev-dependencies]\nkit.workspace = true\nother = { path = \"x\" }\n\n[dependencies.third]\npath = \"y\"";
        assert_eq!(super::crates_in(manifest), ["my-shop", "laws", "kit", "other", "third"]);
    }
}
