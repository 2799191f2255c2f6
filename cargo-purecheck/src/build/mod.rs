//! Builds the test programs with instrumentation.
//!
//! Cargo calls this program back in two roles. As the compiler's `wrapper` it adds flags for the
//! code under test alone. As the `runner` of the tests it records how each would have been started.

mod config;
mod instruments;
mod runner;
mod wrapper;

use std::path::{Path, PathBuf};
use std::process::{ExitCode, Stdio};

use anyhow::{Context, Result};
use cargo_metadata::{Artifact, CrateType, MetadataCommand};

pub use config::CargoConfig;
pub use instruments::Instruments;
pub use runner::Program;

use crate::{cli, system};

/// Cargo does not see the wrapper's flags, so a change to them needs a profile of another name.
const PROFILE: &str = "purecheck-4";
const SETTINGS: [&str; 9] = [
    "inherits=\"test\"",
    "opt-level=3",
    "debug=\"line-tables-only\"",
    "debug-assertions=true",
    "overflow-checks=true",
    "incremental=false",
    "lto=\"off\"",
    "codegen-units=1",
    "strip=false",
];

pub struct Built {
    /// `purecheck/` in cargo's target folder.
    pub folder: PathBuf,
    pub programs: Vec<Program>,
    /// Notes for the user about code that a search will not see.
    pub notes: Vec<String>,
    /// The folders of the packages that come from local paths, except purecheck's own.
    local: Vec<PathBuf>,
}

/// Plays the role in which cargo has started this program, if any.
pub fn called_back() -> Option<Result<ExitCode>> {
    runner::record().or_else(wrapper::compile)
}

impl Built {
    pub fn run(options: &cli::Cargo) -> Result<Self> {
        let config =
            CargoConfig::load(&options.config).context("cannot read cargo's configuration")?;
        let triple = &config.triple(options.target.as_ref())?;
        system::check(triple)?;
        let folder = std::path::absolute(target_folder(options)?)?.join("purecheck");
        std::fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let stubs = wrapper::build_stubs(&config, triple, &folder.join(triple))?;
        let instruments = &options.instruments;
        let target = instruments.folder().map_or_else(|| folder.clone(), |it| folder.join(it));
        let mut cargo = system::cargo();
        cargo.args(["test", "--profile", PROFILE, "--target", triple, "--target-dir"]).arg(target);
        cargo.args(SETTINGS.map(|setting| format!("--config=profile.{PROFILE}.{setting}")));
        cargo.args(
            options.manifest_path.iter().flat_map(|path| [Path::new("--manifest-path"), path]),
        );
        cargo.args(options.general()).args(options.selection()).stdin(Stdio::null());
        wrapper::install(&mut cargo, &config, &stubs, instruments)?;
        let (programs, artifacts) = runner::programs(cargo, &config, triple, instruments)?;
        let notes = artifacts.iter().filter_map(unseen).collect();
        Ok(Self { folder, programs, notes, local: artifacts.iter().filter_map(local).collect() })
    }

    /// Whether the user has written this source file, and no build script or registry has.
    pub fn is_local(&self, file: &Path) -> bool {
        !file.starts_with(&self.folder) && self.local.iter().any(|it| file.starts_with(it))
    }
}

fn local(Artifact { package_id, manifest_path, target, .. }: &Artifact) -> Option<PathBuf> {
    let is_engine = ["purecheck", "purecheck_core", "purecheck_macros"].contains(&&*target.name);
    let folder =
        manifest_path.parent().filter(|_| package_id.repr.starts_with("path+") && !is_engine);
    folder.map(PathBuf::from)
}

/// Returns a note if the artifact can only be linked dynamically. It then calls its own stub hooks,
/// so other crates' laws get no coverage from it.
fn unseen(Artifact { target, profile, .. }: &Artifact) -> Option<String> {
    let is_dynamic = |kind: &CrateType| matches!(kind, CrateType::DyLib | CrateType::CDyLib);
    let kind = target.crate_types.first()?;
    (!profile.test && target.crate_types.iter().all(is_dynamic)).then(|| {
        format!(
            "{} is a {kind}, so its code guides only the laws within it: add \"rlib\" to its `crate-type`",
            target.name
        )
    })
}

fn target_folder(options: &cli::Cargo) -> Result<PathBuf> {
    if let Some(folder) = &options.target_dir {
        return Ok(folder.clone());
    }
    let mut metadata = MetadataCommand::new();
    metadata.no_deps().other_options(options.general());
    if let Some(path) = &options.manifest_path {
        metadata.manifest_path(path);
    }
    Ok(metadata.exec()?.target_directory.into())
}
