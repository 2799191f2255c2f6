//! Bridges to other crates, and to async code.

#[allow(missing_docs, reason = "its items are public only for the compiler's advice")]
pub(crate) mod absent;
#[cfg(feature = "arbitrary")]
pub(crate) mod arbitrary;
pub(crate) mod executor;
#[cfg(feature = "proptest")]
pub(crate) mod proptest;
#[cfg(feature = "regex")]
pub(crate) mod regex;
#[cfg(feature = "tokio")]
pub(crate) mod tokio;
