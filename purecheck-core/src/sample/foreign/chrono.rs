//! The dates and times of chrono.

use chrono::{
    DateTime, Datelike, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc,
    Weekday,
};

use super::bias::Bias;
use super::calendar;
use crate::sample::{Sample, units, via};
use crate::source::{Draw, Layout, Source};

fn date(source: &mut Source, bias: Bias) -> NaiveDate {
    let (year, month, day) =
        calendar::date(source, bias, NaiveDate::MIN.year(), NaiveDate::MAX.year());
    NaiveDate::from_ymd_opt(year, month.into(), day.into()).expect("the month has this day")
}

fn time(source: &mut Source, bias: Bias) -> NaiveTime {
    let (hour, minute, second, nano) = calendar::time(source, bias);
    // A leap second is a second 59 that lasts for two.
    let is_leap = source.seldom() && second == 59;
    let nano = if is_leap { nano + 1_000_000_000 } else { nano };
    NaiveTime::from_hms_nano_opt(hour.into(), minute.into(), second.into(), nano)
        .expect("each field is in range")
}

impl Sample for NaiveDate {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        Ok(date(source, bias))
    }
}

impl Sample for NaiveTime {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        Ok(time(source, bias))
    }
}

impl Sample for NaiveDateTime {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        // A leap second could lie beyond the maximum.
        Ok(date(source, bias).and_time(time(source, bias)).min(Self::MAX))
    }
}

impl Sample for FixedOffset {
    fn sample(source: &mut Source) -> Draw<Self> {
        Ok(Self::east_opt(calendar::offset(source, 86_399)).expect("it is less than a day"))
    }
}

impl Sample for TimeDelta {
    fn sample(source: &mut Source) -> Draw<Self> {
        let (bias, most) = (Bias::draw(source), Self::MAX.num_seconds());
        let seconds = calendar::seconds(source, bias, -most - 1, most);
        let end = if seconds < 0 { Self::MIN } else { Self::MAX };
        Ok(Self::new(seconds, calendar::nanosecond(source, bias)).unwrap_or(end))
    }
}

// UTC stands in for an offset that would take the instant out of range.
via! {
    [] DateTime<Utc>: NaiveDateTime => |time| time.and_utc();
    [] DateTime<FixedOffset>: (NaiveDateTime, FixedOffset) => |(local, offset)| {
        local.and_local_timezone(offset).single().unwrap_or_else(|| local.and_utc().fixed_offset())
    };
}

units! {
    Weekday: Mon, Tue, Wed, Thu, Fri, Sat, Sun;
    Month: January, February, March, April, May, June, July, August, September, October, November,
        December;
}
