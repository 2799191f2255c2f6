//! Takes a case from the corpus, runs it to see what it compares, trims it, and tries edits of it.

use std::rc::Rc;

use super::comparisons::Comparisons;
use super::coverage::{Coverage, Gain};
use super::imports::Imports;
use super::successes::Successes;
use super::{Probe, Store, Trace};
use crate::case::{Ending, Trial};
use crate::mutate::{EditWeights, Mutator, Purpose, Text, Vocabulary};
use crate::rng::{Rng, SOMETIMES};
use crate::search::Starts;
use crate::search::seen::Seen;
use crate::search::strategy::{Context, Strategy};
use crate::source::{Origin, Recipe};
use crate::tape::{Kind, Outline, Tape, Token};

/// The number of edits that a parent gets. A slow edit counts as several.
const ENERGY: u32 = 48;
/// Trimming ends after this many failures in a row. Parents are trimmed because edits of needless
/// parts are wasted.
const TRIMS: u32 = 6;
/// An edited case replaces its parent if its rarity is greater by this factor.
const RARER: f32 = 1.02;
/// The factor that replaces `RARER` for a seed, which already has a high rarity, and the share of
/// the seed's steps that the edited case must take. With fewer steps, the edit has probably just
/// broken the file.
const SEED_RARER: (f32, f32) = (1.005, 0.95);
/// In a case that consists only of text, one edit in this many is structural rather than textual.
const STRUCTURE_PERIOD: usize = 32;
/// A case with at most this many steps of law code never counts as slow.
const FEW_STEPS: f32 = 1000.0;
/// The weight of the latest parent in the running mean of their steps.
const LATEST_WEIGHT: f32 = 1.0 / 16.0;

/// The main search and a restart count as stalled after these numbers of cases without a new edge.
const MAIN_STALL: u64 = 30_000;
const RESTART_STALL: u64 = 10_000;
/// For this many cases at the start of a restart, half are random, to give it a varied corpus.
const SEEDING: u64 = 512;

/// What one start of the search has learnt.
///
/// What it finds early decides what it tries later, so a bug that one start finds at once can
/// elude another for good. A search that has stalled therefore takes turns with fresh starts.
struct Start {
    coverage: Coverage,
    comparisons: Comparisons,
}

/// The case that is being edited.
struct Parent {
    case: Outline,
    /// The spans that are text or bytes, and whether the case has any choice outside them.
    texts: Vec<usize>,
    has_more: bool,
    rarity: f32,
}

/// Why the running case was proposed.
enum Motive {
    Seed,
    Import,
    /// It comes from the other start.
    Merge,
    /// It is the next parent, and may fail this many trims in a row.
    Adopt(u32),
    Trim,
    /// It is an edit. The masks hold the rows of the edit table that were drawn for text, and those
    /// that applied.
    Edit(u32, u32),
}

pub(super) struct Fuzzer {
    probe: Rc<dyn Probe>,
    vocabulary: Rc<Vocabulary>,
    imports: Imports,
    /// Whether a known crash may end the search at any case. It is then one of many short searches,
    /// so it randomises its first choices to avoid repeating the others.
    is_fragile: bool,
    most_bytes: usize,
    start: Start,
    /// The main search, during a restart.
    main: Option<Start>,
    /// The case at which the latest restart began, and the first at which another may.
    restarted: u64,
    next_restart: u64,
    /// The cases of one start that the other has still to run: a seed, or the finds of a restart.
    finds: Vec<Tape>,
    parent: Option<Parent>,
    edits_left: u32,
    trims_left: u32,
    usual_steps: f32,
    /// The steps of the case that was last taken from the corpus as a parent.
    parent_steps: f32,
    successes: Successes,
    weights: EditWeights,
    motive: Motive,
    trace: Trace,
    gain: Gain,
    /// The length of the longest list that the law has been given.
    longest: usize,
}

impl Start {
    fn new(most_bytes: usize) -> Self {
        Self { coverage: Coverage::new(most_bytes), comparisons: Comparisons::default() }
    }

    fn tapes(&self) -> Vec<Tape> {
        self.coverage.entries().iter().map(|entry| entry.case.tape.clone()).collect()
    }
}

impl Parent {
    /// Half of the time, generated text is edited as plain text rather than through its generator's
    /// choices.
    fn new(tape: &Tape, rarity: f32, rng: &mut Rng) -> Self {
        let spelled = tape.spelled().filter(|_| rng.coin());
        let case = Outline::of(spelled.unwrap_or_else(|| tape.clone()));
        let is_text = |&at: &usize| case.list(at).is_some_and(|list| Text::of(&list).is_some());
        let texts: Vec<usize> = (0..case.spans.len()).filter(is_text).collect();
        let in_texts: usize = texts.iter().map(|&at| case.spans[at].choices).sum();
        let has_more = case.tape.tokens.iter().map(Token::choices).sum::<usize>() > in_texts;
        Self { case, texts, has_more, rarity }
    }
}

impl Fuzzer {
    pub(super) fn new(
        probe: Rc<dyn Probe>,
        vocabulary: Rc<Vocabulary>,
        mut store: Box<dyn Store>,
        starts: Starts,
        most_bytes: usize,
    ) -> Self {
        store.exchange(&[]);
        Self {
            probe,
            vocabulary,
            is_fragile: store.is_fragile(),
            imports: Imports::new(store, starts),
            most_bytes,
            start: Start::new(most_bytes),
            main: None,
            restarted: 0,
            next_restart: 0,
            finds: Vec::new(),
            parent: None,
            edits_left: 0,
            trims_left: 0,
            usual_steps: 0.0,
            parent_steps: 0.0,
            successes: Successes::default(),
            weights: Purpose::Text(0).weights(),
            motive: Motive::Seed,
            trace: Trace::default(),
            gain: Gain::default(),
            longest: 0,
        }
    }

    /// Stores the corpus of the main search, and some `others`.
    fn exchange(&mut self, others: &[Tape]) {
        let coverage = &self.main.as_ref().unwrap_or(&self.start).coverage;
        let entries = coverage.entries();
        let mut corpus: Vec<_> = entries.iter().map(|it| (it.number, &it.case.tape)).collect();
        corpus.extend((0..u64::MAX).rev().zip(others));
        self.imports.store.exchange(&corpus);
        self.imports.store.report(entries.len(), coverage.edges.len(), self.longest);
    }

    /// Begins or ends a restart if it is time. Restarts take at most about half of the cases.
    fn switch_starts(&mut self, context: &mut Context) {
        let stall = self.start.coverage.stall;
        if let Some(main) = self.main.take_if(|_| stall > RESTART_STALL) {
            self.finds = std::mem::replace(&mut self.start, main).tapes();
            self.next_restart = 2 * context.case - self.restarted;
        } else if self.main.is_none() && stall > MAIN_STALL && context.case >= self.next_restart {
            self.finds.extend(self.start.coverage.any_seed(&mut context.rng));
            self.main = Some(std::mem::replace(&mut self.start, Start::new(self.most_bytes / 2)));
            self.start.coverage.is_restart = true;
            (self.restarted, context.seen) = (context.case, Seen::default());
        }
    }

    /// Returns the next case that is not an edit: an import, a case to merge, a new parent or a
    /// random case.
    fn next_parent(&mut self, context: &mut Context) -> (Origin, Motive) {
        if self.finds.is_empty() {
            self.switch_starts(context);
        }
        if self.finds.is_empty()
            && self.main.is_none()
            && let Some(origin) = self.imports.next()
        {
            return (origin, Motive::Import);
        }
        if let Some(tape) = self.finds.last() {
            return (Origin::replay(tape.clone()), Motive::Merge);
        }
        if self.is_fragile {
            self.start.coverage.scatter(&mut context.rng);
        }
        let Some((tape, is_shortest)) = self.start.coverage.choose(ENERGY, &mut context.rng) else {
            return seed(context);
        };
        self.probe.log_comparisons();
        let is_trimmed = is_shortest && (!self.is_fragile || context.rng.one_in(4));
        (Origin::replay(tape), Motive::Adopt(if is_trimmed { TRIMS } else { 0 }))
    }

    fn next_edit(&mut self, rng: &mut Rng) -> Option<(Tape, Motive)> {
        let (Start { coverage, comparisons }, parent) = (&mut self.start, self.parent.as_ref()?);
        while self.trims_left > 0 {
            self.trims_left -= 1;
            let mut mutator = Mutator::new(Purpose::Fuzzing, &coverage.corpus, rng.next());
            if let Some(tape) = mutator.trim(&parent.case) {
                return Some((tape, Motive::Trim));
            }
        }
        self.edits_left = self.edits_left.checked_sub(1)?;
        let is_structural = if parent.has_more { rng.coin() } else { rng.one_in(STRUCTURE_PERIOD) };
        let text = parent.texts.get(rng.below(parent.texts.len())).filter(|_| !is_structural);
        let purpose = text.map_or(Purpose::Fuzzing, |&at| Purpose::Text(at));
        let (aim, adapts) = (comparisons.aim(rng), text.is_some() && rng.coin());
        let mut mutator = Mutator::new(purpose, &coverage.corpus, rng.next());
        (mutator.dictionary, mutator.vocabulary) = (&comparisons.dictionary, &self.vocabulary);
        mutator.target = aim.map(|at| &comparisons.dictionary.comparisons[at]);
        let tape = match aim {
            Some(_) => mutator.input_to_state(&parent.case),
            // Most edits move what follows them, which breaks a file of a binary format.
            None if coverage.is_favour && text.is_some() && rng.coin() => {
                mutator.flip(&parent.case)
            }
            // Most edits would move an extreme off its limit or make its text invalid, so change
            // only fields.
            None if text.is_some() && !rng.one_in(SOMETIMES) => {
                coverage.mate(rng).and_then(|mate| mutator.fields(&parent.case, mate))
            }
            None => None,
        };
        let tape = tape.unwrap_or_else(|| {
            let weights = if adapts { self.weights } else { purpose.weights() };
            mutator.target = None;
            mutator.havoc(&parent.case, rng.pick(&[1, 1, 1, 1, 1, 2, 2, 2, 3, 4]), &weights)
        });
        let drawn = if text.is_some() { mutator.drawn } else { 0 };
        Some((tape, Motive::Edit(drawn, mutator.applied)))
    }
}

fn longest_list(tape: &Tape) -> usize {
    let length = |token: &Token| match token {
        Token::Run(run) => run.len(),
        Token::Choice(it) if it.kind == Kind::Length => it.value as usize,
        _ => 0,
    };
    tape.tokens.iter().map(length).max().unwrap_or(0)
}

fn seed(context: &mut Context) -> (Origin, Motive) {
    let (seed, index) = (context.rng.next(), context.case);
    (
        Origin::Random(Recipe { seed, index, replaces: index, aim: None, keeps_weights: false }),
        Motive::Seed,
    )
}

impl Strategy for Fuzzer {
    fn propose(&mut self, context: &mut Context) -> Option<Origin> {
        let has_find = self.gain.is_kept && !matches!(self.motive, Motive::Import);
        if self.imports.store.is_due() || (has_find && self.is_fragile) {
            self.exchange(&[]);
        }
        let is_seeding = self.main.is_some() && context.case < self.restarted + SEEDING;
        let origin;
        (origin, self.motive) = if is_seeding && context.rng.coin() {
            seed(context)
        } else if let Some((tape, motive)) = self.next_edit(&mut context.rng) {
            (Origin::mutant(tape, context.rng.next()), motive)
        } else {
            self.parent = None;
            self.next_parent(context)
        };
        Some(origin)
    }

    fn study(&mut self, trial: &Trial, context: &mut Context) {
        self.probe.collect(&mut self.trace);
        self.gain = Gain::default();
        let Some(tape) = trial.tape().filter(|_| trial.was_asked()) else { return };
        let (coverage, held) = (&mut self.start.coverage, matches!(trial.ending(), Ending::Held));
        let is_stored = trial.origin().is_replay() && !trial.origin().is_mutant();
        let edges = coverage.edges.len();
        self.gain = coverage.judge(tape, &self.trace, held, is_stored);
        self.longest = self.longest.max(longest_list(tape));
        if self.gain.is_kept {
            coverage.corpus.insert_shape(tape, &mut context.rng);
        }
        if coverage.edges.len() > edges && self.main.is_none() {
            self.imports.store.report(coverage.entries().len(), coverage.edges.len(), self.longest);
        }
    }

    fn hear(&mut self, trial: Trial, Context { rng, .. }: &mut Context) {
        let is_seed = match self.motive {
            Motive::Import => self.imports.is_seed(),
            Motive::Merge => self.main.is_some(),
            _ => false,
        };
        if let Some(tape) = trial.tape().filter(|_| is_seed && trial.was_asked()) {
            self.start.coverage.keep_seed(tape);
        }
        // This is never reached for an import that ends the search, so such a case stays in the store.
        match self.motive {
            Motive::Import => return self.imports.hear(trial),
            Motive::Merge => drop(self.finds.pop()),
            _ => {}
        }
        let Some(tape) = trial.tape() else { return };
        let Start { coverage, comparisons } = &mut self.start;
        let (Gain { is_kept, rarity }, steps) = (self.gain, self.trace.steps as f32);
        match (&self.motive, &mut self.parent) {
            (&Motive::Adopt(trims), parent) => {
                // One very slow parent must not make slow edits seem usual.
                let capped = steps.min(4.0 * self.usual_steps + FEW_STEPS);
                self.usual_steps += (capped - self.usual_steps) * LATEST_WEIGHT;
                self.parent_steps = steps;
                // Only the shortest case of a target is trimmed, so this is its combination.
                if trims == 0 {
                    coverage.rate_combination(rarity.unwrap_or_default());
                }
                comparisons.learn(std::mem::take(&mut self.trace.comparisons), coverage, rng);
                if self.is_fragile {
                    comparisons.scatter(rng);
                }
                coverage.corpus.insert_shape(tape, rng);
                *parent = Some(Parent::new(tape, rarity.unwrap_or_default(), rng));
                (self.edits_left, self.trims_left) = (ENERGY, trims);
                self.weights = self.successes.weights();
            }
            (Motive::Trim, Some(parent)) => {
                if let Some(rarity) = rarity.filter(|_| is_kept) {
                    (*parent, self.trims_left) = (Parent::new(tape, rarity, rng), TRIMS);
                }
            }
            (&Motive::Edit(drawn, applied), Some(parent)) => {
                // A slow edit counts as several.
                let usual = if coverage.is_favour { self.parent_steps } else { self.usual_steps };
                let extra = (steps / (2.0 * usual + FEW_STEPS)) as u32;
                self.edits_left = self.edits_left.saturating_sub(extra);
                coverage.charge(extra);
                let (margin, share) =
                    if coverage.has_chosen_seed() { SEED_RARER } else { (RARER, 0.0) };
                let is_sound = extra == 0 && steps >= self.parent_steps * share;
                let rarer = rarity.filter(|&it| it > parent.rarity * margin && is_sound);
                self.successes.count(drawn, if is_kept || rarer.is_some() { applied } else { 0 });
                if let Some(rarity) = rarer.filter(|&it| coverage.keep_combination(tape, it)) {
                    *parent = Parent::new(tape, rarity, rng);
                }
            }
            _ => {}
        }
    }
}

impl Drop for Fuzzer {
    /// Stores the corpus, with the finds that the main search has not judged yet, for the next
    /// search to judge.
    fn drop(&mut self) {
        let others = if self.main.is_some() { self.start.tapes() } else { self.finds.clone() };
        self.exchange(&others);
    }
}
