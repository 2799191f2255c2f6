//! The guided search, on laws that write their own traces.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use super::*;
use crate::internal::{Cases, Findings, Options, Seed, search};
use crate::tape::notation::{shown, tape};
use crate::{
    Checkable, Generator, Sample, any, elements, foreach, foreach_in, one_of, recursive, string_of,
    text_like, vec_of,
};

#[derive(Default)]
struct Fake {
    trace: RefCell<Trace>,
    stored: RefCell<Vec<Tape>>,
    vocabulary: RefCell<Vocabulary>,
    seeds: Vec<Seed>,
    longest: Cell<usize>,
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
        let guide = guide(&IN_LAW, self.clone(), self.vocabulary.take(), store);
        let (guided, seeds) = (Cases::Guided { guide, sampled: 0 }, self.seeds.clone());
        search(&law.check(), &Options { cases: guided, seeds, ..Options::new(cases) })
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

    fn report(&mut self, _: usize, _: usize, longest: usize) {
        self.0.longest.set(longest);
    }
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
    let (fake, calls) = (Rc::new(Fake::default()), Cell::new(0));
    // The main search stalls at once, and it is over before the restart stalls.
    let law = foreach(|number: u64| {
        calls.set(calls.get() + 1);
        fake.edge(if calls.get() > 33_000 { 1 + number as usize % 2 } else { 0 });
    });
    fake.search(law, 36_000);
    assert_eq!(fake.stored().len(), 4, "one of the main search, and three of the restart");
}

#[test]
fn a_number_is_an_extreme_until_a_case_reaches_its_bound() {
    let (mut coverage, rng) = (coverage::Coverage::new(1 << 20), &mut crate::rng::Rng(0));
    let mut mates_after = |case: &str, order: Ordering, level: u16| {
        let trace = Trace { levels: vec![(Measure::of(7, order), level)], ..Trace::default() };
        coverage.judge(&tape(case), &trace, true, false);
        coverage.choose(1, rng);
        coverage.mate(rng).map(|it| shown(&it.tape))
    };
    assert_eq!(mates_after("(90)", Ordering::Less, Measure::ADJACENT - 1), None);
    assert_eq!(mates_after("(99)", Ordering::Less, Measure::ADJACENT).unwrap(), "(99)");
    assert_eq!(mates_after("(100)", Ordering::Equal, 1), None);
}

#[test]
fn an_edit_that_succeeds_gains_weight() {
    let mut successes = successes::Successes::default();
    (0..100).for_each(|_| successes.count(0b11, 0b10));
    let weights = successes.weights();
    assert!(weights[0] > 0 && weights[1] / weights[0] > 100, "{weights:?}");
}

#[test]
fn a_seed_is_edited_whole_though_short_cases_reach_as_much() {
    let file: Vec<u8> = (0..=255).cycle().take(2000).collect();
    let contents = file.clone();
    let read = Rc::new(move || Ok(contents.clone()));
    let seeds = vec![Seed { name: "seed".into(), read, is_own: true }];
    let fake = Rc::new(Fake { seeds, ..Fake::default() });
    let law = foreach(|bytes: Vec<u8>| {
        fake.edge(0);
        !(bytes.len() == 2000 && bytes[..1000] == file[..1000] && bytes != file)
    });
    assert!(fake.search(law, 2000).has_failed());
}

#[test]
fn a_list_grows_to_a_length_that_is_compared() {
    fn longest<T: Sample + std::fmt::Debug + 'static>() -> (usize, usize) {
        let (fake, longest) = (Rc::new(Fake::default()), Cell::new(0));
        let law = foreach(|list: Vec<T>| {
            longest.set(longest.get().max(list.len()));
            fake.edge(0);
            let operands = Operands::Numbers(list.len() as u64, 20_000, 8);
            let compared = Compared { site: 0, is_constant: true, operands };
            fake.trace.borrow_mut().comparisons.push(compared);
        });
        fake.search(law, 3000);
        (longest.get(), fake.longest.get())
    }
    assert_eq!(longest::<u8>(), (20_001, 20_001));
    assert_eq!(longest::<(bool, i8)>().0, 20_001);
}

#[test]
fn what_no_comparison_shows_comes_from_the_vocabulary() {
    #[track_caller]
    fn assert_found<T: Sample + std::fmt::Debug + 'static>(holds: fn(T) -> bool) {
        let (words, integers) = (vec![b"GIF89a".into(), b"from".into()], vec![WIDE, WIDE >> 9]);
        let vocabulary = Vocabulary { words, integers, floats: vec![1234.5678] }.into();
        let fake = Rc::new(Fake { vocabulary, ..Fake::default() });
        let law = foreach(|value: T| {
            fake.edge(0);
            holds(value)
        });
        assert!(fake.search(law, 20_000).has_failed());
    }
    const WIDE: u128 = 0xFEDC_BA98_7654_3210_0F1E_2D3C_4B5A_6978;
    assert_found(|magic: [u8; 6]| &magic != b"GIF89a");
    assert_found(|text: String| !text.contains("from GIF89a"));
    assert_found(|number: u128| number != WIDE);
    assert_found(|number: i128| number != -(WIDE >> 9).cast_signed());
    assert_found(|number: f64| number.to_bits() != (-1234.5678_f64).to_bits());
    assert_found(|bytes: [u8; 16]| u128::from_be_bytes(bytes) != WIDE);
}
