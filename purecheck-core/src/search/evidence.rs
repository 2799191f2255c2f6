//! Counts what the cases have shown, so that no law passes without evidence.

use crate::case::notes::Notes;
use crate::case::panics::Panic;
use crate::case::{
    CommandVariant, Concurrency, Ending, Event, Executor, Score, Trial, generator_of,
};
use crate::explain::unsteady;
use crate::report::{Findings, Label, Verdict, grouped};
use crate::source::{Hint, MOST_EVEN_ELEMENTS, Obstacle, Odometer, Origin};

/// A generator that has refused this many draws and never given a value is taken to have none.
const LEAST_REFUSALS: u64 = 8;
/// A command that was drawn this often and never accepted makes the law `Vacuous`. The bound is high,
/// since a command may need a state that few sequences reach.
const LEAST_COMMANDS: u64 = 100;

#[derive(Default)]
pub(super) struct Evidence {
    pub(super) cases: u64,
    accepted: u64,
    /// The accepted cases about which the law claimed nothing.
    empty: u64,
    discards: u64,
    /// The discards that the law itself made.
    assumed: u64,
    /// The first complaint of a generator.
    complaint: Option<String>,
    /// The argument that a filter last rejected.
    filtered: &'static str,
    /// An argument that differed for the same choices.
    pub(super) unsteady: Option<&'static str>,
    labels: Vec<Label>,
    /// In an exhaustive search, the total probability of the accepted cases under the stated weights.
    /// `chances` has the same for each label that `cover!` demands.
    chance: f64,
    chances: Vec<(String, f64)>,
    has_weights: bool,
    is_cut_short: bool,
    /// The highest score of each `maximize!`.
    records: Vec<Score>,
    /// The accepted cases in which law code caught a panic, and the first of those panics.
    catches: u64,
    first_caught: Option<Panic>,
}

impl Evidence {
    #[inline(always)]
    pub(super) fn count(&mut self, trial: &Trial) {
        match trial.ending() {
            Ending::Held => self.accepted += 1,
            Ending::Empty => (self.accepted, self.empty) = (self.accepted + 1, self.empty + 1),
            Ending::Discarded | Ending::Rejected => self.discard(trial),
            Ending::Stopped => return,
            Ending::Skipped | Ending::Failed(_) => {}
        }
        self.cases += 1;
        self.is_cut_short |= trial.traits().is_cut_short;
        if let Origin::Enumerated(odometer) = trial.origin() {
            self.weigh(trial, odometer);
        }
        if let Some(details) = trial.any_details() {
            self.take_notes(trial, &details.notes);
        }
    }

    fn weigh(&mut self, trial: &Trial, odometer: &Odometer) {
        if !matches!(trial.ending(), Ending::Held | Ending::Empty) || !odometer.is_single_pass() {
            return;
        }
        let chance = trial.traits().bias.unwrap_or(1.0) / odometer.estimate() as f64;
        (self.chance, self.has_weights) =
            (self.chance + chance, self.has_weights | trial.traits().has_weights);
        for label in
            trial.any_details().iter().flat_map(|it| &it.notes.labels).filter(|it| it.count > 0)
        {
            match self.chances.iter_mut().find(|it| it.0 == label.name) {
                Some((_, sum)) => *sum += chance,
                None if label.demand.is_some() => self.chances.push((label.name.clone(), chance)),
                None => {}
            }
        }
    }

    /// The share of the accepted cases that have this label, by their weights if all were tried.
    fn share(&self, label: &Label, proved: bool) -> f64 {
        match self.chances.iter().find(|it| it.0 == label.name) {
            // The margin allows for rounding, since a demand may equal the stated share exactly.
            Some((_, chance)) if proved && self.has_weights => chance / self.chance + 1e-9,
            _ => label.count as f64 / self.accepted as f64,
        }
    }

    fn discard(&mut self, trial: &Trial) {
        self.discards += 1;
        match trial.any_details().and_then(|it| Some((it.argument, it.obstacle.as_ref()?))) {
            None => self.assumed += 1,
            Some((argument, Obstacle::Filtered)) => self.filtered = argument,
            Some((argument, Obstacle::Invalid(reason) | Obstacle::Broken(reason))) => {
                let complaint = || format!("{} gave no value: {reason}", generator_of(argument));
                self.complaint.get_or_insert_with(complaint);
            }
        }
    }

    fn take_notes(&mut self, trial: &Trial, notes: &Notes) {
        let is_accepted = matches!(trial.ending(), Ending::Held | Ending::Empty);
        for Label { name, count, demand } in &notes.labels {
            Label::among(&mut self.labels, name, *demand).count += count * u64::from(is_accepted);
        }
        for score in trial.scores() {
            score.raise(&mut self.records);
        }
        if let Some(panic) = notes.caught.first().filter(|_| is_accepted) {
            self.catches += 1;
            self.first_caught.get_or_insert_with(|| panic.clone());
        }
    }

    /// The verdict, with the counts so far.
    pub(super) fn findings(&self, verdict: Verdict) -> Findings {
        let (cases, discards, labels) = (self.cases, self.discards, self.labels.clone());
        Findings { cases, discards, labels, ..Findings::new(verdict) }
    }

    /// The verdict on a single case, of which no coverage can be asked.
    pub(super) fn of_one_case(&self) -> Findings {
        let cause = "the input is too short for a case, or its case was discarded".into();
        match self.accepted - self.empty {
            0 => Findings { cause: Some(cause), ..self.findings(Verdict::Vacuous) },
            _ => self.findings(Verdict::Holds),
        }
    }

    /// The verdict where no case has failed. `cover!` demands nothing unless the sample `is_fair`.
    pub(super) fn conclude(
        &self,
        executor: &Executor<'_>,
        proved: bool,
        is_fair: bool,
    ) -> Findings {
        let mut findings = self.findings(if proved { Verdict::Proved } else { Verdict::Holds });
        findings.cause.clone_from(&self.complaint);
        findings.notes.extend(self.unsteady.map(|it| format!("not proved, as {}", unsteady(it))));
        if let Some(panic) = &self.first_caught {
            let (count, text) = (grouped(self.catches), panic.text().replace('\n', " "));
            findings.notes.push(format!(
                "the law or a task caught a panic in {count} of the cases; the first {text}"
            ));
        }
        match executor.form().concurrency {
            // A guided search reports no notes at its end, so this one is sent at once.
            Some(seen) if executor.setup.is_guided && seen.most_threads < 2 => {
                executor.setup.tell(|| Event::Note(schedules(seen, self.accepted)));
            }
            Some(seen) if executor.clause.example.is_none() => {
                findings.notes.push(schedules(seen, self.accepted));
            }
            _ => {}
        }
        if self.is_cut_short && !proved {
            findings.notes.push(format!(
                "the stated lengths allow cases too large to be drawn evenly: that stops at {} elements a case",
                grouped(MOST_EVEN_ELEMENTS as u64)
            ));
        }
        for Score { place, value } in &self.records {
            findings.notes.push(format!("the highest score on line {} was {value}", place.line()));
        }
        for command in &executor.form().commands {
            if !command.is_accepted && command.drawn < LEAST_COMMANDS {
                findings.notes.push(never_accepted(command));
            }
        }
        if !is_fair {
            findings.labels.iter_mut().for_each(|label| label.demand = None);
        }
        if self.accepted == 0 && self.assumed == 0 && self.complaint.is_some() {
            findings.verdict = Verdict::Unstated;
        } else if let Some((verdict, cause)) =
            barren(executor, proved).filter(|_| self.accepted > 0)
        {
            (findings.verdict, findings.cause) = (verdict, Some(cause));
        } else if let Some(lack) = self.lack(executor, &findings.labels, proved) {
            let of = |axiom: &str| {
                format!("{lack}, in axiom {}", axiom.rsplit("::").next().unwrap_or(axiom))
            };
            findings.cause = Some(executor.clause.axiom.map_or_else(|| lack.clone(), of));
            findings.verdict = Verdict::Vacuous;
        }
        findings
    }

    fn lack(&self, executor: &Executor<'_>, labels: &[Label], proved: bool) -> Option<String> {
        if self.accepted == 0 {
            return Some(match executor.clause.example {
                Some(number) => format!("example {number} does not meet the assumptions"),
                None if self.assumed > 0 => "no case met the assumptions".into(),
                None => {
                    format!("the filter in {} let no case through", generator_of(self.filtered))
                }
            });
        }
        let form = executor.form();
        if self.accepted == self.empty {
            return Some("nothing was claimed: the conjunction was empty in every case".into());
        }
        if let Some(number) = form.conjunctions.unmet() {
            return Some(format!("no case met the assumptions of clause {number}, or it is empty"));
        }
        if let Some(command) =
            form.commands.iter().find(|it| !it.is_accepted && it.drawn >= LEAST_COMMANDS)
        {
            return Some(never_accepted(command));
        }
        labels.iter().find_map(|label| {
            let share = self.share(label, proved);
            let demand = label.demand.filter(|&demand| share < demand)?;
            Some(format!(
                "cover {:?} demands {:.1}% of the cases, and got {:.1}% ({} of {})",
                label.name,
                100.0 * demand,
                100.0 * share,
                grouped(label.count),
                grouped(self.accepted),
            ))
        })
    }
}

/// The note for a law about threads that has passed this number of `cases`.
fn schedules(Concurrency { scheduler, most_threads, .. }: Concurrency, cases: u64) -> String {
    match (scheduler, most_threads) {
        (None, _) => "the system chose the schedules, and seldom finds a race: `cargo purecheck test` searches them".into(),
        (_, ..2) => "no second thread ran under the scheduler, so there was nothing to search".into(),
        _ => format!("{} schedules of up to {most_threads} threads were tried", grouped(cases)),
    }
}

fn never_accepted(CommandVariant { name, drawn, .. }: &CommandVariant) -> String {
    format!("the command `{name}` never met its assumptions, in {} draws", grouped(*drawn))
}

/// The verdict if a nested generator never gave a value, as in a list that was always empty.
fn barren(executor: &Executor<'_>, proved: bool) -> Option<(Verdict, String)> {
    let least = if proved { 1 } else { LEAST_REFUSALS };
    let account = executor.accounts().iter().find(|it| it.values == 0 && it.refusals >= least)?;
    Some(match &account.obstacle {
        Some(Obstacle::Invalid(reason)) => {
            (Verdict::Unstated, format!("{} never gave a value: {reason}", account.generator()))
        }
        _ => (
            Verdict::Vacuous,
            format!("the filter in {} let no value through", account.generator()),
        ),
    })
}

/// Adds the labels that appear in the law's text but were never reached. An unreached `cover!` makes
/// the law `Vacuous`.
pub(super) fn add_unreached(findings: &mut Findings, hints: &mut dyn Iterator<Item = &Hint>) {
    for hint in hints {
        let (Hint::Label(name) | Hint::Cover(name)) = *hint else { continue };
        if findings.labels.iter().any(|label| label.name == name) {
            continue;
        }
        findings.labels.push(Label::new(name.into(), 0, None));
        if matches!(hint, Hint::Cover(_)) && findings.verdict.passes() {
            findings.verdict = Verdict::Vacuous;
            findings.cause = Some(format!("no case reached cover {name:?}"));
        }
    }
}
