//! Atomics, and what channels and tasks answer.

use std::sync::atomic;
use std::sync::mpsc::{RecvError, RecvTimeoutError, SendError, TryRecvError, TrySendError};
use std::task::Poll;

use super::{Sample, build, sums, units, via};
use crate::source::{Draw, Layout, Source};

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $plain:ty),*;)*) => {$(
        #[cfg(target_has_atomic = $width)]
        via! { $([] atomic::$atomic: $plain => Self::new;)* }
    )*};
}
atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}

units! {
    atomic::Ordering: Relaxed, Release, Acquire, AcqRel, SeqCst;
    TryRecvError: Empty, Disconnected;
    RecvTimeoutError: Timeout, Disconnected;
}

sums! {
    Poll<T>: Pending, Ready(T);
    TrySendError<T>: Full(T), Disconnected(T);
}

via! {
    [] RecvError: () => |()| Self;
    [T: Sample] SendError<T>: T => SendError;
}
