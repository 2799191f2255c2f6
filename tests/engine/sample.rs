//! The sample is what the user stated: new cases, of the stated sizes and shares.

use std::cell::Cell;
use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;
use std::hash::Hash;

use purecheck::prelude::*;

use crate::{CONFIDENCE, SEEDS};

/// The values that a check tries.
fn cases<G: Generator<Value: Debug>>(generator: G, seed: u64, count: u64) -> Vec<G::Value> {
    let values = std::cell::RefCell::new(Vec::new());
    let check = foreach_in(generator, |value| values.borrow_mut().push(value)).check().seed(seed);
    check.assert(count);
    drop(check);
    values.into_inner()
}

fn distinct(generator: impl Generator<Value: Debug + Eq + Hash>) -> usize {
    cases(generator, 0, CONFIDENCE).into_iter().collect::<HashSet<_>>().len()
}

#[test]
fn most_cases_are_new() {
    #[derive(Debug, PartialEq, Eq, Hash, Sample)]
    #[rustfmt::skip]
    enum Message { A, B, C, D, E, F, G, H, I, Data(u32, String) }

    let counts = [
        distinct(any::<u64>()),
        distinct(any::<Option<u64>>()),
        distinct(any::<Message>()),
        distinct(range(0..=10_000_u32)),
        distinct(any::<(u8, u8)>()),
        distinct(any::<char>()),
        distinct(any::<f32>().map(f32::to_bits)),
        distinct(any::<Vec<bool>>()),
        distinct(any::<String>()),
        distinct(any::<BTreeSet<u8>>()),
        distinct(any::<u32>().filter(|n| n % 3 == 0)),
        distinct(shuffled(0..8)),
        distinct(set_of(0..100, 2..5)),
        distinct(weighted(((9, just(0)), (1, any::<u64>())))),
    ];
    assert!(counts.iter().all(|&count| count >= 9000), "{counts:?}");
}

#[test]
fn redraws_end_where_no_case_is_new() {
    let draws = Cell::new(0);
    let few = any::<Fun<(), ()>>().map(|_| draws.set(draws.get() + 1));
    assert_eq!(cases(few, 0, 30_000).len(), 30_000);
    assert!(draws.get() < 100_000, "{draws:?}");
}

#[test]
fn a_low_confidence_reaches_far_and_heeds_the_seed() {
    let small = foreach(|n: u64| n < 1000).check();
    let passes = (0..200).filter(|&seed| small.seed(seed).perform(16)).count();
    assert!(passes <= 4, "{passes}");
    let starts: BTreeSet<_> = (0..20).map(|seed| cases(any::<u64>(), seed, 5)).collect();
    assert_eq!(starts.len(), 20);
}

#[track_caller]
fn assert_covers(lengths: impl Generator<Value = usize>, lo: usize, hi: usize) {
    for seed in 0..SEEDS {
        let lengths = cases(&lengths, seed, 2000);
        assert!(lengths[..300].contains(&hi), "seed {seed}");
        let inside = lengths.iter().filter(|length| (lo..hi).contains(length));
        assert_eq!(inside.map(|it| (it - lo) * 10 / (hi - lo)).collect::<BTreeSet<_>>().len(), 10);
    }
}

#[test]
fn a_stated_range_of_lengths_is_covered() {
    let bytes = |lo, hi| vec_of(any::<u8>(), lo..=hi).map(|it| it.len());
    assert_covers(bytes(0, 1 << 20), 0, 1 << 20);
    assert_covers(bytes(1000, 1050), 1000, 1050);
    assert_covers(bytes(0, 20), 0, 20);
    assert_covers(string_of('a'..='z', ..5000).map(|it| it.len()), 0, 4999);
    assert_covers((bytes(0, 900), bytes(0, 7000)).map(|it| it.1), 0, 7000);
    assert_covers(option_of(bytes(0, 7000)).map(Option::unwrap_or_default), 0, 7000);
    assert_covers(
        vec_of(bytes(0, 7000), ..=7000).map(|it| it.into_iter().max().unwrap_or(0)),
        0,
        7000,
    );
    assert_covers(set_of(any::<u32>(), ..=3000).map(|it| it.len()), 0, 3000);
    assert!(cases(bytes(0, (1 << 20) + 1), 0, 2000).iter().all(|&length| length < 10_000));
}

#[test]
fn a_default_list_is_cheap() {
    for seed in 0..SEEDS {
        let lengths = cases(any::<Vec<i32>>().map(|it| it.len()), seed, CONFIDENCE);
        let sums = (lengths.iter().sum::<usize>(), lengths.iter().map(|it| it * it).sum::<usize>());
        assert!(sums.0 <= 200_000 && sums.1 <= 60_000_000, "{sums:?}");
    }
}

#[test]
fn stated_shares_hold() {
    #[derive(Debug, Sample)]
    enum Reply {
        Done,
        #[sample(weight = 49)]
        Pending,
    }
    fn count(rare: impl Generator<Value = bool>) -> usize {
        cases((rare, any::<u64>()), 0, CONFIDENCE).iter().filter(|case| case.0).count()
    }

    let counts = [
        count(weighted(((49, just(false)), (1, just(true))))),
        count(weighted([(1, just(true)), (0, just(true)), (49, just(false))])),
        count(any().map(|reply| matches!(reply, Reply::Done))),
    ];
    assert!(counts.iter().all(|count| (150..270).contains(count)), "{counts:?}");
}

/// The comparisons of a quicksort whose pivot is the median of three.
fn comparisons(items: &[u8]) -> usize {
    let [first, .., last] = *items else { return 0 };
    let mut three = [first, items[items.len() / 2], last];
    three.sort_unstable();
    let side = |order| {
        items.iter().filter(move |it| it.cmp(&&three[1]) == order).copied().collect::<Vec<_>>()
    };
    items.len()
        + comparisons(&side(std::cmp::Ordering::Less))
        + comparisons(&side(std::cmp::Ordering::Greater))
}

#[test]
fn a_score_leads_to_the_quadratic_input_of_a_quicksort() {
    let law = |is_guided: bool| {
        foreach_in(vec_of(any::<u8>(), ..=32), move |items| {
            let work = comparisons(&items);
            if is_guided {
                maximize!(work);
            }
            work < 32 * 32 / 5 + 16
        })
    };
    for seed in 0..SEEDS {
        assert!(law(false).check().seed(seed).perform(CONFIDENCE));
        assert!(!law(true).check().seed(seed).perform(CONFIDENCE), "seed {seed}");
    }
}

#[test]
fn a_score_is_noted_and_cannot_grow_a_case_without_end() {
    let report = foreach(|items: Vec<u8>| maximize!(items.len())).check().report(3000);
    let highest: usize = report.to_string().rsplit(' ').next().unwrap().parse().unwrap();
    assert!((500..5000).contains(&highest), "{report}");
}

#[test]
fn hundreds_of_cases_have_even_lengths_at_every_depth() {
    let lists = vec_of(vec_of(any::<bool>(), 0..400), 0..100);
    let cases = cases((lists, string_of('a'..='z', 0..2000)), 0, CONFIDENCE);
    let is_long = |(lists, text): &&(Vec<Vec<bool>>, String)| {
        text.len() >= 1000 && lists.len() >= 50 && lists[49].len() >= 200
    };
    // One in eight of 256 even cases is expected to be in the upper half of all three ranges.
    assert!(cases.iter().filter(is_long).count() >= 24);
}

#[test]
fn lengths_too_great_to_be_even_together_are_bounded_with_a_note() {
    let report = |most: usize| {
        let lists = vec_of(vec_of(any::<u8>(), ..=most), ..=most);
        foreach_in(lists, |lists| lists.concat().len() < 1 << 20).check().report(200)
    };
    let has_note = |report: Report| report.to_string().contains("131,072 elements");
    assert_eq!(report(65_536).verdict(), Verdict::Holds);
    assert!(has_note(report(65_536)) && !has_note(report(100)));
}

#[test]
fn labels_count_the_stated_weights() {
    let covers = |rare: purecheck::Boxed<'static, u64>, share: f64| {
        let law = foreach_in(weighted(((3, just(0).boxed()), (1, rare))), move |n: u64| {
            cover!("zero", n == 0, share);
        });
        law.check().report(CONFIDENCE).verdict()
    };
    let (many, few) = (|| range(1..u64::MAX).boxed(), || range(1..100).boxed());
    assert_eq!((covers(many(), 0.7), covers(many(), 0.8)), (Verdict::Holds, Verdict::Vacuous));
    assert_eq!((covers(few(), 0.75), covers(few(), 0.8)), (Verdict::Proved, Verdict::Vacuous));
}

#[test]
fn a_set_of_sets_reaches_its_size() {
    let sets = set_of(set_of(0..4_u8, 3..=3), 4..=4);
    assert!(cases(sets, 0, 200).iter().all(|sets| sets.len() == 4));
}

#[test]
#[allow(clippy::cast_precision_loss, reason = "a score need not be exact")]
fn the_widest_numbers_can_be_climbed() {
    for seed in 0..SEEDS {
        let law = foreach(|(a, b): (u128, i128)| maximize!(a as f64 - b as f64));
        law.check().seed(seed).assert(3000);
    }
}

#[test]
fn nested_lists_of_no_stated_length_are_often_long_together() {
    let cases = cases(any::<Vec<Option<Vec<u8>>>>(), 0, CONFIDENCE);
    let is_long = |lists: &&Vec<Option<Vec<u8>>>| {
        lists.iter().flatten().filter(|list| list.len() >= 50).count() >= 10
    };
    assert!(cases.iter().filter(is_long).count() >= 128);
}
