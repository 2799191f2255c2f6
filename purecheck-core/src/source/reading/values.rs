//! Reads the choices of one argument off its term.

use super::arguments::Expected;
use super::{Pending, Reading, brief};
use crate::report::grouped;
use crate::tape::{Domain, Kind, Run, float};
use crate::term::{self, Term};

impl Reading {
    fn terms(&mut self) -> Option<&mut Vec<Option<Term>>> {
        // This generator draws its elements one by one.
        if let Some(pending) = self.open.last_mut()
            && let Pending::Run(run) = pending
        {
            let elements = Term::Plain(run.clone()).elements()?;
            *pending = Pending::Terms(elements.into_iter().rev().map(Some).collect());
        }
        if let Some(Pending::Terms(terms)) = self.open.last_mut() { Some(terms) } else { None }
    }

    pub(super) fn put_back(&mut self, terms: impl DoubleEndedIterator<Item = Option<Term>>) {
        if let Some(pending) = self.terms() {
            pending.extend(terms.rev());
        }
    }

    /// The next term that is a value. Recorded alternatives before it are skipped, as this generator
    /// has none.
    pub(super) fn next_value(&mut self) -> Option<Term> {
        let terms = self.terms()?;
        while let [_, .., Some(Term::Leaf(Kind::Variant, _))] = terms[..] {
            terms.pop();
        }
        terms.pop()?
    }

    /// Like `next_value`, but it looks inside any groups that another generator has put around the value.
    fn next_inner(&mut self) -> Option<Term> {
        loop {
            match self.next_value()? {
                Term::Choices(items) => self.put_back(items.iter().cloned().map(Some)),
                term => return Some(term),
            }
        }
    }

    pub(in crate::source) fn peek(&self) -> Option<&Term> {
        if let Some(Pending::Terms(terms)) = self.open.last() {
            terms.last()?.as_ref()
        } else {
            None
        }
    }

    pub(in crate::source) fn refuse_term(&mut self, term: &Term) {
        self.refuse(|| format!("the generator cannot give `{}`", brief(term)));
    }

    pub(in crate::source) fn open(&mut self) {
        let term = if self.terms().is_some() { self.next_value() } else { self.claim() };
        self.open.push(Pending::Terms(match term {
            Some(Term::Choices(items)) => items.iter().rev().cloned().map(Some).collect(),
            term => vec![term],
        }));
    }

    pub(in crate::source) fn close(&mut self) {
        let Some(Pending::Terms(unread)) = self.open.pop() else { return };
        let is_something = |it: &Term| !matches!(it, Term::Record(it) if it.fields.is_empty() && it.name.is_empty());
        let Some(term) = unread.into_iter().flatten().rfind(is_something) else { return };
        // A term is left unread, as with `elements`. Only the argument's `Debug` text can then confirm
        // the guess.
        self.is_blind = true;
        if !matches!(self.expected, Expected::Whole(_)) {
            self.refuse_term(&term);
        }
    }

    /// The value of a choice, unless the term leaves it open.
    pub(in crate::source) fn choose(&mut self, Domain { kind, lo, hi }: Domain) -> Option<i128> {
        let term = if kind == Kind::Variant {
            self.alternative(hi as usize + 1)
        } else {
            self.next_inner()
        };
        let Some(term) = term else {
            self.fit.has_gaps = true;
            return None;
        };
        let is_whole = |kind: Kind| matches!(kind, Kind::Integer | Kind::Opaque);
        let value = match term {
            Term::Leaf(own, key) if own.is_float() && kind.is_float() => {
                Some(float::rounded(kind, float::value(key)))
            }
            Term::Leaf(own, value) if own == kind || (is_whole(own) && is_whole(kind)) => {
                Some(value)
            }
            _ => None,
        };
        let value = value.filter(|it| (lo..=hi).contains(it));
        if value.is_none() {
            self.refuse_term(&term);
        }
        value
    }

    /// Reads one of `count` unnamed alternatives. If the term has a value instead, the alternative is
    /// guessed.
    fn alternative(&mut self, count: usize) -> Option<Term> {
        let chosen = match self.peek()?.clone() {
            Term::Leaf(Kind::Variant, recorded) => {
                self.terms()?.pop();
                let options = if self.varies { count } else { 1 };
                match self.guesses.choose(["moved", &recorded.to_string()], options, false) {
                    0 => recorded,
                    step => (recorded + step as i128) % count as i128,
                }
            }
            value => {
                self.guesses.choose([&self.open.len().to_string(), &brief(&value)], count, false)
                    as i128
            }
        };
        Some(Term::Leaf(Kind::Variant, chosen))
    }

    /// Starts a list of text or of other values, and gives its length unless that is left open.
    pub(in crate::source) fn length(
        &mut self,
        (lo, hi): (usize, usize),
        is_text: bool,
    ) -> Option<usize> {
        let Some(mut term) = self.next_inner() else {
            self.fit.has_gaps = true;
            return None;
        };
        if let (Term::Plain(run), true) = (&term, is_text)
            && run.domain().kind == Kind::Integer
        {
            term = Term::Plain(term::characters(&self.text(run)?));
        }
        let length = match &term {
            Term::Plain(run) => run.len(),
            Term::List(items) => items.len(),
            _ => {
                self.refuse_term(&term);
                return None;
            }
        };
        if !(lo..=hi).contains(&length) {
            self.refuse(|| format!("the generator gives no length of {}", grouped(length as u64)));
            return None;
        }
        match (term, self.open.last_mut()) {
            (Term::Plain(run), Some(pending)) => *pending = Pending::Run(run),
            (list, _) => self.put_back(list.elements()?.into_iter().map(Some)),
        }
        Some(length)
    }

    /// All elements of the current list at once, if they are plain and lie in the `domain`.
    pub(in crate::source) fn run(&mut self, domain: Domain) -> Option<Run> {
        let Some(Pending::Run(run)) = self.open.last() else { return None };
        let (run, own) = (run.clone(), run.domain());
        let is_within = |at: usize| (domain.lo..=domain.hi).contains(&run.get(at));
        let fits = own == domain || (own.kind == domain.kind && (0..run.len()).all(is_within));
        fits.then_some(run)
    }

    /// Takes the next term if it is text or bytes.
    pub(in crate::source) fn spelling(&mut self) -> Option<Run> {
        let term = self.next_value();
        if let Some(Term::Plain(run)) = &term
            && matches!(run.domain().kind, Kind::Char | Kind::Integer)
        {
            return Some(run.clone());
        }
        self.put_back([term].into_iter());
        None
    }

    fn text(&mut self, run: &Run) -> Option<String> {
        let text = term::contents(run).and_then(|bytes| String::from_utf8(bytes).ok());
        if text.is_none() {
            self.refuse(|| "it is not UTF-8".into());
        }
        text
    }
}
