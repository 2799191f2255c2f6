//! The functions that instrumented code calls, and the tables that they fill.
//!
//! A law may have threads, and its allocator may be instrumented too. So the hooks take no lock and
//! allocate nothing. The tables are atomic, and a lost update only loses a little feedback.

#![allow(unsafe_code, reason = "the compiler and the linker call these functions by name")]
#![allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]

use std::cell::Cell;
use std::cmp::Ordering;
use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU32, AtomicU64, Ordering::Relaxed};

use purecheck_core::guided::{Compared, Measure, Operands, Probe, Trace};

/// The size of the table of edge counts. Edges beyond it wrap around and share slots.
const EDGES: usize = 1 << 22;
const MOST_TOUCHED: usize = 1 << 16;
/// The low bits of a slot hold its value. The bits above hold the number of the case that set it.
const VALUE_BITS: u32 = 12;
const HIGHEST: u32 = (1 << VALUE_BITS) - 1;

/// Each extra letter that a comparing loop matches counts as progress, up to the length of a long keyword.
const MOST_MATCHES: u32 = 16;
/// Pairs of letters hash to this many sites, which bounds what one loop over the input adds to the corpus.
const LETTER_SITES: u64 = 251;
/// The comparisons after an edge are followed only this many times in a case, unless they are being
/// logged. Later iterations seldom show more, and following them is most of the cost of a large
/// input.
const MOST_FOLLOWED: u32 = 64;
/// The log holds the first comparisons of a case, and in the rest of its room the latest ones.
const FIRST_COMPARISONS: usize = 256;
const MOST_COMPARISONS: usize = 1024;
const MOST_COMPARED_BYTES: usize = 64;
const MOST_SWITCH_CASES: usize = 64;

/// Values that start at zero in each case. The cost of a case is that of the slots it touches.
struct Table<const N: usize> {
    slots: [AtomicU32; N],
    touched: [AtomicU32; MOST_TOUCHED],
    count: AtomicU32,
}

/// A comparison in the log: the arguments of [`log`], and for slices their bytes.
struct Logged([AtomicU64; 5], [[AtomicU8; MOST_COMPARED_BYTES]; 2]);

/// Whether law code is running. Anything else that calls a hook is ignored.
pub(super) static IN_LAW: AtomicBool = AtomicBool::new(false);
/// The number of the current case, shifted left by `VALUE_BITS`.
static CASE: AtomicU32 = AtomicU32::new(HIGHEST + 1);
/// Counts the steps along edges whose own counters have saturated.
static EXCESS: AtomicU32 = AtomicU32::new(0);
static GUARDS: AtomicU32 = AtomicU32::new(0);
/// Stable Rust has no return address, so the latest edge stands for the place of a comparison.
/// It is 0 where comparisons are not followed.
pub(super) static EDGE: AtomicU32 = AtomicU32::new(0);
/// The letter of the last comparison between two variable letters if they were equal, or else 0.
static MATCHED: AtomicU32 = AtomicU32::new(0);
/// How often the comparisons after an edge are followed in this case.
static FOLLOWED: AtomicU32 = AtomicU32::new(MOST_FOLLOWED);
static LOGGED: AtomicU32 = AtomicU32::new(0);
// SAFETY: these consist of atomic integers, for which zero is a value.
static LOG: [Logged; MOST_COMPARISONS] = unsafe { std::mem::zeroed() };
static COUNTS: Table<EDGES> = unsafe { std::mem::zeroed() };
static LEVELS: Table<{ Measure::COUNT }> = unsafe { std::mem::zeroed() };

impl<const N: usize> Table<N> {
    #[inline]
    fn update(&self, index: u32, change: impl FnOnce(u32) -> u32) {
        let (slot, case) = (&self.slots[index as usize % N], CASE.load(Relaxed));
        let mut value = slot.load(Relaxed) ^ case;
        if value > HIGHEST {
            let count = self.count.load(Relaxed);
            self.touched[count as usize % MOST_TOUCHED].store(index % N as u32, Relaxed);
            self.count.store(count.wrapping_add(1), Relaxed);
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

/// What law code has done in this process, which is about to end.
pub(super) fn take_trace() -> Trace {
    let mut trace = Trace::default();
    IN_LAW.store(false, Relaxed);
    Hooks.collect(&mut trace);
    trace
}

/// Makes the trace from another process count as that of the current case.
pub(super) fn adopt_trace(trace: Trace) {
    ADOPTED.set(Some(trace));
}

thread_local!(static ADOPTED: Cell<Option<Trace>> = const { Cell::new(None) });

/// Reads the tables.
pub(super) struct Hooks;

impl Probe for Hooks {
    fn log_comparisons(&self) {
        FOLLOWED.store(HIGHEST, Relaxed);
    }

    fn collect(&self, trace: &mut Trace) {
        trace.edges.clear();
        trace.edges.extend(COUNTS.values());
        let counted: u32 = trace.edges.iter().map(|it| it.1).sum();
        trace.steps = counted.saturating_add(EXCESS.load(Relaxed));
        trace.levels.clear();
        trace.levels.extend(LEVELS.values().map(|(at, level)| (Measure(at), level as u16)));
        let logged = LOGGED.load(Relaxed) as usize;
        let first = logged.min(FIRST_COMPARISONS);
        let latest = logged.saturating_sub(MOST_COMPARISONS - first).max(first)..logged;
        trace.comparisons.clear();
        trace.comparisons.extend((0..first).chain(latest).map(|at| Logged::at(at).read()));
        if let Some(adopted) = ADOPTED.take() {
            *trace = adopted;
        }

        CASE.store(CASE.load(Relaxed).wrapping_add(HIGHEST + 1).max(HIGHEST + 1), Relaxed);
        FOLLOWED.store(MOST_FOLLOWED, Relaxed);
        for counter in [&MATCHED, &EXCESS, &LOGGED, &COUNTS.count, &LEVELS.count] {
            counter.store(0, Relaxed);
        }
    }
}

impl Logged {
    /// The slot of the comparison with this number.
    fn at(number: usize) -> &'static Self {
        let Some(later) = number.checked_sub(FIRST_COMPARISONS) else { return &LOG[number] };
        &LOG[FIRST_COMPARISONS + later % (MOST_COMPARISONS - FIRST_COMPARISONS)]
    }

    fn read(&self) -> Compared {
        let [site, is_constant, a, b, width] = self.0.each_ref().map(|it| it.load(Relaxed));
        let slice = |at: usize| self.1[at].iter().take(a as usize).map(|it| it.load(Relaxed));
        let operands = match width {
            0 => Operands::Bytes(slice(0).collect(), slice(1).collect()),
            _ => Operands::Numbers(a, b, width as u8),
        };
        Compared { site: site as u32, is_constant: is_constant == 1, operands }
    }
}

fn is_logging() -> bool {
    FOLLOWED.load(Relaxed) > MOST_FOLLOWED
}

fn is_following() -> bool {
    EDGE.load(Relaxed) != 0 && IN_LAW.load(Relaxed)
}

fn site(salt: u64) -> u32 {
    let hash = (u64::from(EDGE.load(Relaxed)) << 32 ^ salt).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (hash >> (64 - Measure::SITE_BITS)) as u32
}

fn note_equal(site: u32) {
    LEVELS.update(Measure::of(site, Ordering::Equal).0, |_| 1);
}

/// A `width` of 0 means two slices, of which `a` and `b` are the lengths.
#[cold]
fn log(site: u32, is_constant: bool, a: u64, b: u64, width: u8) -> &'static Logged {
    let logged = Logged::at(LOGGED.fetch_add(1, Relaxed) as usize);
    let words = [site.into(), is_constant.into(), a, b, width.into()];
    logged.0.iter().zip(words).for_each(|(slot, word)| slot.store(word, Relaxed));
    logged
}

/// Addresses differ from run to run, and no input decides them.
fn is_address(number: u64) -> bool {
    (1 << 44..1 << 48).contains(&number)
}

/// Whether closer operands mean progress. They do not for letters, or for small lengths and indices.
fn has_distance(a: u64, b: u64, width: u8, is_constant: bool) -> bool {
    match width {
        8 => is_constant || (a.min(b) > 8 && a.max(b) <= 0xFFFF),
        _ => a.max(b) > 0xFF,
    }
}

#[inline(never)]
fn compare(a: u64, b: u64, width: u8, is_constant: bool) {
    if is_address(a) && (is_address(b) || b <= 1) {
        return;
    }
    let site = site(if is_constant { b } else { width.into() });
    if !is_constant && width <= 4 && a.max(b) <= 0xFF {
        return compare_letters(a, b, Measure::of(site, Ordering::Equal).0);
    }
    if a == b {
        return note_equal(site);
    }
    if has_distance(a, b, width, is_constant) {
        let unused = 64 - 8 * u32::from(width);
        let difference = (a.wrapping_sub(b) << unused) as i64 >> unused;
        // A logarithmic distance: the float's exponent and the top four bits of its mantissa.
        #[allow(clippy::cast_precision_loss)]
        let distance = ((difference.unsigned_abs() as f32).to_bits() - 1_f32.to_bits()) >> 19;
        LEVELS.update(Measure::of(site, difference.cmp(&0)).0, |level| {
            level.max(u32::from(Measure::ADJACENT) - distance)
        });
    }
    if is_logging() {
        log(site, is_constant, a, b, width);
    }
}

/// One loop may match several keywords, letter by letter. So each pair of letters in a match counts
/// as a site of its own. `matches` is the measure that counts them all.
fn compare_letters(a: u64, b: u64, matches: u32) {
    let before = u64::from(MATCHED.load(Relaxed));
    let site = |letter: u64| site(1 << 31 | ((letter + 41 * before) % LETTER_SITES));
    MATCHED.store(if a == b { a as u32 } else { 0 }, Relaxed);
    if a == b {
        LEVELS.update(matches, |count| MOST_MATCHES.min(count + 1));
        if before > 0x20 && a > 0x20 {
            note_equal(site(a));
        }
    } else if is_logging() {
        log(site(b), false, a, b, 1);
        log(site(a), false, b, a, 1);
    }
}

fn compare_bytes(a: &[u8], b: &[u8]) {
    // Constants lie in the program's image. The heap may begin right after it.
    let image = &raw const __ehdr_start..&raw const _edata;
    let is_constant = |bytes: &[u8]| image.contains(&bytes.as_ptr());
    let (a, b) = if is_constant(a) { (b, a) } else { (a, b) };
    let site = site(if is_constant(b) {
        b.iter().fold(0, |salt, &it| salt << 5 ^ salt >> 59 ^ u64::from(it))
    } else {
        0
    });
    let common = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    if common == a.len() {
        return note_equal(site);
    }
    // An edit inserts a constant whole, so only variable operands need credit for a matching prefix.
    if !is_constant(b) {
        LEVELS.update(Measure::of(site, Ordering::Less).0, |level| level.max(1 + common as u32));
    }
    if is_logging() {
        let logged = log(site, is_constant(b), a.len() as u64, b.len() as u64, 0);
        for (slots, bytes) in logged.1.iter().zip([a, b]) {
            slots.iter().zip(bytes).for_each(|(slot, &byte)| slot.store(byte, Relaxed));
        }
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
extern "C" fn __sanitizer_cov_trace_pc_guard(&edge: &u32) {
    if !IN_LAW.load(Relaxed) {
        return;
    }
    // This is most of a search's time, so each path adds to one counter only.
    let slot = &COUNTS.slots[edge as usize % EDGES];
    let word = slot.load(Relaxed);
    let count = word ^ CASE.load(Relaxed);
    EDGE.store(if count < FOLLOWED.load(Relaxed) { edge } else { 0 }, Relaxed);
    match count.cmp(&HIGHEST) {
        Ordering::Less => slot.store(word + 1, Relaxed),
        Ordering::Equal => EXCESS.store(EXCESS.load(Relaxed).saturating_add(1), Relaxed),
        Ordering::Greater => {
            EDGE.store(edge, Relaxed);
            COUNTS.update(edge, |_| 1);
        }
    }
}

macro_rules! comparisons {
    ($($type:ty: $variable:ident $constant:ident,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $variable(a: $type, b: $type) {
            if is_following() {
                compare(a.into(), b.into(), size_of::<$type>() as u8, false);
            }
        }

        #[unsafe(no_mangle)]
        extern "C" fn $constant(constant: $type, a: $type) {
            if is_following() {
                compare(a.into(), constant.into(), size_of::<$type>() as u8, true);
            }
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
    if !is_following() {
        return;
    }
    // SAFETY: the compiler's table holds the number of cases, their bits, and then the cases.
    let (bits, cases) =
        unsafe { (*table.add(1), std::slice::from_raw_parts(table.add(2), *table as usize)) };
    if cases.binary_search(&value).is_ok() {
        note_equal(site(value));
    }
    if is_logging() {
        let width = (bits.div_ceil(8) as u8).clamp(1, 8);
        for &case in cases.iter().take(MOST_SWITCH_CASES).filter(|&&case| case != value) {
            log(site(case), true, value, case, width);
        }
    }
}

unsafe extern "C" {
    /// The linker puts these at the start of the program and at the end of its initialised data.
    static __ehdr_start: u8;
    static _edata: u8;

    fn __real_memcmp(a: *const u8, b: *const u8, length: usize) -> c_int;
}

/// The linker sends all calls of `memcmp` here.
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_memcmp(a: *const u8, b: *const u8, length: usize) -> c_int {
    if is_following() && length > 0 {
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
