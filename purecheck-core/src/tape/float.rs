//! Floats as choices. An `f32` travels as the `f64` of the same value.

use super::{Kind, nearest_zero};

/// The keys of all floats, NaNs included.
pub(crate) const ALL: (i128, i128) = (i64::MIN as i128, i64::MAX as i128);

#[rustfmt::skip]
const ENUMERATED: [f64; 16] = [
    0.0, 1.0, -1.0, 0.5, 2.0, -0.0, f64::INFINITY, f64::NAN, f64::NEG_INFINITY, 3.0, -2.0, 0.1,
    -0.5, 1.5, 10.0, 0.25,
];
pub(super) const LAST_RANK: u128 = ENUMERATED.len() as u128 - 1;

/// Numbers the floats in their total order, with `0.0` at zero.
pub(crate) fn key(value: f64) -> i128 {
    let bits = value.to_bits() as i64;
    (if bits < 0 { bits ^ i64::MAX } else { bits }) as i128
}

/// The inverse of [`key`].
pub(crate) fn value(key: i128) -> f64 {
    let key = key as i64;
    f64::from_bits((if key < 0 { key ^ i64::MAX } else { key }) as u64)
}

/// The key of the nearest value that a float of this kind can hold.
pub(crate) fn rounded(kind: Kind, value: f64) -> i128 {
    if kind == Kind::Single && !value.is_nan() { key(value as f32 as f64) } else { key(value) }
}

/// How many binary digits follow the point.
pub(crate) fn fraction_bits(value: f64) -> u32 {
    if value == 0.0 || !value.is_finite() {
        return 0;
    }
    let exponent = (value.to_bits() >> 52 & 0x7FF).max(1) as u32;
    1075_u32.saturating_sub(exponent + (value.to_bits() | 1 << 52).trailing_zeros())
}

/// Whole numbers come first, then ever longer fractions, the infinities and NaN.
pub(super) fn rank(key: i128) -> u128 {
    let value = value(key);
    let sort = match value {
        _ if value.is_nan() => 2001,
        _ if value.is_infinite() => 2000,
        _ => fraction_bits(value),
    };
    (sort as u128) << 64 | value.to_bits().rotate_left(1) as u128
}

pub(super) fn at_rank(kind: Kind, lo: i128, hi: i128, rank: usize) -> i128 {
    let key = rounded(kind, ENUMERATED[rank]);
    match rank {
        _ if (lo..=hi).contains(&key) && (rank > 0 || key == 0) => key,
        0 => simplest(kind, lo, hi),
        _ => key.clamp(lo, hi),
    }
}

/// The shortest number near the end of the range that is nearest to zero.
fn simplest(kind: Kind, lo: i128, hi: i128) -> i128 {
    let nearest = value(nearest_zero(lo, hi));
    (0..24)
        .map(|bits| f64::from(1_u32 << bits))
        .map(|scale| rounded(kind, ((nearest.abs() * scale).ceil() / scale).copysign(nearest)))
        .find(|key| (lo..=hi).contains(key))
        .unwrap_or(nearest_zero(lo, hi))
}
