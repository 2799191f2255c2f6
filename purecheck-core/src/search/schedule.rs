//! Decides which source makes the next case.
//!
//! Nothing here knows the confidence, so a longer search only adds cases to a shorter one.

use super::examiner::{Ending, Examiner};
use super::guided::Pool;
use super::twins;
use crate::choice::tape::{Tape, mix};
use crate::source::rng::Rng;
use crate::source::run::Gate;
use crate::source::small::Small;
use crate::source::wide::Ticket;
use crate::source::{Mode, Source};

/// So many cases are small before any other.
const OPENING: u64 = 32;
/// A case of more tokens gets no twins, whose copies would set the peak of memory.
const LONGEST_TWIN: usize = 16_384;
/// Nested quantifiers with up to so many cases are worth one straight pass towards a proof.
const PROVABLE: u64 = 1 << 26;

#[derive(Clone, Copy, PartialEq)]
enum Enumeration {
    /// It makes every case.
    Exhaustive,
    Deepening,
    /// It makes every other case, in a single pass.
    Proving,
    /// Deepening again, as that pass would not end.
    Resigned,
    Complete,
}

pub(super) struct Schedule {
    enumeration: Enumeration,
    seed: u64,
    rng: Rng,
    wide_cases: u64,
    wide_discards: u64,
    bred_cases: u64,
    bred_discards: u64,
    pool: Pool,
    /// The last recorded wide case, and how many twins of it are still to come.
    original: Tape,
    twins_due: u32,
    /// How many recorded cases in a row had nothing to twin.
    twinless: u32,
}

impl Schedule {
    pub(super) fn new(source: &mut Source, seed: u64, exhaustive: bool) -> Self {
        source.small = if exhaustive { Small::single_pass() } else { Small::default() };
        source.obstacle = None;
        let seed = Rng(mix(seed, 1)).next();
        Self {
            enumeration: if exhaustive { Enumeration::Exhaustive } else { Enumeration::Deepening },
            seed,
            rng: Rng(!seed),
            wide_cases: 0,
            wide_discards: 0,
            bred_cases: 0,
            bred_discards: 0,
            pool: Pool::default(),
            original: Tape::default(),
            twins_due: 0,
            twinless: 0,
        }
    }

    #[inline(always)]
    pub(super) fn has_proved(&self, source: &Source) -> bool {
        matches!(self.enumeration, Enumeration::Complete) && !source.boundless
    }

    #[inline(always)]
    pub(super) fn run_next(&mut self, examiner: &mut Examiner<'_>) -> Ending {
        let case = examiner.case;
        // The small source has less and less to add, and its cases cost more than they seem to.
        let small_period = match self.enumeration {
            Enumeration::Exhaustive => 1,
            Enumeration::Complete => 0,
            _ if case <= OPENING => 1,
            Enumeration::Proving => 2,
            _ if case <= 1 << 10 => 4,
            _ if case <= 1 << 12 => 8,
            _ => 32,
        };
        if case & u64::wrapping_sub(small_period, 1) == 0 {
            return self.run_small(examiner);
        }
        if self.twins_due > 0
            && let Some(twin) = self.twin()
        {
            self.run_mutant(examiner, twin)
        } else if self.is_guided()
            && let Some(tape) = self.offspring()
        {
            let ending = self.run_mutant(examiner, tape);
            self.bred_cases += 1;
            self.bred_discards += u64::from(ending != Ending::Held);
            ending
        } else {
            self.run_wide(examiner)
        }
    }

    /// Whether so many cases are discarded that accepted ones are worth building on.
    #[inline(always)]
    fn is_guided(&self) -> bool {
        self.wide_discards >= 8 && self.wide_discards > self.wide_cases >> 2
    }

    /// A bred case, most of the time. Where breeding does worse than chance, only now and then.
    fn offspring(&mut self) -> Option<Tape> {
        let share = |discards: u64, cases: u64| discards as f64 / cases as f64;
        let is_worse = self.bred_cases > 100
            && 1.0 - share(self.bred_discards, self.bred_cases)
                < (1.0 - share(self.wide_discards, self.wide_cases)) / 2.0;
        (self.rng.one_in(5) == is_worse).then(|| self.pool.offspring(&mut self.rng))?
    }

    fn run_small(&mut self, examiner: &mut Examiner<'_>) -> Ending {
        examiner.source.mode = Mode::Small;
        let recording = self.is_guided();
        let mut repeats = 0;
        loop {
            // Where passes grow slowly they are nearly all repeats, and one is let through.
            examiner.source.run.gate = if repeats < 32 { Gate::Fresh } else { Gate::Open };
            let ending = examiner.run(recording);
            examiner.source.run.gate = Gate::Open;
            if matches!(ending, Ending::Failed | Ending::Stopped) {
                return ending;
            }
            let source = &mut examiner.source;
            let repeated = !source.run.asked && source.small.is_repeat() && repeats < 32;
            self.advance(source, examiner.case);
            if !repeated || self.enumeration == Enumeration::Complete {
                return self.learn(source, ending, recording);
            }
            source.obstacle = None;
            repeats += 1;
        }
    }

    fn advance(&mut self, source: &mut Source, case: u64) {
        let provable = |source: &Source| !source.boundless && source.small.estimate() <= PROVABLE;
        match self.enumeration {
            Enumeration::Deepening if case >= OPENING && source.run.nests && provable(source) => {
                (source.small, self.enumeration) = (Small::single_pass(), Enumeration::Proving);
            }
            Enumeration::Proving if !provable(source) => {
                (source.small, self.enumeration) = (Small::default(), Enumeration::Resigned);
            }
            _ if source.small.advance() => {}
            _ => self.enumeration = Enumeration::Complete,
        }
    }

    #[inline(always)]
    fn run_wide(&mut self, examiner: &mut Examiner<'_>) -> Ending {
        self.wide_cases += 1;
        let ticket = Ticket { seed: self.seed, index: self.wide_cases, fills: false };
        (examiner.source.mode, examiner.source.wide.ticket) = (Mode::Wide, ticket);
        // Recording is slow, so a law that has nothing to twin is asked for it less and less.
        let twinned = match self.twinless {
            0..8 => ticket.index & 1 == 1,
            twinless => ticket.index & ((1 << (twinless >> 2)) - 1) == 1,
        };
        let recording = twinned || (self.is_guided() && !ticket.is_long());
        let ending = examiner.run(recording);
        if matches!(ending, Ending::Discarded | Ending::Rejected) {
            self.wide_discards += 1;
        }
        if twinned && examiner.source.tape.tokens.len() <= LONGEST_TWIN {
            self.original.tokens.clone_from(&examiner.source.tape.tokens);
            self.twins_due = if ticket.is_long() { 6 } else { 1 };
        }
        self.learn(&examiner.source, ending, recording)
    }

    fn twin(&mut self) -> Option<Tape> {
        let twin = twins::twin(&self.original, &mut self.rng);
        (self.twins_due, self.twinless) = match twin {
            Some(_) => (self.twins_due - 1, 0),
            None => (0, 48.min(self.twinless + 1)),
        };
        twin
    }

    fn run_mutant(&mut self, examiner: &mut Examiner<'_>, tape: Tape) -> Ending {
        let source = &mut examiner.source;
        (source.mode, source.replay.tape) = (Mode::Mutant, tape);
        source.wide.ticket = Ticket { seed: self.rng.next(), index: 0, fills: true };
        let recording = self.is_guided();
        let ending = examiner.run(recording);
        self.learn(&examiner.source, ending, recording)
    }

    #[inline(always)]
    fn learn(&mut self, source: &Source, ending: Ending, recorded: bool) -> Ending {
        if recorded && matches!(ending, Ending::Held) && self.is_guided() {
            self.pool.admit(&source.tape, &mut self.rng);
        }
        ending
    }
}
