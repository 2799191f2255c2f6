//! The command line.

mod cargo;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand};
use purecheck::__command::{Config, quoted};

pub use cargo::Cargo;

use crate::write::WriteOptions;
use values::{Timeout, absolute, count, partition, refuse, seed, seeds, time, timeout};

/// An optimised case takes microseconds, and the whole default run a minute.
const SEARCH_TIMEOUT: f64 = 5.0;
const DEFAULT_MEMORY: u32 = 2048;

#[derive(Parser)]
#[command(name = "cargo-purecheck", bin_name = "cargo purecheck", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Verb,
}

#[derive(Subcommand)]
enum Verb {
    /// Search each law for a failure, guided by the code that its cases reach
    Fuzz(Fuzz),
    /// Check each law on its ordinary sample, and search the schedules of those about threads
    #[command(mut_arg("time", |time| time.hide(true)), mut_arg("keep_going", |it| it.hide(true)))]
    Test(Fuzz),
    /// Run saved cases, seeds and the corpus once each, with no shrinking
    #[command(mut_arg("filters", |it| it.last(true)), mut_arg("keep_going", |it| it.hide(true)))]
    #[command(mut_args(without_extent))]
    Replay {
        #[command(flatten)]
        replay: ReplayFiles,
        #[command(flatten)]
        options: Fuzz,
    },
    /// Show the lines that the seeds, saved cases and corpus reach, and those they never reach
    #[command(mut_arg("keep_going", |it| it.hide(true)), mut_args(without_extent))]
    Coverage {
        #[command(flatten)]
        outputs: Outputs,
        #[command(flatten)]
        options: Fuzz,
    },
    /// Write a first suite of laws from the public API of a crate
    Write(WriteOptions),
}

/// What the command line asks for.
pub enum Errand {
    Check(Box<Fuzz>),
    Write(WriteOptions),
}

/// Refuses the flags that say how long a search goes on.
fn without_extent(flag: clap::Arg) -> clap::Arg {
    match flag.get_id().as_str() {
        "time" | "confidence" => flag.hide(true).value_parser(refuse),
        _ => flag,
    }
}

#[derive(Args)]
pub struct Outputs {
    /// Write a page with the source, as index.html in this folder
    #[arg(long, value_name = "DIR")]
    pub html: Option<PathBuf>,
    /// Write the lines to this file, in the LCOV format
    #[arg(long, value_name = "FILE")]
    pub lcov: Option<PathBuf>,
}

#[derive(Args)]
#[group(skip)]
pub struct ReplayFiles {
    /// Saved cases, corpus entries or plain files [default: all that each law has stored]
    #[arg(value_name = "FILE or DIR", value_parser = absolute)]
    pub paths: Vec<String>,
    /// Write a stored case's argument of bytes or text to this file, and run nothing
    #[arg(long, value_name = "OUT")]
    pub export: Option<PathBuf>,
}

#[derive(Args)]
#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub struct Fuzz {
    /// Whether each law has its ordinary sample, in place of a guided search.
    #[arg(skip)]
    pub is_sampling: bool,
    #[arg(skip)]
    pub replay: Option<ReplayFiles>,
    #[arg(skip)]
    pub coverage: Option<Outputs>,
    /// Take only the laws whose names contain one of these
    #[arg(value_name = "FILTER")]
    pub filters: Vec<String>,
    /// A filter must be the whole name
    #[arg(long)]
    pub exact: bool,
    /// Leave out the laws that match this
    #[arg(long, value_name = "FILTER")]
    pub skip: Vec<String>,
    /// Take only the laws marked `#[ignore]`
    #[arg(long, conflicts_with = "include_ignored")]
    pub ignored: bool,
    /// Take those too
    #[arg(long)]
    pub include_ignored: bool,
    /// Take one share of the laws, such as 2/4
    #[arg(long, value_name = "M/N", value_parser = partition)]
    pub partition: Option<(u64, u64)>,
    /// The time for all laws, as 90, 30s or 10m [default: 1m, or no limit with --confidence]
    #[arg(long, value_parser = time)]
    time: Option<Duration>,
    /// The most cases for each law, whatever its own setting
    #[arg(long, value_name = "N", value_parser = count)]
    pub confidence: Option<u64>,
    /// Go on after a failure, and report one case for each distinct one
    #[arg(long)]
    pub keep_going: bool,
    /// Which search to make
    #[arg(long, value_name = "N", env = "PURECHECK_SEED", default_value = "0", value_parser = seed)]
    pub seed: u64,
    /// Also start each law over bytes or text from the files in this folder
    #[arg(long, value_name = "FOLDER", value_parser = seeds)]
    pub seeds: Vec<String>,
    /// Also put in the words of this dictionary, in the format of libFuzzer and AFL
    #[arg(long, value_name = "FILE", value_parser = crate::dictionary::read)]
    pub dict: Vec<crate::dictionary::Words>,
    /// The limit for one case, unless the law has its own [default: 5s, or 60s for `test`]
    #[arg(long, value_name = "TIME", env = "PURECHECK_TIMEOUT", value_parser = timeout)]
    timeout: Option<Timeout>,
    /// The megabytes that a law may allocate, beside those of the search
    #[arg(long, value_name = "MB", default_value_t = DEFAULT_MEMORY, value_parser = clap::value_parser!(u32).range(64..))]
    pub memory: u32,
    /// How many searches run at a time [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    #[command(flatten, next_help_heading = "As for cargo test")]
    pub cargo: Cargo,
}

impl Errand {
    pub fn from_arguments() -> Self {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        // Cargo passes the name of its subcommand.
        if words.get(1).is_some_and(|word| word == "purecheck") {
            words.remove(1);
        }
        // For `cargo test`, the runner's flags follow this.
        if words.get(1).is_none_or(|verb| verb != "replay") {
            words.retain(|word| word != "--");
        }
        let options = match Cli::parse_from(words).command {
            Verb::Write(options) => return Self::Write(options),
            Verb::Fuzz(fuzz) => fuzz,
            Verb::Test(Fuzz { time: Some(_), .. }) => {
                let message =
                    "a sample takes the time that it needs: pass --confidence, or use `fuzz`";
                Cli::command().error(ErrorKind::ArgumentConflict, message).exit()
            }
            Verb::Test(Fuzz { keep_going: true, .. }) => {
                let message = "a sample ends at its first failure: use `fuzz --keep-going`";
                Cli::command().error(ErrorKind::ArgumentConflict, message).exit()
            }
            Verb::Coverage { outputs, mut options } => {
                options.cargo.instruments.counts_lines = true;
                let (replay, coverage) =
                    (Some(ReplayFiles { paths: Vec::new(), export: None }), Some(outputs));
                Fuzz { is_sampling: true, keep_going: true, replay, coverage, ..options }
            }
            Verb::Replay { replay, options } => {
                Fuzz { is_sampling: true, keep_going: true, replay: Some(replay), ..options }
            }
            Verb::Test(test) => Fuzz { is_sampling: true, ..test },
        };
        Self::Check(options.into())
    }
}

impl Fuzz {
    pub fn time(&self) -> Option<Duration> {
        self.time
            .or((self.confidence.is_none() && !self.is_sampling).then_some(Duration::from_mins(1)))
    }

    /// The settings of a law that has none of its own.
    pub fn config(&self) -> Config {
        let is_test = self.is_sampling && self.replay.is_none();
        let default = if is_test { Config::DEFAULT.timeout } else { SEARCH_TIMEOUT };
        Config { seed: self.seed, timeout: self.timeout().unwrap_or(default), ..Config::DEFAULT }
    }

    fn timeout(&self) -> Option<f64> {
        self.timeout?.0
    }

    /// The flag that `test` needs beside [`Self::limits`], to see a hang where this run has.
    pub fn implied_timeout(&self) -> Vec<String> {
        let is_implied = self.timeout().is_none() && !self.is_sampling;
        is_implied.then(|| format!("--timeout {SEARCH_TIMEOUT}")).into_iter().collect()
    }

    /// The flags that repeat the limits of a case, where the user has set those.
    pub fn limits(&self) -> Vec<String> {
        let flags = [
            self.timeout().map(|seconds| format!("--timeout {seconds}")),
            (self.memory != DEFAULT_MEMORY).then(|| format!("--memory {}", self.memory)),
        ];
        flags.into_iter().flatten().collect()
    }

    /// Those that say which cases are tried.
    pub fn extent(&self) -> Vec<String> {
        let flags = [
            (self.seed != 0).then(|| format!("--seed {}", self.seed)),
            self.time.map(|time| format!("--time {}", time.as_secs_f64())),
            self.confidence.map(|count| format!("--confidence {count}")),
            self.jobs.map(|count| format!("--jobs {count}")),
        ];
        let seeds = self.seeds.iter().map(|folder| format!("--seeds {}", quoted(folder)));
        flags.into_iter().flatten().chain(seeds).collect()
    }

    pub fn jobs(&self) -> usize {
        self.jobs.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            usize::from,
        )
    }
}
