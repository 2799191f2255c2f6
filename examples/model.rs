//! Finds a planted bug in a stack by comparing it with a `Vec`: `cargo run --example model`.

use purecheck::prelude::*;

/// A stack that knows its least item without searching for it.
#[derive(Default)]
struct MinStack {
    items: Vec<u8>,
    /// Each item that was the least when it was pushed.
    minima: Vec<u8>,
}

impl MinStack {
    fn push(&mut self, item: u8) {
        // The bug: this should be `<=`, or a repeated minimum is recorded only once.
        if self.least().is_none_or(|least| item < least) {
            self.minima.push(item);
        }
        self.items.push(item);
    }

    fn pop(&mut self) -> Option<u8> {
        let item = self.items.pop();
        if item == self.least() {
            self.minima.pop();
        }
        item
    }

    fn least(&self) -> Option<u8> {
        self.minima.last().copied()
    }
}

#[derive(Debug, Sample)]
enum Command {
    Push(u8),
    Pop,
}

fn behaves_like_a_vec() -> impl Checkable {
    model(
        // Each sequence of commands starts with an empty model and an empty stack.
        || (Vec::new(), MinStack::default()),
        |_| any::<Command>(),
        |vec, stack, command| {
            match command {
                Command::Push(item) => {
                    vec.push(item);
                    stack.push(item);
                }
                Command::Pop => assert_eq!(stack.pop(), vec.pop()),
            }
            assert_eq!(stack.least(), vec.iter().copied().min());
        },
    )
}

fn main() {
    let report = behaves_like_a_vec().check().report(1000);
    println!("{report}");

    // No shorter sequence shows the bug.
    let steps: Vec<_> = report.counterexample().iter().map(|step| step.value.as_str()).collect();
    assert_eq!(report.verdict(), Verdict::Falsified);
    assert_eq!(steps, ["Push(0)", "Push(0)", "Pop"]);
}

#[test]
fn the_outcome_is_as_shown() {
    main();
}
