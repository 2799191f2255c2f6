//! The linker sends here the calls by which threads start, wait and tell the time. On a thread that
//! is not scheduled they go on to the system.

use std::ffi::{c_int, c_long, c_uint, c_void};
use std::ptr::null;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::SeqCst};

use purecheck_core::internal::{Finish, mix};
use purecheck_core::scheduler::{MOST_THREADS, Pause, Wait};

use super::baton;
use super::chronicle::Incident;

const IS_X86: bool = cfg!(target_arch = "x86_64");
const FUTEX: c_long = if IS_X86 { 202 } else { 98 };
const GETRANDOM: c_long = if IS_X86 { 318 } else { 278 };
const FUTEX_WAIT: usize = 0;
const FUTEX_WAKE: usize = 1;
const FUTEX_WAIT_UNTIL: usize = 9;
const FUTEX_WAKE_BITS: usize = 10;
const FUTEX_PRIVATE: usize = 128;
const EAGAIN: c_int = 11;
const ETIMEDOUT: c_int = 110;

const SECOND: u64 = 1_000_000_000;
/// Every clock starts at this second, which as a date is in 2023.
const EPOCH: i64 = 1_700_000_000;
/// The C library runs a thread's destructors in up to this many rounds.
const DESTRUCTOR_ROUNDS: usize = 4;
/// The affinity mask that a scheduled program sees: two processors, so that its pools are the same
/// on any machine.
const PROCESSORS: u8 = 0b11;

/// Seconds and nanoseconds.
type Timespec = [i64; 2];
type Routine = unsafe extern "C" fn(*mut c_void) -> *mut c_void;

unsafe extern "C" {
    fn __real_syscall(number: c_long, ...) -> c_long;
    fn __real_pthread_create(
        handle: *mut usize,
        attributes: *const c_void,
        routine: Routine,
        argument: *mut c_void,
    ) -> c_int;
    fn __real_pthread_join(handle: usize, result: *mut c_void) -> c_int;
    fn __real_sched_yield() -> c_int;
    fn __real_sched_getaffinity(process: c_int, size: usize, set: *mut u8) -> c_int;
    fn __real_nanosleep(time: &Timespec, rest: *mut Timespec) -> c_int;
    fn __real_clock_nanosleep(
        clock: c_int,
        flags: c_int,
        time: &Timespec,
        rest: *mut Timespec,
    ) -> c_int;
    fn __real_clock_gettime(clock: c_int, time: *mut Timespec) -> c_int;
    fn __real_epoll_wait(
        poller: c_int,
        events: *mut c_void,
        most: c_int,
        milliseconds: c_int,
    ) -> c_int;
    fn __real_write(file: c_int, bytes: *const c_void, length: usize) -> isize;
    fn pthread_key_create(key: &mut c_uint, destructor: extern "C" fn(usize)) -> c_int;
    safe fn pthread_setspecific(key: c_uint, value: usize) -> c_int;
    safe fn __errno_location() -> &'static std::cell::Cell<c_int>;
    safe fn _exit(status: c_int) -> !;
}

pub(super) fn exit() -> ! {
    _exit(0)
}

/// Preserves `errno` across `work`, since a thread may be paused between a call and its check of `errno`.
pub(super) fn keeping_errno(work: impl FnOnce()) {
    let errno = __errno_location().get();
    work();
    __errno_location().set(errno);
}

/// Blocks in the kernel, bypassing the scheduler, while `word` is 0.
pub(super) fn wait(word: &AtomicU32) {
    // SAFETY: the system only reads the word, and there is no timeout.
    unsafe { __real_syscall(FUTEX, word, FUTEX_WAIT | FUTEX_PRIVATE, 0_usize, null::<Timespec>()) };
}

pub(super) fn wake(word: &AtomicU32) {
    // SAFETY: the system only uses the address.
    unsafe { __real_syscall(FUTEX, word, FUTEX_WAKE | FUTEX_PRIVATE, 1_usize) };
}

fn is_scheduled() -> bool {
    baton::with(|_, _| ()).is_some()
}

/// Converts a timeout to a deadline on the scheduler's clock, in nanoseconds.
fn deadline(&[seconds, nanoseconds]: &Timespec, is_absolute: bool) -> u64 {
    let seconds = if is_absolute { seconds.saturating_sub(EPOCH) } else { seconds }.max(0) as u64;
    let start =
        if is_absolute { 0 } else { baton::with(|state, _| state.machine.now()).unwrap_or(0) };
    seconds.saturating_mul(SECOND).saturating_add(nanoseconds as u64 + start).min(u64::MAX / 2)
}

/// Waits, and says whether that ended at the deadline.
fn times_out(wait: Wait, deadline: Option<u64>) -> bool {
    baton::pause(Pause::Waits(wait, deadline));
    baton::with(|state, own| state.machine.has_timed_out(own)) == Some(true)
}

fn failure(errno: c_int) -> c_long {
    __errno_location().set(errno);
    -1
}

fn futex_wait(word: &AtomicU32, expected: u32, deadline: Option<u64>) -> c_long {
    let address = word.as_ptr().addr();
    baton::pause(Pause::Before(address));
    match word.load(SeqCst) == expected {
        false => failure(EAGAIN),
        true if times_out(Wait::Futex(address), deadline) => failure(ETIMEDOUT),
        true => 0,
    }
}

fn wake_all(wait: Wait, count: usize) -> usize {
    let woken = baton::with(|state, _| state.machine.wake(wait, count)).unwrap_or(0);
    if woken > 0 {
        baton::change();
    }
    woken
}

/// The real `syscall` is variadic. On `x86_64` and `aarch64`, its arguments are passed like these fixed ones.
#[unsafe(no_mangle)]
#[allow(clippy::many_single_char_names, reason = "each call gives them another meaning")]
unsafe extern "C" fn __wrap_syscall(
    number: c_long,
    a: *mut u8,
    b: usize,
    c: usize,
    d: *const Timespec,
    e: usize,
    f: usize,
) -> c_long {
    match (number, b & 0x7F) {
        (FUTEX, operation @ (FUTEX_WAIT | FUTEX_WAIT_UNTIL)) if is_scheduled() => {
            // SAFETY: such a call is given an aligned word, and a time or null.
            #[allow(clippy::cast_ptr_alignment)]
            let (word, time) = unsafe { (AtomicU32::from_ptr(a.cast()), d.as_ref()) };
            futex_wait(word, c as u32, time.map(|it| deadline(it, operation == FUTEX_WAIT_UNTIL)))
        }
        (FUTEX, FUTEX_WAKE | FUTEX_WAKE_BITS) if is_scheduled() => {
            wake_all(Wait::Futex(a.addr()), c as u32 as usize) as c_long
        }
        // SAFETY: the caller has lent `b` bytes.
        (GETRANDOM, _) if is_scheduled() => unsafe { __wrap_getrandom(a, b, 0) as c_long },
        // SAFETY: the arguments are the caller's.
        _ => unsafe { __real_syscall(number, a, b, c, d, e, f) },
    }
}

/// The keys of a `HashMap` come from here, and must be the same when a case is run again.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_getrandom(bytes: *mut u8, length: usize, flags: c_uint) -> isize {
    static GIVEN: AtomicU64 = AtomicU64::new(0);
    if !is_scheduled() {
        // SAFETY: the arguments are the caller's.
        return unsafe { __real_syscall(GETRANDOM, bytes, length, flags) } as isize;
    }
    for at in 0..length {
        // SAFETY: the caller has lent so many bytes.
        unsafe { bytes.add(at).write(mix(1, GIVEN.fetch_add(1, SeqCst)) as u8) };
    }
    length as isize
}

/// What a new thread is to run, and its number.
struct ThreadStart(Routine, *mut c_void, usize);

static LAST_DESTRUCTOR: OnceLock<c_uint> = OnceLock::new();

/// Reports the end of a thread. That must follow the drops of its thread-local values, so this
/// destructor registers itself again until the last round.
extern "C" fn end_thread(round: usize) {
    match LAST_DESTRUCTOR.get() {
        Some(&key) if round < DESTRUCTOR_ROUNDS => _ = pthread_setspecific(key, round + 1),
        _ => _ = baton::pause(Pause::Ends),
    }
}

unsafe extern "C" fn start_thread(start: *mut c_void) -> *mut c_void {
    // SAFETY: `__wrap_pthread_create` has leaked it for this thread.
    let ThreadStart(routine, argument, number) = unsafe { start.cast::<ThreadStart>().read() };
    baton::await_turn(number);
    end_thread(0);
    // SAFETY: this is the call that the program has asked for.
    unsafe { routine(argument) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_pthread_create(
    handle: *mut usize,
    attributes: *const c_void,
    routine: Routine,
    argument: *mut c_void,
) -> c_int {
    let spawned = baton::with(|state, own| {
        let Some(number) = state.machine.spawn() else {
            state.finish(Finish::Escaped(format!(
                "the law starts more than {} threads",
                MOST_THREADS - 1
            )))
        };
        LAST_DESTRUCTOR.get_or_init(|| {
            let mut key = 0;
            // SAFETY: the destructor may be called with any value.
            unsafe { pthread_key_create(&mut key, end_thread) };
            key
        });
        state.chronicle.write(&Incident::Spawn);
        state.tell(own, &|_| format!("starts thread {number}"));
        (number, Box::into_raw(Box::new(ThreadStart(routine, argument, number))))
    });
    let Some((number, start)) = spawned else {
        // SAFETY: the arguments are the caller's.
        return unsafe { __real_pthread_create(handle, attributes, routine, argument) };
    };
    // SAFETY: the new thread goes on to the caller's routine, and a success fills the handle.
    let created = unsafe {
        (__real_pthread_create(handle, attributes, start_thread, start.cast()) == 0)
            .then(|| *handle)
    };
    baton::with(|state, _| match created {
        Some(handle) => state.handles[number] = handle,
        None => state.finish(Finish::Escaped("the system refuses to start a thread".into())),
    });
    baton::pause(Pause::After);
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_pthread_join(handle: usize, result: *mut c_void) -> c_int {
    // The handle of a thread that has ended may be given out again.
    let running = baton::with(|state, _| {
        let thread = state.handles.iter().rposition(|&it| it == handle)?;
        (state.machine.pauses().nth(thread)? != Pause::Ends).then_some(thread)
    });
    if let Some(thread) = running.flatten() {
        baton::pause(Pause::Waits(Wait::Join(thread), None));
    }
    // SAFETY: the arguments are the caller's.
    unsafe { __real_pthread_join(handle, result) }
}

#[unsafe(no_mangle)]
extern "C" fn __wrap_sched_yield() -> c_int {
    // SAFETY: it has no precondition.
    if baton::pause(Pause::Before(0)) { 0 } else { unsafe { __real_sched_yield() } }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_sched_getaffinity(process: c_int, size: usize, set: *mut u8) -> c_int {
    // SAFETY: the caller has lent `size` bytes, and a success means that there are some.
    unsafe {
        let status = __real_sched_getaffinity(process, size, set);
        if status == 0 && is_scheduled() {
            set.write_bytes(0, size);
            set.write(PROCESSORS);
        }
        status
    }
}

fn sleeps(time: &Timespec, is_absolute: bool) -> bool {
    is_scheduled() && times_out(Wait::Sleep, Some(deadline(time, is_absolute)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_nanosleep(time: &Timespec, rest: *mut Timespec) -> c_int {
    // SAFETY: the arguments are the caller's.
    if sleeps(time, false) { 0 } else { unsafe { __real_nanosleep(time, rest) } }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_clock_nanosleep(
    clock: c_int,
    flags: c_int,
    time: &Timespec,
    rest: *mut Timespec,
) -> c_int {
    // SAFETY: the arguments are the caller's.
    if sleeps(time, flags != 0) {
        0
    } else {
        unsafe { __real_clock_nanosleep(clock, flags, time, rest) }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_clock_gettime(clock: c_int, time: *mut Timespec) -> c_int {
    let now = baton::with(|state, own| {
        let now = state.machine.read_clock(own);
        if state.note_switch() {
            state.tell(own, &|_| "finds that a millisecond has passed".into());
        }
        now
    });
    // SAFETY: the caller has lent room for a time.
    unsafe {
        let Some(now) = now else { return __real_clock_gettime(clock, time) };
        time.write([EPOCH + (now / SECOND) as i64, (now % SECOND) as i64]);
    }
    0
}

/// A runtime with I/O parks its threads here, and wakes them by a write.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_epoll_wait(
    poller: c_int,
    events: *mut c_void,
    most: c_int,
    milliseconds: c_int,
) -> c_int {
    // SAFETY: the arguments are the caller's, but for the timeout.
    let poll =
        |milliseconds: c_int| unsafe { __real_epoll_wait(poller, events, most, milliseconds) };
    if !baton::pause(Pause::Before(0)) {
        return poll(milliseconds);
    }
    let due =
        (milliseconds >= 0).then(|| deadline(&[0, i64::from(milliseconds) * 1_000_000], false));
    loop {
        let count = poll(0);
        if count != 0 || milliseconds == 0 || times_out(Wait::Event, due) {
            return count;
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_write(file: c_int, bytes: *const c_void, length: usize) -> isize {
    // SAFETY: the arguments are the caller's.
    let written = unsafe { __real_write(file, bytes, length) };
    wake_all(Wait::Event, MOST_THREADS);
    written
}
