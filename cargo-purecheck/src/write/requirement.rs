//! How the scratchpad's manifest asks for a package.

use cargo_metadata::Dependency;
use toml::{Table, Value};

/// An entry for the table of dependencies in a manifest.
pub struct Requirement {
    pub key: String,
    pub table: Table,
}

impl Requirement {
    /// One for the same package from the same source.
    pub fn like(dependency: &Dependency) -> Self {
        let mut table = Table::from_iter([("version".into(), dependency.req.to_string().into())]);
        let mut set = |key: &str, value: &str| table.insert(key.into(), value.into());
        let git = dependency.source.as_ref().and_then(|it| it.repr.strip_prefix("git+"));
        if let Some(path) = &dependency.path {
            set("path", path.as_str());
        } else if let Some(git) = git {
            let (url, reference) = git.split_once('?').unwrap_or((git, ""));
            set("git", url);
            reference.split_once('=').map(|(kind, name)| set(kind, &name.replace("%2F", "/")));
        } else if let Some(index) = &dependency.registry {
            set("registry-index", index);
        }
        if dependency.rename.is_some() {
            set("package", &dependency.name);
        }
        // A bare `*` would refuse a pre-release at a path.
        if dependency.req.comparators.is_empty() && (git.is_some() || dependency.path.is_some()) {
            table.remove("version");
        }
        Self { key: dependency.rename.clone().unwrap_or_else(|| dependency.name.clone()), table }
    }

    pub fn with<'a>(
        mut self,
        features: impl IntoIterator<Item = &'a str>,
        has_defaults: bool,
    ) -> Self {
        let list = self.table.entry("features").or_insert(Value::Array(Vec::new()));
        if let Value::Array(list) = list {
            list.extend(features.into_iter().map(Value::from));
        }
        self.table.insert("default-features".into(), has_defaults.into());
        self
    }
}
