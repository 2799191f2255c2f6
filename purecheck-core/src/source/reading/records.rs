//! Reads a struct, a variant or a tuple by its names, and guesses where those have changed.

use super::Reading;
use crate::tape::Names;
use crate::term::{Record, Term};

impl Reading {
    /// Which of the `variants` the next term is. Its fields are then read in their declared order.
    /// Unless the type `is_recursive`, it may also be a new wrapper that has the term as a field.
    pub(in crate::source) fn record(
        &mut self,
        variants: &[Names],
        is_recursive: bool,
    ) -> Option<usize> {
        let Some(term) = self.next_value() else {
            self.put_back([None].into_iter());
            return None;
        };
        let own = match &term {
            Term::Record(record) => Some(Record::clone(record)),
            Term::Choices(items) => Some(Record::tuple("", items.to_vec())),
            _ => None,
        };
        let known =
            own.as_ref().and_then(|it| variants.iter().position(|names| names.0 == it.name));
        let (index, record) = match (known, own) {
            (Some(index), Some(record)) => (index, record),
            (_, own) => {
                let wrapped = (!is_recursive).then(|| Record::tuple("", vec![term.clone()]));
                let guess = self.guess_variant(variants, own.into_iter().chain(wrapped).collect());
                guess.or_else(|| {
                    self.refuse_term(&term);
                    None
                })?
            }
        };
        let fields = self.arrange(variants[index], record);
        self.put_back(fields.into_iter());
        Some(index)
    }

    /// Guesses one of the `variants`, and which of the candidate `records` supplies its fields.
    fn guess_variant(
        &mut self,
        variants: &[Names],
        mut records: Vec<Record>,
    ) -> Option<(usize, Record)> {
        let (count, old) = (variants.len(), records.first()?.name.clone());
        let guess = self.guesses.choose([variants.first()?.0, &old], count * records.len(), true);
        let (index, record) = (guess % count, records.swap_remove(guess / count));
        self.fit.is_carried = true;
        if variants[index].1.is_empty() && !record.fields.is_empty() {
            return None;
        }
        if count > 1 && !record.name.is_empty() {
            self.doubt(format!("there is no variant `{old}` now, so others stand in for it"));
        }
        Some((index, record))
    }

    /// The term for each of the declared `fields`, or `None` for a field that is new.
    fn arrange(&mut self, (name, fields): Names, record: Record) -> Vec<Option<Term>> {
        let is_declared = |it: &(String, Term)| !it.0.is_empty() && fields.contains(&it.0.as_str());
        let is_positional =
            record.fields.len() == fields.len() && fields.iter().all(|it| it.is_empty());
        let (named, mut spare): (Vec<_>, Vec<_>) = record.fields.into_iter().partition(is_declared);
        let mut terms = Vec::new();
        for (at, field) in fields.iter().enumerate() {
            let own = named.iter().find(|it| it.0 == *field).map(|it| it.1.clone());
            terms.push(own.or_else(|| {
                let guess = self.guesses.choose(
                    [name, &format!("{at} {field}")],
                    spare.len() + 1,
                    !is_positional,
                );
                self.fit.is_carried |= !is_positional || guess > 0;
                (guess < spare.len()).then(|| spare.remove(guess).1)
            }));
        }
        for (field, term) in spare {
            let what = if field.is_empty() { super::brief(&term) } else { field };
            self.doubt(format!("there is no field for its `{what}`"));
        }
        terms
    }
}
