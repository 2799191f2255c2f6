//! Runs one pass on one case, for the test that shows what the pass does.

use super::{Attempt, Pass, Shrinker, shrink};
use crate::source::{Origin, drawn};
use crate::tape::notation::tape;
use crate::{Generator, Sample, any};

/// What `pass`, or else all passes, make of the case with this `text`; and in how many calls.
pub(super) fn calls_and_result<G: Generator>(
    pass: Option<Pass>,
    generator: &G,
    text: &str,
    fails: impl Fn(&G::Value) -> bool,
) -> (usize, G::Value) {
    let replay = |tape| drawn(generator, Origin::replay(tape));
    let ((value, start), mut calls) = (replay(tape(text)).unwrap(), 0);
    assert!(fails(&value), "the case must fail to begin with");
    let oracle = &mut |candidate| {
        calls += 1;
        match replay(candidate) {
            Ok((value, tape)) if fails(&value) => Attempt::Fails(tape),
            Ok(_) => Attempt::Passes,
            Err(_) => Attempt::Rejected,
        }
    };
    let best = match pass {
        Some(pass) => {
            let mut shrinker = Shrinker::new(start, oracle);
            pass(&mut shrinker);
            shrinker.best.tape.clone()
        }
        None => shrink(start, oracle).0,
    };
    (calls, replay(best).unwrap().0)
}

/// The result of `pass` for a type's default generator. The pass must be one that shrinking runs.
pub(super) fn shrunk<T: Sample>(pass: Pass, text: &str, fails: impl Fn(&T) -> bool) -> T {
    shrunk_in(pass, &any(), text, fails)
}

pub(super) fn shrunk_in<G: Generator>(
    pass: Pass,
    generator: &G,
    text: &str,
    fails: impl Fn(&G::Value) -> bool,
) -> G::Value {
    assert!(super::STAGES.concat().into_iter().any(|other| std::ptr::fn_addr_eq(other, pass)));
    calls_and_result(Some(pass), generator, text, fails).1
}
