//! The command that runs one law again.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use super::cli::{Action, Arguments};
use super::config::{Config, IS_BARE, variable};
use super::files;
use crate::registry::{Law, crate_of};

const MOST_MANIFEST: u64 = 1 << 20;

/// What cargo told the compiler of a target: its kind, its package, the flags for its platform and
/// features, and a binary's name.
#[derive(Clone, Copy)]
pub enum Build {
    Library(&'static str, &'static str),
    Test(&'static str, &'static str),
    Binary(&'static str, &'static str, &'static str),
}

/// The running target.
pub struct TestTarget {
    pub module: &'static str,
    pub file: &'static str,
    pub build: Build,
}

impl TestTarget {
    pub fn name(&self) -> &'static str {
        crate_of(self.module)
    }

    /// The rerun command for the built-in harness, which takes settings only from the environment.
    pub fn rerun_test(&self, name: &str, config: Config) -> String {
        let mut command = self.cargo_test(true);
        for (name, value) in config.changes().into_iter().rev() {
            command = with_variable(&command, &variable(name), &value);
        }
        let forced =
            std::env::args_os().any(|word| word == "--ignored" || word == "--include-ignored");
        one_test(&command, name, forced)
    }

    /// The rerun command for a `main!()` target.
    pub fn rerun_law(&self, law: &Law, arguments: &Arguments) -> String {
        let mut command = one_test(&self.cargo_test(true), &law.name, law.ignored.is_some());
        let mut flags = arguments.config.changes();
        flags.extend(arguments.seeds.iter().map(|folder| ("seeds", quoted(folder))));
        if let Action::Replay(path) = &arguments.action {
            flags.push(("replay", quoted(path)));
        }
        for (name, value) in flags {
            let _ = write!(command, " --{name} {value}");
        }
        command
    }

    /// The command that runs all the target's tests. With `keeps_profile`, it uses this program's profile.
    pub fn cargo_test(&self, keeps_profile: bool) -> String {
        // Tests run in their package's folder, while `file!()` starts at the workspace's.
        let folder =
            std::env::var_os("CARGO_MANIFEST_DIR").map_or_else(|| ".".into(), PathBuf::from);
        let is_root =
            !IS_BARE && Path::new(self.file).is_relative() && folder.join(self.file).exists();
        let (Build::Library(package, flags)
        | Build::Test(package, flags)
        | Build::Binary(package, flags, _)) = self.build;
        let is_implied = is_root || package.is_empty();
        let package = if is_implied { String::new() } else { format!(" -p {package}") };
        let executable =
            if IS_BARE { PathBuf::new() } else { std::env::current_exe().unwrap_or_default() };
        let (profile, kind) = layout(&executable).unzip();
        let profile = match profile.filter(|_| keeps_profile) {
            None | Some("debug") => String::new(),
            Some("release") => " --release".into(),
            Some(name) => format!(" --profile {}", quoted(name)),
        };
        let is_example = |name: &str| match kind {
            Some("build") => {
                let mut folders = Path::new(self.file).iter().rev();
                folders.find(|it| *it == "src" || *it == "examples").is_some_and(|it| it != "src")
                    || declared(&folder, "[[example]]").iter().any(|it| it == name)
            }
            kind => kind == Some("examples"),
        };
        let target = match self.build {
            Build::Test(..) => format!("--test {}", self.test_name(&folder)),
            Build::Binary(.., name) if is_example(name) => format!("--example {name}"),
            Build::Binary(.., name) => format!("--bin {name}"),
            Build::Library(..) => "--lib".into(),
        };
        format!("cargo test{package}{profile}{flags} {target}")
    }

    /// The compiler knows a target only with `_` for `-`, so its spelling is looked up.
    fn test_name(&self, folder: &Path) -> String {
        let name = self.name();
        let declared = declared(folder, "[[test]]");
        let in_path =
            Path::new(self.file).iter().filter_map(|part| Path::new(part).file_stem()?.to_str());
        let mut spellings = declared.iter().map(String::as_str).chain(in_path.rev());
        spellings.find(|spelling| spelling.replace('-', "_") == name).unwrap_or(name).into()
    }
}

/// The folder of a test program's profile, and the one below that.
fn layout(executable: &Path) -> Option<(&str, &str)> {
    let folders: Vec<&str> = executable.iter().map(|it| it.to_str().unwrap_or_default()).collect();
    match folders[..] {
        [.., profile, kind @ ("deps" | "examples"), _]
        // Cargo's new layout has a folder for each package, and in that one for each build.
        | [.., profile, kind @ "build", _, _, "out", _] => Some((profile, kind)),
        _ => None,
    }
}

/// The manifest of the package in `folder`, or nothing if it cannot be read.
pub(super) fn manifest(folder: &Path) -> String {
    let manifest = (!IS_BARE).then(|| files::read(&folder.join("Cargo.toml"), MOST_MANIFEST).ok());
    String::from_utf8(manifest.flatten().unwrap_or_default()).unwrap_or_default()
}

/// The strings in the tables with this `header`, in the manifest of the package in `folder`.
fn declared(folder: &Path, header: &str) -> Vec<String> {
    let manifest = manifest(folder);
    let tables = manifest.split(header).skip(1).filter_map(|rest| rest.split("\n[").next());
    tables.flat_map(|table| table.split(['"', '\''])).map(String::from).collect()
}

/// cmd and PowerShell have no common way to set a variable, so on Windows cargo does it.
fn with_variable(cargo_test: &str, name: &str, value: &str) -> String {
    match cfg!(windows) {
        true => format!("{cargo_test} --config \"env.{name}='{value}'\""),
        false => format!("{name}={value} {cargo_test}"),
    }
}

/// Narrows a command that runs all the tests of a target to the one with this name.
pub fn one_test(cargo_test: &str, name: &str, ignored: bool) -> String {
    let ignored = if ignored { " --include-ignored" } else { "" };
    format!("{cargo_test} -- --exact {}{ignored}", quoted(name))
}

/// One word for a shell. Double quotes work on Windows too, where nothing in them is special.
pub fn quoted(word: &str) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "_:./-".contains(it);
    match word {
        _ if word.chars().all(is_plain) => word.into(),
        _ if cfg!(windows) => format!("\"{word}\""),
        _ => format!("'{}'", word.replace('\'', "'\\''")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_profile_is_found_in_both_of_cargo_s_layouts() {
        let layout = |path: &'static str| super::layout(path.as_ref());
        assert_eq!(layout("target/quick/deps/laws-1f"), Some(("quick", "deps")));
        assert_eq!(layout("target/quick/examples/tour-1f"), Some(("quick", "examples")));
        assert_eq!(layout("target/quick/build/deps/1f/out/laws-1f"), Some(("quick", "build")));
        assert_eq!(layout("/home/me/out/laws"), None);
    }
}
