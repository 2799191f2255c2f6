//! The buffers of bytes.

use bytes::{Bytes, BytesMut};

use crate::sample::{Sample, via};
use crate::source::{Draw, Layout, Source};

via! {
    [] Bytes: Vec<u8> => Self::from;
    [] BytesMut: Vec<u8> => |bytes| Self::from(bytes.as_slice());
}
