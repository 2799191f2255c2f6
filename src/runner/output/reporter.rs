//! Prints the course of a suite in libtest's forms, and writes its files.

use std::fmt::Write as _;
use std::fs::File;
use std::io::Write as _;
use std::time::Instant;

use purecheck_core::internal::Findings;

use super::json::{self, Object};
use super::progress::Progress;
use super::streams::print;
use super::text::{Color, Palette, indented, inline};
use super::{failure, junit};
use crate::registry::Law;
use crate::runner::checked::Checked;
use crate::runner::cli::{Arguments, Format};
use crate::runner::rerun::TestTarget;
use crate::runner::selection::Registry;

/// News of one law.
pub enum Update<'a> {
    Started,
    /// The law has reached the case with this number.
    Reached(u64),
    Shrinking(Box<Findings>),
    Ignored(&'a str),
    Finished(Box<Checked<'a>>),
}

/// A file that gets a line for each law.
struct LineFile<'a>(Option<(&'a str, File)>);

impl<'a> LineFile<'a> {
    fn create(flag: &str, path: Option<&'a str>) -> Result<Self, String> {
        let create = |path| match File::create(path) {
            Ok(file) => Ok((path, file)),
            Err(error) => Err(format!("cannot write the {flag} file {path:?}: {error}")),
        };
        path.map(create).transpose().map(Self)
    }

    fn add(&mut self, line: &dyn Fn() -> String) -> Result<(), String> {
        let Some((path, file)) = &mut self.0 else { return Ok(()) };
        file.write_all((line() + "\n").as_bytes())
            .map_err(|error| format!("cannot write {path:?}: {error}"))
    }
}

pub struct Reporter<'a> {
    arguments: &'a Arguments,
    target: &'a TestTarget,
    palette: Palette,
    progress: Progress<'a>,
    started: Instant,
    /// The selected laws, each with its last update from when it ends until it is printed. They
    /// are printed in this order, so that the output does not depend on the threads.
    laws: Vec<(&'a Law, Option<Update<'a>>)>,
    printed: usize,
    report: LineFile<'a>,
    logfile: LineFile<'a>,
    unwritten: Result<(), String>,
    passed: usize,
    ignored: usize,
    filtered_out: usize,
    /// The name and report of each failed law. `successes` has the output of passing ones.
    failures: Vec<(&'a str, String)>,
    successes: Vec<(&'a str, String)>,
    /// The elements of `--format junit`.
    cases: String,
}

impl<'a> Reporter<'a> {
    pub fn start(
        registry: &'a Registry,
        arguments: &'a Arguments,
        target: &'a TestTarget,
        selected: &[usize],
    ) -> Result<Self, String> {
        let (is_json, count) = (arguments.format == Format::Json, selected.len());
        let reporter = Self {
            arguments,
            target,
            palette: Palette {
                colors: arguments.color && !is_json && arguments.format != Format::Junit,
            },
            progress: Progress::new(
                arguments.format == Format::Pretty
                    && !arguments.no_capture
                    && !arguments.in_process,
            ),
            started: Instant::now(),
            laws: selected.iter().map(|&at| (&registry.obligations[at].law, None)).collect(),
            printed: 0,
            report: LineFile::create("--report", arguments.report.as_deref())?,
            logfile: LineFile::create("--logfile", arguments.logfile.as_deref())?,
            unwritten: Ok(()),
            passed: 0,
            ignored: 0,
            filtered_out: registry.obligations.len() - count,
            failures: Vec::new(),
            successes: Vec::new(),
            cases: String::new(),
        };
        let shuffled =
            arguments.shuffle.map(|seed| format!(" (shuffle seed: {seed})")).unwrap_or_default();
        let event = Object::event("suite", "started").raw("test_count", &count);
        print(&match (arguments.format, arguments.shuffle) {
            (Format::Json, Some(seed)) => format!("{}\n", event.raw("shuffle_seed", &seed)),
            (Format::Json, None) => format!("{event}\n"),
            (Format::Junit, _) => String::new(),
            _ => format!("\nrunning {count} test{}{shuffled}\n", if count == 1 { "" } else { "s" }),
        });
        Ok(reporter)
    }

    /// Takes news of the law at this position among the selected ones.
    pub fn update(&mut self, at: usize, update: Update<'a>) {
        let law @ Law { name, .. } = self.laws[at].0;
        if self.arguments.format == Format::Json
            && let Some(event) = self.event(name, &update)
        {
            print(&format!("{event}\n"));
        }
        match update {
            Update::Started => {
                self.progress.start(name, self.arguments.config.for_law(law).confidence);
            }
            Update::Reached(case) => self.progress.reach(name, case),
            Update::Shrinking(_) if law.refuted => {}
            Update::Shrinking(findings) => self.progress.fail(name, *findings),
            ending => {
                self.progress.finish(name);
                self.laws[at].1 = Some(ending);
                while let Some((law, slot)) = self.laws.get_mut(self.printed)
                    && let (law, Some(ending)) = (*law, slot.take())
                {
                    self.printed += 1;
                    self.conclude(&law.name, &ending);
                }
            }
        }
    }

    pub fn refresh(&mut self) {
        self.progress.refresh(self.palette);
        if self.arguments.format == Format::Json {
            for name in self.progress.overdue() {
                print(&format!("{}\n", Object::event("test", "timeout").text("name", name)));
            }
        }
    }

    /// The JSON event for an update, if libtest has one.
    fn event(&self, name: &str, update: &Update<'_>) -> Option<Object> {
        let event = |kind: &str| Object::event("test", kind).text("name", name);
        Some(match update {
            Update::Started => event("started"),
            Update::Ignored("") => event("ignored"),
            Update::Ignored(reason) => event("ignored").text("message", reason),
            Update::Finished(checked) => {
                let (kind, text) = match checked.passed() {
                    true if self.arguments.show_output => {
                        ("ok", checked.line("", "", self.palette) + &indented("", &checked.output))
                    }
                    true => ("ok", checked.line("", "", self.palette)),
                    false => ("failed", self.account(checked)),
                };
                event(kind).raw("exec_time", &checked.time.as_secs_f64()).text("stdout", &text)
            }
            Update::Reached(_) | Update::Shrinking(_) => return None,
        })
    }

    fn account(&self, checked: &Checked<'_>) -> String {
        failure::text(checked, &self.target.rerun_law(checked.law, self.arguments), self.palette)
    }

    /// Counts, prints and logs a law that has ended.
    fn conclude(&mut self, name: &'a str, ending: &Update<'_>) {
        let (palette, config) = (self.palette, self.arguments.config);
        let (word, mark, line) = match ending {
            Update::Finished(checked) => {
                let written = self.report.add(&|| json::report(checked, config).to_string());
                self.unwritten = self.unwritten.clone().and(written);
                let time = format!(" <{:.3}s>", checked.time.as_secs_f64());
                let line = checked.line(
                    "test ",
                    if self.arguments.report_time { &time } else { "" },
                    palette,
                );
                if checked.passed() {
                    self.passed += 1;
                    if self.arguments.show_output && !checked.output.is_empty() {
                        self.successes.push((name, indented("    | ", &checked.output)));
                    }
                    ("ok", palette.paint(Color::Green, "."), line)
                } else {
                    self.failures.push((name, self.account(checked)));
                    ("failed", palette.paint(Color::Red, "F"), line)
                }
            }
            other => {
                self.ignored += 1;
                let reason = match other {
                    Update::Ignored(reason) if !reason.is_empty() => {
                        format!(", {}", inline(reason))
                    }
                    _ => String::new(),
                };
                let line = format!(
                    "test {name} ... {}{reason}\n",
                    palette.paint(Color::Yellow, "ignored")
                );
                ("ignored", palette.paint(Color::Yellow, "i"), line)
            }
        };
        let written = self.logfile.add(&|| match ending {
            Update::Ignored(reason) if !reason.is_empty() => {
                format!("{word}: {} {name}", inline(reason))
            }
            _ => format!("{word} {name}"),
        });
        self.unwritten = self.unwritten.clone().and(written);
        self.progress.clear();
        match self.arguments.format {
            Format::Pretty => print(&line),
            Format::Terse => print(&mark),
            Format::Json => {}
            Format::Junit => {
                let checked =
                    if let Update::Finished(checked) = ending { Some(&**checked) } else { None };
                let report = self.failures.last().filter(|it| it.0 == name).map(|it| it.1.as_str());
                self.cases += &junit::case(self.target.name(), name, checked, report);
            }
        }
    }

    /// Prints the failures and the summary, and says whether all passed. `mishaps` belong to no law.
    pub fn finish(mut self, mishaps: &[String]) -> Result<bool, String> {
        self.progress.clear();
        for mishap in mishaps {
            let (first, output) = mishap.split_once('\n').unwrap_or((mishap, ""));
            eprint!("\nerror: {first}\n{}", indented("    | ", output.trim()));
        }
        let is_ok = self.failures.is_empty() && mishaps.is_empty();
        let Self { passed, ignored, filtered_out, .. } = self;
        let (failed, time) = (self.failures.len(), self.started.elapsed().as_secs_f64());
        if self.arguments.format == Format::Junit {
            print(&junit::document(
                self.target.name(),
                &self.cases,
                [passed, failed, ignored],
                mishaps,
            ));
        } else if self.arguments.format == Format::Json {
            let event = Object::event("suite", if is_ok { "ok" } else { "failed" });
            let event = event
                .raw("passed", &passed)
                .raw("failed", &failed)
                .raw("ignored", &ignored)
                .raw("measured", &0);
            print(&format!(
                "{}\n",
                event.raw("filtered_out", &filtered_out).raw("exec_time", &time)
            ));
        } else {
            let result = match is_ok {
                true => self.palette.paint(Color::Green, "ok"),
                false => self.palette.paint(Color::Red, "FAILED"),
            };
            print(&format!(
                "{}{}\ntest result: {result}. {passed} passed; {failed} failed; {ignored} ignored; \
                 0 measured; {filtered_out} filtered out; finished in {time:.2}s\n\n",
                section("successes", &self.successes),
                section("failures", &self.failures),
            ));
        }
        self.unwritten.map(|()| is_ok)
    }
}

fn section(title: &str, laws: &[(&str, String)]) -> String {
    if laws.is_empty() {
        return String::new();
    }
    let (mut accounts, mut names) = (String::new(), String::new());
    for (name, account) in laws {
        let _ = writeln!(accounts, "---- {name} ----\n{account}");
        let _ = writeln!(names, "    {name}");
    }
    format!("\n{title}:\n\n{accounts}{title}:\n{names}")
}
