//! Values go back into choices: a case outlives its generators, and a file gets in as it is.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::rc::Rc;
use std::time::SystemTime;

use Verdict::{Falsified, Holds, Proved, Unstated};
use purecheck::prelude::*;
use purecheck_core::internal::{Binding, Findings, Options, Place, Saved, Seed, search};

/// The counterexample of a law, as it is after being written to a file and read again.
fn saved(law: impl Checkable) -> Vec<Binding> {
    let case = search(&law.check(), &Options::new(10_000)).case.expect("the law is false");
    let read = |(name, value, choices): (&str, Option<String>, Option<String>)| {
        Binding::from_texts(name, value.as_deref(), choices.as_deref()).unwrap()
    };
    case.bindings.iter().map(Binding::texts).map(read).collect()
}

fn with_case(bindings: &[Binding], law: impl Checkable) -> Findings {
    let saved =
        vec![Saved { name: "case".into(), bindings: bindings.into(), choices: None, is_own: true }];
    search(&law.check(), &Options { saved, ..Options::new(1) })
}

/// Asserts that the case fails the law while it has its bug, and passes without a note after that.
#[track_caller]
fn assert_guards<P: Checkable>(case: &[Binding], law: impl Fn(bool) -> P) {
    let (broken, fixed) = (with_case(case, law(false)), with_case(case, law(true)));
    assert_eq!(
        (broken.verdict, &broken.place),
        (Falsified, &Some(Place::Saved("case".into()))),
        "{broken:?}"
    );
    assert!(matches!(fixed.verdict, Holds | Proved) && fixed.notes.is_empty(), "{fixed:?}");
}

fn written(lines: &[(&str, &str)]) -> Vec<Binding> {
    lines
        .iter()
        .map(|(name, value)| Binding::from_texts(name, Some(value), None).unwrap())
        .collect()
}

/// The first value that a law over the `generator` is given from this case.
fn given<G: Generator<Value: Debug>>(case: &[Binding], generator: G) -> Result<G::Value, String> {
    let values = RefCell::new(Vec::new());
    let findings = with_case(case, foreach_in(generator, |it| values.borrow_mut().push(it)));
    if findings.verdict == Unstated {
        Err(findings.cause.unwrap())
    } else {
        Ok(values.take().remove(0))
    }
}

#[derive(Debug, PartialEq, Sample)]
enum Tree {
    Fork { left: Box<Self>, r#in: Vec<Self> },
    Leaf(#[within(1..9)] u8, Option<char>),
    Bare,
}

#[track_caller]
fn assert_values_go_back<G: Generator<Value: Debug>>(generator: G) {
    for value in generator.generate(60) {
        let text = format!("{value:?}");
        let again = given(&[Binding::printed("", &text)], &generator).map(|it| format!("{it:?}"));
        assert_eq!(again, Ok(text));
    }
}

#[test]
fn a_drawn_value_goes_back_into_choices_that_give_it_again() {
    assert_values_go_back(any::<(u8, i64, u128, bool, char, f32, f64, (), (i8,))>());
    assert_values_go_back(any::<(String, Vec<u8>, Vec<i128>, [u16; 2], Box<str>)>());
    assert_values_go_back(any::<(Option<Result<u8, String>>, std::cmp::Ordering)>());
    assert_values_go_back(any::<(BTreeMap<u8, Vec<bool>>, VecDeque<char>)>());
    assert_values_go_back(any::<Tree>());
    assert_values_go_back((-5..5, 0.5..9.0, option_of('a'..='z'), vec_of(3..900, 1..9)));
    assert_values_go_back(vec_of(one_of((0..10, 50..60, 900..)), ..20));
    assert_values_go_back(weighted((
        (1, string_of(elements("xyz".chars()), ..)),
        (5, string_of('0'..='9', 2..4)),
    )));
    assert_values_go_back((set_of(0..50, 2..9), map_of(0..9, any::<bool>(), ..5)));
    assert_values_go_back(any::<u32>().filter(|it| it % 2 == 0));
    assert_values_go_back(purecheck::text_like(["P1Y2M", "PT0.5S", "", "größe"]));
    #[cfg(feature = "regex")]
    for pattern in PATTERNS {
        assert_values_go_back(matching(pattern));
        assert_values_go_back(matching_bytes(pattern));
        assert_values_go_back(matching_bytes(&format!(r"(?s-u:\xFF.{{2,}}[^a]*){pattern}")));
    }
}

#[cfg(feature = "regex")]
const PATTERNS: [&str; 6] = [
    "",
    "(ab|a|é)(bc|c)?[0-9a-f]{1,3}$",
    r"(?i)\w+k.[^a-z]*",
    "((a*)*b?|c{2}){2,5}a{3}",
    "(a|aa|aaa){4}[ab]*b[ab]{2}",
    "(x?){3,}(|y)+",
];

#[cfg(feature = "regex")]
#[test]
fn a_pattern_takes_just_the_texts_that_match_it() {
    let takes = |pattern: &str, text: &str| {
        given(&written(&[("", &format!("{text:?}"))]), matching(pattern)).is_ok_and(|it| it == text)
    };
    for pattern in ["(a|ab)(b|ba){1,2}", "(a?b?){2}a", "(a{2}|b){2,3}"] {
        let matches = matching(pattern).generate(999);
        for text in string_of('a'..='b', ..=6).generate(999) {
            assert_eq!(takes(pattern, &text), matches.contains(&text), "{pattern} {text}");
        }
    }
    // A parser that backtracks would never end here, and one that recurses would run out of stack.
    let long = "a".repeat(20_000);
    assert!(takes("(a|aa)*", &long) && !takes("((a|aa)*)*b", &long));
}

#[cfg(feature = "regex")]
#[test]
fn a_large_seed_goes_through_a_pattern_of_bytes() {
    let file = [b"GIF89a".as_slice(), &vec![0xFF; 1 << 20], b";"].concat().leak();
    let law = foreach_in(matching_bytes("(?s-u)GIF8[79]a.*;"), |it| !it.contains(&0xFF));
    let findings = with_seeds(&[b"GIF88a;", file], law);
    assert_eq!(findings.place, Some(Place::Seed("1".into())));
    assert_eq!(findings.arguments[0].shown(), r#"b"GIF87a\xff;""#);
}

#[test]
fn the_choices_of_any_generator_are_saved_and_read_again() {
    fn check<G: Generator<Value: Debug>>(generator: G) {
        for least in [0, 20, 60] {
            let is_short = |it: G::Value| format!("{it:?}").len() < least;
            let case = saved(foreach_in(&generator, is_short));
            assert_guards(&case, |is_fixed| {
                foreach_in(&generator, move |it| is_fixed || is_short(it))
            });
        }
    }
    check(any::<(SystemTime, HashSet<u16>, Vec<std::num::NonZeroI8>)>());
    check(any::<Vec<(std::path::PathBuf, std::net::IpAddr)>>());
    check(any::<Tree>());
    check(range(1..30_usize).flat_map(|n| vec_of(elements(["a", "bc"]), n..=n)));
    check(recursive(range(0..9).map(|n| n.to_string()), |it| {
        (it.clone(), it).map(|(a, b)| format!("({a}+{b})"))
    }));
    check((shuffled(0..30), from_fn(|source| Ok([source.any::<u8>()?, source.any()?]))));
}

#[test]
fn fields_are_known_by_their_names_and_else_by_what_fits() {
    #[derive(Debug, Sample)]
    struct Page {
        is_new: bool,
        len: u128,
        added: u32,
        renamed: Option<u32>,
    }
    let case = written(&[("", "Page { start: 77123, len: 5 }")]);
    assert_guards(&case, |is_fixed| {
        foreach(move |it: Page| is_fixed || (it.renamed, it.len) != (Some(77_123), 5))
    });
    assert_guards(&case, |is_fixed| {
        foreach(move |it: Page| is_fixed || !(it.added == 77_123 && it.is_new))
    });
}

#[test]
fn arguments_may_be_reordered_renamed_added_or_gathered_and_clauses_too() {
    #[derive(Debug, Sample)]
    struct Both {
        b: u32,
        a: u64,
    }
    let case = written(&[("a", "77123"), ("b", "5")]);
    assert_guards(&case, |is_fixed| {
        let inner = move |b: u8| {
            foreach(move |_: String| foreach(move |a: i64| is_fixed || (a, b) != (77_123, 5)))
        };
        (foreach(|_: bool| true), foreach(inner))
    });
    assert_guards(&case, |is_fixed| {
        foreach(move |it: Both| is_fixed || (it.a, it.b) != (77_123, 5))
    });
}

#[test]
fn the_steps_of_a_model_survive_new_variants_and_alternatives() {
    #[derive(Clone, Debug, Sample)]
    enum Command {
        Flush,
        Delete(u16),
        Put(u16),
    }
    fn store<G: Generator<Value = Command> + 'static>(
        commands: fn() -> G,
        is_fixed: bool,
    ) -> impl Checkable {
        let step = move |last: &mut u16, (): &mut (), command| match command {
            Command::Put(key) => (*last = key, true).1,
            Command::Delete(key) => is_fixed || key != *last || key < 900,
            Command::Flush => true,
        };
        model(|| (0, ()), move |_| commands(), step)
    }
    let old = || one_of((any().map(Command::Put), any().map(Command::Delete)));
    let new =
        || one_of((just(Command::Flush), any().map(Command::Delete), any().map(Command::Put)));
    for case in [saved(store(old, false)), saved(store(any, false))] {
        assert_guards(&case, |is_fixed| store(any, is_fixed));
    }
    assert_guards(&saved(store(old, false)), |is_fixed| store(new, is_fixed));
}

#[test]
fn another_generator_gives_the_same_value() {
    let doubled = saved(foreach_in(range(0..99).map(|n| 2 * n), |n| n < 40));
    assert_eq!(given(&doubled, any::<i64>()), Ok(40));
    assert_eq!(given(&doubled, elements([1, 40, 7])), Ok(40));
    assert_eq!(given(&doubled, one_of((just(0), 5..9, 30..50))), Ok(40));
}

#[test]
fn a_case_that_cannot_be_applied_says_why() {
    let case = written(&[("", "300")]);
    assert!(given(&case, any::<u8>()).unwrap_err().contains("cannot give `300`"));
    assert!(
        given(&case, range(0..999).map(|n| n * 7))
            .unwrap_err()
            .contains("`2100` in place of `300`")
    );
    assert!(given(&case, elements([1, 2])).is_err());
    assert!(given(&case, any::<u16>().filter(|&n| n < 9)).is_err());
}

#[test]
fn a_case_that_has_lost_a_part_has_a_note() {
    let notes =
        |value: &str| with_case(&written(&[("", value)]), foreach(|_: Tree| true)).notes.concat();
    assert!(notes("Twig(3, None)").contains("no variant `Twig`"));
    assert!(notes("Fork { left: Bare, in: [], size: 4 }").contains("no field for its `size`"));
    assert_eq!(notes("Fork { left: Bare, in: [] }"), "");
}

fn with_seeds(files: &[&'static [u8]], law: impl Checkable) -> Findings {
    let seed = |(number, &file): (usize, &&'static [u8])| Seed {
        name: number.to_string(),
        read: Rc::new(move || Ok(file.into())),
        is_own: true,
    };
    search(
        &law.check(),
        &Options { seeds: files.iter().enumerate().map(seed).collect(), ..Options::new(1) },
    )
}

#[test]
fn a_seed_is_the_first_argument_of_bytes_or_text_and_shrinks() {
    let law = foreach(|_: Vec<u32>| {
        foreach(|is_strict: bool| {
            foreach(move |text: Box<str>| !(is_strict && text.contains("é!")))
        })
    });
    let findings = with_seeds(&[b"fine", "a café! to go".as_bytes()], law);
    assert_eq!(
        (findings.place, &*findings.arguments[2].value),
        (Some(Place::Seed("1".into())), "\"é!\"")
    );
}

#[test]
fn a_seed_that_a_generator_cannot_give_is_named() {
    let notes = with_seeds(
        &[b"ok", b"\xff", b"UP"],
        foreach_in(any::<String>().map(|it| it.to_lowercase()), drop),
    )
    .notes;
    assert!(notes[0].starts_with("the seed 1") && notes[0].ends_with("not UTF-8"), "{notes:?}");
    assert!(notes[1].starts_with("the seed 2") && notes.len() == 2, "{notes:?}");
    assert_eq!(with_seeds(&[b"ok"], foreach(|_: u8| true)).verdict, Unstated);
}
