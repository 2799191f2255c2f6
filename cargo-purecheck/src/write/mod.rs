//! `cargo purecheck write`: a first suite of laws from a crate's API.
//!
//! `rustdoc` describes the crate, and `api` reduces that to types and functions. A `suite` has a
//! generator for each type, and the `laws` of each kind. The `scratchpad` compiles it, and the suite is
//! planned again without what the compiler has refused. None of the crate's functions is run.

mod api;
mod cargo;
mod home;
mod laws;
mod options;
mod requirement;
mod rustdoc;
mod scratchpad;
mod suite;
mod summary;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, bail, ensure};
use purecheck::__command::{inline, quoted};

pub use options::WriteOptions;
pub use rustdoc::called_back;

use api::{Api, Effects};
use home::Home;
use scratchpad::Scratchpad;
use suite::{File, Preamble, Refusals, Suite};

pub fn run(options: &WriteOptions) -> Result<ExitCode> {
    let home = Home::find(options)?;
    let output = output_path(&home, options)?;
    let scratchpad = Scratchpad::new(&home, options)?;
    let subject = scratchpad.subject()?;
    let title = format!("{} {}", subject.package.name, subject.package.version);
    eprintln!("reading the API of {title}");
    let effects = Effects::read(&scratchpad.sources(&subject)?)?;
    let described = rustdoc::describe(&scratchpad, &subject)?;
    let api = api::read(&described, &subject.name, &effects);

    let (edition, features) = (home.package.edition.as_str(), home.extra_features(options));
    let preamble = Preamble { edition: edition.parse()?, name: &subject.name, features: &features };
    let refusals = refusals(&api, &preamble, &scratchpad)?;
    let suite = Suite::plan(&api, &refusals);
    let omissions = summary::omissions(&suite, &refusals);
    if suite.laws.is_empty() {
        summary::print(&omissions);
        bail!(
            "nothing was written, as no law fits {title}: `write` looks for functions of text or bytes, \
             round trips, and traits that are implemented by hand"
        );
    }
    let file = File::of(&suite, &preamble);
    create(&output, &formatted(file.text(), edition, home.folder()))?;

    let here = std::env::current_dir()?;
    let shown = inline(&output.strip_prefix(here).unwrap_or(&output).to_string_lossy());
    let commands = next_commands(&home, options, &output, needed_feature(&suite))?.join("\n    ");
    let wrote =
        format!("wrote {shown} for {title}: {}", summary::contents(&suite, file.generators));
    let next = format!(
        "Read the file first, as its laws call the crate with any input. Then run:\n    {commands}"
    );
    summary::print(&[vec![wrote], omissions, vec![next]].concat());
    Ok(ExitCode::SUCCESS)
}

fn output_path(home: &Home, options: &WriteOptions) -> Result<PathBuf> {
    let usual = home.folder().join("tests").join("laws.rs");
    let path = std::path::absolute(options.output.as_ref().unwrap_or(&usual))?;
    // A second test of the same name would break the manifest.
    let rival = path.with_extension("").join("main.rs");
    if let Some(taken) = [&path, &rival].into_iter().find(|it| it.symlink_metadata().is_ok()) {
        bail!(
            "{} is there already, and stays as it is: name another file with --output",
            inline(&taken.to_string_lossy())
        );
    }
    Ok(path)
}

fn needed_feature(suite: &Suite<'_>) -> Option<&'static str> {
    suite.laws.iter().any(|it| it.label.starts_with("SerdeLaws")).then_some("serde")
}

/// Compiles drafts until one has neither errors nor warnings. Each round refuses more, so that ends.
fn refusals(api: &Api, preamble: &Preamble<'_>, scratchpad: &Scratchpad<'_>) -> Result<Refusals> {
    let mut refusals = Refusals::new();
    loop {
        let suite = Suite::plan(api, &refusals);
        if suite.laws.is_empty() {
            return Ok(refusals);
        }
        let file = File::of(&suite, preamble);
        let complaints = scratchpad.check(&file.text(), needed_feature(&suite))?;
        let Some(first) = complaints.first() else { return Ok(refusals) };
        let before = refusals.len();
        for complaint in &complaints {
            if let Some(label) = complaint.line.and_then(|it| file.label_at(it)) {
                refusals.entry(label.into()).or_insert_with(|| complaint.message.clone());
            }
        }
        ensure!(refusals.len() > before, "the laws cannot be compiled:\n{}", first.rendered);
    }
}

/// The code as rustfmt lays it out in this folder, whose settings it follows.
fn formatted(code: String, edition: &str, folder: &Path) -> String {
    let attempt = || {
        let mut rustfmt =
            Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
        rustfmt.args(["--edition", edition]).current_dir(folder);
        let mut child = rustfmt.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        child.stdin.take()?.write_all(code.as_bytes()).ok()?;
        String::from_utf8(child.wait_with_output().ok().filter(|it| it.status.success())?.stdout)
            .ok()
    };
    attempt().unwrap_or_else(|| {
        eprintln!("note: the file is not formatted, as rustfmt has failed or is missing: `rustup component add rustfmt`");
        code
    })
}

fn create(path: &Path, text: &str) -> Result<()> {
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let mut file = fs::File::create_new(path)?;
        file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)))
    };
    write().with_context(|| format!("cannot write {}", inline(&path.to_string_lossy())))
}

fn next_commands(
    home: &Home,
    options: &WriteOptions,
    output: &Path,
    feature: Option<&str>,
) -> Result<Vec<String>> {
    let mut commands = Vec::from_iter(home.cargo_add(feature, options));
    let (package, output) = (Home::find(options)?.package, output.canonicalize()?);
    let target =
        package.targets.iter().find(|it| it.src_path.canonicalize().is_ok_and(|it| it == output));
    if target.is_none() {
        commands.push("# Cargo does not find the file by itself: add a [[test]] named \"laws\" with its path to Cargo.toml.".into());
    }
    let mut flags = options.package_flags();
    flags.extend(options.feature_flags().iter().map(|it| quoted(it)));
    flags.push(format!("--test {}", quoted(target.map_or("laws", |it| &it.name))));
    commands.extend(
        ["cargo test", "cargo purecheck fuzz --keep-going"]
            .map(|it| format!("{it} {}", flags.join(" "))),
    );
    Ok(commands)
}
