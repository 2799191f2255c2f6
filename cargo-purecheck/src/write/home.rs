//! The package that the laws are written into, and how it depends on their subject and on purecheck.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::semver::Version;
use cargo_metadata::{Dependency, DependencyKind, Metadata, Package};
use purecheck::__command::{inline, quoted};
use toml::Table;

use super::WriteOptions;
use super::cargo::{metadata, output_of};
use super::requirement::Requirement;

pub struct Home {
    pub package: Package,
    pub workspace: Metadata,
}

impl Home {
    pub fn find(options: &WriteOptions) -> Result<Self> {
        let workspace = metadata(options.cargo_at_home("metadata").arg("--no-deps"))?;
        let nearest = output_of(
            options.cargo_at_home("locate-project").arg("--message-format=plain"),
            "there is no package here",
        )?;
        let is_meant = |it: &&Package| match &options.package {
            Some(spec) => {
                [it.name.to_string(), format!("{}@{}", it.name, it.version)].contains(spec)
            }
            None => it.manifest_path == nearest.trim_end(),
        };
        let Some(package) = workspace.packages.iter().find(is_meant).cloned() else {
            let names: Vec<&str> = workspace.packages.iter().map(|it| it.name.as_str()).collect();
            bail!("name a package of the workspace with -p: {}", names.join(", "));
        };
        Ok(Self { package, workspace })
    }

    pub fn folder(&self) -> &Path {
        self.package.manifest_path.as_std_path().parent().unwrap_or(Path::new("."))
    }

    /// The dependencies that its tests can name.
    fn dependencies(&self) -> impl Iterator<Item = &Dependency> {
        self.package.dependencies.iter().filter(|it| it.kind != DependencyKind::Build)
    }

    /// The crate whose laws are written, with the features that the package's tests give it.
    pub fn subject(&self, options: &WriteOptions) -> Result<Requirement> {
        let Some(wanted) = &options.of else { return self.itself(options) };
        let is_wanted = |name: &String| name.replace('-', "_") == wanted.replace('-', "_");
        let by_key =
            self.dependencies().find(|it| is_wanted(it.rename.as_ref().unwrap_or(&it.name)));
        let Some(dependency) =
            by_key.or_else(|| self.dependencies().find(|it| is_wanted(&it.name)))
        else {
            let wanted = quoted(&inline(wanted));
            bail!(
                "{wanted} is no dependency of {}: add it with `cargo add --dev {wanted}`",
                self.package.name
            );
        };
        let mut tree = options.cargo_at_home("tree");
        tree.args(["--package", &self.package.id.repr]).args(options.feature_flags());
        tree.args([
            "--edges=normal,dev",
            "--depth=1",
            "--prefix=none",
            "--color=never",
            "--format={f}|{p}",
        ]);
        let tree = output_of(&mut tree, "cargo cannot resolve the dependencies")?;
        let features = tree.lines().skip(1).find_map(|line| {
            let (features, package) = line.split_once('|')?;
            let (name, rest) = package.split_once(" v")?;
            let version = Version::parse(rest.split(' ').next()?).ok()?;
            let is_met = dependency.req.matches(&version) || dependency.req.comparators.is_empty();
            (name == dependency.name && is_met).then_some(features)
        });
        let features = features.with_context(|| {
            format!("{} is not built with these features or for this platform: turn it on with --features", dependency.name)
        })?;
        Ok(Requirement::like(dependency).with(features.split_terminator(','), false))
    }

    fn itself(&self, options: &WriteOptions) -> Result<Requirement> {
        let name = self.package.name.as_str();
        ensure!(
            self.package.targets.iter().any(|it| it.is_lib() || it.is_rlib() || it.is_dylib()),
            "{name} has no library that a test can call: move its code to src/lib.rs, or name a dependency with --of"
        );
        let features = self.own_features(options);
        if let Some(unknown) = features.iter().find(|it| !self.package.features.contains_key(*it)) {
            bail!("{name} has no feature `{}`", inline(unknown));
        }
        let table =
            Table::from_iter([("path".into(), self.folder().to_string_lossy().as_ref().into())]);
        Ok(Requirement { key: name.into(), table }
            .with(features.iter().map(|it| &**it), !options.no_default_features))
    }

    /// The features of the package that the flags turn on.
    fn own_features(&self, options: &WriteOptions) -> BTreeSet<String> {
        let prefix = format!("{}/", self.package.name);
        let named = options.features().map(|it| it.strip_prefix(&prefix).unwrap_or(it).to_owned());
        named
            .chain(self.package.features.keys().filter(|_| options.all_features).cloned())
            .collect()
    }

    /// The features that the flags turn on and a plain `cargo test` leaves off.
    pub fn extra_features(&self, options: &WriteOptions) -> Vec<String> {
        let mut defaults = vec!["default"];
        for at in 0..self.package.features.len() {
            let implied = defaults.get(at).and_then(|&it| self.package.features.get(it));
            for feature in implied.into_iter().flatten() {
                if self.package.features.contains_key(feature) && !defaults.contains(&&**feature) {
                    defaults.push(feature);
                }
            }
        }
        let is_extra =
            |it: &String| self.package.features.contains_key(it) && !defaults.contains(&&**it);
        self.own_features(options).into_iter().filter(is_extra).collect()
    }

    fn purecheck_entries(&self) -> impl Iterator<Item = &Dependency> {
        self.dependencies()
            .filter(|it| it.name == "purecheck" && it.rename.is_none() && !it.optional)
    }

    /// The purecheck that it has, or else the one that this program was built from.
    pub fn purecheck(&self) -> Requirement {
        self.purecheck_entries().next().map_or_else(
            || {
                let entry = match own_source() {
                    Some(path) => ("path".into(), path.into()),
                    None => ("version".into(), env!("CARGO_PKG_VERSION").into()),
                };
                Requirement { key: "purecheck".into(), table: Table::from_iter([entry]) }
            },
            |it| Requirement::like(it).with(it.features.iter().map(|it| &**it), true),
        )
    }

    /// The command that gives it purecheck with any such `feature`, unless it has that.
    pub fn cargo_add(&self, feature: Option<&str>, options: &WriteOptions) -> Option<String> {
        let has_feature =
            |it: &Dependency| feature.is_none_or(|name| it.features.iter().any(|it| it == name));
        if self.purecheck_entries().any(has_feature) {
            return None;
        }
        let present = self.purecheck_entries().next();
        let is_dev = present.is_none_or(|it| it.kind == DependencyKind::Development);
        let mut words = vec![format!("cargo add{} purecheck", if is_dev { " --dev" } else { "" })];
        words.extend(
            own_source().filter(|_| present.is_none()).map(|it| format!("--path {}", quoted(it))),
        );
        words.extend(feature.map(|it| format!("--features {it}")));
        words.extend(options.package_flags());
        Some(words.join(" "))
    }
}

/// The folder of the repository, if this program was installed from one that is still there.
fn own_source() -> Option<&'static str> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent()?;
    root.join("purecheck-core").is_dir().then_some(root.to_str()?)
}
