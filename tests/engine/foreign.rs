//! The default generators of other crates' types.

#![cfg(any(
    feature = "bytes",
    feature = "chrono",
    feature = "indexmap",
    feature = "jiff",
    feature = "serde_json",
    feature = "uuid"
))]

use super::*;

#[track_caller]
fn assert_plainest<T: Sample + Debug>(plainest: &T) {
    assert_smallest(foreach(|_: T| false), &format!("{plainest:?}"));
}

/// Asserts that a struct with these fields derives `Sample`, and that no draw of it is refused.
macro_rules! always_drawn {
    ($($type:ty),*) => {
        #[test]
        fn derives_and_never_discards() {
            #[derive(Debug, Sample)]
            #[allow(dead_code, reason = "the fields are only drawn")]
            struct Record($($type),*);

            let drawn = from_fn(|source| Ok(source.any::<Record>().ok()));
            let report = foreach_in(drawn, |it| it.is_some()).check().report(CONFIDENCE);
            assert!(report.verdict().passes(), "{report}");
        }
    };
}

#[cfg(feature = "bytes")]
mod of_bytes {
    use bytes::{Bytes, BytesMut};

    use super::*;

    always_drawn!(Bytes, BytesMut);

    #[test]
    fn reaches_and_shrinks() {
        assert_reaches(|it: Bytes| std::str::from_utf8(&it).is_err());
        assert_reaches(|it: BytesMut| it.len() > 32);
        assert_plainest(&(Bytes::new(), BytesMut::new()));
    }
}

#[cfg(feature = "indexmap")]
mod of_indexmap {
    use indexmap::{IndexMap, IndexSet};

    use super::*;

    always_drawn!(IndexMap<u8, String>, IndexSet<u8>);

    #[test]
    fn reaches_and_shrinks() {
        assert_reaches(|it: IndexMap<u8, u8>| !it.keys().is_sorted());
        assert_smallest(foreach(|it: IndexSet<u8>| it.iter().is_sorted()), "{1, 0}");
        assert_plainest(&IndexMap::<u8, u8>::new());
    }
}

#[cfg(feature = "chrono")]
mod of_chrono {
    use chrono::{
        DateTime, Datelike, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta,
        Timelike, Utc, Weekday,
    };

    use super::*;

    always_drawn!(NaiveDate, NaiveTime, DateTime<Utc>, DateTime<FixedOffset>, TimeDelta, Month);

    #[test]
    fn reaches() {
        for year in [-1, 0, 9999] {
            assert_reaches(|it: NaiveDate| it.year() == year);
        }
        assert_reaches(|it: NaiveDate| (it.year(), it.month(), it.day()) == (2000, 2, 29));
        assert_reaches(|it: NaiveTime| it.hour() == 23 && it.nanosecond() >= 1_000_000_000);
        for end in [(NaiveDateTime::MIN, TimeDelta::MIN), (NaiveDateTime::MAX, TimeDelta::MAX)] {
            assert_reaches(|it: NaiveDateTime| it == end.0);
            assert_reaches(|it: TimeDelta| it == end.1);
        }
        assert_reaches(|it: DateTime<FixedOffset>| it.offset().local_minus_utc() == -2670);
    }

    #[test]
    fn shrinks() {
        assert_plainest(&DateTime::UNIX_EPOCH.fixed_offset());
        assert_plainest(&(NaiveTime::MIN, TimeDelta::zero(), Weekday::Mon, Month::January));
        assert_smallest(foreach(|it: DateTime<Utc>| it.year() < 5000), "5000-01-01T00:00:00Z");
    }
}

#[cfg(feature = "jiff")]
mod of_jiff {
    use jiff::civil::{Date, DateTime, Time, Weekday, date};
    use jiff::tz::{Offset, TimeZone};
    use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime};

    use super::*;

    always_drawn!(
        Date,
        Time,
        DateTime,
        Weekday,
        Timestamp,
        SignedDuration,
        Span,
        Offset,
        ZonedDateTime
    );

    #[test]
    fn reaches() {
        for wanted in [Date::MIN, Date::MAX, date(0, 2, 29), date(1900, 2, 28)] {
            assert_reaches(|it: Date| it == wanted);
        }
        for end in [(Timestamp::MIN, SignedDuration::MIN), (Timestamp::MAX, SignedDuration::MAX)] {
            assert_reaches(|it: Timestamp| it == end.0);
            assert_reaches(|it: SignedDuration| it == end.1);
        }
        assert_reaches(|it: Span| it.get_years() == -19_998);
        assert_reaches(|it: ZonedDateTime| it.offset().seconds() == 20_700);
    }

    #[test]
    fn shrinks() {
        assert_plainest(&Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC));
        assert_plainest(&(Time::midnight(), SignedDuration::ZERO, Span::new(), Weekday::Monday));
        assert_smallest(foreach(|it: Date| it.year() < 5000), "5000-01-01");
    }
}

#[cfg(feature = "serde_json")]
mod of_serde_json {
    use serde_json::{Map, Number, Value};

    use super::*;

    always_drawn!(Value, Number, Map<String, Value>);

    #[test]
    fn reaches_and_shrinks() {
        for text in ["9007199254740993", "18446744073709551615", "-9223372036854775808", "-0.0"] {
            assert_reaches(|it: Number| it.to_string() == text);
        }
        assert_reaches(|it: Value| {
            it[0].as_object().is_some_and(|it| it.values().any(Value::is_array))
        });
        assert_plainest(&(Value::Null, Number::from(0), Map::new()));
        assert_smallest(foreach(|it: Value| it.get(0).is_none()), "Array [Null]");
    }
}

#[cfg(feature = "uuid")]
mod of_uuid {
    use uuid::{Uuid, Variant};

    use super::*;

    always_drawn!(Uuid);

    #[test]
    fn reaches_and_shrinks() {
        assert_reaches(|it: Uuid| it.is_nil());
        assert_reaches(|it: Uuid| it.as_u128() == u128::MAX);
        for version in 1..=8 {
            assert_reaches(|it: Uuid| {
                (it.get_version_num(), it.get_variant()) == (version, Variant::RFC4122)
            });
        }
        assert_plainest(&Uuid::nil());
    }
}
