//! The functions that instrumented code calls, and the memory that outlives a crash.
//!
//! This is all of purecheck's unsafe code. A law may have threads, so the tables are atomic. They
//! are not locked: a lost update only costs a hint.

#![allow(unsafe_code, clippy::cast_possible_truncation, clippy::cast_possible_wrap)]

use std::cmp::Ordering;
use std::ffi::{c_int, c_long, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use purecheck_core::internal::IN_LAW;
use purecheck_core::internal::guided::{Comparison, Measure, Operands, Trace};

/// Further edges share the counts of these.
const EDGES: usize = 1 << 22;
const MOST_TOUCHED: usize = 1 << 16;
/// A slot holds a value of so many bits, under the number of the case that set it.
const VALUE_BITS: u32 = 12;
const HIGHEST: u32 = (1 << VALUE_BITS) - 1;

/// Each further match of a loop that compares is progress, up to the length of a long keyword.
const MOST_MATCHES: u32 = 16;
/// Bounds what one loop adds to the corpus, where both sides come from the input.
const LETTER_SITES: u64 = 251;
/// From here on, a case is slow enough without its comparisons being followed.
const MOST_STEPS: u32 = 200_000;
const MOST_COMPARISONS: usize = 1024;
const MOST_COMPARED_BYTES: usize = 64;
const MOST_SWITCH_CASES: usize = 64;

/// Values that start at zero in each case. The cost of a case is that of the slots it touches.
struct Table<const N: usize> {
    slots: [AtomicU32; N],
    touched: [AtomicU32; MOST_TOUCHED],
    count: AtomicU32,
}

static COUNTS: Table<EDGES> = Table::new();
static LEVELS: Table<{ Measure::COUNT }> = Table::new();
/// The number of the case, above the bits of a value.
static CASE: AtomicU32 = AtomicU32::new(0);
static STEPS: AtomicU32 = AtomicU32::new(0);
static GUARDS: AtomicU32 = AtomicU32::new(0);
/// Stable Rust has no return address, so the latest edge stands for the place of a comparison.
static EDGE: AtomicU32 = AtomicU32::new(0);
/// The letter that was last compared with a variable one, if they were equal.
static MATCHED: AtomicU32 = AtomicU32::new(0);
static IS_LOGGING: AtomicBool = AtomicBool::new(false);
static LOG: Mutex<Vec<Comparison>> = Mutex::new(Vec::new());

impl<const N: usize> Table<N> {
    #[allow(clippy::large_stack_arrays, reason = "it only makes statics")]
    const fn new() -> Self {
        Self {
            slots: [const { AtomicU32::new(0) }; N],
            touched: [const { AtomicU32::new(0) }; MOST_TOUCHED],
            count: AtomicU32::new(0),
        }
    }

    #[inline]
    fn update(&self, index: u32, change: impl FnOnce(u32) -> u32) {
        let (slot, case) = (&self.slots[index as usize % N], CASE.load(Relaxed));
        let mut value = slot.load(Relaxed) ^ case;
        if value > HIGHEST {
            let count = self.count.load(Relaxed);
            self.touched[count as usize % MOST_TOUCHED].store(index % N as u32, Relaxed);
            self.count.store(count + 1, Relaxed);
            value = 0;
        }
        slot.store(case | change(value).min(HIGHEST), Relaxed);
    }

    fn values(&self) -> impl Iterator<Item = (u32, u32)> {
        let touched = self.touched.iter().take(self.count.load(Relaxed) as usize);
        let indices = touched.map(|index| index.load(Relaxed));
        indices.map(|index| (index, (self.slots[index as usize].load(Relaxed) & HIGHEST).max(1)))
    }
}

pub(super) fn has_instrumented_code() -> bool {
    GUARDS.load(Relaxed) > 0
}

pub(super) fn start_case(is_logging: bool) {
    CASE.store(CASE.load(Relaxed).wrapping_add(HIGHEST + 1).max(HIGHEST + 1), Relaxed);
    MATCHED.store(0, Relaxed);
    STEPS.store(0, Relaxed);
    COUNTS.count.store(0, Relaxed);
    LEVELS.count.store(0, Relaxed);
    IS_LOGGING.store(is_logging, Relaxed);
}

pub(super) fn collect(trace: &mut Trace) {
    trace.steps = STEPS.load(Relaxed);
    trace.edges.clear();
    trace.edges.extend(COUNTS.values());
    trace.levels.clear();
    trace.levels.extend(LEVELS.values().map(|(measure, level)| (Measure(measure), level as u16)));
    if IS_LOGGING.load(Relaxed) {
        trace.comparisons = LOG.lock().map(|mut log| std::mem::take(&mut *log)).unwrap_or_default();
    }
}

#[inline]
fn site(salt: u64) -> u32 {
    let hash = (u64::from(EDGE.load(Relaxed)) << 32 ^ salt).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (hash >> (64 - Measure::SITE_BITS)) as u32
}

#[cold]
fn log(site: u32, is_constant: bool, operands: impl FnOnce() -> Operands) {
    // The allocator may be instrumented too, and come back here.
    if let Ok(mut log) = LOG.try_lock() {
        if log.len() == MOST_COMPARISONS {
            log.drain(MOST_COMPARISONS / 4..MOST_COMPARISONS / 2);
        }
        log.push(Comparison { site, is_constant, operands: operands() });
    }
}

/// Addresses differ from run to run, and no input decides them.
#[inline]
fn is_address(number: u64) -> bool {
    (1 << 44..1 << 48).contains(&number)
}

/// Whether to come nearer is progress. It is not between letters, or small lengths and indices.
#[inline]
fn has_distance(a: u64, b: u64, width: u8, is_constant: bool) -> bool {
    match width {
        8 => is_constant || (a.min(b) > 8 && a.max(b) <= 0xFFFF),
        _ => a.max(b) > 0xFF,
    }
}

#[inline]
fn compare(a: u64, b: u64, width: u8, is_constant: bool) {
    if !IN_LAW.load(Relaxed)
        || STEPS.load(Relaxed) > MOST_STEPS
        || (is_address(a) && (is_address(b) || b <= 1))
    {
        return;
    }
    let site = site(if is_constant { b } else { width.into() });
    let equal = Measure::of(site, Ordering::Equal).0;
    if !is_constant && width <= 4 && a.max(b) <= 0xFF {
        return compare_letters(a, b, equal);
    }
    if a == b {
        return LEVELS.update(equal, |_| 1);
    }
    if has_distance(a, b, width, is_constant) {
        let unused = 64 - 8 * u32::from(width);
        let difference = (a.wrapping_sub(b) << unused) as i64 >> unused;
        // The exponent and first digits of the distance.
        #[allow(clippy::cast_precision_loss)]
        let distance = ((difference.unsigned_abs() as f32).to_bits() - 1_f32.to_bits()) >> 19;
        LEVELS.update(Measure::of(site, difference.cmp(&0)).0, |level| {
            level.max(u32::from(Measure::ADJACENT) - distance)
        });
    }
    if IS_LOGGING.load(Relaxed) {
        log(site, is_constant, || Operands::Numbers(a, b, width));
    }
}

/// One loop may match several keywords, letter by letter. So each pair of letters in a match counts
/// as a site of its own. `matches` is the measure that counts them all.
#[inline]
fn compare_letters(a: u64, b: u64, matches: u32) {
    let before = u64::from(MATCHED.load(Relaxed));
    let site = |letter: u64| site(1 << 31 | ((letter + 41 * before) % LETTER_SITES));
    MATCHED.store(if a == b { a as u32 } else { 0 }, Relaxed);
    if a == b {
        LEVELS.update(matches, |count| MOST_MATCHES.min(count + 1));
        if before > 0x20 && a > 0x20 {
            LEVELS.update(Measure::of(site(a), Ordering::Equal).0, |_| 1);
        }
    } else if IS_LOGGING.load(Relaxed) {
        log(site(b), false, || Operands::Numbers(a, b, 1));
        log(site(a), false, || Operands::Numbers(b, a, 1));
    }
}

fn compare_bytes(a: &[u8], b: &[u8]) {
    // Constants lie in the program's image, as this file's statics do.
    let is_constant =
        |bytes: &[u8]| bytes.as_ptr().addr().abs_diff((&raw const CASE).addr()) < 1 << 30;
    let (a, b) = if is_constant(a) { (b, a) } else { (a, b) };
    let site = site(if is_constant(b) {
        b.iter().fold(0, |salt, &it| salt << 5 ^ salt >> 59 ^ u64::from(it))
    } else {
        0
    });
    let common = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    if common == a.len() {
        return LEVELS.update(Measure::of(site, Ordering::Equal).0, |_| 1);
    }
    // A constant is put in whole, so there is no need to creep up on it.
    if !is_constant(b) {
        LEVELS.update(Measure::of(site, Ordering::Less).0, |level| level.max(1 + common as u32));
    }
    if IS_LOGGING.load(Relaxed) {
        log(site, is_constant(b), || Operands::Bytes(a.into(), b.into()));
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __sanitizer_cov_trace_pc_guard_init(start: *mut u32, end: *mut u32) {
    // SAFETY: the compiler passes the ends of an array of guards, before any of them is read.
    let guards = unsafe { std::slice::from_raw_parts_mut(start, end.offset_from_unsigned(start)) };
    if guards.first() == Some(&0) {
        guards.fill_with(|| GUARDS.fetch_add(1, Relaxed) + 1);
    }
}

#[unsafe(no_mangle)]
extern "C" fn __sanitizer_cov_trace_pc_guard(guard: &u32) {
    if IN_LAW.load(Relaxed) {
        EDGE.store(*guard, Relaxed);
        STEPS.store(STEPS.load(Relaxed).saturating_add(1), Relaxed);
        COUNTS.update(*guard, |count| count + 1);
    }
}

macro_rules! comparisons {
    ($($type:ty: $variable:ident $constant:ident,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $variable(a: $type, b: $type) {
            compare(a.into(), b.into(), size_of::<$type>() as u8, false);
        }

        #[unsafe(no_mangle)]
        extern "C" fn $constant(constant: $type, a: $type) {
            compare(a.into(), constant.into(), size_of::<$type>() as u8, true);
        }
    )*};
}
comparisons! {
    u8: __sanitizer_cov_trace_cmp1 __sanitizer_cov_trace_const_cmp1,
    u16: __sanitizer_cov_trace_cmp2 __sanitizer_cov_trace_const_cmp2,
    u32: __sanitizer_cov_trace_cmp4 __sanitizer_cov_trace_const_cmp4,
    u64: __sanitizer_cov_trace_cmp8 __sanitizer_cov_trace_const_cmp8,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __sanitizer_cov_trace_switch(value: u64, table: *const u64) {
    if !IN_LAW.load(Relaxed) {
        return;
    }
    // SAFETY: the compiler's table holds the number of cases, their bits, and then the cases.
    let (bits, cases) =
        unsafe { (*table.add(1), std::slice::from_raw_parts(table.add(2), *table as usize)) };
    if cases.binary_search(&value).is_ok() {
        LEVELS.update(Measure::of(site(value), Ordering::Equal).0, |_| 1);
    }
    if IS_LOGGING.load(Relaxed) {
        let width = (bits.div_ceil(8) as u8).clamp(1, 8);
        for &case in cases.iter().take(MOST_SWITCH_CASES).filter(|&&case| case != value) {
            log(site(case), true, || Operands::Numbers(value, case, width));
        }
    }
}

unsafe extern "C" {
    fn __real_memcmp(a: *const u8, b: *const u8, length: usize) -> c_int;
    fn mmap(
        at: *mut c_void,
        length: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> *mut c_void;
}

/// The linker sends all calls of `memcmp` here.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_memcmp(a: *const u8, b: *const u8, length: usize) -> c_int {
    if IN_LAW.load(Relaxed) && length > 0 {
        let slice = |start| {
            // SAFETY: `memcmp` may read `length` bytes at each address.
            unsafe { std::slice::from_raw_parts(start, length.min(MOST_COMPARED_BYTES)) }
        };
        compare_bytes(slice(a), slice(b));
    }
    // SAFETY: the arguments are the caller's.
    unsafe { __real_memcmp(a, b, length) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_bcmp(a: *const u8, b: *const u8, length: usize) -> c_int {
    // SAFETY: `bcmp` has the contract of `memcmp`.
    unsafe { __wrap_memcmp(a, b, length) }
}

/// The contents of a new file of this length. What is written to them needs no system call, and
/// is kept however the process dies.
pub(super) fn map(path: &std::path::Path, length: usize) -> io::Result<&'static mut [u8]> {
    const READ_AND_WRITE: c_int = 3;
    const SHARED: c_int = 1;
    let file = File::create_new(path)?;
    file.set_len(length as u64)?;
    // SAFETY: this asks for new memory, and touches none.
    let start =
        unsafe { mmap(std::ptr::null_mut(), length, READ_AND_WRITE, SHARED, file.as_raw_fd(), 0) };
    if start.addr() == usize::MAX {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the memory is never unmapped, and nothing else writes to the file.
    Ok(unsafe { std::slice::from_raw_parts_mut(start.cast(), length) })
}
