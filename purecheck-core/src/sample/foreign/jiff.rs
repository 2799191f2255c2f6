//! The dates and times of jiff.

use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime};

use super::bias::Bias;
use super::calendar;
use crate::sample::{Sample, units, via};
use crate::source::{Draw, Layout, Source};

fn date(source: &mut Source, bias: Bias) -> Date {
    let (year, month, day) = calendar::date(source, bias, -9999, 9999);
    Date::new(year as i16, month as i8, day as i8).expect("the month has this day")
}

fn time(source: &mut Source, bias: Bias) -> Time {
    let (hour, minute, second, nano) = calendar::time(source, bias);
    Time::new(hour as i8, minute as i8, second as i8, nano as i32).expect("each field is in range")
}

/// Timestamps end about a day before civil times do, so the nearest one stands in beyond that.
fn instant(local: DateTime, offset: Offset) -> Timestamp {
    let since = local.duration_since(DateTime::constant(1970, 1, 1, 0, 0, 0, 0))
        - SignedDuration::from_secs(offset.seconds().into());
    let since = since.clamp(Timestamp::MIN.as_duration(), Timestamp::MAX.as_duration());
    Timestamp::from_duration(since).expect("it is in range")
}

impl Sample for Date {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        Ok(date(source, bias))
    }
}

impl Sample for Time {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        Ok(time(source, bias))
    }
}

impl Sample for DateTime {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        Ok(Self::from_parts(date(source, bias), time(source, bias)))
    }
}

impl Sample for Offset {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self::from_seconds(calendar::offset(source, 93_599)).expect("it is under 26 hours"))
    }
}

impl Sample for SignedDuration {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        let seconds = calendar::seconds(source, bias, i64::MIN, i64::MAX);
        let special = [0, 0, 0, 1, -1, 1000, 1_000_000, 500_000_000, -500_000_000];
        Ok(Self::new(seconds, bias.field(source, -999_999_999, 999_999_999, &special) as i32))
    }
}

/// Most units are zero. The others are often at their limit, or near the count that carries into the
/// next unit.
impl Sample for Span {
    fn sample(source: &mut Source) -> Draw<Self> {
        type Setter = fn(Span, i64) -> Span;
        const UNITS: [(Setter, i64, i128); 10] = [
            (Span::years, 19_998, 4),
            (Span::months, 239_976, 12),
            (Span::weeks, 1_043_497, 52),
            (Span::days, 7_304_484, 31),
            (Span::hours, 175_307_616, 24),
            (Span::minutes, 10_518_456_960, 60),
            (Span::seconds, 631_107_417_600, 60),
            (Span::milliseconds, 631_107_417_600_000, 1000),
            (Span::microseconds, 631_107_417_600_000_000, 1000),
            (Span::nanoseconds, i64::MAX, 1000),
        ];
        let (bias, mut span) = (Bias::draw(source), Self::new());
        for (set, most, carry) in UNITS {
            // Drawn in any case, so that dropping a unit leaves the later choices in place.
            let count = bias.field(source, 1, most.into(), &[1, carry - 1, carry, carry + 1]);
            if source.seldom() {
                span = set(span, count as i64);
            }
        }
        Ok(if source.any()? { span.negate() } else { span })
    }
}

via! {
    [] Timestamp: DateTime => |local| instant(local, Offset::UTC);
    [] ZonedDateTime: (DateTime, Offset) => |(local, offset)| {
        instant(local, offset).to_zoned_datetime(TimeZone::fixed(offset))
    };
}

units! {
    Weekday: Monday, Tuesday, Wednesday, Thursday, Friday, Saturday, Sunday;
}
