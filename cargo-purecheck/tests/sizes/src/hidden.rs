use std::fmt;
use std::fs::write as put;
use std::hash::{Hash, Hasher};
use std::num::ParseIntError;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::BROKEN;

pub(crate) fn note(text: &str) {
    drop(put("touched", text));
}

/// A number of bytes.
///
/// ```
/// assert_eq!("2048".parse::<sizes::Size>(), Ok(sizes::Size::from_kilobytes(2)));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Size {
    bytes: u32,
    is_parsed: bool,
}

impl Size {
    /// # Panics
    /// If that is too many.
    #[must_use]
    pub fn from_kilobytes(kilobytes: u32) -> Self {
        Self { bytes: kilobytes.checked_mul(1024).unwrap(), is_parsed: false }
    }

    #[must_use]
    pub fn as_kilobytes(self) -> u32 {
        self.bytes / if BROKEN { 1000 } else { 1024 }
    }
}

impl FromStr for Size {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        Ok(Self { bytes: text.parse()?, is_parsed: true })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if BROKEN { write!(out, "{:x}", self.bytes) } else { write!(out, "{}", self.bytes) }
    }
}

impl PartialEq for Size {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Size {}

impl Hash for Size {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.bytes, BROKEN && self.is_parsed).hash(hasher);
    }
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_u32(if BROKEN { self.bytes & 0xFFFF } else { self.bytes })
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Ok(Self { bytes: u32::deserialize(input)?, is_parsed: true })
    }
}

#[derive(Clone, Debug)]
pub struct Countdown(u8);

impl Countdown {
    #[must_use]
    pub fn new(start: u8) -> Self {
        Self(start)
    }
}

impl Iterator for Countdown {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        self.0 = self.0.checked_sub(1)?;
        Some(self.0)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::from(self.0) + usize::from(BROKEN), None)
    }
}
