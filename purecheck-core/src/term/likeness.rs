//! Whether a value is still the one that was shown, although its type has been edited.

use super::Term;
use crate::tape::float;

impl Term {
    /// Whether it holds all that the `old` one does. Fields may have been added, moved, renamed
    /// and removed, and the whole may have been wrapped.
    pub(crate) fn covers(&self, old: &Self) -> bool {
        match (self, old) {
            (Self::Leaf(kind, new), Self::Leaf(other, old))
                if kind.is_float() && other.is_float() =>
            {
                // A wider float prints more digits of the same value.
                let [new, old] = [new, old].map(|key| float::value(*key) as f32);
                new.to_bits() == old.to_bits() || (new.is_nan() && old.is_nan())
            }
            (Self::Record(new), _) => {
                let has = |old: &Self| new.fields.iter().any(|it| it.1.covers(old));
                let Self::Record(record) = old else { return has(old) };
                let (is_shorter, is_alike) =
                    (new.fields.len() < record.fields.len(), new.name == record.name);
                let is_kept = |(name, old): &(String, Self)| match new
                    .fields
                    .iter()
                    .find(|it| !name.is_empty() && it.0 == *name)
                {
                    Some((_, new)) => new.covers(old),
                    None => is_shorter || has(old),
                };
                (is_alike && record.fields.iter().all(is_kept)) || has(old)
            }
            _ => {
                self == old
                    || self.elements().zip(old.elements()).is_some_and(|(new, old)| {
                        new.len() == old.len()
                            && new.iter().zip(&old).all(|(new, old)| new.covers(old))
                    })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Term;

    #[test]
    fn edits_of_a_type_keep_a_value_and_other_values_are_not_it() {
        let covers =
            |new: &str, old: &str| Term::parse(new).unwrap().covers(&Term::parse(old).unwrap());
        assert!(covers("[P { c: true, b: 2, x: 1 }]", "[P { a: 1, b: 2 }]"));
        assert!(covers("Some(0.10000000149011612)", "0.1"));
        assert!(!covers("P { a: 2, b: 1 }", "P { a: 1, b: 2 }"));
        assert!(!covers("[Get(1), Put(1)]", "[Put(1), Get(1)]"));
    }
}
