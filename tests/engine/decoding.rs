//! Users store a fuzzer's inputs, so what each generator makes of one must never change.
//!
//! Each number is a digest of what the release that introduced the generator decoded.

#![allow(dead_code, reason = "the fields are only drawn and printed")]

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::fmt::Debug;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};
use std::time::Duration;

use purecheck::prelude::*;

/// Inputs of small bytes, which give short lists, and of any bytes.
fn inputs() -> impl Iterator<Item = Vec<u8>> {
    (0..60_u64).map(|nth| {
        let mut state = nth;
        let byte = |_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_041);
            state.to_be_bytes()[0] & [3, 15, 255][usize::try_from(nth % 3).unwrap()]
        };
        (0..20 + 40 * nth).map(byte).collect()
    })
}

/// A digest of the lines that the check which `law` makes has noted, over all inputs.
fn noted(law: impl for<'a> FnOnce(&'a RefCell<Vec<String>>) -> Check<'a>) -> u32 {
    let lines = RefCell::default();
    let check = law(&lines);
    let held = inputs().filter(|input| check.report_bytes(input).verdict().passes()).count();
    assert!(held >= 10, "only {held} inputs gave a case");
    // Which characters `Debug` escapes depends on the compiler's version, so all are escaped.
    let escaped =
        |it: char| if it.is_ascii() { it.into() } else { it.escape_unicode().to_string() };
    let text: String = lines.borrow().join("\n").chars().map(escaped).collect();
    text.bytes().fold(0, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

fn digest(generator: impl Generator<Value: Debug> + 'static) -> u32 {
    noted(|lines| foreach_in(generator, |it| lines.borrow_mut().push(format!("{it:?}"))).check())
}

macro_rules! assert_pinned {
    ($($generator:expr => $digest:literal,)*) => {
        let found = [$((stringify!($generator), digest($generator), $digest)),*];
        let changed = found.iter().filter(|(_, now, then): &&(_, u32, u32)| now != then);
        let changed: Vec<_> = changed.map(|(name, now, _)| format!("{name} => {now:#x}")).collect();
        assert!(changed.is_empty(), "{changed:#?}");
    };
}

#[test]
fn scalars() {
    assert_pinned! {
        any::<(u8, u16, u32, u64, u128, usize)>() => 0xD0E2_D1B2,
        any::<(i8, i16, i32, i64, i128, isize)>() => 0xFB05_1951,
        any::<(NonZero<u8>, NonZero<i16>, NonZero<u64>, NonZero<i128>, NonZero<u128>)>() => 0x8C55_6816,
        any::<(f32, f64, bool, char, Ordering, ())>() => 0x8FD7_CA51,
        (range(0..10), range(1..=6), range(-5..900), range(-100..=100), range(7_u64..)) => 0xF13F_8326,
        (range(1024..5000), range(-9..-2), range(5..=u128::MAX), range(3..4)) => 0x44D9_D09A,
        (range(0.25..0.5_f32), range(-1e9..1e9), range(1000.25..=1001.0_f32)) => 0xD2BB_1C73,
        (range('a'..='z'), range('é'..='中'), range(Duration::ZERO..Duration::from_secs(9))) => 0x74C5_5396,
    }
}

#[test]
fn containers() {
    assert_pinned! {
        any::<(Vec<u8>, String, Vec<i32>)>() => 0xCBC5_91A6,
        any::<(VecDeque<u8>, LinkedList<bool>)>().map(|it| (it.0.as_slices().0.len(), it)) => 0x4DAD_87BF,
        any::<(BTreeSet<u8>, BTreeMap<u8, bool>)>() => 0x22AE_27B6,
        any::<BinaryHeap<u8>>().map(BinaryHeap::into_sorted_vec) => 0x5186_1B2E,
        any::<HashSet<u8>>().map(BTreeSet::from_iter) => 0x9D08_5FA2,
        any::<HashMap<u8, i8>>().map(BTreeMap::from_iter) => 0x50D5_3D86,
        any::<(Option<u8>, Result<u16, bool>, Bound<i8>, [u8; 3], [bool; 0])>() => 0x2F77_0C66,
        any::<(Box<u8>, Rc<u8>, Arc<u8>, Box<[u8]>, Rc<str>, Cow<'_, str>)>() => 0x50BF_E263,
        any::<(Cell<u8>, RefCell<u8>, OnceCell<u8>)>().map(|(a, b, c)| (a.get(), b.take(), c.into_inner())) => 0x2A06_1EB0,
        any::<(Mutex<u8>, RwLock<u8>)>().map(|(a, b)| (a.into_inner().ok(), b.into_inner().ok())) => 0x7FEB_A23B,
        any::<(Wrapping<u8>, Saturating<u8>, Reverse<u8>)>() => 0xA9C5_73C9,
        any::<(Range<u8>, RangeInclusive<u8>, RangeFrom<u8>, RangeTo<u8>, RangeToInclusive<u8>)>() => 0xA2C7_C1D2,
        any::<Fun<u8, u8>>().map(|f| [f(9), f(1), f(9), f(4)]) => 0x6C54_6461,
    }
}

#[test]
fn system_types() {
    assert_pinned! {
        any::<(Duration, OsString, CString)>().map(|(a, b, c)| (a, b.into_encoded_bytes(), c.into_bytes())) => 0xD262_A37B,
        any::<PathBuf>().map(|path| path.into_os_string().into_encoded_bytes()) => 0x162C_67D2,
        any::<(Ipv4Addr, Ipv6Addr, IpAddr)>() => 0xA04B_AF61,
        any::<(SocketAddr, SocketAddrV4, SocketAddrV6)>() => 0x4B35_8640,
    }
}

#[derive(Debug, Sample)]
enum Tree {
    Fork(Box<Tree>, Box<Tree>),
    Named { name: char, inner: Option<Box<Tree>> },
    Leaf(#[within(1..=4)] u8),
    Empty,
}

#[test]
fn combinators_and_derives() {
    assert_pinned! {
        (just(1), elements([7, 8, 9]), one_of((range(0..4), just(9))), option_of(0..5)) => 0x12D7_4921,
        (vec_of(0..9, 2..5), string_of('a'..='d', ..=3), vec_of(any::<u16>(), 1..=100_000)) => 0x554E_15C3,
        any::<u8>().filter(|n| n % 2 == 0).flat_map(|n| (just(n), range(0..=n))).boxed() => 0x7016_3AA1,
        from_fn(|source| Ok((source.any::<u8>()?, source.draw(&range(0..3))?))) => 0xCB02_081D,
        recursive(range(0..9).map(|n| n.to_string()), |it| (it.clone(), it).map(|(a, b)| format!("({a} {b})"))) => 0x59AA_303C,
        any::<Tree>() => 0xD2EB_38F0,
    }
    let commands = noted(|lines| {
        let step = |count: &mut u8, (): &mut (), command: u8| {
            *count = count.saturating_add(1);
            lines.borrow_mut().push(command.to_string());
        };
        model(|| (0, ()), |&count| 0..=count, step).check()
    });
    assert_eq!(commands, 0x9421_B78B);
}

#[test]
fn collections_and_weights() {
    #[derive(Debug, Sample)]
    enum Weighed {
        #[sample(weight = 9)]
        Often(u8, #[sample(skip)] u8),
        #[sample(skip)]
        Never,
        Seldom,
    }

    assert_pinned! {
        (weighted(((1, 0..4), (0, just(5)), (99, 7..9))), any::<Weighed>()) => 0xBA1D_59C6,
        (set_of(0..9_u8, 5..), map_of(any::<u8>(), any::<bool>(), ..9)) => 0xEF99_2FFA,
        (distinct_vec_of(any::<u32>().map(|n| n >> 29), 8..=8), set_of(any::<String>(), 2..4)) => 0xA7E3_C38B,
        (shuffled(0..7), subsequence(0..20, 1..5), [0..3, 5..9], vec![0..3, 5..9]) => 0xAEF2_8BFA,
        any::<u8>().filter_map(|n| n.checked_sub(1)) => 0x5B06_B2B0,
        purecheck::text_like(["P1Y2M", "PT0.5S"]) => 0x7CDA_B727,
    }
}

#[test]
fn further_std_types() {
    use std::sync::{OnceLock, atomic, mpsc};
    use std::{fmt, io, net, num, ops, task};

    assert_pinned! {
        any::<(atomic::AtomicBool, atomic::AtomicI16, atomic::Ordering, task::Poll<u8>)>() => 0xAF53_72D1,
        any::<(OnceLock<u8>, io::Error)>().map(|(a, b)| (a.into_inner(), b.kind())) => 0x9D02_8306,
        any::<(ops::ControlFlow<u8, bool>, num::FpCategory, num::IntErrorKind, net::Shutdown)>() => 0x287C_D357,
        any::<(fmt::Alignment, mpsc::TryRecvError, mpsc::RecvTimeoutError)>() => 0xF168_3367,
    }
}

#[cfg(all(feature = "arbitrary", feature = "regex"))]
#[test]
fn optional_generators() {
    assert_pinned! {
        from_arbitrary::<(u16, bool)>() => 0xF1F4_E09E,
        matching("(ab|c)[0-9]{1,3}x?.") => 0xC003_B393,
        matching_bytes(r"(?s-u:ab|\xFF[0-9a-f]+.{2})[x-z]é?.") => 0xCEE4_923C,
    }
}

#[cfg(feature = "bytes")]
#[test]
fn bytes_types() {
    assert_pinned! {
        any::<(bytes::Bytes, bytes::BytesMut)>().map(|(a, b)| (a.to_vec(), b.to_vec())) => 0xB85C_DEE8,
    }
}

#[cfg(feature = "chrono")]
#[test]
fn chrono_types() {
    assert_pinned! {
        any::<(chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime)>() => 0x9B7A_5217,
        any::<(chrono::DateTime<chrono::Utc>, chrono::DateTime<chrono::FixedOffset>)>() => 0xF366_2EE3,
        any::<(chrono::FixedOffset, chrono::TimeDelta, chrono::Weekday, chrono::Month)>() => 0x8B66_8558,
    }
}

#[cfg(feature = "indexmap")]
#[test]
fn indexmap_types() {
    assert_pinned! {
        any::<(indexmap::IndexSet<u8>, indexmap::IndexMap<u8, bool>)>() => 0x38BA_764E,
    }
}

#[cfg(feature = "jiff")]
#[test]
fn jiff_types() {
    assert_pinned! {
        any::<(jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime)>() => 0xD1BB_1008,
        any::<(jiff::Timestamp, jiff::tz::Offset, jiff::ZonedDateTime, jiff::civil::Weekday)>() => 0xD32E_1218,
        any::<(jiff::SignedDuration, jiff::Span)>().map(|(a, b)| format!("{a} {b}")) => 0xBC75_FBFA,
    }
}

#[cfg(feature = "serde_json")]
#[test]
fn serde_json_types() {
    assert_pinned! {
        any::<(serde_json::Number, serde_json::Value)>() => 0xED0F_3C9B,
        any::<serde_json::Map<String, serde_json::Value>>() => 0x5293_90CB,
    }
}

#[cfg(feature = "uuid")]
#[test]
fn uuid_types() {
    assert_pinned! {
        any::<uuid::Uuid>() => 0x642C_5B5C,
    }
}
