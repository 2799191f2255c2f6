//! What a build has beside the hooks of the search: cfgs, a sanitizer, or the counters of lines.

use cargo_metadata::cargo_platform::Cfg;
use clap::{Args, ValueEnum};
use purecheck::__command::{mix, quoted};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, ValueEnum, Serialize, Deserialize)]
pub enum Sanitizer {
    /// Finds accesses outside a block or after its end, and leaks
    Address,
}

#[derive(Args, Clone, Default, Serialize, Deserialize)]
pub struct Instruments {
    /// Set a cfg, such as `fuzzing`, in the code under test and its dependencies
    #[arg(long, value_name = "NAME", value_parser = cfg)]
    pub cfg: Vec<String>,
    /// Build the code under test with a sanitizer
    #[arg(long, value_name = "NAME")]
    pub sanitizer: Option<Sanitizer>,
    #[arg(skip)]
    pub counts_lines: bool,
}

fn cfg(text: &str) -> Result<String, &'static str> {
    let cfg = text.parse::<Cfg>().map_err(|_| r#"it must be NAME or NAME="VALUE""#)?;
    Ok(cfg.to_string().replacen(" = ", "=", 1))
}

impl Instruments {
    /// The flags that ask for these, as a shell takes them.
    pub fn words(&self) -> Vec<String> {
        let cfgs = self.cfg.iter().map(|cfg| format!("--cfg {}", quoted(cfg)));
        cfgs.chain(self.sanitizer.map(|Sanitizer::Address| "--sanitizer address".into())).collect()
    }

    /// Cargo does not see the wrapper's flags, so each set of them has a target folder of its own.
    pub(super) fn folder(&self) -> Option<String> {
        let mut cfgs = self.cfg.clone();
        cfgs.sort();
        let hash = cfgs.join("\n").bytes().fold(0, |hash, byte| mix(hash, byte.into()));
        let parts = [
            self.sanitizer.map(|Sanitizer::Address| "address".into()),
            self.counts_lines.then(|| "lines".into()),
            (!cfgs.is_empty()).then(|| format!("cfg-{hash:016x}")),
        ];
        parts.into_iter().flatten().reduce(|name, part| format!("{name}-{part}"))
    }

    pub(super) fn cfg_flags(&self) -> impl Iterator<Item = String> {
        self.cfg.iter().map(|cfg| format!("--cfg={cfg}"))
    }

    /// The compiler's flags for the engine, or for any other crate.
    pub(super) fn flags(&self, is_engine: bool) -> Vec<String> {
        let mut flags = Vec::new();
        if self.sanitizer.is_some() {
            // The sanitizer follows these pointers to note where each block was allocated.
            flags.push("-Cforce-frame-pointers=yes");
            flags.push(if is_engine { "--cfg=purecheck_asan" } else { "-Zsanitizer=address" });
        }
        if self.counts_lines && !is_engine {
            // The counters are then kept in a mapped file, and so outlast a crash.
            flags.extend(["-Cinstrument-coverage", "-Cllvm-args=-runtime-counter-relocation"]);
        }
        let cfgs = self.cfg_flags().filter(|_| !is_engine);
        flags.into_iter().map(String::from).chain(cfgs).collect()
    }
}
