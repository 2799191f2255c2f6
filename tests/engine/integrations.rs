//! Fuzzers' input, and the optional features.

use std::cell::RefCell;

use purecheck::prelude::*;

use crate::values;

/// Corpora are stored, so this must never change.
#[test]
fn bytes_decode_as_they_always_have() {
    #[derive(Debug, Sample)]
    #[allow(dead_code)]
    enum Shape {
        Line(u8),
        Dot,
    }
    type Mixed = (u32, i16, bool, Vec<u8>, String, Option<f32>, Shape, u64);
    let input = [
        1, 2, 3, 4, 0xFE, 0xFF, 1, 2, 7, 8, 2, b'a', 0x80, 0xE9, 0, 1, 0, 0, 0xC0, 0x3F, 1, 9, 5,
        0, 0, 0, 0, 0, 0, 0,
    ];
    let seen = RefCell::new(String::new());
    let law = foreach(|value: Mixed| *seen.borrow_mut() = format!("{value:?}")).check();
    assert_eq!(law.report_bytes(&input[..input.len() - 1]).verdict(), Verdict::Vacuous);
    assert_eq!(law.report_bytes(&input).verdict(), Verdict::Holds);
    assert_eq!(*seen.borrow(), "(67305985, -2, true, [7, 8], \"aé\", Some(1.5), Line(9), 5)");
}

#[test]
fn system_types_decode_as_they_always_have() {
    use std::io::{ErrorKind, SeekFrom};
    use std::time::{Duration, SystemTime, UNIX_EPOCH};

    let input = [5, 2, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 9, 0, 0, 0, 0, 7, 0, 0, 0];
    let wanted = (ErrorKind::UnexpectedEof, SeekFrom::End(-1), UNIX_EPOCH + Duration::new(9, 7));
    let law = foreach(|value: (ErrorKind, SeekFrom, SystemTime)| assert_eq!(value, wanted));
    let report = law.check().report_bytes(&input);
    assert_eq!(report.verdict(), Verdict::Holds, "{report}");
}

#[test]
fn any_bytes_give_a_value_of_the_generator() {
    let inputs = vec_of(any::<u8>(), 20..).generate(500);
    let generator = (range(-5..900), range(0.25..0.5_f32), string_of('b'..='é', 2..5));
    let check = foreach_in(generator, |(n, x, text)| {
        (-5..900).contains(&n)
            && (0.25..0.5).contains(&x)
            && text.chars().all(|it| ('b'..='é').contains(&it))
    });
    let check = check.check();
    assert!(inputs.iter().all(|input| check.report_bytes(input).verdict() == Verdict::Holds));
}

fn decoded(range: std::ops::RangeInclusive<i32>, input: &[u8]) -> Option<i32> {
    let seen = std::cell::Cell::new(None);
    let _ = foreach_in(range, |value| seen.set(Some(value))).check().report_bytes(input);
    seen.get()
}

/// What the first release made of one byte, which is kept wherever it reached every value.
#[test]
fn every_value_of_a_range_has_an_input() {
    let mut kept = 0;
    for lo in (-140..270).step_by(13) {
        for hi in (lo + 1..lo + 256).step_by(23) {
            let first = |byte: u8| {
                let number = if lo < 0 { i32::from(byte.cast_signed()) } else { byte.into() };
                let size = i128::from(hi - lo + 1).cast_unsigned();
                lo + i32::try_from(i128::from(number - lo).cast_unsigned() % size).unwrap()
            };
            let now: Vec<i32> = (0..=255).map(|it| decoded(lo..=hi, &[it]).unwrap()).collect();
            let then: Vec<i32> = (0..=255).map(first).collect();
            let is_whole = |values: &[i32]| (lo..=hi).all(|value| values.contains(&value));
            assert!(is_whole(&now) && (now == then || !is_whole(&then)), "{lo}..={hi}");
            kept += usize::from(now == then);
        }
    }
    assert!((100..350).contains(&kept), "{kept}");
}

#[test]
fn a_failing_input_is_shrunk() {
    let check = foreach(|words: Vec<u32>| !words.contains(&0xDEAD_BEEF)).check();
    let report = check.report_bytes(&[3, 1, 1, 1, 1, 0xEF, 0xBE, 0xAD, 0xDE, 2, 2, 2, 2]);
    assert_eq!(values(&report), "[3735928559]");
}

#[meta]
#[ignore = "it is false, and is here to be fuzzed"]
fn fuzzed(n: u16) -> bool {
    assume!(n > 0);
    n < 300
}

#[test]
fn a_registered_law_is_a_fuzz_target() {
    purecheck::fuzz("fuzzed", &[]);
    purecheck::fuzz("integrations::fuzzed", &[9, 0]);
    let message = |law: &'static str| {
        let payload = std::panic::catch_unwind(|| purecheck::fuzz(law, &[9, 9])).unwrap_err();
        payload.downcast::<String>().unwrap()
    };
    assert!(message("fuzzed").contains("    n = 300\n"));
    assert!(message("uzzed").contains("no law is named `uzzed`"));
}

#[cfg(feature = "arbitrary")]
mod borrowed_arbitrary_types {
    use std::borrow::Cow;

    use purecheck::prelude::*;

    #[meta(confidence = 100)]
    fn may_have_any_form<'a>(
        #[within(from_arbitrary())] pair: (&'a str, Cow<'a, str>),
        #[within(0..=pair.0.len())] at: usize,
        #[within(from_arbitrary())] _text: &str,
        #[within(from_arbitrary())] _bytes: &[u8],
        #[within(purecheck::from_arbitrary::<Vec<&str>>())] _words: &[&str],
        #[cfg_attr(test, within(from_arbitrary()))] _borrowed: &(u8, Cow<'_, str>),
        #[within(from_arbitrary::<String>())] _owned: &str,
    ) -> bool {
        at <= pair.0.len()
    }

    #[meta(refuted)]
    fn can_falsify_a_law(#[within(from_arbitrary())] text: Cow<'_, str>) -> bool {
        text.len() < 3
    }
}

#[cfg(feature = "arbitrary")]
#[test]
fn arbitrary_types_are_generators() {
    let pairs = from_arbitrary::<(u32, Vec<bool>)>;
    assert_eq!(pairs().generate(200), pairs().generate(200));
    assert_eq!(crate::verdict(foreach_in(from_arbitrary::<bool>(), |_| true)), Verdict::Holds);
    crate::assert_smallest(
        foreach_in(pairs(), |(n, flags)| n < 1 << 24 || flags.is_empty()),
        "(16777216, [false])",
    );
}

#[cfg(feature = "proptest")]
#[test]
fn strategies_are_generators_and_keep_their_shrinking() {
    let lists = || from_strategy(proptest::collection::vec(0..1_000_000_u32, 0..50));
    assert_eq!(lists().generate(200), lists().generate(200));
    assert_eq!(
        foreach_in(from_strategy(0..2), |_| true).check().report(99).verdict(),
        Verdict::Holds
    );
    crate::assert_smallest(foreach_in(lists(), |xs| xs.iter().all(|&x| x < 654_321)), "[654321]");
    let pair = (from_strategy(0..1000), from_strategy(0..1000));
    crate::assert_smallest(foreach_in(pair, |(a, b)| a < 300 || b < 400), "(300, 400)");
}

#[cfg(feature = "proptest")]
mod trees {
    use std::cell::Cell;
    use std::ops::Range;

    use proptest::collection::{VecStrategy, vec};
    use proptest::strategy::{NewTree, Strategy};
    use proptest::test_runner::TestRunner;
    use purecheck::prelude::*;

    thread_local!(static TREES: Cell<u64> = const { Cell::new(0) });

    #[derive(Debug)]
    struct Counted<S>(S);

    impl<S: Strategy> Strategy for Counted<S> {
        type Tree = S::Tree;
        type Value = S::Value;

        fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
            TREES.set(TREES.get() + 1);
            self.0.new_tree(runner)
        }
    }

    fn lists() -> Counted<VecStrategy<Range<u32>>> {
        Counted(vec(0..1000_u32, 100..200))
    }

    fn is_small(xs: &[u32]) -> bool {
        xs.iter().sum::<u32>() < 20_000
    }

    /// The counterexample, and the trees that it took.
    fn falsified(proposition: impl Checkable) -> (String, u64) {
        TREES.set(0);
        let report = proposition.check().report(1000);
        assert_eq!(report.verdict(), Verdict::Falsified);
        println!("{} trees", TREES.get());
        (crate::values(&report), TREES.get())
    }

    /// A generator that is made for each draw, and so keeps no tree.
    fn forgetful<S: Strategy>(strategy: impl Fn() -> S) -> impl Generator<Value = S::Value> {
        from_fn(move |source| from_strategy(strategy()).draw(source))
    }

    #[test]
    fn a_failure_needs_few_trees() {
        let kept = falsified(foreach_in(from_strategy(lists()), |xs| is_small(&xs)));
        let rebuilt = falsified(foreach_in(forgetful(lists), |xs| is_small(&xs)));
        assert!(kept.0 == rebuilt.0 && kept.1 < 10 && rebuilt.1 > 500, "{kept:?} {rebuilt:?}");
    }

    #[test]
    fn one_generator_keeps_the_trees_of_several_values() {
        let holds = |xss: Vec<Vec<u32>>| xss.iter().zip(1..).any(|(xs, n)| xs[0] < 50 * n);
        let short = || Counted(vec(250..1000_u32, 3));
        let kept = falsified(foreach_in(vec_of(from_strategy(short()), 8..=8), holds));
        let rebuilt = falsified(foreach_in(vec_of(forgetful(short), 8..=8), holds));
        assert!(kept.0 == rebuilt.0 && kept.1 * 10 < rebuilt.1, "{kept:?} {rebuilt:?}");
    }

    #[test]
    fn a_kept_tree_gives_what_a_new_one_would() {
        fn asked(generator: impl Generator<Value = Vec<u32>>, seed: u64) -> Vec<Vec<Vec<u32>>> {
            let asked = std::cell::RefCell::new(Vec::new());
            let law = foreach_in(vec_of(generator, 2..4), |xss| {
                asked.borrow_mut().push(xss.clone());
                xss.concat().iter().sum::<u32>() % 7 != 3
            });
            assert!(!law.check().seed(seed).perform(1000));
            asked.take()
        }
        // It borrows, so it is not `'static`.
        let odd = Cell::new(1);
        let strategy = || {
            let lists = (1..5_usize).prop_flat_map(|length| vec(0..99_u32, length)).prop_shuffle();
            lists.prop_filter("odd", |xs| xs[0] % 2 == odd.get())
        };
        for seed in 0..10 {
            assert_eq!(asked(from_strategy(strategy()), seed), asked(forgetful(strategy), seed));
        }
    }

    #[test]
    fn a_generator_can_be_shared_by_threads() {
        let generator = from_strategy(lists());
        std::thread::scope(|scope| drop(scope.spawn(|| generator.generate(1))));
    }

    #[meta]
    #[ignore = "it is false, and is here to be shrunk"]
    fn shrunk_within(
        #[within(from_strategy(lists()))] xs: Vec<u32>,
        #[cfg_attr(test, within(from_strategy(lists().prop_map(|it| it[1..].to_vec()))))]
        ys: &[u32],
    ) -> bool {
        is_small(&xs) || is_small(ys)
    }

    #[test]
    fn a_laws_own_strategies_keep_their_trees() {
        // This runs the law on the thread that counts.
        std::panic::catch_unwind(|| purecheck::fuzz("shrunk_within", &[7; 16])).unwrap_err();
        println!("{} trees", TREES.get());
        assert!((2..20).contains(&TREES.get()), "{}", TREES.get());
    }

    fn broken() -> VecStrategy<Range<u8>> {
        panic!("no strategy")
    }

    #[meta]
    #[ignore = "its strategy cannot be made"]
    fn unmade(flag: bool, #[within(from_strategy(broken()))] xs: Vec<u8>) -> bool {
        xs.is_empty() == flag
    }

    #[test]
    fn a_lasting_generator_is_blamed_for_its_panic() {
        let payload = std::panic::catch_unwind(|| purecheck::fuzz("unmade", &[0; 9])).unwrap_err();
        let message = payload.downcast::<String>().unwrap();
        assert!(message.contains("the generator of `xs` panicked"), "{message}");
    }

    #[meta(confidence = 100, example(1, 0, "a".into(), 0))]
    fn a_strategy_may_depend_or_borrow(
        #[within(from_strategy(1..99_u8))] n: u8,
        #[within(from_strategy(0..n))] below: u8,
        #[within(from_strategy("[a-c]".repeat(2).as_str()))] text: String,
        #[within(from_strategy(&Counted(0..9_u8)))] digit: u8,
    ) -> bool {
        below < n && text.len() <= 2 && digit < 9
    }

    #[theory]
    trait Padded: Default {
        #[meta(confidence = 10)]
        fn is_digit(#[within(from_strategy(0..9_u8))] digit: u8) -> bool {
            digit < 9
        }
    }

    #[meta]
    impl Padded for u8 {}
}

#[cfg(feature = "regex")]
#[test]
fn patterns_give_matching_text() {
    assert_eq!(matching("^(a|bc)[0-1]?$").generate(99), ["a", "a0", "a1", "bc", "bc0", "bc1"]);
    assert!(matching(r"[^a-z]\d+.").generate(500).iter().all(|text| {
        !text.starts_with(|it: char| it.is_ascii_lowercase())
            && text.chars().nth(1).is_some_and(char::is_numeric)
            && !text.ends_with('\n')
    }));
    crate::assert_smallest(
        foreach_in(matching("[a-z]+@[a-z]{2,}"), |text| text.len() < 9),
        "\"a@aaaaaaa\"",
    );
    for unusable in ["(", r"a\bb", "a^b", "[a&&b]"] {
        let report = foreach_in(matching(unusable), |_| true).check().report(9);
        assert_eq!(report.verdict(), Verdict::Unstated, "{unusable}");
    }
}

#[cfg(feature = "tokio")]
mod on_tokio {
    use std::sync::OnceLock;

    use purecheck::prelude::*;
    use tokio::runtime::{Handle, Id};

    #[meta(tokio)]
    async fn one_runtime_serves_all_cases(n: u8) -> bool {
        static FIRST: OnceLock<Id> = OnceLock::new();
        assume!(n > 0);
        let id = tokio::spawn(async { Handle::current().id() }).await.unwrap();
        *FIRST.get_or_init(|| id) == id
    }

    #[meta(tokio(fresh), confidence = 20)]
    async fn a_case_may_pause_its_own_clock(seconds: u8) {
        tokio::time::pause();
        tokio::time::sleep(std::time::Duration::from_secs(seconds.into())).await;
    }

    #[meta(tokio(paused), confidence = 20, timeout = 5)]
    async fn the_clock_may_start_paused(hours: u8) -> bool {
        let (start, time) =
            (tokio::time::Instant::now(), std::time::Duration::from_hours(1) * hours.into());
        tokio::time::sleep(time).await;
        start.elapsed() >= time
    }

    #[meta(tokio, confidence = 100)]
    async fn a_plain_step_may_spawn() -> impl Checkable {
        model(|| ((), ()), |()| 0..9, |(), (), n| drop(tokio::spawn(async move { n })))
    }

    /// A server that adds up what it is sent, as far as `most`.
    fn adder(most: u32) -> impl Checkable {
        async_model(
            async move || {
                let (requests, mut inbox) = tokio::sync::mpsc::unbounded_channel();
                let (outbox, answers) = tokio::sync::mpsc::unbounded_channel();
                tokio::spawn(async move {
                    let mut sum = 0;
                    while let Some(n) = inbox.recv().await {
                        sum = most.min(sum + n);
                        outbox.send(sum).unwrap();
                    }
                });
                (0, (requests, answers))
            },
            |_| 0..9_u32,
            async |sum, (requests, answers), n| {
                *sum += n;
                requests.send(n).unwrap();
                answers.recv().await == Some(*sum)
            },
        )
    }

    #[meta(tokio, confidence = 100)]
    async fn an_async_step_may_wait_for_a_task() -> impl Checkable {
        adder(u32::MAX)
    }

    #[meta(tokio(fresh), refuted)]
    async fn a_false_async_model_fails() -> impl Checkable {
        adder(20)
    }

    #[meta(tokio, refuted)]
    async fn a_false_law_fails(n: u8) {
        assert!(tokio::spawn(async move { n }).await.unwrap() < 200);
    }
}
