//! Hunts each bug with each framework's default generators, and prints a table.

use compare::{hunt_with_defaults, Summary, FRAMEWORKS};

const BUDGET: u64 = 10_000;

fn main() {
    let seeds = compare::seeds(5);
    println!("| Law | {} |\n|---|---|---|---|", FRAMEWORKS.join(" | "));
    let mut found = [0; 3];
    macro_rules! row {
        ($law:ident, ($($argument:ident: $type:ty),*), $example:tt) => {
            let law = |($($argument,)*): ($($type,)*)| Some(real_bugs::$law($($argument),*));
            let summaries: [Summary; 3] = hunt_with_defaults(&law, BUDGET, seeds);
            let cells = summaries.each_ref().map(Summary::to_string);
            println!("| `{}` | {} |", stringify!($law), cells.join(" | "));
            for (count, summary) in found.iter_mut().zip(&summaries) {
                *count += u32::from(summary.always_within(BUDGET));
            }
        };
    }
    real_bugs::for_each_law!(row);
    println!("| found on every seed | {} |", found.map(|count| count.to_string()).join(" | "));
}
