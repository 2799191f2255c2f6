//! The cases that are kept to be edited, each for the features that it has.

use std::ops::Range;
use std::rc::Rc;

use crate::mutate::{Donors, Purpose};
use crate::rng::{Rng, SOMETIMES};
use crate::tape::{Kind, Outline, Span, Tape, Token, Values, mix};

/// The memory that a corpus may take, unless it is given a limit of its own.
pub(crate) const MOST_BYTES: usize = 64 << 20;
/// A case of a greater [`size`] is slow to breed from, and seldom better.
pub(crate) const LARGEST_BRED: usize = 1536;
/// The most total size, and the most shapes, that one size class may hold.
const CLASS_SIZE: usize = 8192;
const CLASS_SHAPES: usize = 128;

/// A reason to keep a case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(dead_code, reason = "only the guided search has coverage")]
pub(crate) enum Feature {
    /// A size class, and a hash of the case's variants and lengths. Each class has its own quota, so
    /// that the many large shapes do not crowd out the small ones.
    Shape(u32, u64),
    /// The case has the best score of the `maximize!` with this number.
    Score(usize),
    /// The case is the shortest that reaches the coverage feature with this number.
    Coverage(usize),
    /// The case reaches the coverage feature with this number together with many other rare ones.
    Combination(usize),
    /// The case is a seed or an example, and is scheduled like the coverage feature with this number.
    Seed(usize),
}

pub(crate) struct Entry {
    /// No other entry of the corpus has had this number.
    pub(crate) number: u64,
    pub(crate) case: Outline,
    bytes: usize,
}

pub(crate) struct Corpus {
    /// Sorted by feature. One entry may appear under many features.
    entries: Vec<(Feature, Rc<Entry>)>,
    /// The classes that have a shape, in order.
    classes: Vec<u32>,
    /// The labels of groups that have been seen nested in themselves, which marks a recursive type.
    recursive: Vec<u32>,
    added: u64,
    bytes: usize,
    most_bytes: usize,
}

/// How many tokens a tape would have if each value of a run were a group.
pub(crate) fn size(tape: &Tape) -> usize {
    let (tokens, mut size, mut at) = (tape.tokens.as_slice(), 0, 0);
    while at < tokens.len() {
        size += if let Token::Run(run) = &tokens[at] { 3 * run.len() } else { 1 };
        at += 1;
    }
    size
}

impl Default for Corpus {
    fn default() -> Self {
        Self::within(MOST_BYTES)
    }
}

impl Corpus {
    pub(crate) fn within(most_bytes: usize) -> Self {
        let (entries, classes, recursive) = (Vec::new(), Vec::new(), Vec::new());
        Self { entries, classes, recursive, added: 0, bytes: 0, most_bytes }
    }

    /// Where the feature is, or else where it belongs.
    fn place(&self, feature: Feature) -> Result<usize, usize> {
        self.entries.binary_search_by(|it| it.0.cmp(&feature))
    }

    /// The entries of these features.
    pub(crate) fn among(&self, features: Range<Feature>) -> &[(Feature, Rc<Entry>)] {
        let (Ok(start) | Err(start), Ok(end) | Err(end)) =
            (self.place(features.start), self.place(features.end));
        &self.entries[start..end]
    }

    pub(crate) fn get(&self, feature: Feature) -> Option<&Outline> {
        Some(&self.entries[self.place(feature).ok()?].1.case)
    }

    /// Stores `tape` as the case for these features. Over the memory limit, the largest cases are evicted.
    pub(crate) fn insert(&mut self, features: &[Feature], tape: &Tape) {
        let case = Outline::of(tape.clone());
        let mut bytes = case.spans.capacity() * size_of::<Span>();
        for token in &tape.tokens {
            bytes += size_of::<Token>();
            if let Token::Run(run) = token {
                bytes += run.len() * if let Values::Bytes(_) = run.values() { 1 } else { 8 };
            }
        }
        let entry = Rc::new(Entry { number: self.added, case, bytes });
        (self.added, self.bytes) = (self.added + 1, self.bytes + bytes);
        for &feature in features {
            match self.place(feature) {
                Ok(at) => {
                    let old = std::mem::replace(&mut self.entries[at].1, Rc::clone(&entry));
                    self.release(old);
                }
                Err(at) => self.entries.insert(at, (feature, Rc::clone(&entry))),
            }
        }
        self.release(entry);
        while self.bytes > self.most_bytes
            && let Some((_, largest)) = self.entries.iter().max_by_key(|it| it.1.bytes)
        {
            let largest = Rc::clone(largest);
            self.entries.retain(|it| it.1.number != largest.number);
            self.release(largest);
        }
    }

    pub(crate) fn remove(&mut self, feature: Feature) {
        if let Ok(at) = self.place(feature) {
            let (_, entry) = self.entries.remove(at);
            self.release(entry);
        }
    }

    fn release(&mut self, entry: Rc<Entry>) {
        self.bytes -= Rc::into_inner(entry).map_or(0, |entry| entry.bytes);
    }

    fn class(&self, class: u32) -> &[(Feature, Rc<Entry>)] {
        self.among(Feature::Shape(class, 0)..Feature::Shape(class + 1, 0))
    }

    /// Keeps a case if its shape is new, and now and then in place of another of its shape.
    pub(crate) fn insert_shape(&mut self, tape: &Tape, rng: &mut Rng) {
        let size @ 1..=LARGEST_BRED = size(tape) else { return };
        // A random bit gives each shape two slots. Otherwise a law about numbers alone would keep just
        // one case.
        let (class, mut shape) = ((size * size).ilog2(), u64::from(rng.coin()));
        for token in &tape.tokens {
            if let Token::Choice(it) = token
                && matches!(it.kind, Kind::Variant | Kind::Length)
            {
                shape = mix(shape, it.value as u64);
            }
        }
        let (feature, rivals) = (Feature::Shape(class, shape), self.class(class));
        let is_new = self.place(feature).is_err();
        let is_full = rivals.len() >= CLASS_SHAPES.min(CLASS_SIZE / size);
        if is_new && is_full {
            self.remove(rivals[rng.below(rivals.len())].0);
        } else if !is_new && !rng.one_in(SOMETIMES) {
            return;
        }
        self.insert(&[feature], tape);
        if is_new
            && !is_full
            && let Ok(at) = self.place(feature)
        {
            let case = &self.entries[at].1.case;
            for (at, Span { label, .. }) in case.spans.iter().enumerate() {
                let is_nested = || case.ancestors(at).skip(1).any(|it| it.label == *label);
                if !self.recursive.contains(label) && is_nested() {
                    self.recursive.push(*label);
                }
            }
            if let Err(at) = self.classes.binary_search(&class) {
                self.classes.insert(at, class);
            }
        }
    }

    pub(crate) fn has_shapes(&self) -> bool {
        !self.classes.is_empty()
    }
}

impl Donors for Corpus {
    fn donor(&self, purpose: Purpose, rng: &mut Rng) -> Option<&Outline> {
        if let Purpose::Text(_) = purpose {
            let all = self.among(Feature::Coverage(0)..Feature::Combination(0));
            let rivals = rng.pick(&[1, 1, 2, 3, 5, 8]);
            // An entry is listed once for each of its features, so rejection sampling evens out the odds.
            let draws = std::iter::from_fn(|| {
                let (_, entry) = all.get(rng.below(all.len()))?;
                Some(rng.one_in(Rc::strong_count(entry)).then_some(entry))
            });
            // The shortest of a few, as a short case holds little but the part that matters.
            return Some(&draws.flatten().take(rivals).min_by_key(|entry| entry.bytes)?.case);
        }
        // Random cases already cover the small shapes, so larger size classes are favoured.
        let count = self.classes.len();
        let shapes = self.class(*self.classes.get(rng.below(count).max(rng.below(count)))?);
        Some(&shapes.get(rng.below(shapes.len()))?.1.case)
    }

    fn is_recursive(&self, label: u32) -> bool {
        self.recursive.contains(&label)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tape::notation::{shown, tape};

    #[test]
    fn a_case_is_held_once_and_goes_with_its_last_feature() {
        let mut corpus = Corpus::default();
        corpus.insert(&[Feature::Score(0)], &tape("(1)"));
        let one = corpus.bytes;
        corpus.insert(&[Feature::Score(0), Feature::Coverage(7)], &tape("(2)"));
        corpus.remove(Feature::Score(0));
        assert_eq!(shown(&corpus.get(Feature::Coverage(7)).unwrap().tape), "(2)");
        assert_eq!(corpus.bytes, one);
        corpus.remove(Feature::Coverage(7));
        assert_eq!(corpus.bytes, 0);
    }

    #[test]
    fn the_largest_case_goes_when_memory_runs_out() {
        let mut corpus = Corpus::within(10_000);
        for (number, length) in [(0, 3000), (1, 5000), (2, 3000)] {
            let bytes = tape(&format!("b\"{}\"", "a".repeat(length)));
            corpus.insert(&[Feature::Coverage(number)], &bytes);
        }
        assert_eq!(
            [0, 1, 2].map(|it| corpus.get(Feature::Coverage(it)).is_some()),
            [true, false, true]
        );
    }

    #[test]
    fn many_large_shapes_crowd_out_no_small_one() {
        let (mut corpus, rng) = (Corpus::default(), &mut Rng(0));
        corpus.insert_shape(&tape("(v1 (v0))"), rng);
        for _ in 0..1000 {
            let variants: Vec<_> = (0..20).map(|_| format!("{{v{}}}", rng.below(4))).collect();
            corpus.insert_shape(&tape(&variants.concat()), rng);
        }
        assert_eq!(corpus.entries.len(), 1 + CLASS_SHAPES);
        assert!(corpus.is_recursive(1) && !corpus.is_recursive(2));
    }
}
