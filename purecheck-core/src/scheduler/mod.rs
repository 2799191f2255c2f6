//! Decides which thread runs next. It is a model of threads, and touches no real one: the runner
//! tells it of each step, and does as it says. Only an instrumented build compiles it.

mod pct;
mod pos;

use std::collections::BTreeMap;

use crate::case::{Switch, ThreadSchedule};
use crate::rng::Rng;

/// A set of threads is a bit mask in one `u64`, which limits their number.
pub const MOST_THREADS: usize = 64;
/// After this many recorded switches, the threads run in plain round-robin order.
pub const MOST_SWITCHES: usize = 1 << 14;

/// A thread counts as spinning after this many steps in which no memory changed. The limit leaves a
/// back-off loop enough steps to reach the point where it parks.
const SPIN: u32 = 40;
/// The time slice, in steps. Once all ready threads have spun this long, the clock skips to the
/// next deadline.
const SLICE: u32 = 2000;
/// The threads are in a livelock after this many steps without a change, or after `MOST_STEPS` in all.
const MOST_IDLE_STEPS: u32 = 400_000;
const MOST_STEPS: u32 = 1 << 24;
/// Reading the clock advances it by `TICK` nanoseconds, and a jump of the clock by `JUMP`.
const TICK: u64 = 1000;
const JUMP: u64 = 1_000_000;
const MOST_JUMPS: u32 = 4;

/// What a thread waits for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wait {
    /// To be woken at this address.
    Futex(usize),
    /// The end of this thread.
    Join(usize),
    /// Its deadline alone.
    Sleep,
    /// A write of another thread to some file.
    Event,
}

/// Why a thread lets the scheduler choose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// It is about to use the atomic at this address.
    Before(usize),
    /// It has changed shared state, so another thread must get a chance to run before its next instruction.
    After,
    /// It waits, perhaps only until this time.
    Waits(Wait, Option<u64>),
    /// It has ended.
    Ends,
}

/// Why no thread can go on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stall {
    /// All wait for each other.
    Deadlock,
    /// They run, and nothing changes.
    Livelock,
    /// They have taken more steps than a case may.
    Endless,
}

/// A way to pick threads at random.
trait Picker {
    /// One of the threads in the set of `candidates`, which has several. `current` has just run.
    fn pick(
        &mut self,
        threads: &[ThreadState],
        current: usize,
        candidates: u64,
        rng: &mut Rng,
    ) -> usize;

    /// Learns that a thread has run for too long.
    fn demote(&mut self, thread: usize);
}

/// Makes a picker, given the expected number of scheduling choices in the run.
type StartPicker = fn(u32, &mut Rng) -> Box<dyn Picker>;

/// Each run uses one of these at random, since each finds races that the other misses.
const PICKERS: [StartPicker; 2] = [pct::start, pos::start];

#[derive(Clone, Copy)]
struct ThreadState {
    pause: Pause,
    steps: u32,
    /// Its steps since any thread changed something.
    looks: u32,
    /// The global step count when it last paused, by which the longest waiter is woken first.
    since: u32,
    has_timed_out: bool,
}

impl ThreadState {
    const NEW: Self =
        Self { pause: Pause::After, steps: 0, looks: 0, since: 0, has_timed_out: false };

    fn deadline(&self) -> Option<u64> {
        if let Pause::Waits(_, deadline) = self.pause { deadline } else { None }
    }
}

/// The threads of one run. It allocates nothing once it is made, as the allocator may be what is scheduled.
pub struct Machine {
    threads: Vec<ThreadState>,
    /// The switches that are still to be made, by their thread and step.
    script: BTreeMap<(usize, u32), usize>,
    scripted: usize,
    picker: Option<Box<dyn Picker>>,
    rng: Rng,
    /// The nanoseconds since the start.
    now: u64,
    jumps_left: u32,
    /// The global step count, and its values at the last change of memory and at the last switch.
    steps: u32,
    changed_at: u32,
    switched_at: u32,
    /// The latest switch, until `take_switch` collects it.
    made: Option<Switch>,
    switches: usize,
    choices: u32,
}

/// The members of a set of threads.
fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(first)
    })
}

impl Machine {
    /// Creates a machine with a single thread, whose number is 0.
    pub fn new(schedule: &ThreadSchedule) -> Self {
        let mut rng = Rng(schedule.seed.unwrap_or(0));
        let picker = schedule.seed.map(|_| rng.pick(&PICKERS)(schedule.usual_choices, &mut rng));
        let entry = |it: &Switch| ((it.thread.into(), it.step), it.next.into());
        let script: BTreeMap<_, _> = schedule.switches.iter().map(entry).collect();
        let mut threads = Vec::with_capacity(MOST_THREADS);
        threads.push(ThreadState::NEW);
        let jumps_left = if rng.one_in(4) { 0 } else { MOST_JUMPS };
        let (now, steps, changed_at, switched_at, made, switches, choices) = Default::default();
        let scripted = script.len();
        Self {
            threads,
            script,
            scripted,
            picker,
            rng,
            now,
            jumps_left,
            steps,
            changed_at,
            switched_at,
            made,
            switches,
            choices,
        }
    }

    /// Adds a thread, and gives its number unless there are too many.
    pub fn spawn(&mut self) -> Option<usize> {
        let number = Some(self.threads.len()).filter(|&it| it < MOST_THREADS)?;
        self.threads.push(ThreadState::NEW);
        self.change();
        Some(number)
    }

    /// Why each thread last paused.
    pub fn pauses(&self) -> impl Iterator<Item = Pause> {
        self.threads.iter().map(|it| it.pause)
    }

    /// How often more than one thread could go on.
    pub fn choices(&self) -> u32 {
        self.choices
    }

    /// Takes the switch that the last call made, if that call departed from the default schedule.
    pub fn take_switch(&mut self) -> Option<Switch> {
        self.made.take()
    }

    /// Whether the last wait of this thread ended at its deadline.
    pub fn has_timed_out(&self, thread: usize) -> bool {
        self.threads[thread].has_timed_out
    }

    /// Returns the nanoseconds since the start. Unlike `read_clock`, this is no step and takes no time.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// Notes that a thread has changed what others may be looking at.
    pub fn change(&mut self) {
        self.changed_at = self.steps;
        self.threads.iter_mut().for_each(|it| it.looks = 0);
    }

    /// Wakes up to `count` threads that are blocked on `wait`, longest waiting first. Returns how
    /// many woke.
    pub fn wake(&mut self, wait: Wait, count: usize) -> usize {
        for woken in 0..count {
            let waiting = self
                .threads
                .iter_mut()
                .filter(|it| matches!(it.pause, Pause::Waits(own, _) if own == wait));
            let Some(first) = waiting.min_by_key(|it| it.since) else { return woken };
            (first.pause, first.looks) = (Pause::After, 0);
        }
        count
    }

    /// The time that a thread reads. Whether the clock has jumped is one more choice.
    pub fn read_clock(&mut self, thread: usize) -> u64 {
        let is_scripted = self.step(thread) == Some(thread);
        let is_drawn = self.is_exploring() && self.jumps_left > 0 && !self.rng.one_in(3);
        if (is_scripted || is_drawn) && self.switches < MOST_SWITCHES {
            (self.now, self.jumps_left) = (self.now + JUMP, self.jumps_left.saturating_sub(1));
            self.depart(thread, thread);
        }
        // The clock speeds up for a thread that keeps polling it, so that a busy-wait reaches its deadline.
        let looks = self.threads[thread].looks;
        self.advance_to(self.now + (TICK << (looks / SLICE).min(30)));
        self.now
    }

    /// The thread that runs after this one's pause.
    ///
    /// # Errors
    /// If none can.
    pub fn next(&mut self, thread: usize, pause: Pause) -> Result<usize, Stall> {
        let scripted = self.step(thread);
        let own = &mut self.threads[thread];
        (own.pause, own.since, own.has_timed_out) = (pause, self.steps, false);
        if pause == Pause::Ends {
            self.wake(Wait::Join(thread), MOST_THREADS);
            self.change();
        }
        let (mut candidates, are_spinning) = self.candidates()?;
        let turn = self.steps - self.switched_at;
        if turn > if are_spinning { SPIN } else { SLICE } && candidates != 1 << thread {
            candidates &= !(1 << thread);
            self.picker.iter_mut().for_each(|it| it.demote(thread));
        }
        let usual = (candidates.rotate_right(thread as u32).trailing_zeros() as usize + thread)
            % MOST_THREADS;
        let mut next = usual;
        if candidates.count_ones() > 1 && !are_spinning && self.switches < MOST_SWITCHES {
            self.choices += 1;
            let is_exploring = self.is_exploring();
            next = match (scripted, &mut self.picker) {
                (Some(next), _) if candidates >> next & 1 == 1 => next,
                (_, Some(picker)) if is_exploring => {
                    picker.pick(&self.threads, thread, candidates, &mut self.rng)
                }
                _ => usual,
            };
        }
        if next != usual {
            self.depart(thread, next);
        }
        if next != thread {
            self.switched_at = self.steps;
        }
        Ok(next)
    }

    /// Counts a step, and gives the thread that the script has for it.
    fn step(&mut self, thread: usize) -> Option<usize> {
        let own = &mut self.threads[thread];
        (self.steps, own.steps, own.looks) = (self.steps + 1, own.steps + 1, own.looks + 1);
        let next = *self.script.get(&(thread, own.steps))?;
        self.scripted -= 1;
        Some(next)
    }

    fn is_exploring(&self) -> bool {
        self.picker.is_some() && self.scripted == 0
    }

    fn depart(&mut self, thread: usize, next: usize) {
        self.made = Some(Switch {
            thread: thread as u8,
            step: self.threads[thread].steps,
            next: next as u8,
        });
        self.switches += 1;
    }

    /// The threads that may run next, and whether all of those are spinning. Time passes if none can.
    fn candidates(&mut self) -> Result<(u64, bool), Stall> {
        if self.steps >= MOST_STEPS - 1 {
            return Err(Stall::Endless);
        }
        self.advance_to(self.now);
        loop {
            let (mut ready, mut busy) = (0, 0);
            for (at, thread) in self.threads.iter().enumerate() {
                let is_ready = matches!(thread.pause, Pause::Before(_) | Pause::After);
                ready |= u64::from(is_ready) << at;
                busy |= u64::from(is_ready && thread.looks <= SPIN) << at;
            }
            if busy != 0 {
                return Ok((busy, false));
            }
            let is_idle = members(ready).all(|at| self.threads[at].looks > SLICE);
            match self.threads.iter().filter_map(ThreadState::deadline).min() {
                Some(deadline) if is_idle => self.advance_to(deadline),
                _ if ready == 0 => return Err(Stall::Deadlock),
                _ if self.steps - self.changed_at > MOST_IDLE_STEPS => return Err(Stall::Livelock),
                _ => return Ok((ready, true)),
            }
        }
    }

    fn advance_to(&mut self, time: u64) {
        self.now = self.now.max(time);
        for thread in
            self.threads.iter_mut().filter(|it| it.deadline().is_some_and(|due| due <= self.now))
        {
            (thread.pause, thread.looks, thread.has_timed_out) = (Pause::After, 0, true);
        }
    }
}

#[cfg(test)]
mod tests;
