//! The shrinking challenge: how often each framework ends at the minimum, and in how many calls.
//!
//! Calls are counted from the first failing one, that one included. The arguments are the seeds,
//! and `alone` to leave the peers out and list the runs that miss the minimum.
//!
//! The peers have generators and shrinkers that suit each challenge: values that are valid by
//! construction, and small integers where a failure needs values to meet and would be missed.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Debug;

use compare::challenges::{Expr, Heap, Ints, Links, Within};
use compare::{FRAMEWORKS, Law, hegeltest, proptest_runner};
use hegel::generators::{self as gs, Generator as HegelGenerator};
use proptest::collection::vec;
use proptest::prelude::{Strategy, any as arbitrary};
use proptest::test_runner::TestCaseError;
use purecheck::prelude::*;
use quickcheck::{Arbitrary, Gen};

const BUDGET: u64 = 1_000_000;

/// Ends a run of quickcheck whose shrinker goes in circles.
const STEPS: usize = 100_000;

/// A law that counts its calls, and keeps the last value that failed.
struct Counted<'a, T> {
    law: Law<'a, T>,
    calls: Cell<u64>,
    last: RefCell<Option<T>>,
}

impl<T: Clone> Counted<'_, T> {
    fn ask(&self, value: T) -> Option<bool> {
        let answer = (self.law)(value.clone());
        if answer == Some(false) {
            self.last.replace(Some(value));
        }
        self.calls.set(self.calls.get() + u64::from(self.last.borrow().is_some()));
        answer
    }
}

/// A framework with its generator: from a seed, finds a failure of the law and shrinks it.
type Run<T> = Box<dyn Fn(Law<'_, T>, u64)>;

fn by_purecheck<T: Debug>(generator: impl Generator<Value = T> + 'static) -> Run<T> {
    Box::new(move |law, seed| {
        let check = foreach_in(&generator, |value| {
            let answer = law(value);
            assume!(answer.is_some());
            answer == Some(true)
        });
        let _ = check.check().seed(seed).report(BUDGET);
    })
}

/// Lists are shorter than `size`. quickcheck has no combinators, so `convert` makes its values fit.
fn by_quickcheck<Q: Arbitrary, T: 'static>(size: usize, convert: fn(Q) -> Option<T>) -> Run<T> {
    Box::new(move |law, seed| {
        // quickcheck's own loop: the first smaller value that fails, until none does.
        let mut source = Gen::from_size_and_seed(size, seed);
        let fails = |value: &Q| convert(value.clone()).is_some_and(|it| law(it) == Some(false));
        let failing = (0..BUDGET).map(|_| Q::arbitrary(&mut source)).find(fails);
        let steps = std::iter::successors(failing, |value| value.shrink().find(fails));
        steps.take(STEPS).for_each(drop);
    })
}

fn by_proptest<T>(strategy: impl Strategy<Value = T> + 'static) -> Run<T> {
    Box::new(move |law, seed| {
        let _ = proptest_runner(seed).run(&strategy, |value| match law(value) {
            Some(true) => Ok(()),
            Some(false) => Err(TestCaseError::fail("")),
            None => Err(TestCaseError::reject("")),
        });
    })
}

fn by_hegeltest<T>(generator: impl HegelGenerator<T> + 'static) -> Run<T> {
    Box::new(move |law, seed| hegeltest::shrink(&generator, law, BUDGET, seed))
}

#[derive(Default)]
struct Table {
    seeds: u64,
    columns: usize,
    solved: [u32; 4],
    calls: [f64; 4],
}

impl Table {
    /// `runs` are in the order of [`FRAMEWORKS`].
    fn row<T: Clone + Debug>(
        &mut self,
        name: &str,
        runs: [Run<T>; 4],
        law: Law<'_, T>,
        is_minimal: &dyn Fn(&T) -> bool,
    ) {
        print!("| {name} |");
        for (column, run) in runs.iter().enumerate().take(self.columns) {
            let (mut minimal, mut found, mut calls) = (0, 0, 0);
            for seed in 0..self.seeds {
                let law = Counted { law, calls: Cell::new(0), last: RefCell::new(None) };
                run(&|value| law.ask(value), seed);
                let Some(last) = law.last.take() else { continue };
                if compare::alone() && !is_minimal(&last) {
                    eprintln!("{name}, seed {seed}: {last:?}");
                }
                (minimal, found, calls) =
                    (minimal + u64::from(is_minimal(&last)), found + 1, calls + law.calls.get());
            }
            let mean = calls as f64 / f64::from(found.max(1));
            match found {
                0 => print!(" not found |"),
                _ => print!(" {}%, {mean:.1} |", 100 * minimal / self.seeds),
            }
            self.solved[column] += u32::from(minimal == self.seeds);
            self.calls[column] += mean;
        }
        println!();
    }
}

fn distinct<'a>(values: impl IntoIterator<Item = &'a i32>) -> usize {
    values.into_iter().collect::<BTreeSet<_>>().len()
}

fn sum(values: &[i16]) -> i16 {
    values.iter().fold(0, |sum, value| sum.wrapping_add(*value))
}

fn between<T: gs::Integer>(low: T, high: T) -> gs::IntegerGenerator<T> {
    gs::integers().min_value(low).max_value(high)
}

fn lists(table: &mut Table) {
    let list = || {
        [
            by_purecheck(any::<Vec<i32>>()),
            by_quickcheck(100, |Ints(xs)| Some(xs)),
            // proptest keeps an integer's sign as it shrinks, so it does better without one.
            by_proptest(vec(0..=i32::MAX, 0..100)),
            by_hegeltest(gs::default::<Vec<i32>>()),
        ]
    };
    table.row("reverse", list(), &|xs| Some(xs.iter().rev().eq(&xs)), &|xs| {
        *xs == [0, 1] || *xs == [1, 0]
    });
    table.row("distinct", list(), &|xs| Some(distinct(&xs) < 3), &|xs| {
        *xs == [0, 1, -1] || *xs == [0, 1, 2]
    });

    let nested = || {
        [
            by_purecheck(any::<Vec<Vec<i32>>>()),
            by_quickcheck(100, Some),
            by_proptest(arbitrary::<Vec<Vec<i32>>>()),
            by_hegeltest(gs::default::<Vec<Vec<i32>>>()),
        ]
    };
    let few = |xs: Vec<Vec<i32>>| Some(distinct(xs.iter().flatten()) < 5);
    table.row("large union list", nested(), &few, &|xs| *xs == [[0, 1, -1, 2, -2]]);
    table
        .row("nested lists", nested(), &|xs| Some(xs.concat().len() <= 10), &|xs| *xs == [[0; 11]]);

    let sized = [
        by_purecheck(range(1..=100_usize).flat_map(|n| vec_of(0..=1000_u16, n..=n))),
        by_quickcheck(101, |xs: Vec<Within<0, 1000>>| {
            (!xs.is_empty()).then(|| xs.iter().map(|x| x.0 as u16).collect())
        }),
        by_proptest(vec(0..=1000_u16, 1..=100)),
        by_hegeltest(
            between(1, 100).flat_map(|n| gs::vecs(between(0, 1000)).min_size(n).max_size(n)),
        ),
    ];
    table.row("length list", sized, &|xs| Some(xs.iter().all(|&x| x < 900)), &|xs| *xs == [900]);

    type List = Vec<i16>;
    let is_bounded = |xs: &List| sum(xs) < 256;
    let bounded = || vec_of(any::<i16>(), ..=10).filter(is_bounded);
    let five = [
        by_purecheck(
            (bounded(), bounded(), bounded(), bounded(), bounded()).map(<[List; 5]>::from),
        ),
        by_quickcheck(11, |lists: (List, List, List, List, List)| {
            Some(<[List; 5]>::from(lists)).filter(|it| it.iter().all(|xs| sum(xs) < 256))
        }),
        by_proptest(proptest::array::uniform5(
            vec(arbitrary::<i16>(), 0..=10).prop_filter("", is_bounded),
        )),
        by_hegeltest(gs::arrays(gs::vecs(gs::integers::<i16>()).max_size(10).filter(is_bounded))),
    ];
    table.row("bound5", five, &|lists| Some(sum(&lists.concat()) < 1280), &|lists| {
        lists.concat().len() == 2 && lists.contains(&vec![-1]) && lists.contains(&vec![i16::MIN])
    });

    let positions = [
        by_purecheck(vec_of(0..=10_usize, ..)),
        by_quickcheck(100, |Links(links)| Some(links)),
        by_proptest((1..=11_usize).prop_flat_map(|n| vec(0..n, n))),
        by_hegeltest(
            between(1, 11).flat_map(|n| gs::vecs(between(0, n - 1)).min_size(n).max_size(n)),
        ),
    ];
    let uncoupled = |xs: Vec<usize>| {
        let is_free = |(i, &j): (usize, &usize)| i == j || xs[j] != i;
        xs.iter().all(|&x| x < xs.len()).then(|| xs.iter().enumerate().all(is_free))
    };
    table.row("coupling", positions, &uncoupled, &|xs| *xs == [1, 0]);

    let indexed = [
        by_purecheck((any::<Vec<i32>>(), range(0..=10_usize))),
        by_quickcheck(100, |(Ints(xs), at): (Ints, Within<0, 10>)| Some((xs, at.0 as usize))),
        by_proptest((0..=10_usize, vec(0..=10, 0..100)).prop_map(|(at, xs)| (xs, at))),
        by_hegeltest(hegel::tuples!(gs::default::<Vec<i32>>(), between(0, 10))),
    ];
    let deleted = |(xs, at): (Vec<i32>, usize)| {
        xs.get(at).map(|x| xs.iter().filter(|it| *it == x).count() == 1)
    };
    table.row("deletion", indexed, &deleted, &|case| *case == (vec![0, 0], 0));
}

fn hegel_exprs() -> impl HegelGenerator<Expr> {
    gs::recursive(gs::integers::<i32>().map(Expr::Int), |expr| {
        hegel::tuples!(gs::booleans(), expr.clone(), expr).map(|(divides, a, b)| {
            let node = if divides { Expr::Div } else { Expr::Add };
            node(Box::new(a), Box::new(b))
        })
    })
}

fn hegel_heaps() -> impl HegelGenerator<Heap> {
    let rises = gs::recursive(gs::just(Heap::Empty), |heap| {
        hegel::tuples!(between(0, 10), heap.clone(), heap)
            .map(|(rise, left, right)| Heap::node(rise, left, right))
    });
    rises.map(|rises| rises.stacked(0))
}

fn main() {
    let seeds = compare::seeds(20);
    let columns = compare::head("At the minimum, mean calls", &FRAMEWORKS);
    let mut table = Table { seeds, columns, ..Table::default() };
    lists(&mut table);

    for (name, gaps, smallest) in [("zero", 0..=0, 10), ("small", 1..=4, 6), ("one", 1..=1, 9)] {
        let pairs = [
            by_purecheck((range(1..=i32::MAX), range(1..=i32::MAX))),
            by_quickcheck(100, |(a, b): (Within<1, 100>, Within<1, 100>)| Some((a.0, b.0))),
            by_proptest((1..=100, 1..=100)),
            by_hegeltest(hegel::tuples!(between(1, i32::MAX), between(1, i32::MAX))),
        ];
        let apart = |(a, b): (i32, i32)| Some(a < 10 || !gaps.contains(&a.abs_diff(b)));
        table.row(&format!("difference {name}"), pairs, &apart, &|pair| *pair == (10, smallest));
    }

    let zero = || Box::new(Expr::Int(0));
    let evaluates = |expr: Expr| (!expr.divides_by_literal_zero()).then(|| expr.value().is_some());
    let exprs = [
        by_purecheck(any::<Expr>()),
        by_quickcheck(100, Some),
        by_proptest(Expr::strategy()),
        by_hegeltest(hegel_exprs()),
    ];
    table.row("calculator", exprs, &evaluates, &|expr| {
        *expr == Expr::Div(zero(), Box::new(Expr::Add(zero(), zero())))
    });

    let sorts = |heap: Heap| {
        let mut keys = heap.flattened();
        keys.sort_unstable();
        heap.is_valid_above(i32::MIN).then(|| heap.wrongly_sorted() == keys)
    };
    let leaf = |key| Heap::node(key, Heap::Empty, Heap::Empty);
    let smallest = Heap::node(0, Heap::Empty, Heap::node(0, leaf(0), leaf(1)));
    let heaps = [
        by_purecheck(any::<Heap>()),
        by_quickcheck(100, Some),
        by_proptest(Heap::strategy()),
        by_hegeltest(hegel_heaps()),
    ];
    table.row("binheap", heaps, &sorts, &|heap| *heap == smallest);

    let cells =
        |cell: &dyn Fn(usize) -> String| (0..columns).map(cell).collect::<Vec<_>>().join(" | ");
    println!(
        "| always at the minimum, of 13 | {} |",
        cells(&|column| table.solved[column].to_string())
    );
    println!("| the means, summed | {} |", cells(&|column| format!("{:.0}", table.calls[column])));
}
