//! Lets one thread run at a time: the one that holds the baton. Only it touches the state, so no
//! lock is needed.

use std::cell::{Cell, UnsafeCell};
use std::fmt::Write;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

use purecheck_core::internal::{Finish, Moment, ThreadSchedule};
use purecheck_core::scheduler::{MOST_THREADS, Machine, Pause, Stall, Wait};

use super::chronicle::{Chronicle, Incident};
use super::{calls, places};

/// The most rows in a report's table. Nobody would read more, and each row costs a backtrace.
const MOST_MOMENTS: usize = 400;

/// The state of one run.
pub(super) struct ThreadRun {
    pub(super) machine: Machine,
    pub(super) chronicle: Chronicle,
    /// The system's handle of each thread.
    pub(super) handles: [usize; MOST_THREADS],
    /// A panic of the law's own thread, which may yet be caught.
    pub(super) panic: Option<Finish>,
    /// If the run is traced, where each thread last stood, and how many moments have been told.
    places: Option<Vec<String>>,
    moments: usize,
}

struct Baton(UnsafeCell<Option<ThreadRun>>);

// SAFETY: only the thread that holds the baton has a number, and `with` demands one.
unsafe impl Sync for Baton {}

static BATON: Baton = Baton(UnsafeCell::new(None));
/// Each thread's futex word, which is set to 1 when it is that thread's turn.
static TURNS: [AtomicU32; MOST_THREADS] = [const { AtomicU32::new(0) }; MOST_THREADS];

thread_local! {
    /// The number of this thread, while it holds the baton and runs code that is not the scheduler's.
    static NUMBER: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Makes this the first thread of a run, in a process that has no other yet.
pub(super) fn start(schedule: &ThreadSchedule, chronicle: Chronicle) {
    let places = schedule.is_traced.then(|| vec![String::new(); MOST_THREADS]);
    let (machine, handles) = (Machine::new(schedule), [0; MOST_THREADS]);
    let run = ThreadRun { machine, chronicle, handles, panic: None, places, moments: 0 };
    // SAFETY: no thread has a number yet, so nothing else refers to the state.
    unsafe { *BATON.0.get() = Some(run) };
    NUMBER.set(Some(0));
}

/// Gives `access` the state and this thread's number, if it is scheduled.
#[inline]
pub(super) fn with<T>(access: impl FnOnce(&mut ThreadRun, usize) -> T) -> Option<T> {
    let number = NUMBER.take()?;
    // SAFETY: this thread holds the baton, and has no number until the borrow has ended.
    let result = unsafe { &mut *BATON.0.get() }.as_mut().map(|state| access(state, number));
    NUMBER.set(Some(number));
    result
}

/// Lets the scheduler choose, and returns once it has chosen this thread. Returns false at once if
/// this thread is not under the scheduler.
#[inline]
pub(super) fn pause(pause: Pause) -> bool {
    NUMBER.get().is_some() && {
        calls::keeping_errno(|| hand_on(pause));
        true
    }
}

/// Notes that this thread has changed what others may see, and lets the scheduler choose.
pub(super) fn change() {
    with(|state, _| state.machine.change());
    pause(Pause::After);
}

fn hand_on(pause: Pause) {
    let Some((own, next)) = with(|state, own| (own, state.next(own, pause))) else { return };
    if next != own {
        NUMBER.set(None);
        TURNS[next].store(1, SeqCst);
        calls::wake(&TURNS[next]);
        if pause != Pause::Ends {
            await_turn(own);
        }
    }
}

/// Waits for the baton, as the thread of this number.
pub(super) fn await_turn(number: usize) {
    while TURNS[number].swap(0, SeqCst) == 0 {
        calls::wait(&TURNS[number]);
    }
    NUMBER.set(Some(number));
}

impl ThreadRun {
    fn next(&mut self, own: usize, pause: Pause) -> usize {
        let next = self.machine.next(own, pause);
        self.note_switch();
        if next != Ok(own) || matches!(pause, Pause::Waits(..)) {
            self.tell(own, &|call| places::deed(pause, call));
        }
        next.unwrap_or_else(|stall| {
            let finish = self.panic.take().unwrap_or_else(|| self.explain(stall));
            self.finish(finish)
        })
    }

    /// Writes down the switch that the machine has just made. Says whether there was one.
    pub(super) fn note_switch(&mut self) -> bool {
        self.machine.take_switch().map(|it| self.chronicle.write(&Incident::Switch(it))).is_some()
    }

    /// Adds a row to the report's table, if the run is traced. `deed` describes the action, given
    /// the name of the function that the thread is in.
    pub(super) fn tell(&mut self, thread: usize, deed: &dyn Fn(&str) -> String) {
        let Some(places) = &mut self.places else { return };
        self.moments += 1;
        let lines = match self.moments {
            ..MOST_MOMENTS => {
                let place = places::here();
                places[thread].clone_from(&place.own);
                place.lines(deed)
            }
            MOST_MOMENTS => vec!["(the rest is left out)".into()],
            _ => return places.iter_mut().for_each(String::clear),
        };
        self.chronicle.write(&Incident::Moment(Moment { thread, lines }));
    }

    fn explain(&self, stall: Stall) -> Finish {
        if self.machine.pauses().any(|it| matches!(it, Pause::Waits(Wait::Event, _)))
            && stall == Stall::Deadlock
        {
            return Finish::Escaped(
                "all threads wait, and one for input, which the scheduler cannot follow".into(),
            );
        }
        let mut text = String::from(match stall {
            Stall::Deadlock => "deadlock: every thread waits for another",
            Stall::Livelock => "livelock: the threads keep looking, and nothing changes",
            Stall::Endless => "livelock: the threads have taken 16 million steps, and do not end",
        });
        for (thread, pause) in self.machine.pauses().enumerate().filter(|it| it.1 != Pause::Ends) {
            let deed = if let Pause::Waits(..) = pause {
                places::deed(pause, "")
            } else {
                "keeps running".into()
            };
            let place = self.places.as_ref().map_or("", |it| &it[thread]);
            let _ = write!(
                text,
                "\nthread {thread} {deed}{}{place}",
                if place.is_empty() { "" } else { " at " }
            );
        }
        Finish::Broke(text)
    }

    /// Ends the run and its process. A thread that still waits, as in a pool, is no fault.
    pub(super) fn finish(&mut self, finish: Finish) -> ! {
        let trace = crate::runner::guided::hooks::take_trace();
        self.chronicle.write(&Incident::End { finish, choices: self.machine.choices(), trace });
        calls::exit()
    }
}
