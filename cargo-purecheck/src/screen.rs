//! What the command prints: results as the runner does, and progress on the standard error.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};

use console::{Term, style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use purecheck::__command::{Checked, Palette, Symptom, grouped, inline, report};
use purecheck::Verdict;

use crate::failures::is_known;
use crate::laws::Selection;
use crate::standing::{Stage, Standing};
use crate::{cli, progress, sanitizer};

/// The time between two views of progress: on a terminal, and at first in a log.
const LIVE: Duration = Duration::from_millis(100);
const LOGGED: Duration = Duration::from_secs(10);

pub struct Screen {
    /// Holds the live lines. It is hidden in a log.
    live: ProgressBar,
    started: Instant,
    shown: Instant,
    /// The laws whose results have been printed, and the notes.
    concluded: HashSet<usize>,
    notes: HashSet<String>,
    ignored: usize,
    filtered_out: usize,
    /// Whether new failures are told from known ones.
    tallies: bool,
}

fn count(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// How many of the failures are new, and how many the user has a case of.
fn tally(reports: &[&Checked<'_>]) -> String {
    let known = reports.iter().filter(|report| is_known(report)).count();
    format!("{} new, {known} known", reports.len() - known)
}

/// The places of the panics that fail several laws, each with those laws.
fn shared_panics(laws: &[Standing<'_>]) -> String {
    let mut places = BTreeMap::<&str, BTreeSet<&str>>::new();
    for law in laws {
        for bug in law.reports().into_iter().filter_map(|report| report.findings.bug.as_ref()) {
            if let Symptom::Panic(Some(place)) = &bug.symptom {
                places.entry(place).or_default().insert(&law.selected.title);
            }
        }
    }
    let mut text = String::new();
    for (place, titles) in places.iter().filter(|(_, titles)| titles.len() > 1) {
        let _ = writeln!(text, "\n{} laws panic at {}:", titles.len(), inline(place));
        for title in titles {
            let _ = writeln!(text, "    {}", inline(title));
        }
    }
    text
}

fn result(law: &Standing<'_>, tallies: bool) -> String {
    let reports = law.reports();
    if let Some(first) = reports.first() {
        let outcome = if tallies { tally(&reports) } else { first.findings.outcome() };
        return format!("{} ({outcome})", style("FAILED").red());
    }
    let Some(checked) = &law.result else {
        return format!("{}, interrupted", style("ignored").yellow());
    };
    let (verdict, total) = (checked.findings.verdict, law.total);
    let ok = style("ok").green();
    if law.turns == 0 && verdict.passes() && checked.passed() {
        return format!("{ok} ({verdict}, {})", checked.findings.counts());
    }
    let mut counts = count(
        if verdict == Verdict::Proved || law.turns == 0 {
            checked.findings.cases
        } else {
            total.cases
        },
        "case",
    );
    if law.discards > 0 && verdict != Verdict::Proved {
        let _ = write!(counts, ", {} discarded", grouped(law.discards));
    }
    if total.longest > 0 && verdict == Verdict::Holds {
        let _ = write!(counts, ", lengths up to {}", grouped(total.longest));
    }
    match verdict {
        Verdict::Proved => format!("{ok} (proved, {counts})"),
        Verdict::Holds if law.is_growing() => format!(
            "{ok} (holds, {counts}, {}, coverage still growing)",
            count(total.edges, "edge")
        ),
        Verdict::Holds => format!(
            "{ok} (holds, {counts}, {}, coverage stopped growing at case {})",
            count(total.edges, "edge"),
            grouped(total.found_at)
        ),
        _ => format!("{ok} ({verdict}, as expected, {counts})"),
    }
}

impl Screen {
    pub fn start(selection: &Selection<'_>, options: &cli::Fuzz) -> Self {
        let live = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr());
        live.set_style(
            ProgressStyle::with_template("{msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        let (concluded, notes) = Default::default();
        let (ignored, filtered_out) = (selection.ignored.len(), selection.filtered_out);
        let screen = Self {
            live,
            started: Instant::now(),
            shown: Instant::now(),
            concluded,
            notes,
            ignored,
            filtered_out,
            tallies: options.keep_going && options.replay.is_none(),
        };
        let time =
            options.time().map(|time| format!(" for {} s", time.as_secs_f64())).unwrap_or_default();
        let (laws, jobs) =
            (count(selection.laws.len() as u64, "law"), count(options.jobs() as u64, "job"));
        let doing = match (&options.replay, options.is_sampling) {
            (Some(_), _) => "replaying",
            (None, true) => "checking",
            (None, false) => "fuzzing",
        };
        screen.print(&format!("\n{doing} {laws}{time}, with {jobs} and seed {}\n", options.seed));
        for name in &selection.ignored {
            screen.print(&format!("test {} ... {}\n", inline(name), style("ignored").yellow()));
        }
        screen
    }

    /// Ignores write errors, so that failures are still saved after the standard output has been closed.
    fn print(&self, text: &str) {
        self.live.suspend(|| drop(std::io::stdout().write_all(text.as_bytes())));
    }

    pub fn note(&mut self, text: &str) {
        if self.notes.insert(text.into()) {
            self.live.suspend(|| drop(writeln!(std::io::stderr(), "note: {}", inline(text))));
        }
    }

    pub fn refresh(&mut self, laws: &[Standing<'_>]) {
        let period =
            if self.live.is_hidden() { LOGGED.max(self.started.elapsed() / 10) } else { LIVE };
        if self.shown.elapsed() < period {
            return;
        }
        self.shown = Instant::now();
        let open = laws.iter().filter(|law| law.stage != Stage::Ended);
        if self.live.is_hidden() {
            let seconds = self.started.elapsed().as_secs();
            for law in open {
                let _ = writeln!(std::io::stderr(), "[{seconds} s] {}", progress::line(law));
            }
        } else {
            let (rows, columns) = Term::stderr().size();
            self.live.set_message(progress::table(open.collect(), rows.into(), columns.into()));
        }
    }

    /// Prints the result of the law at this position, once.
    pub fn conclude(&mut self, at: usize, law: &Standing<'_>) {
        if self.concluded.insert(at) {
            self.print(&format!(
                "test {} ... {}\n",
                inline(&law.selected.title),
                result(law, self.tallies)
            ));
            let passed = law.result.iter().filter(|it| it.passed() && law.turns == 0);
            for note in passed.flat_map(|it| &it.findings.notes) {
                self.note(&format!("{}: {note}", law.selected.title));
            }
        }
    }

    /// Prints the other results, the failures and the summary. Says whether no law failed.
    pub fn finish(&mut self, laws: &[Standing<'_>]) -> bool {
        self.live.finish_and_clear();
        let (mut reports, mut names, mut counts) =
            (String::new(), String::new(), [0, 0, self.ignored]);
        for (at, law) in laws.iter().enumerate() {
            self.conclude(at, law);
            let (failures, title) = (law.reports(), inline(&law.selected.title));
            if failures.is_empty() {
                counts[if law.result.is_some() { 0 } else { 2 }] += 1;
                continue;
            }
            counts[1] += 1;
            for checked in &failures {
                let rerun = law.selected.rerun.of(&checked.findings);
                let report = sanitizer::readable(&report(checked, &rerun, Palette::PLAIN));
                let age = if is_known(checked) { " (known)" } else { " (new)" };
                let age = if self.tallies { age } else { "" };
                let _ = writeln!(reports, "---- {title}{age} ----\n{report}");
            }
            let _ = writeln!(names, "    {title}");
        }
        let [passed, failed, ignored] = counts;
        if failed > 0 {
            self.print(&format!(
                "\nfailures:\n\n{reports}failures:\n{names}{}",
                shared_panics(laws)
            ));
        }
        let result = if failed == 0 { style("ok").green() } else { style("FAILED").red() };
        self.print(&format!(
            "\ntest result: {result}. {passed} passed; {failed} failed; {ignored} ignored; 0 measured; {} filtered out; finished in {:.2}s\n\n",
            self.filtered_out,
            self.started.elapsed().as_secs_f64(),
        ));
        failed == 0
    }
}
