//! Blames a leak on its case, in a build with the address sanitizer.
//!
//! The sanitizer takes milliseconds to look for leaks. So it is asked only after a case whose law
//! code has allocated a block that is still there.

#![allow(unsafe_code, reason = "the sanitizer's allocator calls these hooks")]

use std::cell::Cell;
use std::ffi::c_int;
use std::rc::Rc;
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use purecheck_core::internal::Options;

use super::hooks::IN_LAW;

/// A law that fills a cache keeps blocks in every case. After this many false alarms, the sanitizer
/// is asked only on one alarm in `ALARM_PERIOD`, and at the end.
const MOST_ALARMS: u64 = 64;
const ALARM_PERIOD: u64 = 4096;
const SLOTS: usize = 16_381;

/// The live blocks that law code has allocated since the last leak check. Each address is inverted,
/// or it would keep its block reachable. A block whose slot is taken is not tracked.
static BLOCKS: [AtomicUsize; SLOTS] = [const { AtomicUsize::new(0) }; SLOTS];
static KEPT: AtomicUsize = AtomicUsize::new(0);

unsafe extern "C" {
    safe fn __sanitizer_install_malloc_and_free_hooks(
        allocated: extern "C" fn(usize, usize),
        freed: extern "C" fn(usize),
    ) -> c_int;
    safe fn __lsan_do_recoverable_leak_check() -> c_int;
}

extern "C" fn allocated(at: usize, _: usize) {
    if IN_LAW.load(Relaxed) && BLOCKS[at % SLOTS].compare_exchange(0, !at, Relaxed, Relaxed).is_ok()
    {
        KEPT.fetch_add(1, Relaxed);
    }
}

extern "C" fn freed(at: usize) {
    if BLOCKS[at % SLOTS].compare_exchange(!at, 0, Relaxed, Relaxed).is_ok() {
        KEPT.fetch_sub(1, Relaxed);
    }
}

/// Returns a function to call after each case, with whether that case was the last. It aborts on a leak.
pub fn watch_leaks(options: &mut Options) -> Option<Rc<dyn Fn(bool)>> {
    static HOOKS: Once = Once::new();
    if !cfg!(purecheck_asan) {
        return None;
    }
    HOOKS.call_once(|| _ = __sanitizer_install_malloc_and_free_hooks(allocated, freed));
    options.in_law = Some(&IN_LAW);
    let alarms = Cell::new(0_u64);
    Some(Rc::new(move |is_last| {
        if KEPT.load(Relaxed) == 0 {
            return;
        }
        let alarm = alarms.replace(alarms.get() + 1);
        if is_last || alarm < MOST_ALARMS || alarm.is_multiple_of(ALARM_PERIOD) {
            let cleared = BLOCKS.iter().filter(|slot| slot.swap(0, Relaxed) != 0).count();
            KEPT.fetch_sub(cleared, Relaxed);
            if __lsan_do_recoverable_leak_check() != 0 {
                std::process::abort();
            }
        }
    }))
}
