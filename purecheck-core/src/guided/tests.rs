//! The guided search, on laws that write their own traces.

use std::cell::RefCell;

use super::*;
use crate::internal::{Cases, Findings, Options, search};
use crate::tape::notation::{shown, tape};
use crate::{
    Checkable, Generator, any, elements, foreach, foreach_in, one_of, recursive, string_of,
    text_like, vec_of,
};

#[derive(Default)]
struct Fake {
    trace: RefCell<Trace>,
    stored: RefCell<Vec<Tape>>,
}

impl Fake {
    fn edge(&self, edge: usize) {
        self.trace.borrow_mut().edges.push((edge as u32, 1));
    }

    /// Compares bytes with a constant, as `memcmp` would.
    fn equal(&self, site: u32, bytes: &[u8], constant: &[u8]) -> bool {
        let operands = Operands::Bytes(bytes.into(), constant.into());
        self.trace.borrow_mut().comparisons.push(Compared { site, is_constant: true, operands });
        bytes == constant
    }

    fn search(self: &Rc<Self>, law: impl Checkable, cases: u64) -> Findings {
        static IN_LAW: AtomicBool = AtomicBool::new(false);
        let fake = Rc::clone(self);
        let store = move |_| -> Box<dyn Store> { Box::new((Rc::clone(&fake), fake.stored.take())) };
        let guided = Cases::Guided { guide: guide(&IN_LAW, self.clone(), store), sampled: 0 };
        search(&law.check(), &Options { cases: guided, ..Options::new(cases) })
    }

    fn stored(&self) -> Vec<String> {
        self.stored.borrow().iter().map(shown).collect()
    }
}

impl Probe for Fake {
    fn log_comparisons(&self) {}

    fn collect(&self, trace: &mut Trace) {
        *trace = self.trace.take();
    }
}

impl Store for (Rc<Fake>, Vec<Tape>) {
    fn is_due(&self) -> bool {
        false
    }

    fn exchange(&mut self, corpus: &[(u64, &Tape)]) {
        self.0.stored.replace(corpus.iter().map(|it| it.1.clone()).collect());
    }

    fn take(&mut self) -> Option<Stored> {
        self.1.pop().map(Stored::Choices)
    }

    fn hear(&mut self, _: Suitability) {}

    fn report(&mut self, _: usize, _: usize) {}
}

#[test]
fn keywords_are_found_one_after_another_deep_in_a_large_input() {
    let fake = Rc::new(Fake::default());
    let rng = &mut crate::rng::Rng(0);
    let noise: String = (0..30_000).map(|_| char::from(rng.between(0x80, 0xFF) as u8)).collect();
    fake.stored.replace(vec![tape(&format!("(b\"{noise}\")"))]);
    let law = foreach_in(vec_of(any::<u8>(), 30_000..=30_000), |file: Vec<u8>| {
        [b"RIFF", b"WAVE", b"data"].iter().zip(0..).any(|(word, step)| {
            fake.edge(step);
            !fake.equal(step as u32, &file[20_000 + 9 * step..][..4], *word)
        })
    });
    assert!(fake.search(law, 3000).has_failed());
}

#[test]
fn a_keyword_is_written_into_text_whatever_its_choices() {
    #[track_caller]
    fn assert_found(texts: impl Generator<Value = String>) {
        let fake = Rc::new(Fake::default());
        let law = foreach_in(texts, |text| {
            fake.edge(0);
            !text.split(['(', ' ', ')']).any(|word| fake.equal(0, word.as_bytes(), b"wombat!"))
        });
        assert!(fake.search(law, 5000).has_failed());
    }
    let words = || string_of(elements("!abcdefghijklmnopqrstuvwxyz".chars()), 1..);
    assert_found(words());
    assert_found(string_of(one_of(('a'..='z', '!'..='/')), ..));
    assert_found(words().filter(|it| it.len() % 2 == 1).map(|it| format!("({it})")));
    assert_found(text_like(["let it be"]));
    let pairs = recursive(words(), |it| (it.clone(), it).map(|(a, b)| format!("({a} {b})")));
    assert_found(pairs.filter(|it| it.starts_with("((")));
}

#[test]
fn a_stored_case_is_trimmed_to_the_shortest_that_reaches_as_much() {
    let fake = Rc::new(Fake::default());
    fake.stored.replace(vec![tape("(\"a long way to Tipperary, and more\")")]);
    fake.search(foreach(|text: String| fake.edge(text.contains("Tipperary").into())), 2000);
    assert!(fake.stored().iter().any(|it| it.contains("\"Tipperary\"")), "{:?}", fake.stored());
}

#[test]
fn a_stalled_search_starts_afresh_and_loses_nothing_that_the_restart_finds() {
    let (fake, calls) = (Rc::new(Fake::default()), std::cell::Cell::new(0));
    // The main search stalls at once, and it is over before the restart stalls.
    let law = foreach(|number: u64| {
        calls.set(calls.get() + 1);
        fake.edge(if calls.get() > 33_000 { 1 + number as usize % 2 } else { 0 });
    });
    fake.search(law, 36_000);
    assert_eq!(fake.stored().len(), 4, "one of the main search, and three of the restart");
}

#[test]
fn an_edit_that_succeeds_gains_weight() {
    let mut successes = successes::Successes::default();
    (0..100).for_each(|_| successes.count(0b11, 0b10));
    let weights = successes.weights();
    assert!(weights[0] > 0 && weights[1] / weights[0] > 100, "{weights:?}");
}
