//! Bridges to other crates, and to async code.

#[cfg(feature = "arbitrary")]
pub(crate) mod arbitrary;
pub(crate) mod executor;
#[cfg(feature = "proptest")]
pub(crate) mod proptest;
#[cfg(feature = "regex")]
pub(crate) mod regex;
#[cfg(feature = "tokio")]
pub(crate) mod tokio;
