//! The command line of `write`.

use std::path::PathBuf;
use std::process::Command;

use clap::Args;
use purecheck::__command::quoted;

use crate::system;

#[derive(Args)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub struct WriteOptions {
    /// Write the laws of this dependency, and not of the package itself
    #[arg(long, value_name = "DEPENDENCY")]
    pub of: Option<String>,
    /// The file to write, which must not exist [default: tests/laws.rs]
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The package to take
    #[arg(short, long, value_name = "SPEC", help_heading = "As for cargo test")]
    pub package: Option<String>,
    /// Features to turn on
    #[arg(short = 'F', long, help_heading = "As for cargo test")]
    features: Vec<String>,
    /// Turn on all features
    #[arg(long, help_heading = "As for cargo test")]
    pub all_features: bool,
    /// Leave the default features off
    #[arg(long, help_heading = "As for cargo test")]
    pub no_default_features: bool,
    /// Cargo's target folder
    #[arg(long, value_name = "FOLDER", help_heading = "As for cargo test")]
    pub target_dir: Option<PathBuf>,
    /// The path of Cargo.toml
    #[arg(long, value_name = "PATH", help_heading = "As for cargo test")]
    pub manifest_path: Option<PathBuf>,
    /// A setting for cargo
    #[arg(long, value_name = "KEY=VALUE", help_heading = "As for cargo test")]
    config: Vec<String>,
    /// Leave Cargo.lock as it is
    #[arg(long, help_heading = "As for cargo test")]
    locked: bool,
    /// Use no network
    #[arg(long, help_heading = "As for cargo test")]
    offline: bool,
    /// Both --locked and --offline
    #[arg(long, help_heading = "As for cargo test")]
    frozen: bool,
}

impl WriteOptions {
    pub fn features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().flat_map(|it| it.split([',', ' '])).filter(|it| !it.is_empty())
    }

    /// Cargo, with a verb and the flags that hold for any package.
    pub fn cargo(&self, verb: &str) -> Command {
        let mut cargo = system::cargo();
        cargo.arg(verb).args(self.config.iter().map(|it| format!("--config={it}")));
        cargo.args((self.offline || self.frozen).then_some("--offline"));
        cargo
    }

    /// Cargo in the user's own workspace.
    pub fn cargo_at_home(&self, verb: &str) -> Command {
        let mut cargo = self.cargo(verb);
        cargo.args((self.locked || self.frozen).then_some("--locked"));
        if let Some(path) = &self.manifest_path {
            cargo.arg("--manifest-path").arg(path);
        }
        cargo
    }

    pub fn feature_flags(&self) -> Vec<String> {
        let features = self.features().collect::<Vec<_>>().join(",");
        let mut flags =
            if features.is_empty() { Vec::new() } else { vec!["--features".into(), features] };
        flags.extend(self.all_features.then(|| "--all-features".into()));
        flags.extend(self.no_default_features.then(|| "--no-default-features".into()));
        flags
    }

    /// The flags by which a later command finds the same package, as a shell takes them.
    pub fn package_flags(&self) -> Vec<String> {
        let manifest = self
            .manifest_path
            .iter()
            .map(|it| format!("--manifest-path {}", quoted(&it.to_string_lossy())));
        manifest.chain(self.package.iter().map(|it| format!("-p {}", quoted(it)))).collect()
    }
}
