//! Times, paths and addresses.

use std::env::VarError;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::NonZeroU8;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::{Sample, any, build, sums, via};
use crate::generator::{Generator, elements, one_of, vec_of};
use crate::source::{Draw, Layout, Source};

impl Sample for Duration {
    #[inline]
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self::new(source.any()?, source.integer(0, 999_999_999) as u32))
    }
}

/// From the year 1601, where Windows starts, to the end of 9999. It shrinks towards the epoch, which
/// also stands in for any time that the platform cannot hold.
impl Sample for SystemTime {
    #[inline]
    fn sample(source: &mut Source) -> Draw<Self> {
        let seconds = source.integer(-11_644_473_600, 253_402_300_799) as i64;
        let fraction = Duration::from_nanos(source.integer(0, 999_999_999) as u64);
        let distance = Duration::from_secs(seconds.unsigned_abs());
        let whole = match seconds {
            0.. => Self::UNIX_EPOCH.checked_add(distance),
            _ => Self::UNIX_EPOCH.checked_sub(distance),
        };
        Ok(whole.and_then(|time| time.checked_add(fraction)).unwrap_or(Self::UNIX_EPOCH))
    }
}

impl Sample for PathBuf {
    #[inline]
    fn sample(source: &mut Source) -> Draw<Self> {
        let usual = elements(["a", "", ".", "..", "b", "a.txt", ".a", "a.", "a.tar.gz", "a b"]);
        let part = one_of((usual.map(String::from), any::<String>()));
        Ok(source.draw(&vec_of(part, ..))?.join("/").into())
    }
}

/// Half of the addresses start as one of the reserved blocks does.
impl Sample for Ipv4Addr {
    #[inline]
    fn sample(source: &mut Source) -> Draw<Self> {
        if source.alternative(2) == 0 {
            return source.any::<[u8; 4]>().map(Self::from);
        }
        let blocks = [[127, 0], [10, 0], [192, 168], [172, 16], [169, 254], [224, 0], [255, 255]];
        let ([a, b], [c, d]) = source.draw(&(elements(blocks), any::<[u8; 2]>()))?;
        Ok(Self::new(a, b, c, d))
    }
}

/// Some of the addresses hold one of version 4, or start as a reserved block does.
impl Sample for Ipv6Addr {
    #[inline]
    fn sample(source: &mut Source) -> Draw<Self> {
        let form = source.alternative(4);
        let mut segments: [u16; 8] = source.any()?;
        match form {
            2 => segments[0] = source.draw(&elements([0xFE80, 0xFC00, 0xFF02, 0x2001]))?,
            3 => segments[..6].copy_from_slice(&[0, 0, 0, 0, 0, 0xFFFF]),
            _ => {}
        }
        Ok(segments.into())
    }
}

// The flow label and scope ID of IPv6 sockets stay zero. Few programs keep them, and the flow is not
// even printed.
via! {
    [] OsString: String => Self::from;
    [] CString: Vec<NonZeroU8> => Self::from;
    [] IpAddr: Result<Ipv4Addr, Ipv6Addr> => |ip| ip.map_or_else(Self::V6, Self::V4);
    [] SocketAddr: (IpAddr, u16) => Self::from;
    [] SocketAddrV4: (Ipv4Addr, u16) => |(ip, port)| Self::new(ip, port);
    [] SocketAddrV6: (Ipv6Addr, u16) => |(ip, port)| Self::new(ip, port, 0, 0);
}

via! {
    [] Box<Path>: PathBuf => Self::from;
    [] Rc<Path>: PathBuf => Self::from;
    [] Arc<Path>: PathBuf => Self::from;
    [] Box<OsStr>: OsString => Self::from;
    [] Rc<OsStr>: OsString => Self::from;
    [] Arc<OsStr>: OsString => Self::from;
    [] Box<CStr>: CString => Self::from;
    [] Rc<CStr>: CString => Self::from;
    [] Arc<CStr>: CString => Self::from;
}

sums! {
    VarError<>: NotPresent, NotUnicode(OsString);
}
