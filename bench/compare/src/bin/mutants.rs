//! Counts the tasks that each framework solves on every seed.
//!
//! The arguments are the seeds, the budget, and `alone` to leave the peers out and list each task.

use std::fmt::Debug;

use compare::mutants::{Narrow, bst, rbt};
use compare::{Hunt, Law, Summary, proptest_hunt, purecheck_hunt, quickcheck_hunt};
use purecheck::Sample;

/// Each column's name, and the most cases that it is given. proptest is too slow for more.
const COLUMNS: [(&str, u64); 5] = [
    ("purecheck", u64::MAX),
    ("quickcheck", u64::MAX),
    ("quickcheck, narrow keys", u64::MAX),
    ("proptest", 100_000),
    ("proptest, narrow keys", 100_000),
];

const BUDGETS: [u64; 3] = [10_000, 100_000, 1_000_000];

struct Table {
    seeds: u64,
    budget: u64,
    columns: usize,
    /// For each task and column, the cases that are enough on every seed.
    tasks: Vec<Vec<Option<u64>>>,
}

impl Table {
    fn task<T>(&mut self, name: &str, law: Law<'_, T>, narrowed: Law<'_, T>)
    where
        T: Sample + Debug + quickcheck::Arbitrary + proptest::arbitrary::Arbitrary,
    {
        if compare::alone() {
            let summary = Summary::of(purecheck_hunt, law, self.budget, self.seeds);
            eprintln!("{name}: {summary}");
            self.tasks
                .push(vec![BUDGETS.into_iter().find(|&within| summary.always_within(within))]);
            return;
        }
        let hunts: [(Hunt<T>, Law<'_, T>); 5] = [
            (purecheck_hunt, law),
            (quickcheck_hunt, law),
            (quickcheck_hunt, narrowed),
            (proptest_hunt, law),
            (proptest_hunt, narrowed),
        ];
        let enough = hunts.into_iter().zip(COLUMNS).map(|((hunt, law), (_, limit))| {
            // One miss settles the task, so the other seeds are spared.
            let budget = self.budget.min(limit);
            (0..self.seeds).try_fold(0, |most, seed| Some(hunt(law, budget, seed)?.max(most)))
        });
        self.tasks.push(enough.collect());
    }

    fn rows(&mut self, name: &str) {
        let tasks = std::mem::take(&mut self.tasks);
        for within in BUDGETS.into_iter().filter(|&within| within <= self.budget) {
            print!("| {name}, of {}, within {within} cases |", tasks.len());
            for (column, &(_, limit)) in COLUMNS[..self.columns].iter().enumerate() {
                let enough = tasks.iter().filter_map(|task| task[column]);
                if within > limit {
                    print!(" not run |");
                } else {
                    print!(" {} |", enough.filter(|&cases| cases <= within).count());
                }
            }
            println!();
        }
    }
}

fn main() {
    let mut table = Table {
        budget: compare::number(2, 1_000_000),
        seeds: compare::seeds(5),
        columns: compare::head("Tasks solved", &COLUMNS.map(|(name, _)| name)),
        tasks: Vec::new(),
    };
    macro_rules! task {
        ($trees:ident, $mutant:ident, $law:ident, ($($argument:ident: $type:ty),*)) => {{
            use $trees::Tree;
            let law = |($($argument,)*): ($($type,)*)| $trees::properties::$law($trees::Mutant::$mutant, $($argument),*);
            let narrowed = |($(mut $argument,)*): ($($type,)*)| {
                $($argument.narrow();)*
                law(($($argument,)*))
            };
            table.task(concat!(stringify!($mutant), " ", stringify!($law)), &law, &narrowed);
        }};
    }
    macro_rules! bst_task { ($($task:tt)*) => { task!(bst, $($task)*) }; }
    macro_rules! rbt_task { ($($task:tt)*) => { task!(rbt, $($task)*) }; }

    compare::bst_tasks!(bst_task);
    table.rows("BST");
    compare::rbt_tasks!(rbt_task);
    table.rows("RBT");
}
