//! Random laws over tiny domains, whose verdicts are worked out by brute force.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use purecheck::prelude::*;

/// A test of the variables that are bound, which is true of one sum in `period`.
#[derive(Clone, Copy, Debug)]
struct Test {
    weight: u32,
    period: u32,
}

impl Test {
    fn passes(self, bound: &[u32]) -> bool {
        let sum = bound.iter().fold(self.weight, |sum, value| sum * self.weight % 1009 + value);
        sum % self.period == 0
    }
}

/// Up to `count` numbers, or up to the last variable, less those that a filter rejects.
#[derive(Clone, Copy, Debug)]
struct Domain {
    count: Option<u32>,
    rejects: Option<Test>,
}

impl Domain {
    fn end(self, bound: &[u32]) -> u32 {
        self.count.or(bound.last().copied()).unwrap_or(2)
    }

    fn keeps(self, value: u32) -> bool {
        self.rejects.is_none_or(|test| !test.passes(&[value]))
    }
}

#[derive(Clone, Debug)]
enum Law {
    /// It has a number, and is discarded, panics or is false where the tests say.
    Claim(u32, [Option<Test>; 3]),
    For(Domain, Rc<Law>),
    /// A conjunction, and whether it is a `Vec` or a chain of `and`.
    All(Vec<Law>, bool),
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_041);
        u32::try_from(self.0 >> 33).unwrap() % bound
    }

    fn test(&mut self, one_in: u32, longest: u32) -> Option<Test> {
        (self.below(one_in) == 0)
            .then(|| Test { weight: 2 + self.below(90), period: 1 + self.below(longest) })
    }

    /// It has no more than `quantifiers`, whose domains multiply even across a conjunction.
    fn law(&mut self, depth: u32, quantifiers: &mut u32, claims: &mut u32) -> Law {
        match self.below(6) {
            0..3 if depth > 0 && *quantifiers > 0 => {
                *quantifiers -= 1;
                let count = (self.below(4) > 0).then(|| self.below(24).div_ceil(6));
                let domain = Domain { count, rejects: self.test(4, 5) };
                Law::For(domain, self.law(depth - 1, quantifiers, claims).into())
            }
            3 | 4 if depth > 0 => {
                let parts = (0..=self.below(3)).map(|_| self.law(depth - 1, quantifiers, claims));
                Law::All(parts.collect(), self.below(2) == 0)
            }
            _ => {
                *claims += 1;
                Law::Claim(*claims, [self.test(4, 6), self.test(12, 24), self.test(6, 24)])
            }
        }
    }
}

/// What a claim does with these variables. None is a discard.
fn answer(tests: [Option<Test>; 3], bound: &[u32]) -> Option<Verdict> {
    match tests.map(|test| test.is_some_and(|test| test.passes(bound))) {
        [true, ..] => None,
        [_, true, _] => Some(Verdict::Undecided),
        [.., true] => Some(Verdict::Falsified),
        _ => Some(Verdict::Holds),
    }
}

/// A claim by its number, and its variables.
type Instance = (u32, Vec<u32>);
type Tried = Rc<RefCell<BTreeSet<Instance>>>;

fn claim(number: u32, tests: [Option<Test>; 3], bound: &[u32], tried: &Tried) -> bool {
    tried.borrow_mut().insert((number, bound.to_vec()));
    let answer = answer(tests, bound);
    assume!(answer.is_some());
    assert!(answer != Some(Verdict::Undecided));
    answer == Some(Verdict::Holds)
}

impl Law {
    fn brute_force(&self, bound: &[u32], found: &mut Vec<(Instance, Option<Verdict>)>) {
        match self {
            Self::Claim(number, tests) => {
                found.push(((*number, bound.to_vec()), answer(*tests, bound)));
            }
            Self::For(domain, body) => {
                for value in (0..domain.end(bound)).filter(|&value| domain.keeps(value)) {
                    body.brute_force(&[bound, &[value]].concat(), found);
                }
            }
            Self::All(parts, _) => parts.iter().for_each(|part| part.brute_force(bound, found)),
        }
    }

    fn stated(&self, bound: &[u32], tried: &Tried) -> Check<'static> {
        let (own, log) = (bound.to_vec(), Rc::clone(tried));
        match self {
            &Self::Claim(number, tests) => {
                foreach(move |()| claim(number, tests, &own, &log)).check()
            }
            Self::For(domain, body) => {
                let (domain, body) = (*domain, Rc::clone(body));
                let values = range(0..domain.end(bound)).filter(move |&it| domain.keeps(it));
                let with = move |value: u32| [&own[..], &[value]].concat();
                match *body {
                    Self::Claim(number, tests) => {
                        foreach_in(values, move |it| claim(number, tests, &with(it), &log)).check()
                    }
                    _ => foreach_in(values, move |it| body.stated(&with(it), &log)).check(),
                }
            }
            Self::All(parts, is_vec) => {
                let parts = parts.iter().map(|part| part.stated(bound, tried));
                if *is_vec {
                    parts.collect::<Vec<_>>().check()
                } else {
                    parts.fold(Check::default(), Check::and)
                }
            }
        }
    }
}

/// Checks one law at ample confidence and at little, and gives the first verdict.
fn agree(seed: u64) -> Verdict {
    let (mut dice, mut claims, mut truth) = (Dice(seed), 0, Vec::new());
    dice.below(2);
    let law = dice.law(4, &mut 4, &mut claims);
    law.brute_force(&[], &mut truth);
    let is_false = truth.iter().any(|(_, answer)| answer.is_some_and(|it| !it.passes()));
    let has_evidence = (1..=claims)
        .all(|claim| truth.iter().any(|((it, _), answer)| *it == claim && answer.is_some()));
    let check = |confidence: u64, is_ample: bool| {
        let tried = Tried::default();
        let report = law.stated(&[], &tried).seed(seed).report(confidence);
        let (verdict, tried) = (report.verdict(), tried.take());
        let shown: Vec<u32> =
            report.counterexample().iter().filter_map(|it| it.value.parse().ok()).collect();
        let is_right = match verdict {
            Verdict::Proved => {
                !is_false && has_evidence && truth.iter().all(|(it, _)| tried.contains(it))
            }
            Verdict::Holds => !is_ample && has_evidence,
            Verdict::Falsified | Verdict::Undecided => {
                truth.iter().any(|((_, bound), answer)| *bound == shown && *answer == Some(verdict))
            }
            Verdict::Unstated | Verdict::Vacuous => !is_ample || (!is_false && !has_evidence),
        };
        let is_within = tried.iter().all(|instance| truth.iter().any(|(it, _)| it == instance));
        assert!(is_right && is_within, "law {seed} at confidence {confidence}: {law:?}\n{report}");
        verdict
    };
    check(u64::from(1 + dice.below(60)), false);
    check(2000, true)
}

#[test]
fn the_engine_agrees_with_brute_force() {
    let verdicts: Vec<Verdict> = (0..3000).map(agree).collect();
    for verdict in [
        Verdict::Proved,
        Verdict::Falsified,
        Verdict::Undecided,
        Verdict::Unstated,
        Verdict::Vacuous,
    ] {
        assert!(verdicts.iter().filter(|it| **it == verdict).count() > 30, "too few are {verdict}");
    }
}

#[test]
#[ignore = "it takes minutes; run it with --release"]
fn it_agrees_on_a_million_laws() {
    (0..1_000_000).for_each(|seed| _ = agree(seed));
}
