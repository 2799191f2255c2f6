//! The rules of the scheduler, on threads that are only numbers.

use std::collections::BTreeSet;

use super::*;

fn machine(threads: usize, schedule: &ThreadSchedule) -> Machine {
    let mut machine = Machine::new(schedule);
    (1..threads).for_each(|_| _ = machine.spawn());
    machine
}

/// The order in which two threads make two writes each, and the switches that were made.
fn interleave(schedule: &ThreadSchedule) -> (Vec<usize>, Vec<Switch>) {
    let (mut machine, mut running, mut order, mut made) =
        (machine(2, schedule), 0, Vec::new(), Vec::new());
    let mut pause = Pause::Before(8);
    while let Ok(next) = machine.next(running, pause) {
        made.extend(machine.take_switch());
        order.push(next);
        machine.change();
        let is_done = order.iter().filter(|&&it| it == next).count() == 2;
        (running, pause) = (next, if is_done { Pause::Ends } else { Pause::Before(8) });
    }
    (order, made)
}

#[test]
fn without_switches_a_thread_runs_until_it_has_to_wait() {
    assert_eq!(interleave(&ThreadSchedule::default()), (vec![0, 0, 1, 1], vec![]));
}

#[test]
fn seeds_reach_every_order_and_its_switches_repeat_it() {
    let mut orders = BTreeSet::new();
    for seed in 0..200 {
        let found = interleave(&ThreadSchedule { seed: Some(seed), ..ThreadSchedule::default() });
        assert_eq!(
            interleave(&ThreadSchedule { switches: found.1.clone(), ..ThreadSchedule::default() }),
            found
        );
        orders.insert(found.0);
    }
    assert_eq!(orders.len(), 6);
}

#[test]
fn time_passes_only_when_no_thread_can_run() {
    let mut machine = machine(2, &ThreadSchedule::default());
    assert_eq!((machine.next(0, Pause::Waits(Wait::Sleep, Some(900))), machine.now()), (Ok(1), 0));
    assert_eq!((machine.next(1, Pause::Waits(Wait::Futex(8), None)), machine.now()), (Ok(0), 900));
    assert!(machine.has_timed_out(0));
    assert_eq!(machine.next(0, Pause::Waits(Wait::Join(1), None)), Err(Stall::Deadlock));
}

#[test]
fn the_thread_that_has_waited_longest_is_woken() {
    let (mut machine, waits) =
        (machine(3, &ThreadSchedule::default()), Pause::Waits(Wait::Futex(8), None));
    assert_eq!((machine.next(0, waits), machine.next(1, waits)), (Ok(1), Ok(2)));
    assert_eq!((machine.wake(Wait::Futex(9), 1), machine.wake(Wait::Futex(8), 1)), (0, 1));
    assert_eq!(machine.next(2, Pause::Ends), Ok(0));
}

#[test]
fn a_spinner_gives_way_and_spinners_alone_are_a_livelock() {
    let (mut machine, mut running) = (machine(2, &ThreadSchedule::default()), 0);
    let mut turns = std::iter::repeat_with(|| {
        machine.next(running, Pause::Before(8)).inspect(|&next| running = next)
    });
    assert_eq!(turns.position(|it| it == Ok(1)), Some(SPIN as usize));
    assert_eq!(turns.find_map(Result::err), Some(Stall::Livelock));
}

#[test]
fn a_switch_to_the_same_thread_is_a_jump_of_the_clock() {
    let switches = vec![Switch { thread: 0, step: 2, next: 0 }];
    let mut machine = machine(1, &ThreadSchedule { switches, ..ThreadSchedule::default() });
    assert_eq!([(); 2].map(|()| machine.read_clock(0)), [TICK, 2 * TICK + JUMP]);
}
