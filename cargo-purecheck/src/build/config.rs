//! Reads the few settings of cargo that the command has to stand in for.
//!
//! Stable cargo cannot be asked for them, and no library follows `include` or `--config`.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::cargo_platform::{Cfg, Platform};
use toml::{Table, Value};

/// A longer chain of files that include each other is taken for a cycle.
const DEEPEST_INCLUDE: usize = 32;

/// A file, or one `--config`.
struct Layer {
    table: Table,
    /// Where its relative paths start.
    root: PathBuf,
}

/// In each list, an earlier layer overrides a later one. The environment ranks between the lists.
pub struct CargoConfig {
    given: Vec<Layer>,
    files: Vec<Layer>,
    current: PathBuf,
}

/// Adds a file to the `layers`, and after it what it includes.
fn read(path: &Path, depth: usize, layers: &mut Vec<Layer>) -> Result<()> {
    let table = || anyhow::Ok(std::fs::read_to_string(path)?.parse::<Table>()?);
    let table = table().with_context(|| format!("cannot read {}", path.display()))?;
    let folder = path.parent().unwrap_or(path);
    add(Layer { table, root: folder.parent().unwrap_or(folder).into() }, folder, depth, layers)
}

fn add(layer: Layer, folder: &Path, depth: usize, layers: &mut Vec<Layer>) -> Result<()> {
    ensure!(depth < DEEPEST_INCLUDE, "the files in {} include each other", folder.display());
    let includes = layer.table.get("include").and_then(Value::as_array).cloned();
    layers.push(layer);
    for include in includes.iter().flatten().rev() {
        let name = include.get("path").unwrap_or(include).as_str();
        let path = folder.join(name.context("an `include` has no path")?);
        if path.exists() || include.get("optional") != Some(&Value::Boolean(true)) {
            read(&path, depth + 1, layers)?;
        }
    }
    Ok(())
}

fn find<'a>(layers: &'a [Layer], keys: &[&str]) -> Option<(Value, &'a Path)> {
    layers.iter().find_map(|Layer { table, root }| {
        let value = keys[1..].iter().try_fold(table.get(keys[0])?, Value::get)?;
        Some((value.clone(), root.as_path()))
    })
}

/// A list, or a text that is split at blanks.
fn words(value: &Value) -> Vec<String> {
    match value {
        Value::Array(list) => list.iter().filter_map(Value::as_str).map(String::from).collect(),
        text => text.as_str().unwrap_or_default().split_whitespace().map(String::from).collect(),
    }
}

/// A bare name is left to be looked up in `PATH`.
fn program(name: &str, root: &Path) -> PathBuf {
    if name.contains('/') { root.join(name) } else { name.into() }
}

impl CargoConfig {
    /// `settings` are the values of `--config`.
    pub fn load(settings: &[String]) -> Result<Self> {
        let (current, mut given, mut files) = (env::current_dir()?, Vec::new(), Vec::new());
        for setting in settings.iter().rev() {
            if current.join(setting).is_file() {
                read(&current.join(setting), 0, &mut given)?;
            } else {
                let table = setting.parse().with_context(|| {
                    format!("--config {setting} is neither a file nor KEY=VALUE in TOML")
                })?;
                add(Layer { table, root: current.clone() }, &current, 0, &mut given)?;
            }
        }
        let home = env::var_os("CARGO_HOME").filter(|it| !it.is_empty()).map(|it| current.join(it));
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        for folder in current.ancestors().map(|it| it.join(".cargo")).chain(home) {
            let paths = ["config", "config.toml"].map(|name| folder.join(name));
            if let Some(path) = paths.iter().find(|path| path.is_file()) {
                read(path, 0, &mut files)?;
            }
        }
        Ok(Self { given, files, current })
    }

    fn variable(&self, name: &str) -> Option<(Value, &Path)> {
        Some((env::var(name).ok()?.into(), &self.current))
    }

    fn get(&self, keys: &[&str]) -> Option<(Value, &Path)> {
        let variable = format!("CARGO_{}", keys.join("_").to_uppercase().replace(['-', '.'], "_"));
        find(&self.given, keys)
            .or_else(|| self.variable(&variable))
            .or_else(|| find(&self.files, keys))
    }

    /// A program of the table `build`, which has a `variable` of its own that overrides all else.
    fn tool(&self, variable: &str, key: &str) -> Option<PathBuf> {
        let (value, root) = self.variable(variable).or_else(|| self.get(&["build", key]))?;
        Some(program(value.as_str().filter(|name| !name.is_empty())?, root))
    }

    pub fn rustc(&self) -> PathBuf {
        self.tool("RUSTC", "rustc").unwrap_or_else(|| "rustc".into())
    }

    pub fn wrapper(&self) -> Option<PathBuf> {
        self.tool("RUSTC_WRAPPER", "rustc-wrapper")
    }

    pub fn ask_rustc(&self, arguments: &[&str]) -> Result<String> {
        let rustc = self.rustc();
        let output = Command::new(&rustc).args(arguments).output();
        let output = output.with_context(|| format!("cannot start {}", rustc.display()))?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(String::from_utf8(output.stdout)?.trim().into())
    }

    /// The platform to build for, where `flag` is the value of `--target`.
    pub fn triple(&self, flag: Option<&String>) -> Result<String> {
        let configured = self.get(&["build", "target"]).map(|it| words(&it.0)).unwrap_or_default();
        ensure!(
            flag.is_some() || configured.len() <= 1,
            "cargo is set to several platforms: name one with --target"
        );
        match flag.or(configured.first()).filter(|triple| *triple != "host-tuple") {
            Some(triple) => Ok(triple.clone()),
            None => self.ask_rustc(&["--print=host-tuple"]),
        }
    }

    /// The program through which cargo starts the tests, and its arguments. It may be empty.
    pub fn runner(&self, triple: &str) -> Result<Vec<PathBuf>> {
        let own = self.get(&["target", triple, "runner"]);
        let Some((value, root)) = own.map_or_else(|| self.cfg_runner(triple), |it| Ok(Some(it)))?
        else {
            return Ok(Vec::new());
        };
        let mut words = words(&value).into_iter();
        let program = words.next().map(|name| program(&name, root));
        Ok(program.into_iter().chain(words.map(PathBuf::from)).collect())
    }

    /// The runner of a table such as `target.'cfg(unix)'`.
    fn cfg_runner(&self, triple: &str) -> Result<Option<(Value, &Path)>> {
        let layers = self.given.iter().chain(&self.files);
        let tables = layers.filter_map(|layer| layer.table.get("target")?.as_table());
        for key in tables.flat_map(Table::keys).filter(|key| key.starts_with("cfg(")) {
            if let Some(runner) = self.get(&["target", key, "runner"])
                && key.parse::<Platform>()?.matches(triple, &self.cfgs(triple)?)
            {
                return Ok(Some(runner));
            }
        }
        Ok(None)
    }

    fn cfgs(&self, triple: &str) -> Result<Vec<Cfg>> {
        let flags = self.variable("RUSTFLAGS");
        let flags = flags.or_else(|| self.get(&["target", triple, "rustflags"]));
        let flags = flags.or_else(|| self.get(&["build", "rustflags"]));
        let flags = flags.map(|it| words(&it.0)).unwrap_or_default();
        let mut arguments = vec!["--print=cfg", "--target", triple];
        arguments.extend(flags.iter().map(String::as_str));
        Ok(self.ask_rustc(&arguments)?.lines().flat_map(str::parse).collect())
    }

    /// The value of `--config` that replaces the runner by these words, which have no blanks.
    pub fn replace_runner(&self, triple: &str, words: &[&str]) -> String {
        let keys = ["target", triple, "runner"];
        // Cargo refuses to replace a list by a text, or a text by a list.
        let value: Value = match find(&self.given, &keys).or_else(|| find(&self.files, &keys)) {
            Some((Value::Array(_), _)) => words.to_vec().into(),
            _ => words.join(" ").into(),
        };
        format!("target.\"{triple}\".runner={value}")
    }
}
