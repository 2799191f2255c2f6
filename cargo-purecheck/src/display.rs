//! What the command prints: results as the runner does, and progress on the standard error.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};

use console::{Term, style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use purecheck::__private::{grouped, inline};

use crate::agent::Kind;
use crate::campaign::law::{Law, Stage};
use crate::cli;
use crate::laws::Selection;

/// The time between two views of progress: on a terminal, and at first in a log.
const LIVE: Duration = Duration::from_millis(100);
const LOGGED: Duration = Duration::from_secs(10);

pub struct Display {
    /// Holds the live lines. It is hidden in a log.
    live: ProgressBar,
    started: Instant,
    shown: Instant,
    /// The laws whose results have been printed, and the notes.
    concluded: HashSet<usize>,
    notes: HashSet<String>,
    ignored: usize,
    filtered_out: usize,
}

fn count(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", grouped(number), if number == 1 { "" } else { "s" })
}

fn progress(law: &Law<'_>) -> String {
    let rate = u128::from(law.total.cases) * 1000 / law.active.as_millis().max(1);
    match law.stage {
        Stage::Shrinking => "shrinking a failure".into(),
        _ if law.turns == 0 => "waiting".into(),
        _ => format!(
            "{:>17} {:>9}/s {:>12} {:>5} in corpus, last find {} s ago",
            count(law.total.cases, "case"),
            grouped(rate.try_into().unwrap_or(u64::MAX)),
            count(law.total.edges, "edge"),
            grouped(law.total.corpus),
            law.found.elapsed().as_secs(),
        ),
    }
}

fn result(law: &Law<'_>) -> String {
    let Some(verdict) = &law.verdict else {
        return format!("{}, interrupted", style("ignored").yellow());
    };
    let (kind, total) = (format!("{:?}", verdict.kind).to_lowercase(), law.total);
    let mut counts =
        count(if verdict.kind == Kind::Proved { verdict.cases } else { total.cases }, "case");
    if law.discards > 0 && verdict.kind != Kind::Proved {
        let _ = write!(counts, ", {} discarded", grouped(law.discards));
    }
    let ok = style("ok").green();
    match verdict.kind {
        _ if !verdict.passed => format!("{} ({kind})", style("FAILED").red()),
        Kind::Proved => format!("{ok} (proved, {counts})"),
        Kind::Holds if law.is_growing() => format!(
            "{ok} (holds, {counts}, {}, coverage still growing)",
            count(total.edges, "edge")
        ),
        Kind::Holds => format!(
            "{ok} (holds, {counts}, {}, coverage stopped growing at case {})",
            count(total.edges, "edge"),
            grouped(total.found_at)
        ),
        _ => format!("{ok} ({kind}, as expected, {counts})"),
    }
}

impl Display {
    pub fn start(selection: &Selection<'_>, options: &cli::Fuzz) -> Self {
        let live = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr());
        live.set_style(
            ProgressStyle::with_template("{msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        let (concluded, notes) = Default::default();
        let (ignored, filtered_out) = (selection.ignored.len(), selection.filtered_out);
        let display = Self {
            live,
            started: Instant::now(),
            shown: Instant::now(),
            concluded,
            notes,
            ignored,
            filtered_out,
        };
        let time =
            options.time().map(|time| format!(" for {} s", time.as_secs_f64())).unwrap_or_default();
        let (laws, jobs) =
            (count(selection.laws.len() as u64, "law"), count(options.jobs() as u64, "job"));
        display.print(&format!("\nfuzzing {laws}{time}, with {jobs} and seed {}\n", options.seed));
        for name in &selection.ignored {
            display.print(&format!("test {} ... {}\n", inline(name), style("ignored").yellow()));
        }
        display
    }

    /// If nobody reads any more, what is found is still saved.
    fn print(&self, text: &str) {
        self.live.suspend(|| drop(std::io::stdout().write_all(text.as_bytes())));
    }

    pub fn note(&mut self, text: &str) {
        if self.notes.insert(text.into()) {
            self.live.suspend(|| drop(writeln!(std::io::stderr(), "note: {}", inline(text))));
        }
    }

    pub fn refresh(&mut self, laws: &[Law<'_>]) {
        let period =
            if self.live.is_hidden() { LOGGED.max(self.started.elapsed() / 10) } else { LIVE };
        if self.shown.elapsed() < period {
            return;
        }
        self.shown = Instant::now();
        let mut open: Vec<&Law<'_>> = laws.iter().filter(|law| law.stage != Stage::Ended).collect();
        let (rows, columns) = Term::stderr().size();
        let rest = open.len().saturating_sub(usize::from(rows).saturating_sub(3).max(1));
        if rest > 0 {
            open.sort_by_key(|law| {
                (law.stage != Stage::Shrinking, law.turns == 0, law.found.elapsed())
            });
            open.truncate(open.len() - rest);
        }
        let width = open.iter().map(|law| law.name.chars().count()).max().unwrap_or(0).min(40);
        let mut lines: Vec<String> = open
            .iter()
            .map(|law| format!("{:width$} {}", inline(&law.name), progress(law)))
            .collect();
        lines.extend((rest > 0).then(|| format!("and {rest} more")));
        if self.live.is_hidden() {
            for line in lines {
                let _ =
                    writeln!(std::io::stderr(), "[{} s] {line}", self.started.elapsed().as_secs());
            }
        } else {
            let fitted = |line: &String| match line.chars().count() < usize::from(columns) {
                true => line.clone(),
                false => line.split_whitespace().collect::<Vec<_>>().join(" "),
            };
            self.live.set_message(lines.iter().map(fitted).collect::<Vec<_>>().join("\n"));
        }
    }

    /// Prints the result of the law at this position, once.
    pub fn conclude(&mut self, at: usize, law: &Law<'_>) {
        if self.concluded.insert(at) {
            self.print(&format!("test {} ... {}\n", inline(&law.name), result(law)));
        }
    }

    /// Prints the other results, the failures and the summary. Says whether no law failed.
    pub fn finish(&mut self, laws: &[Law<'_>]) -> bool {
        self.live.finish_and_clear();
        let (mut reports, mut names, mut counts) =
            (String::new(), String::new(), [0, 0, self.ignored]);
        for (at, law) in laws.iter().enumerate() {
            self.conclude(at, law);
            match &law.verdict {
                Some(verdict) if verdict.passed => counts[0] += 1,
                Some(verdict) => {
                    counts[1] += 1;
                    let _ =
                        writeln!(reports, "---- {} ----\n{}", inline(&law.name), verdict.report);
                    let _ = writeln!(names, "    {}", inline(&law.name));
                }
                None => counts[2] += 1,
            }
        }
        let [passed, failed, ignored] = counts;
        if failed > 0 {
            self.print(&format!("\nfailures:\n\n{reports}failures:\n{names}"));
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
