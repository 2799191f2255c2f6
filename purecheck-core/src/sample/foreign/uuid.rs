//! The identifiers of uuid.

use uuid::Uuid;

use super::bias::Bias;
use crate::sample::Sample;
use crate::source::{Draw, Source};

/// Half have a version and the variant of RFC 9562. The others are any bits, often nil or max.
impl Sample for Uuid {
    fn sample(source: &mut Source) -> Draw<Self> {
        let bias = Bias::draw(source);
        let mut half = || bias.field(source, 0, u64::MAX.into(), &[]) as u128;
        let mut bytes = (half() << 64 | half()).to_be_bytes();
        if source.alternative(2) == 1 {
            bytes[6] = bytes[6] & 0x0F | (source.integer(1, 8) as u8) << 4;
            bytes[8] = bytes[8] & 0x3F | 0x80;
        }
        Ok(Self::from_bytes(bytes))
    }
}
