//! The contract of serde's traits, checked through JSON.

#![allow(clippy::eq_op)]

mod exact;
mod floats;

use crate::{assume, theory};

/// The law that a type deserializes what it serializes. Needs the feature `serde`.
///
/// The format is JSON, so a type that JSON cannot hold, such as an infinite float, fails. Neither
/// the rounding of `serde_json`'s float parser nor its limit on depth counts against the type.
///
/// ```
/// use purecheck::laws;
/// use purecheck::prelude::*;
///
/// #[meta(confidence = 100)]
/// impl laws::SerdeLaws for Vec<(String, Option<i64>)> {}
/// # fn main() { purecheck::__private::doctest(module_path!(), 1) }
/// ```
#[theory]
pub trait SerdeLaws: serde::Serialize + serde::de::DeserializeOwned + PartialEq {
    /// Reading the JSON text gives the value back.
    ///
    /// # Errors
    /// If it cannot be written or read.
    fn round_trip(a: Self) -> Result<bool, serde_json::Error> {
        assume!(a == a);
        let (text, floats) = floats::write(&a)?;
        let mut reader = serde_json::Deserializer::from_slice(&text);
        reader.disable_recursion_limit();
        let read = Self::deserialize(exact::Exact(&mut reader, &floats))?;
        reader.end()?;
        Ok(read == a)
    }
}
