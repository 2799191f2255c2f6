//! Notes the floats that go into a JSON text.
//!
//! `serde_json` may misread their last digit. Its feature `float_roundtrip` would mend that, but
//! in the code under test too, where it would hide real bugs.

use std::cell::Cell;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

struct Float {
    /// What `serde_json` makes of its digits.
    read: f64,
    meant: f64,
}

/// The floats of a text, in order.
#[derive(Default)]
pub(super) struct Floats {
    all: Vec<Float>,
    passed: Cell<usize>,
}

impl Floats {
    /// What was meant by the next float that is read as this. A reader may have ignored others.
    pub(super) fn meant(&self, read: f64) -> f64 {
        let mut ahead = self.all.iter().enumerate().skip(self.passed.get());
        ahead.find(|(_, float)| float.read.to_bits() == read.to_bits()).map_or(
            read,
            |(at, float)| {
                self.passed.set(at + 1);
                float.meant
            },
        )
    }

    fn note(&mut self, digits: &[u8], meant: f64) -> io::Result<()> {
        self.all.push(Float { read: serde_json::from_slice(digits)?, meant });
        Ok(())
    }
}

impl Formatter for &mut Floats {
    fn write_f64<W: Write + ?Sized>(&mut self, writer: &mut W, value: f64) -> io::Result<()> {
        let mut digits = Vec::new();
        CompactFormatter.write_f64(&mut digits, value)?;
        self.note(&digits, value)?;
        writer.write_all(&digits)
    }

    #[allow(clippy::cast_possible_truncation, reason = "serde reads an `f32` by this cast")]
    fn write_f32<W: Write + ?Sized>(&mut self, writer: &mut W, value: f32) -> io::Result<()> {
        let mut digits = Vec::new();
        CompactFormatter.write_f32(&mut digits, value)?;
        // The digits are read as an `f64`, and rounding twice can miss the `f32`.
        let wide = String::from_utf8_lossy(&digits).parse::<f64>().ok();
        let wide = wide.filter(|&wide| (wide as f32).to_bits() == value.to_bits());
        self.note(&digits, wide.unwrap_or(value.into()))?;
        writer.write_all(&digits)
    }
}

/// The text that `serde_json::to_vec` gives, and the floats in it.
pub(super) fn write(value: &impl Serialize) -> serde_json::Result<(Vec<u8>, Floats)> {
    let (mut text, mut floats) = (Vec::new(), Floats::default());
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut text, &mut floats))?;
    Ok((text, floats))
}
