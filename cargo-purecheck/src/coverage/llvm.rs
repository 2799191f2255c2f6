//! LLVM's tools, which turn the counters of a program into those of its lines.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::build::{CargoConfig, Program};

pub struct Llvm {
    profdata: PathBuf,
    cov: PathBuf,
}

fn output(command: &mut Command) -> Result<String> {
    let tool = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot start {tool}"))?;
    ensure!(output.status.success(), "{tool} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// Extracts LLVM's major version from a tool's version output.
fn version(text: &str) -> Option<&str> {
    text.split_once("LLVM version")?.1.trim_start_matches([':', ' ']).split('.').next()
}

impl Llvm {
    /// Finds the tools. They must match the compiler's LLVM version, since the format of the
    /// counters changes.
    pub fn find(config: &CargoConfig) -> Result<Self> {
        let compiler = config.ask_rustc(&["-vV"])?;
        let wanted = version(&compiler).context("coverage needs a compiler that uses LLVM")?;
        let rustups =
            Path::new(&config.ask_rustc(&["--print=target-libdir"])?).with_file_name("bin");
        let find = |name: &str, variable: &str| {
            let fits = |path: &PathBuf| {
                output(Command::new(path).arg("--version"))
                    .is_ok_and(|it| version(&it) == Some(wanted))
            };
            if let Some(path) = env::var_os(variable).filter(|it| !it.is_empty()).map(PathBuf::from)
            {
                ensure!(
                    fits(&path),
                    "{variable} must name an {name} of LLVM {wanted}, as rustc has"
                );
                return Ok(path);
            }
            let paths = [rustups.join(name), format!("{name}-{wanted}").into(), name.into()];
            paths.into_iter().find(fits).with_context(|| {
                format!(
                    "coverage needs {name} of LLVM {wanted}: run `rustup component add llvm-tools`, \
                     or install LLVM {wanted} and put it on the PATH"
                )
            })
        };
        Ok(Self {
            cov: find("llvm-cov", "LLVM_COV")?,
            profdata: find("llvm-profdata", "LLVM_PROFDATA")?,
        })
    }

    /// The LCOV of the `programs`, whose counters are the files in this `folder`.
    pub fn export(&self, folder: &Path, programs: &[Program]) -> Result<String> {
        let merged = folder.join("merged");
        output(
            Command::new(&self.profdata).args(["merge", "-sparse", "-o"]).args([&merged, folder]),
        )?;
        let mut export = Command::new(&self.cov);
        export.args(["export", "-format=lcov", "-skip-functions", "-instr-profile"]).arg(merged);
        for program in programs.iter().filter(|program| !program.is_macro) {
            export.arg("-object").arg(&program.path);
        }
        output(&mut export)
    }
}
