//! A package of our own in the target folder, which depends on the subject and on purecheck as the
//! user's tests will. Drafts are compiled there, so no file of the user's is touched.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};
use cargo_metadata::{Artifact, Message, Package};
use tempfile::TempDir;
use toml::{Table, Value};

use super::WriteOptions;
use super::cargo::{metadata, output_of};
use super::home::Home;
use super::requirement::Requirement;

const DRAFT: &str = "laws.rs";

pub struct Scratchpad<'a> {
    pub folder: TempDir,
    home: &'a Home,
    options: &'a WriteOptions,
    subject: Requirement,
    target: PathBuf,
}

/// The crate whose laws are written.
pub struct Subject {
    pub package: Package,
    /// The name by which the tests know it.
    pub name: String,
}

/// What the compiler has against a draft.
pub struct Complaint {
    pub line: Option<usize>,
    pub message: String,
    /// With the code that it is about.
    pub rendered: String,
}

impl<'a> Scratchpad<'a> {
    pub fn new(home: &'a Home, options: &'a WriteOptions) -> Result<Self> {
        let subject = home.subject(options)?;
        let usual = home.workspace.target_directory.as_std_path();
        let target = std::path::absolute(options.target_dir.as_deref().unwrap_or(usual))?;
        let parent = target.join("purecheck");
        let folder =
            fs::create_dir_all(&parent).and_then(|()| TempDir::with_prefix_in("write-", &parent));
        let folder =
            folder.with_context(|| format!("cannot create a folder in {}", parent.display()))?;
        let lock = home.workspace.workspace_root.join("Cargo.lock");
        if lock.exists() {
            fs::write(folder.path().join("Cargo.lock"), fs::read(lock)?)?;
        }
        let scratchpad = Self { folder, home, options, subject, target };
        scratchpad.write("", None)?;
        Ok(scratchpad)
    }

    /// Writes the manifest, and a draft that may need a `feature` of purecheck.
    fn write(&self, draft: &str, feature: Option<&str>) -> Result<()> {
        let (home, edition) = (self.home, self.home.package.edition.as_str());
        let mut manifest = toml::toml! {
            [workspace]
            resolver = "3"
            [package]
            name = "purecheck-draft"
            edition = edition
            [[test]]
            name = "draft"
            path = DRAFT
        };
        let purecheck = home.purecheck().with(feature, true);
        let entries =
            [&self.subject, &purecheck].map(|it| (it.key.clone(), it.table.clone().into()));
        manifest.insert("dependencies".into(), Table::from_iter(entries).into());
        let extra = home.extra_features(self.options);
        let mut features: Table =
            extra.iter().map(|it| (it.clone(), Value::Array(Vec::new()))).collect();
        features.insert("default".into(), extra.into());
        manifest.insert("features".into(), features.into());
        manifest.extend(inherited(home.workspace.workspace_root.as_std_path())?);
        fs::write(self.folder.path().join("Cargo.toml"), manifest.to_string())?;
        Ok(fs::write(self.folder.path().join(DRAFT), draft)?)
    }

    pub fn cargo(&self, verb: &str) -> Command {
        let mut cargo = self.options.cargo(verb);
        cargo.arg("--manifest-path").arg(self.folder.path().join("Cargo.toml"));
        cargo.env("CARGO_TARGET_DIR", &self.target).stdin(Stdio::null());
        cargo
    }

    pub fn subject(&self) -> Result<Subject> {
        let graph =
            metadata(self.cargo("metadata").arg("--quiet").arg("--filter-platform=host-tuple"))?;
        let wanted =
            self.subject.table.get("package").and_then(Value::as_str).unwrap_or(&self.subject.key);
        let resolve = graph.resolve.as_ref().context("cargo has resolved no dependencies")?;
        let root = resolve.root.as_ref().context("cargo has not found the draft's package")?;
        let link = resolve[root].deps.iter().find(|it| graph[&it.pkg].name == wanted);
        let link = link.with_context(|| format!("{wanted} has no library that a test can call"))?;
        Ok(Subject { package: graph[&link.pkg].clone(), name: link.name.clone() })
    }

    /// Checks that the subject builds, and gives its source and that of the packages at a path which it uses.
    pub fn sources(&self, Subject { package, .. }: &Subject) -> Result<Vec<PathBuf>> {
        let mut cargo = self.cargo("check");
        cargo.args([
            "--quiet",
            "--lib",
            "--package",
            &package.id.repr,
            "--message-format=json-render-diagnostics",
        ]);
        let broken = format!(
            "{} does not build, so its API cannot be read: see the errors above",
            package.name
        );
        let mut sources = Vec::new();
        for message in Message::parse_stream(output_of(&mut cargo, &broken)?.as_bytes()) {
            if let Message::CompilerArtifact(it) = message?
                && (it.package_id == package.id || it.package_id.repr.starts_with("path+"))
                && !(it.target.is_custom_build()
                    || it.target.is_proc_macro()
                    || it.target.name.starts_with("purecheck"))
            {
                sources.extend(sources_of(&it)?);
            }
        }
        Ok(sources)
    }

    /// The errors and warnings of a draft.
    pub fn check(&self, draft: &str, feature: Option<&str>) -> Result<Vec<Complaint>> {
        self.write(draft, feature)?;
        let output =
            self.cargo("check").args(["--quiet", "--tests", "--message-format=json"]).output()?;
        let mut complaints = Vec::new();
        for message in Message::parse_stream(&output.stdout[..]) {
            if let Message::CompilerMessage(it) = message?
                && (it.target.name == "draft" || it.message.level == DiagnosticLevel::Error)
            {
                complaints.extend(Complaint::of(it.message));
            }
        }
        if complaints.is_empty() && !output.status.success() {
            bail!("the laws cannot be compiled:\n{}", String::from_utf8_lossy(&output.stderr));
        }
        Ok(complaints)
    }
}

impl Complaint {
    fn of(Diagnostic { level, code, spans, message, rendered, .. }: Diagnostic) -> Option<Self> {
        // inventory raises this in every law, and only the user's manifest can silence it.
        let is_foreign = code.is_some_and(|it| it.code == "unexpected_cfgs");
        let line = spans.iter().filter(|it| it.is_primary).chain(&spans).find_map(line_in_draft);
        let counts = !is_foreign
            && (level == DiagnosticLevel::Error
                || (level == DiagnosticLevel::Warning && line.is_some()));
        counts.then(|| Self { line, message, rendered: rendered.unwrap_or_default() })
    }
}

fn line_in_draft(span: &DiagnosticSpan) -> Option<usize> {
    match &span.expansion {
        _ if span.file_name == DRAFT => Some(span.line_start),
        expansion => line_in_draft(&expansion.as_ref()?.span),
    }
}

/// The Rust files from which the compiler has made an artifact, by the list that it writes for make.
fn sources_of(artifact: &Artifact) -> Result<Vec<PathBuf>> {
    let Some(made) = artifact.filenames.first() else { return Ok(Vec::new()) };
    let stem = made.file_stem().unwrap_or_default();
    let list = made.with_file_name(format!("{}.d", stem.strip_prefix("lib").unwrap_or(stem)));
    let list = fs::read_to_string(&list).with_context(|| format!("cannot read {list}"))?;
    let files = list.lines().filter_map(|it| it.strip_suffix(".rs:"));
    Ok(files.map(|it| format!("{}.rs", it.replace("\\ ", " ")).into()).collect())
}

/// The tables of a workspace's manifest that decide how its dependencies are built.
fn inherited(root: &Path) -> Result<Table> {
    let mut manifest: Table =
        fs::read_to_string(root.join("Cargo.toml"))?.trim_start_matches('\u{feff}').parse()?;
    manifest.retain(|key, _| ["patch", "profile"].contains(&key));
    let registries = manifest.get_mut("patch").and_then(Value::as_table_mut).into_iter().flatten();
    for (_, patch) in registries.filter_map(|it| it.1.as_table_mut()).flatten() {
        if let Some(Value::String(path)) = patch.get_mut("path") {
            *path = root.join(&*path).to_string_lossy().into();
        }
    }
    Ok(manifest)
}
