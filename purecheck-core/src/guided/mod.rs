//! The search that is guided by what the code under test does. `cargo purecheck fuzz` compiles it.
//!
//! It is one more strategy. The runner gives it a [`Probe`] into the code and a [`Store`] for its
//! corpus.

mod comparisons;
mod coverage;
mod fuzzer;
mod imports;
mod successes;
mod target;
mod trace;

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

pub use crate::mutate::{Compared, Operands, Vocabulary};
pub use trace::{Measure, Trace};

use crate::search::Guide;
use crate::search::corpus::MOST_BYTES;
use crate::tape::{Tape, mix};
use crate::term::Binding;

/// Sees what law code does.
pub trait Probe {
    /// Asks for the comparisons of the next run to be included in its trace.
    fn log_comparisons(&self);

    /// Takes what law code has done since the last call.
    fn collect(&self, trace: &mut Trace);
}

/// A case of a stored corpus.
pub enum Stored {
    /// Its arguments by their names and values.
    Bindings(Vec<Binding>),
    /// Its bare choices, as the first version of the file format stores them.
    Choices(Tape),
}

/// How well a stored case fits the law's current generators.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suitability {
    /// The generators gave it as it was written.
    Same,
    /// The generators gave it, although it was written for different generators.
    Carried,
    /// The generators cannot give it.
    Unfit,
}

/// Keeps the corpus of one clause beyond the search, and shares it with other searches.
pub trait Store {
    /// Whether it is time for [`Self::exchange`].
    fn is_due(&self) -> bool;

    /// Whether a known crash may end the search at any case. The next search would have only what
    /// is stored.
    fn is_fragile(&self) -> bool {
        false
    }

    /// Stores `corpus`, deletes the other cases that this search has stored or read back unchanged,
    /// and looks for new ones from other searches. A number stands for the same case in every call.
    fn exchange(&mut self, corpus: &[(u64, &Tape)]);

    /// A stored case that the search has not had yet. The short ones come first.
    fn take(&mut self) -> Option<Stored>;

    /// Learns how well the case from the last `take` fitted. Unless the answer is `Same`, the case
    /// must be kept, because another version of the law may need it.
    fn hear(&mut self, suitability: Suitability);

    /// Learns how many cases the corpus has, how many edges they take, and the length of the
    /// longest list that the law has been given.
    fn report(&mut self, entries: usize, edges: usize, longest: usize);
}

/// The guided search. `in_law` is set while law code runs, and `store` is given a clause's number.
pub fn guide(
    in_law: &'static AtomicBool,
    probe: Rc<dyn Probe>,
    vocabulary: Vocabulary,
    store: impl Fn(usize) -> Box<dyn Store> + 'static,
) -> Guide {
    let (own, vocabulary) = (Rc::clone(&probe), Rc::new(vocabulary));
    Guide {
        in_law,
        forget: Rc::new(move || own.collect(&mut Trace::default())),
        strategy: Rc::new(move |clause, clauses, starts| {
            let most_bytes = MOST_BYTES / clauses.max(1);
            let (probe, vocabulary) = (Rc::clone(&probe), Rc::clone(&vocabulary));
            Box::new(fuzzer::Fuzzer::new(probe, vocabulary, store(clause), starts, most_bytes))
        }),
    }
}

/// A map that is quick enough to be asked for each comparison of each case.
type QuickMap<K, V> = HashMap<K, V, BuildHasherDefault<QuickHasher>>;

#[derive(Default)]
struct QuickHasher(u64);

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.chunks(8) {
            self.0 = mix(self.0, word.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn write_u32(&mut self, word: u32) {
        self.0 = mix(self.0, word.into());
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests;
