//! The command line of a `harness = false` target: libtest's, and a few flags more.

use std::ffi::OsString;
use std::io::IsTerminal;

use super::config::{self, Config, environment};

pub const HELP: &str = "\
Usage: cargo test --test TARGET -- [OPTIONS] [FILTER]...

Checks the laws whose names contain a FILTER, or all of them.

Selecting:
  --exact                  a filter must be the whole name
  --skip FILTER            leave these out; may be repeated
  --ignored                only the laws marked #[ignore]
  --include-ignored        those too

Checking (a law's own setting wins):
  --confidence N           the most cases a law [PURECHECK_CONFIDENCE, default 10000]
  --scale FACTOR           multiply every confidence, a law's own too [PURECHECK_SCALE, default 1]
  --seed N                 which sample to take [PURECHECK_SEED, default 0]
  --seeds FOLDER           also give its files to each law over bytes or text; may be repeated
  --save                   keep failing cases under purecheck-cases/ [PURECHECK_SAVE=1]
  --timeout TIME           the limit for one case, as 90, 30s or 10m [PURECHECK_TIMEOUT, default 60]
  --budget TIME            end each law's sample after this time [PURECHECK_BUDGET, default none]
  --test-threads N         laws at a time [RUST_TEST_THREADS, default one a core]
  --in-process             no workers, time limit or capture, for a debugger
  --fail-fast              start no more laws after one has failed
  --shuffle                start the laws in a random order
  --shuffle-seed N         the same, repeatably

Instead of checking:
  --list                   name the laws
  --catalog                describe every obligation, tactic, axiom, theory and witness
  --samples N              print the first N cases of each law
  --replay FILE            run a saved case on one law, or try a fuzzer's input and shrink it
  -h, --help               print this

Output:
  --report FILE            also write one line of JSON a law
  --logfile FILE           also write libtest's log
  --format FORMAT          pretty, terse, json (libtest's events) or junit
  -q, --quiet              the same as --format terse
  --color WHEN             auto, always or never; auto respects NO_COLOR
  --no-capture             let all output through, also as --nocapture [RUST_TEST_NOCAPTURE]
  --show-output            show the last output of the laws that pass
  --report-time            show how long each law took

For cargo and editors: --test, --bench (laws are then ignored), --exclude-should-panic,
--force-run-in-process and -Z unstable-options. --ensure-time is refused, in favour of --timeout.
";

pub enum Action {
    Run,
    Help,
    List,
    Catalog,
    Samples(u64),
    Replay(String),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Pretty,
    Terse,
    Json,
    Junit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ignored {
    Left,
    Only,
    Included,
}

#[allow(clippy::struct_excessive_bools, reason = "they are independent flags")]
pub struct Arguments {
    pub action: Action,
    pub config: Config,
    pub filters: Vec<String>,
    pub skips: Vec<String>,
    pub seeds: Vec<String>,
    pub exact: bool,
    pub ignored: Ignored,
    bench: bool,
    test: bool,
    pub threads: Option<u64>,
    pub in_process: bool,
    pub fail_fast: bool,
    pub shuffle: Option<u64>,
    pub report: Option<String>,
    pub logfile: Option<String>,
    pub format: Format,
    pub color: bool,
    pub no_capture: bool,
    pub show_output: bool,
    pub report_time: bool,
}

/// Whether a person is reading, on a terminal that takes escape sequences.
pub fn is_terminal(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && environment("TERM").is_none_or(|name| name != "dumb")
}

fn colors_by_default() -> bool {
    is_terminal(&std::io::stdout()) && environment("NO_COLOR").is_none()
}

impl Arguments {
    pub fn parse(words: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let words = words.map(|word| {
            word.into_string()
                .map_err(|word| format!("the argument {} is not UTF-8", word.display()))
        });
        let mut words = words.collect::<Result<Vec<_>, _>>()?.into_iter();
        let mut arguments = Self::from_environment()?;
        while let Some(word) = words.next() {
            let (flag, mut attached) = match word.split_once('=') {
                _ if word == "--" => {
                    arguments.filters.extend(words.by_ref());
                    break;
                }
                _ if !word.starts_with('-') => {
                    arguments.filters.push(word);
                    continue;
                }
                _ if word.len() > 2 && word.starts_with("-Z") => ("-Z", Some(&word[2..])),
                Some((flag, value)) => (flag, Some(value)),
                None => (word.as_str(), None),
            };
            arguments.set(flag, &mut || {
                let value = attached.take().map(String::from).or_else(|| words.next());
                value.ok_or_else(|| format!("{flag} needs a value"))
            })?;
            if attached.is_some() {
                return Err(format!("{flag} takes no value"));
            }
        }
        arguments.settled()
    }

    fn from_environment() -> Result<Self, String> {
        let threads =
            environment("RUST_TEST_THREADS").map(|it| config::count(&it, "RUST_TEST_THREADS"));
        Ok(Self {
            action: Action::Run,
            config: Config::from_environment()?,
            filters: Vec::new(),
            skips: Vec::new(),
            seeds: Vec::new(),
            exact: false,
            ignored: Ignored::Left,
            bench: false,
            test: false,
            threads: threads.transpose()?,
            in_process: false,
            fail_fast: false,
            shuffle: None,
            report: None,
            logfile: None,
            format: Format::Pretty,
            color: colors_by_default(),
            no_capture: environment("RUST_TEST_NOCAPTURE").is_some_and(|text| text != "0"),
            show_output: false,
            report_time: false,
        })
    }

    fn set(
        &mut self,
        flag: &str,
        value: &mut dyn FnMut() -> Result<String, String>,
    ) -> Result<(), String> {
        let invalid =
            |text: &str, wanted: &str| format!("{flag} is {text:?}, but must be {wanted}");
        match flag {
            "-h" | "--help" => self.action = Action::Help,
            "--list" => self.act(flag, Action::List)?,
            "--catalog" => self.act(flag, Action::Catalog)?,
            "--samples" => self.act(flag, Action::Samples(config::count(&value()?, flag)?))?,
            "--replay" => self.act(flag, Action::Replay(value()?))?,
            "--confidence" | "--scale" | "--seed" | "--timeout" | "--budget" => {
                self.config.set(&flag[2..], &value()?, flag)?;
            }
            "--seeds" => self.seeds.push(value()?),
            "--save" => self.config.save = true,
            "--exact" => self.exact = true,
            "--skip" => self.skips.push(value()?),
            "--ignored" if self.ignored != Ignored::Included => self.ignored = Ignored::Only,
            "--include-ignored" if self.ignored != Ignored::Only => {
                self.ignored = Ignored::Included;
            }
            "--ignored" | "--include-ignored" => {
                return Err("--ignored and --include-ignored exclude each other".into());
            }
            "--bench" => self.bench = true,
            "--test" => self.test = true,
            "--test-threads" => self.threads = Some(config::count(&value()?, flag)?),
            "--in-process" | "--force-run-in-process" => self.in_process = true,
            "--fail-fast" => self.fail_fast = true,
            "--shuffle" => self.shuffle = self.shuffle.or(Some(config::random())),
            "--shuffle-seed" => {
                let text = value()?;
                self.shuffle =
                    Some(config::whole(&text).ok_or_else(|| invalid(&text, "a whole number"))?);
            }
            "--report" => self.report = Some(value()?),
            "--logfile" => self.logfile = Some(value()?),
            "-q" | "--quiet" => self.format = Format::Terse,
            "--format" => {
                self.format = match value()?.as_str() {
                    "pretty" => Format::Pretty,
                    "terse" => Format::Terse,
                    "json" => Format::Json,
                    "junit" => Format::Junit,
                    other => {
                        return Err(invalid(other, "pretty, terse, json or junit"));
                    }
                }
            }
            "--color" => {
                self.color = match value()?.as_str() {
                    "auto" => colors_by_default(),
                    "always" => true,
                    "never" => false,
                    other => return Err(invalid(other, "auto, always or never")),
                }
            }
            "--no-capture" | "--nocapture" => self.no_capture = true,
            "--show-output" => self.show_output = true,
            "--report-time" => self.report_time = true,
            // No law can be `should_panic`, so all are kept.
            "--exclude-should-panic" => {}
            "-Z" => match value()?.as_str() {
                "unstable-options" => {}
                other => return Err(invalid(other, "unstable-options")),
            },
            "--ensure-time" => return Err("--ensure-time is not supported: use --timeout".into()),
            _ => return Err(format!("unknown flag {flag:?}; --help lists the flags")),
        }
        Ok(())
    }

    fn act(&mut self, flag: &str, action: Action) -> Result<(), String> {
        match (&self.action, &action) {
            (Action::Run, _) => self.action = action,
            (Action::Help, _) | (Action::List, Action::List) => {}
            _ => {
                return Err(format!(
                    "{flag} excludes the others of --list, --catalog, --samples and --replay"
                ));
            }
        }
        Ok(())
    }

    fn settled(mut self) -> Result<Self, String> {
        if self.report.is_some()
            && matches!(self.action, Action::List | Action::Catalog | Action::Samples(_))
        {
            return Err("--report has nothing to write with --list, --catalog or --samples".into());
        }
        if !self.seeds.is_empty()
            && matches!(self.action, Action::Catalog | Action::Samples(_) | Action::Replay(_))
        {
            return Err("--seeds has no effect with --catalog, --samples or --replay".into());
        }
        // cargo-nextest always passes --nocapture, to capture for itself. Taken at its word, it
        // would bury a failure under the output of the whole search.
        if self.no_capture && environment("NEXTEST").is_some() && !std::io::stdout().is_terminal() {
            (self.no_capture, self.show_output) = (false, true);
        }
        Ok(self)
    }

    /// Whether `cargo bench` is asking, which runs no tests.
    pub fn wants_only_benchmarks(&self) -> bool {
        self.bench && !self.test
    }
}
