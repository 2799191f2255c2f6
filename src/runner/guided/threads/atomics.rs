//! The functions that the compiler calls in place of each atomic operation. On a thread that is not
//! scheduled, they just perform the operation.

use std::cell::Cell;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::SeqCst, fence};

use purecheck_core::scheduler::Pause;

use super::baton;

thread_local!(static FENCES: Cell<u32> = const { Cell::new(0) });

/// Whether the fence in `trial` reaches its hook. Link-time optimisation drops the hooks in silence.
pub(super) fn are_caught(trial: fn()) -> bool {
    let before = FENCES.get();
    trial();
    FENCES.get() != before
}

/// Does an `operation`, which gives the old value and the new one.
#[inline]
fn access<A, T: PartialEq>(atomic: &A, operation: impl FnOnce() -> (T, T)) -> T {
    let is_scheduled = baton::pause(Pause::Before(std::ptr::from_ref(atomic).addr()));
    let (old, new) = operation();
    if is_scheduled && old != new {
        baton::change();
    }
    old
}

macro_rules! hook {
    ($bits:literal $name:ident($($parameter:ident: $type:ty),*) -> $value:ty $body:block) => {
        const _: () = {
            // The orderings follow as further arguments. All are taken to be the strongest.
            #[unsafe(export_name = concat!("__tsan_atomic", $bits, "_", stringify!($name)))]
            extern "C" fn hook($($parameter: $type),*) -> $value $body
        };
    };
}

macro_rules! hooks {
    ($($bits:literal $atomic:ty, $value:ty;)*) => {$(
        hook!($bits load(atomic: &$atomic) -> $value {
            access(atomic, || [atomic.load(SeqCst); 2].into())
        });
        hook!($bits compare_exchange_val(atomic: &$atomic, expected: $value, new: $value) -> $value {
            access(atomic, || match atomic.compare_exchange(expected, new, SeqCst, SeqCst) {
                Ok(old) => (old, new),
                Err(old) => (old, old),
            })
        });
        hooks!($bits $atomic, $value: store swap, exchange swap, fetch_add fetch_add, fetch_sub fetch_sub,
            fetch_and fetch_and, fetch_or fetch_or, fetch_xor fetch_xor, fetch_nand fetch_nand);
    )*};
    ($bits:literal $atomic:ty, $value:ty: $($name:ident $method:ident),*) => {$(
        hook!($bits $name(atomic: &$atomic, operand: $value) -> $value {
            access(atomic, || (atomic.$method(operand, SeqCst), atomic.load(SeqCst)))
        });
    )*};
}
hooks! {
    "8" AtomicU8, u8;
    "16" AtomicU16, u16;
    "32" AtomicU32, u32;
    "64" AtomicU64, u64;
}

#[unsafe(no_mangle)]
extern "C" fn __tsan_atomic_thread_fence() {
    FENCES.set(FENCES.get().wrapping_add(1));
    fence(SeqCst);
}

#[unsafe(no_mangle)]
extern "C" fn __tsan_atomic_signal_fence() {}

#[unsafe(no_mangle)]
extern "C" fn __tsan_init() {}
