//! The values of `serde_json`.

use serde_json::{Map, Number, Value};

use super::bias::Bias;
use crate::sample::{Sample, build};
use crate::source::{Draw, Layout, Source};

/// Up to this, an `f64` holds every integer.
const EXACT: i128 = 1 << 53;

impl Sample for Number {
    fn sample(source: &mut Source) -> Draw<Self> {
        if source.alternative(2) == 1 {
            // JSON has only finite numbers, so other awkward ones stand in for the rest.
            let float: f64 = source.any()?;
            let float = if float.is_nan() { -0.0 } else { float.clamp(f64::MIN, f64::MAX) };
            return Ok(Self::from_f64(float).expect("it is finite"));
        }
        let special = [EXACT - 1, EXACT, EXACT + 1, -EXACT - 1, (1 << 63) - 1, 1 << 63];
        let whole = Bias::draw(source).field(source, i64::MIN.into(), u64::MAX.into(), &special);
        Ok(u64::try_from(whole).map_or_else(|_| Self::from(whole as i64), Self::from))
    }
}

impl Sample for Value {
    fn sample(source: &mut Source) -> Draw<Self> {
        build(
            source,
            &[
                ("Null", &[]),
                ("Bool", &[""]),
                ("Number", &[""]),
                ("String", &[""]),
                ("Array", &[""]),
                ("Object", &[""]),
            ],
            &[
                |_| Ok(Self::Null),
                |source| source.any().map(Self::Bool),
                |source| source.any().map(Self::Number),
                |source| source.any().map(Self::String),
                |source| source.any().map(Self::Array),
                |source| source.any().map(Self::Object),
            ],
        )
    }

    fn sample_layout() -> Layout {
        Layout::of::<Self>(&[
            &[],
            &[bool::sample_layout],
            &[Number::sample_layout],
            &[String::sample_layout],
            &[Vec::<Self>::sample_layout],
            &[Map::<String, Self>::sample_layout],
        ])
    }
}

sets! {
    [] Map<String, Value>: (String, Value);
}
