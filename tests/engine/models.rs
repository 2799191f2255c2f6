//! A model's runs have the stated length, reach deep states, and shrink to few steps.

use std::cell::RefCell;

use purecheck::Model;
use purecheck::prelude::*;

use crate::{CONFIDENCE, SEEDS, assert_reports};

#[test]
fn runs_have_the_stated_number_of_accepted_steps() {
    let lengths = RefCell::new(Vec::new());
    let counts_odd_commands = |steps: &mut u32, (): &mut (), command: u8| {
        assume!(command % 2 == 1);
        *steps += 1;
    };
    let law = Model::new(|| (0, ()), |_| 0..4_u8, counts_odd_commands).steps(10..=30);
    let report = law.finally(|steps, ()| lengths.borrow_mut().push(steps)).check().report(50);
    let lengths = lengths.into_inner();
    assert_eq!((report.verdict(), lengths.len() as u64), (Verdict::Holds, 50 - report.discards()));
    assert!(lengths.iter().all(|steps| (10..=30).contains(steps)), "{lengths:?}");
}

#[test]
fn a_model_that_never_gets_its_least_steps_is_vacuous() {
    let only_once = |steps: &mut u32, (): &mut (), _: u8| {
        assume!(*steps == 0);
        *steps += 1;
    };
    let law = Model::new(|| (0, ()), |_| any::<u8>(), only_once).steps(2..5);
    assert_eq!(law.check().report(100).verdict(), Verdict::Vacuous);
}

/// A file that is written in blocks, and loses the last one unless it is flushed.
fn file_reads_back(is_flushed: bool) -> impl Checkable {
    let write = |all: &mut Vec<u8>, (disk, buffer): &mut (Vec<u8>, Vec<u8>), byte| {
        all.push(byte);
        buffer.push(byte);
        if disk.len() < 3 || buffer.len() == 4 {
            disk.append(buffer);
        }
    };
    Model::new(Default::default, |_| any::<u8>(), write).finally(move |all, (mut disk, buffer)| {
        disk.extend(buffer.iter().filter(|_| is_flushed));
        all == disk
    })
}

#[test]
fn the_check_at_the_end_is_part_of_the_law() {
    file_reads_back(true).check().assert(500);
    assert_reports(file_reads_back(false), Verdict::Falsified, "step 4");
    assert_eq!(file_reads_back(false).check().report(500).counterexample().len(), 4);
}

#[test]
fn some_runs_leave_out_the_commands_that_undo_progress() {
    #[derive(Debug, Sample)]
    #[rustfmt::skip]
    enum Command { Fill, Stir, Spill, Drain, Rinse }

    for seed in 0..SEEDS {
        let step = |(fills, stirs): &mut (u8, u8), (): &mut (), command| {
            match command {
                Command::Fill => *fills += u8::from(fills == stirs),
                Command::Stir => *stirs += u8::from(fills > stirs),
                Command::Spill | Command::Drain | Command::Rinse => (*fills, *stirs) = (0, 0),
            }
            *stirs < 11
        };
        let law = model(|| ((0, 0), ()), |_| any::<Command>(), step);
        assert_eq!(law.check().seed(seed).report(1000).counterexample().len(), 22, "seed {seed}");
    }
}

#[test]
fn many_single_steps_shrink_into_one_step_with_a_list() {
    #[derive(Debug, Sample)]
    enum Call {
        Put(u16),
        PutAll(Vec<u16>),
        Take,
    }

    let holds_few = |calls: Vec<Call>| {
        let mut items = Vec::new();
        for call in calls {
            match call {
                Call::Put(item) => items.push(item),
                Call::PutAll(more) => items.extend(more),
                Call::Take => _ = items.pop(),
            }
        }
        items.len() < 20
    };
    for seed in 0..SEEDS {
        let report = foreach(holds_few).check().seed(seed).report(CONFIDENCE);
        assert_eq!(report.counterexample()[0].value, format!("[PutAll({:?})]", [0; 20]));
    }
}
