//! Times `semantics` against its peers on an editing trace, then on edits at random positions.
//!
//! `cargo run --release --manifest-path bench/patches/Cargo.toml -- TRACE`

#[path = "../../../purecheck-patches/examples/trace/history.rs"]
mod history;

use std::env;
use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use history::History;
use jumprope::{JumpRope, JumpRopeBuf};
use operational_transform::OperationSeq;
use purecheck_patches::{Edit, Editor, Patch, Word, semantics};

const ROUNDS: usize = 11;

fn main() -> ExitCode {
    let Some(path) = env::args_os().nth(1) else {
        eprintln!("usage: bench-patches TRACE");
        return ExitCode::from(2);
    };
    match History::read(Path::new(&path)) {
        Ok(history) => {
            against_peers(&history);
            println!();
            at_random_positions();
            ExitCode::SUCCESS
        }
        Err(problem) => {
            eprintln!("error: {}: {problem}", path.display());
            ExitCode::FAILURE
        }
    }
}

fn against_peers(history: &History) {
    let word: Word<Edit> = history.edits.iter().copied().collect();
    let operations = operations(history);

    // A fast wrong answer would be no result.
    let end = Some(history.end.clone());
    assert_eq!(semantics(&word).action(history.start.clone()), end);
    assert_eq!(compose_pairwise(&operations).apply(&history.start).ok(), end);
    assert_eq!(replay(history).to_string(), history.end);
    assert_eq!(replay_buffered(history).to_string(), history.end);

    let (names, jobs): (Vec<&str>, Vec<Job>) = [
        ("`semantics`", job(|| semantics(&word))),
        ("`semantics`, then `steps`", job(|| semantics(&word).steps())),
        ("operational-transform, composing pairwise", job(|| compose_pairwise(&operations))),
        ("jumprope `JumpRope`, replaying", job(|| replay(history))),
        ("jumprope `JumpRopeBuf`, replaying", job(|| replay_buffered(history))),
    ]
    .into_iter()
    .unzip();
    let times = median_milliseconds(&jobs);
    println!("| {} edits | ms | relative to `semantics` |", history.edits.len());
    println!("|---|--:|--:|");
    for (name, time) in names.iter().zip(&times) {
        println!("| {name} | {time:.1} | {:.2} |", time / times[0]);
    }
}

fn at_random_positions() {
    println!("| random positions | 10^5 edits, ms | 10^6 edits, ms | ratio |");
    println!("|---|--:|--:|--:|");
    for bits in [20, 40] {
        let words = [100_000, 1_000_000].map(|count| scattered(count, bits));
        // A word that contradicts itself would stop early.
        assert!(words.iter().all(|word| semantics(word) != Editor::FAIL));
        let times = median_milliseconds(&words.each_ref().map(|word| job(|| semantics(word))));
        let (small, large) = (times[0], times[1]);
        println!("| below 2^{bits} | {small:.1} | {large:.1} | {:.1} |", large / small);
    }
}

/// Two insertions to each deletion, of one letter so that none conflict, at positions below 2^bits.
fn scattered(count: usize, bits: u32) -> Word<Edit> {
    let mut state: u64 = 1;
    (0..count)
        .map(|index| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let position = usize::try_from(state >> (64 - bits)).expect("a 64-bit machine");
            if index % 3 == 2 { Edit::delete(position, 'a') } else { Edit::insert(position, 'a') }
        })
        .collect()
}

fn operations(history: &History) -> Vec<OperationSeq> {
    let mut length = history.start.chars().count();
    let mut operations = Vec::new();
    for splice in &history.splices {
        let mut operation = OperationSeq::default();
        operation.retain(splice.position as u64);
        operation.delete(splice.deleted as u64);
        operation.insert(&splice.inserted);
        operation.retain((length - splice.position - splice.deleted) as u64);
        length = operation.target_len();
        operations.push(operation);
    }
    operations
}

/// Composes as a balanced tree, which spares the peer the quadratic cost of a left fold.
fn compose_pairwise(operations: &[OperationSeq]) -> OperationSeq {
    let compose = |a: &OperationSeq, b: &OperationSeq| a.compose(b).expect("the lengths agree");
    match operations {
        [] => OperationSeq::default(),
        [only] => only.clone(),
        [first, second] => compose(first, second),
        _ => {
            let (left, right) = operations.split_at(operations.len() / 2);
            compose(&compose_pairwise(left), &compose_pairwise(right))
        }
    }
}

/// The two ropes have the same methods but share no trait.
macro_rules! replay_into {
    ($rope:expr, $history:expr) => {{
        let mut rope = $rope;
        for splice in &$history.splices {
            if splice.deleted > 0 {
                rope.remove(splice.position..splice.position + splice.deleted);
            }
            if !splice.inserted.is_empty() {
                rope.insert(splice.position, &splice.inserted);
            }
        }
        rope
    }};
}

fn replay(history: &History) -> JumpRope {
    replay_into!(JumpRope::from(&history.start), history)
}

fn replay_buffered(history: &History) -> JumpRope {
    replay_into!(JumpRopeBuf::new_from_str(&history.start), history).into_inner()
}

type Job<'a> = Box<dyn Fn() + 'a>;

fn job<'a, T>(work: impl Fn() -> T + 'a) -> Job<'a> {
    Box::new(move || drop(black_box(work())))
}

/// The jobs take turns, so that a busy spell on the machine slows them all alike.
fn median_milliseconds(jobs: &[Job]) -> Vec<f64> {
    let mut times: Vec<Vec<Duration>> = vec![Vec::new(); jobs.len()];
    for _ in 0..ROUNDS {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            job();
            times.push(start.elapsed());
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort();
        times[ROUNDS / 2].as_secs_f64() * 1e3
    };
    times.into_iter().map(median).collect()
}
