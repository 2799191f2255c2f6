//! Conjunctions under a quantifier. Their clauses share each case, so a clause that holds could hide
//! that another is always discarded.

use super::{Evaluation, Outcome};

/// Clauses from this index on share one record for the conjunctions nested in them, which bounds memory.
const MOST_APART: usize = 64;

/// A conjunction by its position in [`Conjunctions`], and one of its clauses.
type Member = (usize, usize);

struct ConjunctionRecord {
    parent: Option<Member>,
    name: &'static str,
    /// Whether each clause has held in some case. For a `Vec`, only the clauses that every case has are
    /// tracked.
    met: Vec<bool>,
}

/// The conjunctions that any case has evaluated so far.
#[derive(Default)]
pub(crate) struct Conjunctions {
    records: Vec<ConjunctionRecord>,
    /// The clause that is being evaluated.
    pub(super) within: Option<Member>,
}

impl Conjunctions {
    fn find(&mut self, name: &'static str, count: usize) -> usize {
        let (records, parent) = (&mut self.records, self.within);
        let known = records.iter().position(|it| it.parent == parent && it.name == name);
        let at = known.unwrap_or_else(|| {
            records.push(ConjunctionRecord { parent, name, met: vec![false; count] });
            records.len() - 1
        });
        records[at].met.truncate(count);
        at
    }

    /// The number of a clause that has never held, such as "2", or "1.2" within the first.
    pub(crate) fn unmet(&self) -> Option<String> {
        let unmet = |(at, record): (usize, &ConjunctionRecord)| {
            self.number((at, record.met.iter().position(|met| !met)?))
        };
        self.records.iter().enumerate().find_map(unmet)
    }

    /// The dotted number of a clause, or `None` if only some cases have that clause.
    fn number(&self, (at, index): Member) -> Option<String> {
        let record = self.records.get(at).filter(|record| index < record.met.len())?;
        Some(match record.parent {
            Some(parent) => format!("{}.{}", self.number(parent)?, index + 1),
            None => (index + 1).to_string(),
        })
    }
}

/// The evaluation of one conjunction, which stops at its first failure.
pub(crate) struct Conjunction {
    record: Option<usize>,
    index: usize,
    count: usize,
    pub(crate) outcome: Outcome,
}

impl Conjunction {
    /// Starts a conjunction of `count` clauses. If one `may_idle`, their evidence is tracked under `name`.
    pub(crate) fn new(
        case: &mut Evaluation<'_>,
        name: &'static str,
        count: usize,
        may_idle: bool,
    ) -> Self {
        let record = (may_idle && count > 0).then(|| case.form.conjunctions.find(name, count));
        Self { record, index: 0, count, outcome: Outcome::Empty }
    }

    pub(crate) fn add(
        &mut self,
        case: &mut Evaluation<'_>,
        clause: impl FnOnce(&mut Evaluation<'_>) -> Outcome,
    ) {
        if self.outcome.fails() {
            return;
        }
        let outer = case.form.conjunctions.within;
        if let Some(record) = self.record {
            case.form.conjunctions.within = Some((record, self.index.min(MOST_APART)));
        }
        let outcome = case.part(clause);
        if outcome.fails() && self.count > 1 {
            case.fail_clause(self.index);
        }
        let all = &mut case.form.conjunctions;
        if let Some(met) = self.record.and_then(|at| all.records[at].met.get_mut(self.index)) {
            *met |= outcome == Outcome::Held;
        }
        (all.within, self.index, self.outcome) = (outer, self.index + 1, self.outcome.max(outcome));
    }
}
