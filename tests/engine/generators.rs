//! The generators, and the default one of each type.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::fmt::Debug;
use std::net::{IpAddr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeInclusive, RangeTo};
use std::path::{Component, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use purecheck::prelude::*;

use crate::{assert_reaches, verdict};

/// Asserts that the values of a range stay in it, and include these.
macro_rules! assert_range {
    ($range:expr, $($wanted:expr),*) => {
        let values = range($range).generate(3000);
        assert!(values.iter().all(|value| RangeBounds::contains(&($range), value)));
        $(assert!(values.contains(&$wanted), "no {:?}", $wanted);)*
    };
}

#[test]
fn ranges_keep_their_bounds_and_reach_them() {
    assert_range!(i128::MIN..=i128::MAX, i128::MIN, 0, i128::MAX);
    assert_range!(0..=u64::MAX, 0, u64::MAX);
    assert_range!(5..=u128::MAX, 5, u128::MAX);
    assert_range!(u128::MAX - 9..u128::MAX, u128::MAX - 9, u128::MAX - 1);
    assert_range!(i128::MIN..-7, i128::MIN, -8);
    assert_range!(-3..=i128::MAX, -3, i128::MAX);
    assert_range!(-90_000..=-10, -90_000, -10);
    assert_range!(-5..90_000, -5, 89_999);
    assert_range!('\u{D000}'..='\u{F000}', '\u{D000}', '\u{D7FF}', '\u{E000}');
    assert_range!(Duration::ZERO..Duration::from_secs(9), Duration::ZERO, Duration::from_secs(1));
}

#[test]
fn float_ranges_keep_their_bounds_and_reach_them() {
    assert_range!(f64::MIN..=f64::MAX, f64::MIN, 0.0, f64::MAX);
    assert_range!(f32::MIN..=f32::MAX, f32::MIN, f32::MAX);
    assert_range!(0.1_f32..0.9, 0.1, 0.5, 0.9_f32.next_down());
    assert_range!(-1.0..0.0_f64, -1.0);
    assert_range!(1e300_f64.., 1e300, f64::INFINITY);
    assert_eq!(range(0.0..=0.0).generate(9), [0.0]);
    assert_eq!(range(-1.0..=(-1.0_f32).next_up()).generate(9).len(), 2);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn a_generator_without_values_is_unstated() {
    let causes = [
        (foreach_in(5..5, |_| true).check(), "the range 5..5 is empty"),
        (foreach_in(0..0_u128, |_| true).check(), "the range 0..0 is empty"),
        (foreach_in(0.0..=f64::NAN, |_| true).check(), "the range 0.0..=NaN is empty"),
        (foreach_in(elements([0; 0]), |_| true).check(), "`elements` was given no values"),
        (
            foreach_in(one_of(Vec::<purecheck::Boxed<'_, u8>>::new()), |_| true).check(),
            "`one_of` was given no generators",
        ),
        (foreach_in(vec_of(0..9, 3..3), |_| true).check(), "the range of lengths is empty"),
        (foreach(|_: std::convert::Infallible| true).check(), "has no variants"),
    ];
    for (check, cause) in causes {
        let report = check.report(100);
        assert_eq!(report.verdict(), Verdict::Unstated);
        assert!(report.to_string().contains(cause), "{report}");
    }
}

#[test]
fn a_range_may_be_empty_for_some_earlier_values() {
    let law = foreach(|xs: Vec<u8>| foreach_in(0..xs.len(), move |at| at < xs.len()));
    let report = law.check().report(1000);
    assert!(report.verdict() == Verdict::Holds && report.discards() > 0);
}

#[test]
fn combinators_give_each_value_once() {
    assert_eq!(option_of(1..=2).generate(9), [None, Some(1), Some(2)]);
    assert_eq!(string_of('a'..='b', 1..=2).generate(9), ["a", "b", "aa", "ab", "ba", "bb"]);
    assert_eq!((elements([7, 8]), just('x')).generate(9), [(7, 'x'), (8, 'x')]);
    assert_eq!(one_of(vec![just(1).boxed(), range(5..7).boxed()]).generate(9), [1, 5, 6]);
    assert_eq!(any::<Ordering>().generate(9).len(), 3);
    assert_eq!(any::<Result<bool, std::convert::Infallible>>().generate(9), [Ok(false), Ok(true)]);
    assert_eq!(any::<NonZero<i8>>().generate(999).into_iter().collect::<BTreeSet<_>>().len(), 255);
    assert_eq!(any::<NonZero<u8>>().generate(999).into_iter().collect::<BTreeSet<_>>().len(), 255);
}

#[test]
fn lengths_keep_their_bounds() {
    let lengths: BTreeSet<usize> =
        vec_of(any::<u64>(), 3..40).generate(2000).iter().map(Vec::len).collect();
    assert_eq!(lengths, (3..40).collect());
}

#[test]
fn a_rare_filter_still_gives_values() {
    let values = any::<u64>().filter(|n| n % 97 == 13).generate(1000);
    assert!(values.len() > 100 && values.iter().all(|n| n % 97 == 13));
}

/// Asserts that the type has a generator that gives a variety of values.
#[track_caller]
fn assert_varied<T: Sample + Debug>() {
    let texts: BTreeSet<String> =
        any::<T>().generate(300).iter().map(|it| format!("{it:?}")).collect();
    assert!(texts.len() > 60, "{texts:?}");
}

#[test]
fn the_standard_types_have_generators() {
    macro_rules! each {
        ($($type:ty),*) => { $(assert_varied::<$type>();)* };
    }
    each!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, char, String);
    each!(NonZero<u128>, NonZero<i128>, NonZero<usize>, Wrapping<u8>, Saturating<i8>, Reverse<u8>);
    each!(Option<u8>, Result<u8, char>, [i8; 40], (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8));
    each!(VecDeque<u8>, LinkedList<u8>, BinaryHeap<u8>, BTreeSet<u8>, BTreeMap<u8, u8>);
    each!(HashSet<u8>, HashMap<u8, bool>, Box<u8>, Rc<str>, Arc<[u8]>, Cow<'_, str>, Cow<'_, [u8]>);
    each!(Cell<u8>, RefCell<u8>, OnceCell<u8>, Mutex<u8>, RwLock<u8>, Bound<i8>, Duration);
    each!(Range<u8>, RangeInclusive<u8>, RangeFrom<u8>, RangeTo<u8>, PathBuf, OsString, CString);
    each!(IpAddr, SocketAddr, SocketAddrV4, SocketAddrV6);
    assert_eq!(verdict(foreach(|_: std::marker::PhantomData<str>| true)), Verdict::Proved);
}

#[test]
fn the_rarer_standard_types_have_generators() {
    use std::ffi::{CStr, OsStr};
    use std::path::Path;
    use std::pin::Pin;
    use std::sync::{OnceLock, atomic, mpsc};
    use std::{fmt, io, num};

    macro_rules! each {
        ($($type:ty),*) => { $(assert_varied::<$type>();)* };
    }
    each!(atomic::AtomicU8, atomic::AtomicI16, atomic::AtomicU32, atomic::AtomicIsize);
    each!(
        SystemTime,
        io::Error,
        io::SeekFrom,
        OnceLock<u8>,
        std::task::Poll<u8>,
        std::env::VarError
    );
    each!(Pin<Rc<u8>>, Pin<Arc<u8>>, Box<Path>, Rc<OsStr>, Arc<CStr>);
    each!(std::mem::ManuallyDrop<u8>, std::panic::AssertUnwindSafe<u8>);

    macro_rules! counts {
        ($($type:ty: $count:literal),*) => {$(
            let values = any::<$type>().generate(99);
            let texts: BTreeSet<String> = values.iter().map(|it| format!("{it:?}")).collect();
            assert_eq!((values.len(), texts.len()), ($count, $count), "{texts:?}");
        )*};
    }
    counts!(io::ErrorKind: 39, atomic::Ordering: 5, atomic::AtomicBool: 2, num::FpCategory: 5);
    counts!(std::net::Shutdown: 3, std::ops::ControlFlow<bool, ()>: 3, num::IntErrorKind: 5);
    counts!(fmt::Alignment: 3, fmt::Error: 1, mpsc::TryRecvError: 2, mpsc::RecvTimeoutError: 2);
    counts!(mpsc::TrySendError<()>: 2, mpsc::SendError<()>: 1, std::cell::UnsafeCell<()>: 1);
}

#[test]
fn times_lie_on_both_sides_of_the_epoch() {
    let year = Duration::from_hours(366 * 24);
    assert_eq!(any::<SystemTime>().generate(1), [UNIX_EPOCH]);
    assert_reaches(|time: SystemTime| time < UNIX_EPOCH - 100 * year);
    assert_reaches(|time: SystemTime| time > UNIX_EPOCH + 100 * year);
    let span = UNIX_EPOCH - Duration::from_hours(3_234_576)..UNIX_EPOCH + 8030 * year;
    assert_eq!(verdict(foreach(|time: SystemTime| span.contains(&time))), Verdict::Holds);
}

#[test]
fn system_types_reach_their_special_forms() {
    assert_reaches(|ip: IpAddr| ip.is_ipv4() && ip.is_loopback());
    assert_reaches(|ip: Ipv6Addr| ip.to_ipv4_mapped().is_some());
    assert_reaches(|path: PathBuf| {
        path.has_root() && path.components().any(|it| it == Component::ParentDir)
    });
    assert_reaches(|deque: VecDeque<u8>| !deque.as_slices().1.is_empty());
    assert_reaches(|duration: Duration| duration == Duration::MAX);
}

#[test]
fn a_generated_function_is_pure_and_varied() {
    let pure = foreach(|(f, xs): (Fun<f32, u8>, Vec<f32>)| {
        let first: Vec<u8> = xs.iter().copied().map(&*f).collect();
        xs.iter().zip(first).rev().all(|(&x, y)| f(x) == y)
    });
    assert!(pure.check().perform(1000));
    assert_reaches(|f: Fun<u64, u8>| f(123_456_789) < f(987_654_321) && f(5) > f(987_654_321));
}

#[test]
fn text_like_starts_with_its_samples_and_shrinks_towards_them() {
    let samples = ["P1Y2M", "PT0.5S", "P3W", "-P1D", "PT1H", "P0D"];
    let like = || purecheck::text_like(samples);
    let first = like().generate(30);
    assert!(samples.iter().all(|sample| first.iter().any(|it| it == sample)), "{first:?}");
    crate::assert_smallest(foreach_in(like(), |it| !it.contains('W')), r#""P3W""#);
    crate::assert_smallest(
        foreach_in(like(), |it| {
            !it.starts_with("P1Y2M") || !it.ends_with(|it: char| it.is_ascii_lowercase())
        }),
        r#""P1Y2Ma""#,
    );
    let none = foreach_in(purecheck::text_like([""; 0]), drop);
    crate::assert_reports(none, Verdict::Unstated, "was given no samples");
}
