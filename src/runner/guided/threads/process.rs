//! Runs each schedule in a process of its own. Statics such as a pool or an epoch would otherwise
//! carry over, and a failure would not repeat. A deadlock or a crash then needs no unwinding either.

use std::cell::OnceCell;
use std::ffi::{c_int, c_ulong};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::{fs, io, panic, thread};

use purecheck_core::internal::{Execution, Finish, Scheduler, ThreadSchedule};

use super::chronicle::{Chronicle, ended};
use super::{baton, calls};

/// A child counts as blocked if all its threads are asleep at `LOOKS` polls in a row, `LOOK`
/// milliseconds apart.
const LOOKS: u32 = 10;
const LOOK: c_int = 100;
const SIGKILL: c_int = 9;
const SET_DEATH_SIGNAL: c_int = 1;
#[cfg(target_env = "gnu")]
const MOST_ARENAS: c_int = -8;
/// The law's thread gets as large a stack as a main thread.
const STACK: usize = 8 << 20;

/// An affinity mask, with one bit for each processor.
type Processors = [u64; 16];

#[repr(C)]
struct Polled(RawFd, i16, i16);

unsafe extern "C" {
    fn fork() -> c_int;
    fn prctl(option: c_int, ...) -> c_int;
    fn poll(files: &mut Polled, count: c_ulong, milliseconds: c_int) -> c_int;
    fn sched_setaffinity(process: c_int, size: usize, set: &Processors) -> c_int;
    fn sched_getaffinity(process: c_int, size: usize, set: &mut Processors) -> c_int;
    #[cfg(target_env = "gnu")]
    fn mallopt(option: c_int, value: c_int) -> c_int;
    safe fn sched_getcpu() -> c_int;
    safe fn kill(process: c_int, signal: c_int) -> c_int;
    safe fn waitpid(process: c_int, status: &mut c_int, options: c_int) -> c_int;
}

pub(super) struct Forking;

/// Pins this thread, and the processes that it starts, to one processor, so that thread switches
/// and forks need not wake another processor. It holds the previous affinity mask, to restore on
/// drop.
struct Pinned(Processors);

impl Pinned {
    fn new() -> Option<Self> {
        let (mut before, mut only, own) = ([0; 16], [0; 16], usize::try_from(sched_getcpu()).ok()?);
        *only.get_mut(own / 64)? = 1 << (own % 64);
        // SAFETY: each set has the size that is given.
        let is_pinned = unsafe {
            sched_getaffinity(0, size_of::<Processors>(), &mut before) == 0
                && sched_setaffinity(0, size_of::<Processors>(), &only) == 0
        };
        is_pinned.then(|| Self(before))
    }
}

impl Drop for Pinned {
    /// Between two schedules, the system may move the search to a processor that is idle.
    fn drop(&mut self) {
        // SAFETY: the set has the size that is given.
        unsafe { sched_setaffinity(0, size_of::<Processors>(), &self.0) };
    }
}

impl Scheduler for Forking {
    fn run(&self, schedule: &ThreadSchedule, law: &mut dyn FnMut() -> Vec<u8>) -> Execution {
        thread_local!(static CHRONICLE: OnceCell<io::Result<Chronicle>> = const { OnceCell::new() });
        let prepare = || {
            rehearse();
            Chronicle::new()
        };
        let execution = CHRONICLE.with(|cell| match cell.get_or_init(prepare) {
            Ok(chronicle) => run(schedule, law, chronicle),
            Err(error) => Err(error.kind().into()),
        });
        execution.unwrap_or_else(|error| {
            ended(Finish::Escaped(format!("cannot start a process for the schedule: {error}")))
        })
    }
}

/// Warms up the parent before it forks. Each child would otherwise take the same page faults, which
/// are most of a short schedule's time.
fn rehearse() {
    // SAFETY: it only sets a limit. A heap for each thread would take longer to map than the run does.
    #[cfg(target_env = "gnu")]
    unsafe {
        mallopt(MOST_ARENAS, 1);
    }
    // The C library then has its symbols bound, and keeps these stacks for the next threads.
    let builder = thread::Builder::new;
    let started = [builder().stack_size(STACK), builder(), builder()].map(|it| it.spawn(|| ()));
    started.into_iter().flatten().for_each(|thread| _ = thread.join());
}

fn run(
    schedule: &ThreadSchedule,
    law: &mut dyn FnMut() -> Vec<u8>,
    chronicle: &Chronicle,
) -> io::Result<Execution> {
    chronicle.clear();
    let _pinned = Pinned::new();
    // The pipe closes when the child ends, and can be watched with a timeout.
    let (end, alive) = io::pipe()?;
    // SAFETY: the worker's other thread only sleeps and relays messages, with locks that no law takes.
    let child = match unsafe { fork() } {
        -1 => return Err(io::Error::last_os_error()),
        0 => live(schedule, law, chronicle.clone()),
        child => child,
    };
    drop(alive);
    let (mut looks, mut status) = (0, 0);
    // SAFETY: there is one file to poll.
    while looks < LOOKS && unsafe { poll(&mut Polled(end.as_raw_fd(), 0, 0), 1, LOOK) } != 1 {
        looks = if is_asleep(child) { looks + 1 } else { 0 };
    }
    if looks == LOOKS {
        kill(child, SIGKILL);
    }
    while waitpid(child, &mut status, 0) == -1
        && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
    {}
    Ok(chronicle.read(match looks {
        LOOKS => Finish::Escaped(
            "a thread has blocked for a second where the scheduler cannot follow, as in a read from a \
             pipe or a socket, or on a lock of C code"
                .into(),
        ),
        _ => Finish::Broke(format!("crash: the process ended with {}", ExitStatus::from_raw(status))),
    }))
}

/// Whether no thread of this process is running or ready to.
fn is_asleep(process: c_int) -> bool {
    let is_running = |task: fs::DirEntry| {
        let status = fs::read_to_string(task.path().join("stat")).unwrap_or_default();
        status.rsplit_once(") ").is_some_and(|it| it.1.starts_with(['R', 'D']))
    };
    fs::read_dir(format!("/proc/{process}/task"))
        .is_ok_and(|tasks| !tasks.flatten().any(is_running))
}

struct Lent<T>(T);

// SAFETY: the thread that lends the law does nothing more in this process.
unsafe impl<T> Send for Lent<T> {}

/// Runs the law in the child. The law gets a new thread, so that its thread-local values start fresh.
fn live(schedule: &ThreadSchedule, law: &mut dyn FnMut() -> Vec<u8>, chronicle: Chronicle) -> ! {
    // SAFETY: it only changes how the system treats this process.
    unsafe { prctl(SET_DEATH_SIGNAL, SIGKILL as c_ulong) };
    catch_panics();
    let law = Lent(law);
    let first = move || {
        let law = law;
        baton::start(schedule, chronicle);
        let reply = law.0();
        baton::with(|state, own| {
            if state.panic.is_none() {
                state.tell(own, &|_| "the law returns".into());
            }
            state.finish(Finish::Returned(reply))
        });
    };
    thread::scope(|scope| {
        drop(thread::Builder::new().stack_size(STACK).spawn_scoped(scope, first));
    });
    calls::exit()
}

/// A panic on a spawned thread ends the run. A panic on the law's own thread may be caught, so it unwinds.
fn catch_panics() {
    let previous = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        baton::with(|state, own| {
            let payload = info.payload();
            let text = payload
                .downcast_ref::<&str>()
                .copied()
                .or_else(|| payload.downcast_ref::<String>().map(String::as_str));
            let finish = Finish::Panicked(
                text.unwrap_or("(the payload is not text)").into(),
                info.location().map(ToString::to_string),
            );
            state.tell(own, &|_| "panics".into());
            if own > 0 {
                let first = state.panic.take();
                state.finish(first.unwrap_or(finish));
            }
            state.panic = Some(finish);
        });
        previous(info);
    }));
}
