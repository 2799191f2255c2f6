//! How often each line has run, and the LCOV form of that.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

use anyhow::{Context, Result};

pub struct SourceFile {
    pub path: PathBuf,
    /// By the number of each line that has code.
    pub runs: BTreeMap<usize, u64>,
}

impl SourceFile {
    pub fn reached(&self) -> usize {
        self.runs.values().filter(|&&runs| runs > 0).count()
    }

    /// The first and last line of each stretch of code that has never run.
    pub fn gaps(&self) -> Vec<(usize, usize)> {
        let lines: Vec<(usize, u64)> = self.runs.clone().into_iter().collect();
        let stretches = lines.chunk_by(|a, b| a.1 == b.1).filter(|it| it[0].1 == 0);
        stretches.map(|it| (it[0].0, it[it.len() - 1].0)).collect()
    }

    /// Its path from the current folder, if it is in that.
    pub fn name(&self) -> String {
        let current = std::env::current_dir().unwrap_or_default();
        self.path.strip_prefix(current).unwrap_or(&self.path).display().to_string()
    }
}

/// The files that have any code.
pub fn parse(text: &str) -> Result<Vec<SourceFile>> {
    let mut files = Vec::new();
    for line in text.lines() {
        if let Some(path) = line.strip_prefix("SF:") {
            files.push(SourceFile { path: path.into(), runs: BTreeMap::new() });
        } else if let Some(entry) = line.strip_prefix("DA:") {
            let mut add = || {
                let (number, runs) = entry.split_once(',')?;
                Some(files.last_mut()?.runs.insert(number.parse().ok()?, runs.parse().ok()?))
            };
            add().with_context(|| format!("llvm-cov has written the unknown line {line}"))?;
        }
    }
    files.retain(|file| !file.runs.is_empty());
    Ok(files)
}

pub fn text(files: &[SourceFile]) -> String {
    let mut text = String::new();
    for file in files {
        let _ = writeln!(text, "SF:{}", file.path.display());
        for (number, runs) in &file.runs {
            let _ = writeln!(text, "DA:{number},{runs}");
        }
        let _ = writeln!(text, "LF:{}\nLH:{}\nend_of_record", file.runs.len(), file.reached());
    }
    text
}
