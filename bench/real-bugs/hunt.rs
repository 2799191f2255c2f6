//! Hunts each bug with each framework's default generators, and prints a table.
//!
//! The arguments are the seeds, and `alone` to leave the peers out.

use compare::{
    hegeltest, proptest_hunt, purecheck_hunt, quickcheck_hunt, Hunt, Summary, FRAMEWORKS,
};

const BUDGET: u64 = 10_000;

fn main() {
    let seeds = compare::seeds(5);
    let mut found: Vec<u32> = vec![0; compare::head("Law", &FRAMEWORKS)];
    macro_rules! row {
        ($law:ident, ($($argument:ident: $type:ty),*), $example:tt) => {
            let law = |($($argument,)*): ($($type,)*)| Some(real_bugs::$law($($argument),*));
            let hunts: [Hunt<($($type,)*)>; 4] =
                [purecheck_hunt, quickcheck_hunt, proptest_hunt, hegeltest::hunt];
            print!("| `{}` |", stringify!($law));
            for (count, hunt) in found.iter_mut().zip(hunts) {
                let summary = Summary::of(hunt, &law, BUDGET, seeds);
                print!(" {summary} |");
                *count += u32::from(summary.always_within(BUDGET));
            }
            println!();
        };
    }
    real_bugs::for_each_law!(row);
    let cells: Vec<String> = found.iter().map(u32::to_string).collect();
    println!("| found on every seed | {} |", cells.join(" | "));
}
