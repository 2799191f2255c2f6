//! Has rustdoc describe a crate in JSON.
//!
//! A stable rustdoc does so only under `RUSTC_BOOTSTRAP`. Given to cargo, that variable would have
//! build scripts run again and choose other code. So cargo calls this program back as its rustdoc.

use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use rustdoc_types::Crate;
use serde::Deserialize;

use super::cargo::output_of;
use super::scratchpad::{Scratchpad, Subject};

/// The versions of rustdoc's JSON that can be read. The first is that of Rust 1.95, and later ones
/// only add fields.
const FORMATS: RangeInclusive<u32> = rustdoc_types::FORMAT_VERSION..=61;
/// The folder for the description, and the real rustdoc.
const FOLDER: &str = "CARGO_PURECHECK_API";
const RUSTDOC: &str = "CARGO_PURECHECK_RUSTDOC";
/// Build scripts inherit the variables, so this marks the call that cargo makes.
const FLAG: &str = "--cfg=purecheck_api";

/// Runs rustdoc, if this program was started in its place.
pub fn called_back() -> Option<Result<ExitCode>> {
    let (folder, mut rustdoc) = (env::var_os(FOLDER)?, Command::new(env::var_os(RUSTDOC)?));
    let mut words: Vec<_> = env::args_os().skip(1).collect();
    if let Some(at) =
        words.iter().position(|it| it == "-o").filter(|_| words.iter().any(|it| it == FLAG))
    {
        words[at + 1] = folder;
        words.retain(|it| !it.as_encoded_bytes().starts_with(b"--emit"));
        words.extend(["-Zunstable-options", "--output-format=json"].map(Into::into));
        if !words.iter().any(|it| it == "--cap-lints") {
            words.push("--cap-lints=allow".into());
        }
        rustdoc.env("RUSTC_BOOTSTRAP", "1");
    }
    let status = rustdoc.args(words).status().context("cannot run rustdoc");
    Some(status.map(|it| if it.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }))
}

pub fn describe(scratchpad: &Scratchpad<'_>, Subject { package, .. }: &Subject) -> Result<Crate> {
    let broken = format!("rustdoc cannot describe {}: see the errors above", package.name);
    let (folder, mut cargo) = (scratchpad.folder.path().join("api"), scratchpad.cargo("rustdoc"));
    cargo.args(["--quiet", "--lib", "--package", &package.id.repr, "--", FLAG]);
    cargo.env(RUSTDOC, env::var_os("RUSTDOC").unwrap_or_else(|| "rustdoc".into()));
    output_of(cargo.env("RUSTDOC", env::current_exe()?).env(FOLDER, &folder), &broken)?;
    let written = fs::read_dir(&folder).ok().and_then(|mut it| it.next());
    read(&written.context("rustdoc has written no description of the API")??.path())
}

fn read(file: &Path) -> Result<Crate> {
    #[derive(Deserialize)]
    struct Head {
        format_version: u32,
    }
    let json = fs::read(file)?;
    let Head { format_version } =
        serde_json::from_slice(&json).context("rustdoc's JSON names no format")?;
    let remedy = match format_version < *FORMATS.start() {
        true => "use Rust 1.95 or later",
        false => {
            "install a later cargo-purecheck, or use an earlier compiler, as in `cargo +1.95 purecheck write`"
        }
    };
    ensure!(
        FORMATS.contains(&format_version),
        "this rustdoc writes format {format_version}, and only formats {} to {} can be read: {remedy}",
        FORMATS.start(),
        FORMATS.end()
    );
    serde_json::from_slice(&json).context("cannot read rustdoc's JSON")
}
