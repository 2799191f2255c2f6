//! The one binary form of a value, for whatever leaves a process: a message, the journal or a
//! corpus entry. Users keep corpora, so the forms of numbers, lists and tapes must stay as they are.

/// A value that can be written as bytes and read again.
pub trait Codec: Sized {
    /// Adds the value to the end of `bytes`.
    fn encode(&self, bytes: &mut Vec<u8>);

    /// Takes a value off the front of `bytes`. None if they are damaged.
    fn decode(bytes: &mut &[u8]) -> Option<Self>;

    /// The bytes of this value alone.
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes
    }

    /// The value that takes up all of `bytes`.
    fn from_bytes(mut bytes: &[u8]) -> Option<Self> {
        Self::decode(&mut bytes).filter(|_| bytes.is_empty())
    }
}

/// Implements [`Codec`] for a struct, given its fields, or for an enum, given a tag for each variant.
#[doc(hidden)]
#[macro_export]
macro_rules! codec {
    (struct $name:ident { $($field:ident),* $(,)? }) => {
        impl $crate::internal::Codec for $name {
            fn encode(&self, bytes: &mut Vec<u8>) {
                $($crate::internal::Codec::encode(&self.$field, bytes);)*
            }

            fn decode(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::internal::Codec::decode(bytes)?),* })
            }
        }
    };
    (enum $name:ident {
        $($tag:literal => $variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* $(,)?
    }) => {
        impl $crate::internal::Codec for $name {
            fn encode(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        out.push($tag);
                        $($($crate::internal::Codec::encode($item, out);)*)?
                        $($($crate::internal::Codec::encode($field, out);)*)?
                    }
                )*}
            }

            fn decode(input: &mut &[u8]) -> Option<Self> {
                match input.split_off_first()? {
                    $($tag => {
                        $($(let $item = $crate::internal::Codec::decode(input)?;)*)?
                        $($(let $field = $crate::internal::Codec::decode(input)?;)*)?
                        Some(Self::$variant $(($($item),*))? $({ $($field),* })?)
                    })*
                    _ => None,
                }
            }
        }
    };
}

/// Seven bits a byte, with the sign in the lowest bit.
impl Codec for i128 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        let mut rest = (self << 1 ^ self >> 127) as u128;
        while rest > 0x7F {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let digits = bytes.split_off(..=bytes.iter().position(|&byte| byte < 0x80)?)?;
        let number = digits.iter().rfold(0_u128, |number, &it| number << 7 | (it & 0x7F) as u128);
        Some((number >> 1) as Self ^ -(number as Self & 1))
    }
}

macro_rules! as_numbers {
    ($($type:ty: $to:expr, $from:expr;)*) => {$(
        impl Codec for $type {
            fn encode(&self, bytes: &mut Vec<u8>) {
                ($to(*self) as i128).encode(bytes);
            }

            fn decode(bytes: &mut &[u8]) -> Option<Self> {
                i128::decode(bytes)?.try_into().ok().map($from)
            }
        }
    )*};
}
as_numbers! {
    u8: Self::from, |it| it;
    u16: Self::from, |it| it;
    u32: Self::from, |it| it;
    u64: Self::from, |it| it;
    usize: Self::from, |it| it;
    bool: u8::from, |it: u8| it != 0;
    f32: Self::to_bits, Self::from_bits;
    f64: Self::to_bits, Self::from_bits;
}

/// Adds a length, and then the `contents` as they are.
pub(crate) fn encode_raw(contents: &[u8], bytes: &mut Vec<u8>) {
    contents.len().encode(bytes);
    bytes.extend_from_slice(contents);
}

pub(crate) fn decode_raw(bytes: &mut &[u8]) -> Option<Vec<u8>> {
    let length = usize::decode(bytes)?;
    bytes.split_off(..length).map(Vec::from)
}

impl Codec for String {
    fn encode(&self, bytes: &mut Vec<u8>) {
        encode_raw(self.as_bytes(), bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Self::from_utf8(decode_raw(bytes)?).ok()
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.len().encode(bytes);
        for item in self {
            item.encode(bytes);
        }
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let mut items = Self::new();
        for _ in 0..usize::decode(bytes)? {
            items.push(T::decode(bytes)?);
        }
        Some(items)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.is_some().encode(bytes);
        if let Some(value) = self {
            value.encode(bytes);
        }
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Some(if bool::decode(bytes)? { Some(T::decode(bytes)?) } else { None })
    }
}

impl<T: Codec> Codec for Box<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        T::encode(self, bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        T::decode(bytes).map(Self::new)
    }
}

impl<T: Codec> Codec for std::sync::Arc<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        T::encode(self, bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        T::decode(bytes).map(Self::new)
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.0.encode(bytes);
        self.1.encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::decode(bytes)?, B::decode(bytes)?))
    }
}

#[cfg(test)]
mod tests {
    use super::Codec;
    use crate::{Checkable, foreach};

    type Mixed = (Vec<(i128, Option<String>)>, (u64, bool));

    #[test]
    fn a_value_comes_back_and_no_start_of_it_does() {
        let law = foreach(|value: Mixed| {
            let bytes = value.to_bytes();
            Mixed::from_bytes(&bytes[..bytes.len() - 1]).is_none()
                && Mixed::from_bytes(&bytes) == Some(value)
        });
        law.check().assert(300);
    }
}
