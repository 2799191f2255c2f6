//! The fields of dates and times, for both chrono and jiff.

use super::bias::Bias;
use crate::source::Source;

/// Years are drawn as distances from this one, so that they shrink to it.
const EPOCH: i128 = 1970;

/// Years at which the number of digits changes, a leap-year rule applies, or a common clock overflows.
const YEARS: [i128; 18] = [
    -9999, -4, -1, 0, 1, 999, 1582, 1677, 1900, 1969, 1970, 2000, 2024, 2038, 2100, 2262, 9999,
    10_000,
];

/// A year in `first..=last`, a month, and a day that it has.
pub(super) fn date(source: &mut Source, bias: Bias, first: i32, last: i32) -> (i32, u8, u8) {
    let (lo, hi) = (i128::from(first) - EPOCH, i128::from(last) - EPOCH);
    let year = (EPOCH + bias.field(source, lo, hi, &YEARS.map(|year| year - EPOCH))) as i32;
    let month = bias.field(source, 1, 12, &[2, 2, 3, 12]) as u8;
    // The bounds are fixed, so that the end of a month stays one while the month shrinks.
    let day = bias.field(source, 1, 31, &[1, 28, 29, 30, 31]) as u8;
    (year, month, day.min(days_in(year, month)))
}

fn days_in(year: i32, month: u8) -> u8 {
    match month {
        2 => 28 + u8::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// An hour, a minute, a second and a nanosecond.
pub(super) fn time(source: &mut Source, bias: Bias) -> (u8, u8, u8, u32) {
    (
        bias.field(source, 0, 23, &[0, 12, 23]) as u8,
        bias.field(source, 0, 59, &[0, 30, 59]) as u8,
        bias.field(source, 0, 59, &[0, 59]) as u8,
        nanosecond(source, bias),
    )
}

/// A nanosecond. The special values are those that formats print with different precision, or round up.
pub(super) fn nanosecond(source: &mut Source, bias: Bias) -> u32 {
    let special = [0, 0, 0, 1, 1000, 1_000_000, 500_000_000, 999_000_000, 999_999_500];
    bias.field(source, 0, 999_999_999, &special) as u32
}

/// The whole seconds of a duration. The last two special values are the limits of an `i64` of nanoseconds.
pub(super) fn seconds(source: &mut Source, bias: Bias, lo: i64, hi: i64) -> i64 {
    let special = [0, -1, 59, 60, 3600, 86_399, 86_400, -86_400, 9_223_372_036, -9_223_372_036];
    bias.field(source, lo.into(), hi.into(), &special) as i64
}

/// Seconds east of UTC, up to `most` either way.
pub(super) fn offset(source: &mut Source, most: i32) -> i32 {
    // Among them are +05:45, -00:30, whose sign is not in its hours, and Liberia's -00:44:30.
    let special = [0, 3600, -18_000, 19_800, 20_700, -12_600, 50_400, -43_200, -1800, -2670, -1];
    Bias::draw(source).field(source, (-most).into(), most.into(), &special) as i32
}
