//! The shrinking challenge: how often each framework ends at the minimum, and in how many calls.
//!
//! Calls are counted from the first failing one, that one included.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Debug;

use compare::challenges::{Expr, Heap};
use compare::{FRAMEWORKS, Law, proptest_runner, quickcheck_source};
use proptest::collection::vec;
use proptest::prelude::{Strategy, any as arbitrary};
use proptest::test_runner::TestCaseError;
use purecheck::prelude::*;
use quickcheck::Arbitrary;

const BUDGET: u64 = 1_000_000;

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

#[derive(Default)]
struct Table {
    seeds: u64,
    solved: [u32; 3],
    calls: [f64; 3],
}

impl Table {
    /// quickcheck has no ranges or dependent draws, so `convert` makes its values fit.
    fn row<T: Clone + Debug, Q: Arbitrary>(
        &mut self,
        name: &str,
        (generator, strategy, convert): (
            impl Generator<Value = T>,
            impl Strategy<Value = T>,
            fn(Q) -> Option<T>,
        ),
        law: Law<'_, T>,
        is_minimal: &dyn Fn(&T) -> bool,
    ) {
        let runs: [&dyn Fn(&Counted<'_, T>, u64); 3] = [
            &|law, seed| {
                let check = foreach_in(&generator, |value| {
                    let answer = law.ask(value);
                    assume!(answer.is_some());
                    answer == Some(true)
                });
                let _ = check.check().seed(seed).report(BUDGET);
            },
            &|law, seed| {
                // quickcheck's own loop: the first smaller value that fails, until none does.
                let mut source = quickcheck_source(seed);
                let fails =
                    |value: &Q| convert(value.clone()).is_some_and(|it| law.ask(it) == Some(false));
                let mut failing = (0..BUDGET).map(|_| Q::arbitrary(&mut source)).find(fails);
                while let Some(value) = failing.filter(|_| law.calls.get() < BUDGET) {
                    failing = value.shrink().find(fails);
                }
            },
            &|law, seed| {
                let _ = proptest_runner(seed).run(&strategy, |value| match law.ask(value) {
                    Some(true) => Ok(()),
                    Some(false) => Err(TestCaseError::fail("")),
                    None => Err(TestCaseError::reject("")),
                });
            },
        ];
        print!("| {name} |");
        for (column, run) in runs.iter().enumerate().take(columns()) {
            let (mut minimal, mut found, mut calls) = (0, 0, 0);
            for seed in 0..self.seeds {
                let law = Counted { law, calls: Cell::new(0), last: RefCell::new(None) };
                run(&law, seed);
                let Some(last) = law.last.take() else { continue };
                if columns() == 1 && !is_minimal(&last) {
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

/// A second argument leaves the peers out.
fn columns() -> usize {
    if std::env::args().nth(2).is_some() { 1 } else { 3 }
}

fn distinct<'a>(values: impl IntoIterator<Item = &'a i32>) -> usize {
    values.into_iter().collect::<BTreeSet<_>>().len()
}

fn sum(values: &[i16]) -> i16 {
    values.iter().fold(0, |sum, value| sum.wrapping_add(*value))
}

fn lists(table: &mut Table) {
    let list = || (any::<Vec<i32>>(), arbitrary::<Vec<i32>>(), Some as fn(_) -> _);
    table.row("reverse", list(), &|xs| Some(xs.iter().rev().eq(&xs)), &|xs| {
        *xs == [0, 1] || *xs == [1, 0]
    });
    table.row("distinct", list(), &|xs| Some(distinct(&xs) < 3), &|xs| {
        *xs == [0, 1, -1] || *xs == [0, 1, 2]
    });

    let nested = || (any::<Vec<Vec<i32>>>(), arbitrary::<Vec<Vec<i32>>>(), Some as fn(_) -> _);
    let few = |xs: Vec<Vec<i32>>| Some(distinct(xs.iter().flatten()) < 5);
    table.row("large union list", nested(), &few, &|xs| *xs == [[0, 1, -1, 2, -2]]);
    table
        .row("nested lists", nested(), &|xs| Some(xs.concat().len() <= 10), &|xs| *xs == [[0; 11]]);

    let sized = (
        range(1..=100_usize).flat_map(|n| vec_of(0..=1000_u16, n..=n)),
        (1..=100_usize).prop_flat_map(|n| vec(0..=1000_u16, n)),
        (|xs| Some(xs.iter().map(|x| x % 1001).collect())) as fn(Vec<u16>) -> _,
    );
    table.row("length list", sized, &|xs| Some(xs.iter().all(|&x| x < 900)), &|xs| *xs == [900]);

    let bounded = || vec_of(any::<i16>(), ..=10).filter(|xs| sum(xs) < 256);
    let five = (
        (bounded(), bounded(), bounded(), bounded(), bounded()).map(<[Vec<i16>; 5]>::from),
        proptest::array::uniform5(
            vec(arbitrary::<i16>(), 0..=10).prop_filter("", |xs| sum(xs) < 256),
        ),
        (|lists| Some(<[Vec<i16>; 5]>::from(lists)).filter(|it| it.iter().all(|xs| sum(xs) < 256)))
            as fn((Vec<i16>, Vec<i16>, Vec<i16>, Vec<i16>, Vec<i16>)) -> _,
    );
    table.row("bound5", five, &|lists| Some(sum(&lists.concat()) < 1280), &|lists| {
        lists.concat().len() == 2 && lists.contains(&vec![-1]) && lists.contains(&vec![i16::MIN])
    });

    let positions = (
        vec_of(0..=10_usize, ..),
        vec(0..=10_usize, 0..100),
        (|xs| Some(xs.iter().map(|x| x % 11).collect())) as fn(Vec<usize>) -> _,
    );
    let uncoupled = |xs: Vec<usize>| {
        let is_free = |(i, &j): (usize, &usize)| i == j || xs[j] != i;
        xs.iter().all(|&x| x < xs.len()).then(|| xs.iter().enumerate().all(is_free))
    };
    table.row("coupling", positions, &uncoupled, &|xs| *xs == [1, 0]);

    let indexed = (
        (any::<Vec<i32>>(), range(0..=10_usize)),
        (arbitrary::<Vec<i32>>(), 0..=10_usize),
        (|(xs, at)| Some((xs, at % 11))) as fn((Vec<i32>, usize)) -> _,
    );
    let deleted = |(xs, at): (Vec<i32>, usize)| {
        xs.get(at).map(|x| xs.iter().filter(|it| *it == x).count() == 1)
    };
    table.row("deletion", indexed, &deleted, &|case| *case == (vec![0, 0], 0));
}

fn main() {
    let mut table = Table { seeds: compare::seeds(20), ..Table::default() };
    let columns = columns();
    println!(
        "| At the minimum, mean calls | {} |\n|---|{}",
        FRAMEWORKS[..columns].join(" | "),
        "---|".repeat(columns)
    );
    lists(&mut table);

    for (name, gaps, smallest) in [("zero", 0..=0, 10), ("small", 1..=4, 6), ("one", 1..=1, 9)] {
        let positive = (|(a, b)| (a > 0 && b > 0).then_some((a, b))) as fn((i32, i32)) -> _;
        let pairs =
            ((range(1..=i32::MAX), range(1..=i32::MAX)), (1..=i32::MAX, 1..=i32::MAX), positive);
        let apart = |(a, b): (i32, i32)| Some(a < 10 || !gaps.contains(&a.abs_diff(b)));
        table.row(&format!("difference {name}"), pairs, &apart, &|pair| *pair == (10, smallest));
    }

    let zero = || Box::new(Expr::Int(0));
    let evaluates = |expr: Expr| (!expr.divides_by_literal_zero()).then(|| expr.value().is_some());
    table.row("calculator", (any(), Expr::strategy(), Some), &evaluates, &|expr| {
        *expr == Expr::Div(zero(), Box::new(Expr::Add(zero(), zero())))
    });

    let sorts = |heap: Heap| {
        let mut keys = heap.flattened();
        keys.sort_unstable();
        heap.is_valid_above(i32::MIN).then(|| heap.wrongly_sorted() == keys)
    };
    let leaf = |key| Heap::node(key, Heap::Empty, Heap::Empty);
    let smallest = Heap::node(0, Heap::Empty, Heap::node(0, leaf(0), leaf(1)));
    table.row("binheap", (any(), Heap::strategy(), Some), &sorts, &|heap| *heap == smallest);

    let cells =
        |cell: &dyn Fn(usize) -> String| (0..columns).map(cell).collect::<Vec<_>>().join(" | ");
    println!(
        "| always at the minimum, of 13 | {} |",
        cells(&|column| table.solved[column].to_string())
    );
    println!("| the means, summed | {} |", cells(&|column| format!("{:.0}", table.calls[column])));
}
