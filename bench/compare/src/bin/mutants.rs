//! Counts the tasks that each framework solves on every seed.
//!
//! The arguments are the seeds, the budget, and `alone` to leave the peers out and list each task.

use compare::mutants::{bst, rbt};
use compare::{FRAMEWORKS, PROPTEST_BUDGET, Summary, hunt_with_defaults, purecheck_hunt};

fn main() {
    let seeds = compare::seeds(5);
    let budget = std::env::args().nth(2).map_or(1_000_000, |it| it.parse().expect("a budget"));
    let alone = std::env::args().nth(3).is_some();
    let mut tasks: Vec<Vec<Summary>> = Vec::new();
    macro_rules! task {
        ($trees:ident, $mutant:ident, $law:ident, ($($argument:ident: $type:ty),*)) => {{
            use $trees::Tree;
            let law = |($($argument,)*): ($($type,)*)| $trees::$law($trees::Mutant::$mutant, $($argument),*);
            tasks.push(if alone {
                let summary = purecheck_hunt(&law, budget, seeds);
                eprintln!("{} {}: {summary}", stringify!($mutant), stringify!($law));
                vec![summary]
            } else {
                hunt_with_defaults(&law, budget, seeds).into()
            });
        }};
    }
    macro_rules! bst_task { ($($task:tt)*) => { task!(bst, $($task)*) }; }
    macro_rules! rbt_task { ($($task:tt)*) => { task!(rbt, $($task)*) }; }

    let columns = if alone { 1 } else { 3 };
    println!(
        "| Tasks solved | {} |\n|---|{}",
        FRAMEWORKS[..columns].join(" | "),
        "---|".repeat(columns)
    );
    let rows = |name: &str, tasks: Vec<Vec<Summary>>| {
        for within in [10_000, 100_000, 1_000_000].into_iter().filter(|&within| within <= budget) {
            let solved =
                |column: usize| tasks.iter().filter(|it| it[column].always_within(within)).count();
            let cell = |column| {
                if column == 2 && within > PROPTEST_BUDGET {
                    "not run".into()
                } else {
                    solved(column).to_string()
                }
            };
            let cells: Vec<String> = (0..columns).map(cell).collect();
            println!(
                "| {name}, of {}, within {within} cases | {} |",
                tasks.len(),
                cells.join(" | ")
            );
        }
    };
    compare::bst_tasks!(bst_task);
    rows("BST", std::mem::take(&mut tasks));
    compare::rbt_tasks!(rbt_task);
    rows("RBT", tasks);
}
