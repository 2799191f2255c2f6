//! The flags that are passed on to cargo.

use std::path::PathBuf;

use clap::Args;
use purecheck::__command::quoted;

use crate::build::Instruments;

/// What is passed on to cargo.
#[derive(Args)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub struct Cargo {
    /// A package to take
    #[arg(short, long, value_name = "SPEC")]
    package: Vec<String>,
    /// All packages of the workspace
    #[arg(long, alias = "all")]
    workspace: bool,
    /// A package to leave out of those
    #[arg(long, value_name = "SPEC")]
    exclude: Vec<String>,
    /// Only the library
    #[arg(long)]
    lib: bool,
    /// Only this test target
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// Only this binary
    #[arg(long, value_name = "NAME")]
    bin: Vec<String>,
    /// Only this example
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// All targets that have tests, which is the default
    #[arg(long)]
    tests: bool,
    /// All binaries
    #[arg(long)]
    bins: bool,
    /// All examples
    #[arg(long)]
    examples: bool,
    /// All targets
    #[arg(long)]
    all_targets: bool,
    /// Features to turn on
    #[arg(short = 'F', long)]
    features: Vec<String>,
    /// Turn on all features
    #[arg(long)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    no_default_features: bool,
    /// The platform, which this machine must be able to run
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// Cargo's target folder
    #[arg(long, value_name = "FOLDER")]
    pub target_dir: Option<PathBuf>,
    /// The path of Cargo.toml
    #[arg(long, value_name = "PATH")]
    pub manifest_path: Option<PathBuf>,
    /// A setting for cargo
    #[arg(long, value_name = "KEY=VALUE")]
    pub config: Vec<String>,
    /// Leave Cargo.lock as it is
    #[arg(long)]
    locked: bool,
    /// Use no network
    #[arg(long)]
    offline: bool,
    /// Both --locked and --offline
    #[arg(long)]
    frozen: bool,
    #[command(flatten, next_help_heading = "Instrumentation")]
    pub instruments: Instruments,
}

fn spelt(lists: &[(&str, &Vec<String>)], flags: &[(&str, bool)]) -> Vec<String> {
    let lists = lists
        .iter()
        .flat_map(|(name, values)| values.iter().map(move |it| format!("--{name}={it}")));
    lists.chain(flags.iter().filter(|flag| flag.1).map(|flag| format!("--{}", flag.0))).collect()
}

impl Cargo {
    /// The flags that every command of cargo takes.
    pub fn general(&self) -> Vec<String> {
        spelt(
            &[("config", &self.config)],
            &[("locked", self.locked), ("offline", self.offline), ("frozen", self.frozen)],
        )
    }

    /// The flags that a program cannot know it was built with, as a shell takes them.
    pub fn whereabouts(&self) -> Vec<String> {
        let manifest = self.manifest_path.iter().map(|it| ("manifest-path", it.to_string_lossy()));
        let settings = self.config.iter().map(|it| ("config", it.into()));
        manifest.chain(settings).map(|(name, it)| format!("--{name} {}", quoted(&it))).collect()
    }

    /// The packages, features and targets.
    pub fn selection(&self) -> Vec<String> {
        let mut targets = spelt(
            &[("test", &self.test), ("bin", &self.bin), ("example", &self.example)],
            &[
                ("lib", self.lib),
                ("tests", self.tests),
                ("bins", self.bins),
                ("examples", self.examples),
                ("all-targets", self.all_targets),
            ],
        );
        // Left to itself, cargo would run the doc tests too.
        targets.extend(targets.is_empty().then(|| "--tests".into()));
        targets.extend(spelt(
            &[("package", &self.package), ("exclude", &self.exclude), ("features", &self.features)],
            &[
                ("workspace", self.workspace),
                ("all-features", self.all_features),
                ("no-default-features", self.no_default_features),
            ],
        ));
        targets
    }
}
